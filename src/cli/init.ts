import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fail } from "../diagnostics/diagnostic.ts";
import { isFile, relativeName } from "../project/disk.ts";
import { decodeLoosely } from "../project/encoding.ts";
import { findPlanFile, PLAN_FILES } from "../project/find-plan.ts";
import { globFiles } from "../project/glob.ts";
import { findOtherConfigs } from "../project/other-configs.ts";
import { Project } from "../project/project.ts";
import { count, say, workingFolder, type Invocation } from "./invocation.ts";
import { write } from "./open.ts";

/** Writes a plan that changes nothing yet, and names only what no other file of the project says already. */
export async function run({ flags, project: options }: Invocation): Promise<number> {
  const path = resolve(flags.plan ?? "gqlex.yml");
  const existing = (flags.plan ? [path] : PLAN_FILES.map((name) => join(workingFolder, name))).find(isFile);
  if (existing)
    fail("usage", `${relativeName(workingFolder, existing)} exists already.`, {
      remedy: "Edit it, or delete it first.",
    });
  if (!/\.ya?ml$/.test(path)) fail("usage", "init writes YAML.", { remedy: "Name a .yml file." });

  const folder = dirname(path);
  const project = new Project({ cwd: folder, plan: false });
  const { parts } = project.settings;
  const outer = flags.plan ? undefined : findPlanFile(folder);
  const [config] = findOtherConfigs(folder).map((one) => relativeName(folder, one));
  const isConfigured = parts.some(({ schema }) => schema);
  const schemas = options.schema
    ? [options.schema].flat().map((one) => relativeName(folder, resolve(one)))
    : isConfigured || outer
      ? []
      : findSchema(folder);
  const lines = [
    "# yaml-language-server: $schema=node_modules/gqlex/plan.schema.json",
    ...(config ? [`# What this plan does not say of the schema and the documents comes from ${config}.`] : []),
    ...(schemas.length > 0 ? [`schema: ${JSON.stringify(schemas.length > 1 ? schemas : schemas[0])}`] : []),
    ...(outer
      ? ["steps:", `  - use: ${JSON.stringify(relativeName(folder, outer))}`]
      : ["steps: []", "# For example:", "# steps:"]),
    "#   - use: add-typename",
    "#   - path: //.../email",
    "#     commands: [{ rename: { to: primaryEmail, keepKey: true } }]",
  ];
  await write([{ path, content: `${lines.join("\n")}\n` }]);

  const files = parts
    .flatMap((part) => [...project.pathsOf(part)])
    .filter((one) => !schemas.includes(relativeName(folder, one)));
  const schema =
    schemas.join(", ") || (isConfigured ? `the one in ${config}` : outer ? "the root plan's" : "none found");
  say(
    `Wrote ${relativeName(workingFolder, path)}. Schema: ${schema}. ${count(files.length, "file")} with GraphQL. Next: add steps, and run gqlex check.`,
  );
  return 0;
}

/** The file with a Query type, and of several the one that is nearest and has the plainest name. */
function findSchema(folder: string): string[] {
  const candidates = globFiles(
    folder,
    ["**/*.{graphql,graphqls,gql}", "**/*{schema,introspection}*.json"],
    () => true,
  ).list();
  const isSchema = (path: string): boolean =>
    /^\s*(type\s+Query\b|schema\s*[{@])|"__schema"\s*:/m.test(decodeLoosely(readFileSync(path)));
  const names = candidates.filter(isSchema).map((path) => relativeName(folder, path));
  return names
    .toSorted()
    .toSorted((a, b) => a.length - b.length)
    .slice(0, 1);
}
