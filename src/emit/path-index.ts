import { aliasOf, isOperation, type SyntaxNode } from "../document/node.ts";
import { append } from "../document/program.ts";
import { childrenAndInputsOf } from "../path/automaton.ts";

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
    const children = [...childrenAndInputsOf(node).map(entryOf), ...(fragment ? [uses.get(fragment)!] : [])];
    return `${node.type} ${node.name || "-"} ${aliasOf(node)?.replace(/\W/g, "_") || "-"} ${idOf(children)}`;
  }

  const entries = new Map(definitions.map((node) => [node, entryOf(node)]));
  const starts = [["root", definitions] as const, ...operationsById(definitions)];
  const members = [...starts.map(([id, nodes]) => [listOf(nodes.map((node) => entries.get(node)!)), id]), ...ids];
  return `{\n${members.map(([list, id]) => `  ${id}: ${list};\n`).join("")}}`;
}

/** The named operations by their quoted id in the index. Names that differ only in letter case share one. */
export function operationsById(definitions: readonly SyntaxNode[]): Map<string, SyntaxNode[]> {
  const byId = new Map<string, SyntaxNode[]>();
  for (const node of definitions)
    if (isOperation(node) && node.name) append(byId, `"${node.type} ${node.name.toLowerCase()}"`, node);
  return byId;
}
