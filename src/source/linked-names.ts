// What the documents in an excerpt of a script depend on. It goes by names alone, so it may find more than scopes would.

import type { File, Node } from "@babel/types";
import { lastAtMost } from "../diagnostics/place.ts";
import { WORDS } from "./lex-script.ts";
import { keyName, pathOf, unwrap } from "./scope.ts";
import { childNodesOf, isLiteral, operandsOf } from "./script-outline.ts";
import type { Offsets } from "./script-text.ts";

export interface Dependencies {
  readonly names: Set<string>;
  /** The code that must be there in full. */
  readonly ranges: Offsets[];
}

/**
 * `quotes` are the ascending offsets of the literals that may be documents, or specifiers of them. The result has the
 * names in those documents, the names that hold them, and the names that `known` ones are made of or are given to.
 */
export function dependenciesIn(file: File, quotes: readonly number[], known: ReadonlySet<string>): Dependencies {
  const found: Dependencies = { names: new Set(), ranges: [] };
  const add = (names: readonly string[]): void => names.forEach((name) => found.names.add(name));
  const hasQuote = ({ start, end }: Node): boolean => {
    const quote = quotes[lastAtMost(quotes, end! - 1)] ?? -1;
    return start! <= quote && quote < end!;
  };
  const isKnown = (name: string | undefined): boolean => known.has(name!) || found.names.has(name!);

  const pending: Node[] = [file.program];
  for (let node; (node = pending.pop());) {
    for (const part of partsOfDocument(node, hasQuote)) {
      found.ranges.push([part.start!, part.end!]);
      add(namesIn(part));
    }
    if (node.type === "ImportDeclaration" && hasQuote(node.source)) add(node.specifiers.map(({ local }) => local.name));
    const [targets = [], value] = linkIn(node) ?? [];
    if (value) {
      const path = pathOf(value);
      const holdsDocument = hasQuote(value) && !value.type.includes("Function");
      if (holdsDocument || isKnown(path?.at(-1))) add(targets);
      if (targets.some(isKnown) && (path || isText(unwrap(value)))) add([...targets, ...namesIn(value)]);
    }
    for (const child of childNodesOf(node)) pending.push(child);
  }
  return found;
}

function isText(node: Node): boolean {
  return isLiteral(node) || node.type === "TaggedTemplateExpression" || operandsOf(node).length > 1;
}

/** Its tag, its text and gql.tada's list of fragments, if the node may be a document. */
function partsOfDocument(node: Node, hasQuote: (node: Node) => boolean): Node[] {
  if (!hasQuote(node)) return [];
  if (node.type !== "CallExpression") return isText(node) ? [node] : [];
  const [text, list] = node.arguments.map(unwrap);
  if (!text || !isText(text) || !hasQuote(text)) return [];
  return [...(pathOf(node.callee) ? [node.callee] : []), ...(list?.type === "ArrayExpression" ? [list] : [])];
}

/** The names that a node gives a value, and that value. */
function linkIn(node: Node): [targets: string[], value: Node | null | undefined] | undefined {
  switch (node.type) {
    case "VariableDeclarator":
      return [namesIn(node.id), node.init];
    case "AssignmentExpression":
      return [(pathOf(node.left) ?? []).filter(isNoPrefixOfExport), node.right];
    case "ObjectProperty":
    case "ClassProperty":
      return [namesOfKey(node.key), node.value];
    case "TSEnumMember":
      return [namesOfKey(node.id), node.initializer];
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return [node.id ? [node.id.name] : [], node];
    case "ExportSpecifier":
      return [namesOfKey(node.exported), node.local];
    case "ExportDefaultDeclaration":
      return [["default"], node.declaration];
    default:
      return undefined;
  }
}

/** `exports.a = …` gives a value to `a` alone, and `module.exports = …` to `exports`. */
function isNoPrefixOfExport(name: string, index: number, path: readonly string[]): boolean {
  return index === path.length - 1 || (name !== "module" && name !== "exports");
}

/** A key in quotes is found by its words. */
function namesOfKey(key: Node): string[] {
  return keyName(key)?.match(WORDS) ?? [];
}

function namesIn(root: Node): string[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childNodesOf(node)) nodes.push(child);
  return nodes.flatMap((node) => {
    if (node.type === "Identifier") return node.name;
    return "property" in node ? namesOfKey(node.property) : [];
  });
}
