import { print, versionInfo, type DefinitionNode } from "graphql";

const printed = new WeakMap<DefinitionNode, string>();

/** graphql-js's `print`, cached, so that a fragment is printed once however many operations need it. */
export function printDefinition(definition: DefinitionNode): string {
  let text = printed.get(definition);
  if (text === undefined) printed.set(definition, (text = print(definition)));
  return text;
}

/** What graphql-js's `print` gives for a document of these definitions. Under graphql 15 that ends with a line break. */
export function printDocument(definitions: readonly DefinitionNode[]): string {
  return definitions.map(printDefinition).join("\n\n") + (versionInfo.major < 16 ? "\n" : "");
}
