// A client's directive may list a field's arguments by name, as `@connection(filters: ["orderBy"])` does. The client keys its
// cache by the values of those.

import type { ValueNode } from "graphql";
import { clientsOf } from "../clients/table.ts";
import { derive, stringNode } from "../document/ast.ts";
import type { Editor } from "../document/editor.ts";
import { named, type SyntaxNode } from "../document/node.ts";

/** Updates the lists for nodes that are about to get a new name or, without one, to be removed. */
export function updateListedArguments(
  nodes: readonly SyntaxNode[],
  names: readonly (string | undefined)[],
  editor: Editor,
): void {
  if (!editor.program.hasClients) return;
  const changesIn = new Map<SyntaxNode, Map<string, string[]>>();
  nodes.forEach((node, index) => {
    for (const list of node.type === "arg" ? listsOn(node.parent!) : [])
      changesIn.set(list, (changesIn.get(list) ?? new Map()).set(node.name, names[index] ? [names[index]] : []));
  });
  for (const [list, changes] of changesIn) replaceNames(list, (name) => changes.get(name), editor);
}

/** Updates the lists of a field after values have moved, each from one of its arguments to another. */
export function followMovedValues(
  field: SyntaxNode,
  moves: readonly { from: string; to: string }[],
  editor: Editor,
): void {
  for (const list of listsOn(field)) {
    const before = namesIn(list);
    const successorsOf = (name: string): string[] => [
      ...(named(field.arguments, name) ? [name] : []),
      ...moves.flatMap(({ from, to }) => (from === name ? to : [])),
    ];
    replaceNames(list, (name) => (moves.some(({ from }) => from === name) ? successorsOf(name) : undefined), editor);
    for (const { from, to } of moves.filter((one) => !before.includes(one.from) && namesIn(list).includes(one.to))) {
      const message = `@${list.parent!.name} lists "${to}", which now holds a value of "${from}". That becomes part of the cache key.`;
      editor.warn(
        "meaning",
        list,
        message,
        "Check that pages still merge, or keep that value in an argument of its own.",
      );
    }
  }
}

function listsOn(field: SyntaxNode): SyntaxNode[] {
  const lists = field.directives.flatMap((directive) =>
    clientsOf(field).flatMap(
      ({ namesArguments }) => named(directive.arguments, namesArguments?.[directive.name] ?? "") ?? [],
    ),
  );
  return [...new Set(lists)];
}

function itemsOf({ value }: SyntaxNode): readonly ValueNode[] {
  return value!.kind === "ListValue" ? value!.values : [value!];
}

function namesIn(list: SyntaxNode): string[] {
  return itemsOf(list).flatMap((item) => (item.kind === "StringValue" ? item.value : []));
}

/** `successorsOf` gives nothing for a name that stays. No name is added twice. */
function replaceNames(
  list: SyntaxNode,
  successorsOf: (name: string) => readonly string[] | undefined,
  editor: Editor,
): void {
  const [value, items] = [list.value!, itemsOf(list)];
  const listed = new Set(namesIn(list).filter((name) => !successorsOf(name)));
  const values = items.flatMap((item): ValueNode[] => {
    const names = item.kind === "StringValue" && successorsOf(item.value);
    if (!names) return [item];
    return names
      .filter((name) => !listed.has(name) && listed.add(name))
      .map((name) => (name === item.value ? item : stringNode(name)));
  });
  if (values.length === items.length && items.every((item, index) => item === values[index])) return;
  editor.setValue(
    list,
    value.kind === "ListValue" ? derive(value, { values }) : ({ kind: "ListValue", values } as ValueNode),
  );
}
