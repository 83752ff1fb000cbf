import { dirname, join } from "node:path";
import { collect, fail, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { listSome } from "../../diagnostics/suggest.ts";
import { findPlanFile, PLAN_FILES } from "../../project/config/find-plan.ts";
import { chooseFirstSchema } from "../../project/first-schema.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { relativeName, upwardsFrom } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import type { Invocation } from "./invocation.ts";
import { write } from "./open-project.ts";
import { describeSchemas, schemaAdvice, schemaNamesOf } from "./schema-advice.ts";
import { count } from "./terminal.ts";

/** Writes a plan that changes nothing yet, and names only what no other file of the project says already. */
export async function run({ flags, project: options, terminal }: Invocation): Promise<number> {
  const path = terminal.resolve(flags.plan ?? "gqlex.yml");
  const existing = (flags.plan ? [path] : PLAN_FILES.map((name) => join(terminal.workingFolder, name))).find(isOnDisk);
  if (existing)
    fail("usage", `${terminal.nameOf(existing)} exists already.`, {
      remedy: "Edit it, or delete it first.",
    });
  if (!/\.ya?ml$/.test(path)) fail("usage", "init writes YAML.", { remedy: "Name a .yml file." });

  const folder = dirname(path);
  const outer = flags.plan ? undefined : findPlanFile(folder);
  const steps = outer ? [{ use: relativeName(folder, outer) }] : [];
  const open = (schema: readonly string[]): Project =>
    new Project({ cwd: folder, plan: { steps, ...(schema.length > 0 && { schema }) }, needsSetup: true, cache: false });
  const given = options.schema && [options.schema].flat().map((one) => relativeName(folder, terminal.resolve(one)));
  const bare = open([]);
  const { schema, others } = given ? { schema: given, others: [] } : chooseFirstSchema(bare);

  const project = schema.length > 0 ? open(schema) : bare;
  const { sets, setup, diagnostics } = project.settings;
  const problems: Diagnostic[] = [...diagnostics];
  for (const set of sets) collect(problems, () => set.schema?.());
  if (given) throwErrors(problems);

  const configs = [...new Set(setup.projects.flatMap((one) => [one.config, one.schema?.config ?? []].flat()))].map(
    (one) => relativeName(folder, one),
  );
  const planSchemas = [...upwardsFrom(folder)].map((above) => join(above, "node_modules/gqlex/plan.schema.json"));
  const lines = [
    `# yaml-language-server: $schema=${relativeName(folder, planSchemas.find(isOnDisk) ?? planSchemas[0]!)}`,
    ...(configs.length > 0
      ? [
          `# What this plan does not say of the schema and the documents comes from ${configs.join(" and ").replace(/[\r\n]/g, " ")}.`,
        ]
      : []),
    ...(schema.length > 0 ? [`schema: ${yamlOf(schema)}`] : []),
    ...(steps[0]
      ? ["steps:", `  - use: ${JSON.stringify(steps[0].use)}`]
      : ["steps: []", "# For example:", "# steps:"]),
    "#   - use: add-typename",
    "#   - path: //.../email",
    "#     commands: [{ rename: { to: primaryEmail, keepKey: true } }]",
  ];
  await write(terminal, [{ path, content: `${lines.join("\n")}\n` }]);

  terminal.report(
    problems.map((one) => ({ ...one, severity: "warning" })),
    folder,
  );
  const files = new Set(sets.flatMap((set) => project.graphOf(set).ownPaths));
  const schemas = schemaNamesOf(sets, terminal);
  terminal.say(
    `Wrote ${terminal.nameOf(path)}. Schema: ${describeSchemas(schemas) || "none found"}. ${count(files.size, "file")} with GraphQL.`,
  );
  if (configs.length > 0) terminal.say(`The set-up comes from ${configs.join(" and ")}.`);
  if (others.length > 0)
    terminal.say(`Other schemas here: ${listSome(others)}. To use one, name it as "schema" in the plan.`);
  for (const advice of schemaAdvice(sets)) terminal.say(advice);
  terminal.say("Next: add steps, and run gqlex check.");
  return 0;
}

function yamlOf(patterns: readonly string[]): string {
  return patterns.length === 1 && /^[a-z][\w./-]*\.\w+$/i.test(patterns[0]!)
    ? patterns[0]!
    : JSON.stringify(patterns.length > 1 ? patterns : patterns[0]);
}
