import type { ValueNode } from "graphql";
import { clientsOf } from "../clients/table.ts";
import { derive, stringNode } from "../document/ast.ts";
import type { Editor } from "../document/editor.ts";
import { named, type SyntaxNode } from "../document/node.ts";

/**
 * A client's directive may list a field's arguments by name, as `@connection(filters: ["orderBy"])` does. This updates
 * those lists for nodes that are about to get a new name or, without one, to be removed.
 */
export function updateListedArguments(
  nodes: readonly SyntaxNode[],
  names: readonly (string | undefined)[],
  editor: Editor,
): void {
  if (!editor.program.hasClients) return;
  const changesIn = new Map<SyntaxNode, Map<string, string | undefined>>();
  nodes.forEach((node, index) => {
    for (const directive of node.type === "arg" ? node.parent!.directives : []) {
      for (const { namesArguments } of clientsOf(node)) {
        const list = named(directive.arguments, namesArguments?.[directive.name] ?? "");
        if (list) changesIn.set(list, (changesIn.get(list) ?? new Map()).set(node.name, names[index]));
      }
    }
  });
  for (const [list, changes] of changesIn) {
    const value = list.value!;
    const items = value.kind === "ListValue" ? value.values : [value];
    const listed = new Set(
      items.flatMap((one) => (one.kind === "StringValue" && !changes.has(one.value) ? one.value : [])),
    );
    const values = items.flatMap((item): ValueNode | [] => {
      if (item.kind !== "StringValue" || !changes.has(item.value)) return item;
      const name = changes.get(item.value);
      // Several arguments may have moved into one.
      return name && !listed.has(name) && listed.add(name) ? stringNode(name) : [];
    });
    if (items.every((item, index) => item === values[index])) continue;
    editor.setValue(
      list,
      value.kind === "ListValue" ? derive(value, { values }) : ({ kind: "ListValue", values } as ValueNode),
    );
  }
}
