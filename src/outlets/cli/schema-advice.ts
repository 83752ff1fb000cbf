import { listSome } from "../../diagnostics/suggest.ts";
import type { DocumentSet } from "../../project/config/document-sets.ts";
import { nameOfSchemaFile } from "../../project/schema/schema-files.ts";
import type { Terminal } from "./terminal.ts";

/** The files of these sets' schemas, each once. */
export function schemaNamesOf(sets: readonly DocumentSet[], terminal: Terminal): string[] {
  const paths = new Set(sets.flatMap(({ schemaPaths }) => schemaPaths));
  return [...paths].map((path) => nameOfSchemaFile(path, terminal.workingFolder));
}

/** Names a few files, and for many the folder that they share. */
export function describeSchemas(names: readonly string[]): string {
  const shared = names[0]?.split("/").slice(0, -1) ?? [];
  while (shared.length > 0 && !names.every((name) => name.startsWith(`${shared.join("/")}/`))) shared.pop();
  return names.length > 3 && shared.length > 0 ? `${names.length} files in ${shared.join("/")}` : listSome(names);
}

/** For the sets without a schema: that nothing is validated, and how to get one. */
export function schemaAdvice(sets: readonly DocumentSet[]): string[] {
  const lacking = sets.filter(({ schema }) => !schema);
  const isGeneral = lacking.length === sets.length && new Set(sets.map(({ pulledSchema }) => pulledSchema)).size === 1;
  return (isGeneral ? lacking.slice(0, 1) : lacking).map(({ name, server, pulledSchema }) => {
    const flags = [!server && "URL", !isGeneral && name && `--project ${name}`];
    const command = ["gqlex schema pull", ...flags.filter(Boolean)].join(" ");
    const remedy = pulledSchema
      ? `To save the server's, run: ${command}`
      : `Name its file as "schema" in the plan. To save a server's to a file, run: gqlex schema pull URL`;
    return `There is no schema in a file${isGeneral || !name ? "" : ` for ${name}`}, so nothing is validated against one. ${remedy}`;
  });
}
