import { describeSchemaFiles } from "../../project/config/configured-schema.ts";
import type { DocumentSet } from "../../project/config/document-sets.ts";
import type { Terminal } from "./terminal.ts";

export function describeSchema({ schemaPaths }: DocumentSet, terminal: Terminal): string | undefined {
  return describeSchemaFiles(schemaPaths, terminal.workingFolder) || undefined;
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
