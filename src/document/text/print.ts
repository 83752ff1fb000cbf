import { print, type DefinitionNode } from "graphql";

const printed = new WeakMap<DefinitionNode, string>();

/** graphql-js's `print`, cached, so that a fragment is printed once however many operations need it. */
export function printDefinition(definition: DefinitionNode): string {
  let text = printed.get(definition);
  if (text === undefined) printed.set(definition, (text = print(definition)));
  return text;
}
