import { dirname, join } from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import { findPlanFile, PLAN_FILES } from "../../project/config/find-plan.ts";
import { findOtherConfigs } from "../../project/config/other-configs.ts";
import { FileSystem, isOnDisk } from "../../project/files/file-system.ts";
import { relativeName, upwardsFrom } from "../../project/files/paths.ts";
import { Project } from "../../project/project.ts";
import { guessSchemaFiles } from "../../project/schema/guess-schema.ts";
import type { Invocation } from "./invocation.ts";
import { write } from "./open-project.ts";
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
  const project = new Project({ cwd: folder, plan: false });
  const { sets } = project.settings;
  const outer = flags.plan ? undefined : findPlanFile(folder);
  const [config] = findOtherConfigs(folder, new FileSystem()).map((one) => relativeName(folder, one));
  const isConfigured = sets.some(({ schema }) => schema);
  const schemas = options.schema
    ? [options.schema].flat().map((one) => relativeName(folder, terminal.resolve(one)))
    : isConfigured || outer
      ? []
      : guessSchemaFiles(folder);
  const planSchemas = [...upwardsFrom(folder)].map((above) => join(above, "node_modules/gqlex/plan.schema.json"));
  const lines = [
    `# yaml-language-server: $schema=${relativeName(folder, planSchemas.find(isOnDisk) ?? planSchemas[0]!)}`,
    ...(config ? [`# What this plan does not say of the schema and the documents comes from ${config}.`] : []),
    ...(schemas.length > 0 ? [`schema: ${JSON.stringify(schemas.length > 1 ? schemas : schemas[0])}`] : []),
    ...(outer
      ? ["steps:", `  - use: ${JSON.stringify(relativeName(folder, outer))}`]
      : ["steps: []", "# For example:", "# steps:"]),
    "#   - use: add-typename",
    "#   - path: //.../email",
    "#     commands: [{ rename: { to: primaryEmail, keepKey: true } }]",
  ];
  await write(terminal, [{ path, content: `${lines.join("\n")}\n` }]);

  const files = sets
    .flatMap((set) => [...project.sourcesOf(set)])
    .filter((one) => !schemas.includes(relativeName(folder, one)));
  const schema =
    schemas.join(", ") || (isConfigured ? `the one in ${config}` : outer ? "the root plan's" : "none found");
  terminal.say(
    `Wrote ${terminal.nameOf(path)}. Schema: ${schema}. ${count(files.length, "file")} with GraphQL. Next: add steps, and run gqlex check.`,
  );
  return 0;
}
