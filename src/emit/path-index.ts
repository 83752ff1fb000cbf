import { aliasOf, childrenOf, isOperation, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";

/** TypeScript's recursion limit bounds the entries that a type can split from one string. */
const ENTRIES_IN_A_TEXT = 100;

/** The index that the `CheckedPath` type reads. Nodes with equal children share an id. */
export function pathIndexOf(definitions: readonly SyntaxNode[]): string {
  const ids = new Map<string, string>();
  const uses = new Map<SyntaxNode, string>();

  function listOf(entries: readonly string[]): string {
    const unique = [...new Set(entries)];
    const texts: string[] = [];
    for (let from = 0; from < unique.length; from += ENTRIES_IN_A_TEXT)
      texts.push(`"${unique.slice(from, from + ENTRIES_IN_A_TEXT).join()}"`);
    return texts.join(" | ") || '""';
  }

  function idOf(entries: readonly string[]): string {
    if (entries.length === 0) return "-";
    const list = listOf(entries);
    if (!ids.has(list)) ids.set(list, `n${ids.size}`);
    return ids.get(list)!;
  }

  function entryOf(node: SyntaxNode): string {
    const fragment = node.targets[0];
    if (fragment && !uses.has(fragment)) uses.set(fragment, `use - - ${idOf(fragment.selections!.map(entryOf))}`);
    const children = [...childrenOf(node).map(entryOf), ...(fragment ? [uses.get(fragment)!] : [])];
    return `${node.type} ${node.name || "-"} ${aliasOf(node)?.replace(/\W/g, "_") || "-"} ${idOf(children)}`;
  }

  const entries = definitions.map(entryOf);
  const starts = new Map([["root", entries]]);
  definitions.forEach((node, index) => {
    if (isOperation(node) && node.name) append(starts, `"${node.type} ${node.name.toLowerCase()}"`, entries[index]!);
  });
  const members = [...[...starts].map(([id, list]) => [listOf(list), id]), ...ids];
  return `{\n${members.map(([list, id]) => `  ${id}: ${list};\n`).join("")}}`;
}
