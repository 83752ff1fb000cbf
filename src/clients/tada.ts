import type { DefinitionNode } from "graphql";
import { maskStrings } from "../document/source-document.ts";
import type { Client } from "./client.ts";

/** gql.tada takes this directive off a fragment when it parses that fragment's own template, and nowhere else. */
const UNMASK = "_unmask";

export const tada: Client = {
  name: "tada",
  title: "gql.tada",
  packages: /^gql\.tada$/,
  directives: `
    directive @${UNMASK} on FRAGMENT_DEFINITION
    directive @_optional on FIELD | FRAGMENT_SPREAD | INLINE_FRAGMENT
    directive @_required on FIELD | FRAGMENT_SPREAD | INLINE_FRAGMENT
  `,
  maskDirectives: [UNMASK],
};

/** A definition as it may be sent, or stand in another's document. */
export function sentAstOf<T extends DefinitionNode>(definition: T): T {
  if (definition.kind !== "FragmentDefinition") return definition;
  const directives = definition.directives?.filter(({ name }) => name.value !== UNMASK);
  return directives?.length === definition.directives?.length ? definition : { ...definition, directives };
}

/** `sentAstOf` for a definition's text. */
export function withoutUnmask(text: string): string {
  const found = text.includes(UNMASK) && new RegExp(`[ \\t]?@${UNMASK}\\b`).exec(maskStrings(text));
  return found ? text.slice(0, found.index) + text.slice(found.index + found[0].length) : text;
}
