// What each predicate asks of a node. predicate.ts has their grammar.

import { fieldsOf } from "../document/conflicts.ts";
import { hasStandIn, maySpread } from "../document/interpolation.ts";
import { aliasOf, conditionOf, homeOf, isFragmentUse, isOperation, keyOf, type SyntaxNode } from "../document/node.ts";
import { isDeprecated } from "../document/schema-types.ts";
import { unsortedListsOf } from "../document/sort-order.ts";
import { isUnknownSpread } from "../document/usage.ts";
import type { NodeFacts } from "./node-facts.ts";

type Read<Value> = (node: SyntaxNode, facts: NodeFacts) => Value;

export const CASES: Readonly<Record<string, RegExp>> = {
  pascal: /^[A-Z][\dA-Za-z]*$/,
  camel: /^[a-z][\dA-Za-z]*$/,
  snake: /^[a-z][\d_a-z]*$/,
  upper: /^[A-Z][\dA-Z_]*$/,
};

/** For each `key=value`, the texts of a node that the value is compared with. */
export const PROPERTIES = new Map<string, Read<readonly (string | undefined)[]>>([
  ["type", (node) => [node.type]],
  ["name", (node) => [node.name]],
  ["alias", (node) => [aliasOf(node)]],
  ["key", (node) => [node.type === "fld" ? keyOf(node) : aliasOf(node)]],
  ["case", ({ name }) => Object.keys(CASES).filter((one) => CASES[one]!.test(name))],
  ["file", fileNamesOf],
  ["has", (node) => node.selections?.map(({ type, name }) => (type === "fld" ? name : "")) ?? []],
  ["selects", (node) => fieldsOf(node.targets[0] ?? node).map(({ name }) => name)],
  ["lacks", fieldNamesOfType],
  ["condition", (node) => [typeConditionOf(node)]],
  ["on", parentTypeNamesOf],
  ["returns", (node, { typing }) => [typing.typeOf(node)?.name]],
]);

/** For some keys: whether text that gqlex cannot see may give the node other texts. */
export const MAY_BE_OTHER = new Map<string, (node: SyntaxNode) => boolean>([
  ["case", ({ name }) => hasStandIn(name)],
  ["selects", maySelectMore],
  ["lacks", maySelectMore],
]);

/** For each `key>number`, the node's number. One that has none meets no comparison. */
export const NUMBERS = new Map<string, Read<number | undefined>>([
  ["depth", (node, facts) => facts.depthOf(node)],
  ["count", (node) => node.selections?.length ?? 0],
  ["uses", usesOf],
]);

export const FLAGS = new Map<string, Read<boolean>>([
  ["leaf", (node) => !node.selections && node.type !== "fragsprd"],
  ["anonymous", (node) => isOperation(node) && !node.name],
  ["deprecated", (node, { typing }) => isDeprecated(typing.declarationOf(node))],
  ["duplicate", (node, facts) => !!facts.duplicatedBy(node)],
  ["unsorted", (node, { program, roots }) => unsortedListsOf(node, program, roots).length > 0],
  ["imported", (node, { program }) => node.type === "fragsprd" && program.isImported(node)],
]);

export const SCHEMA_KEYS: readonly string[] = ["on", "returns", "lacks", "deprecated"];

/** The type condition of a fragment, inline or not, or of the fragment that a spread leads to. Empty for other nodes. */
export function typeConditionOf(node: SyntaxNode): string {
  const fragment = node.targets[0] ?? node;
  return fragment.type === "frag" || fragment.type === "infrag" ? conditionOf(fragment) : "";
}

/**
 * The names that `file=` matches: the file's path from the project's folder, with or without `./`, and its base name.
 */
function fileNamesOf(node: SyntaxNode): string[] {
  const { name } = homeOf(node).file;
  return [name, `./${name}`, name.slice(name.lastIndexOf("/") + 1)];
}

function parentTypeNamesOf(node: SyntaxNode, { typing }: NodeFacts): string[] {
  return typing
    .ownerTypesOf(node)
    .flatMap((type) => [type, ...("getInterfaces" in type ? type.getInterfaces() : [])].map(({ name }) => name));
}

/** The fields that the node could select. */
function fieldNamesOfType(node: SyntaxNode, { typing }: NodeFacts): string[] {
  const type = (node.targets[0] ?? node).selections && typing.typeOf(node);
  return type && "getInterfaces" in type ? Object.keys(type.getFields()) : [];
}

/** The spreads of a fragment, or of the one that a spread leads to. */
function usesOf(node: SyntaxNode, facts: NodeFacts): number | undefined {
  const fragment = node.targets[0] ?? node;
  return fragment.type === "frag" ? facts.usesOf(fragment) : undefined;
}

/** Whether an unknown interpolation or an unknown fragment stands among the node's selections, or its fragments'. */
function maySelectMore(node: SyntaxNode): boolean {
  const isUnknown = ({ interpolation }: SyntaxNode): boolean => !!interpolation && maySpread(interpolation);
  const holders = new Set([node.targets[0] ?? node]);
  for (const { selections = [] } of holders) {
    for (const one of selections) {
      if (one.interpolation || one.directives.some(isUnknown) || (one.type === "fragsprd" && isUnknownSpread(one)))
        return true;
      if (isFragmentUse(one)) holders.add(one.targets[0] ?? one);
    }
  }
  return false;
}
