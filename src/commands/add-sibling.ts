import { listNameOf } from "../document/editor.ts";
import { named, NODE_TYPES, type SyntaxNode } from "../document/node.ts";
import { snippetKindFor, type Snippet } from "../document/snippet.ts";
import { nodesLike, type Command } from "./command.ts";
import { checkNewDefinitions } from "./names.ts";

/** Appends once to each parent of a match: selections, or an argument, directive, variable or definition beside its like. */
export const addSibling: Command<Snippet> = {
  suits: NODE_TYPES.filter((type) => type !== "doc"),
  read: (argument) => argument.snippet(argument.types.map(snippetKindFor)),
  apply(matches, editor, snippet) {
    const served = new Map<SyntaxNode, Set<string>>();
    for (const match of matches) {
      const parent = match.parent!;
      const lists = served.get(parent) ?? new Set();
      if (lists.has(listNameOf(match))) continue;
      served.set(parent, lists.add(listNameOf(match)));
      const nodes = nodesLike(match, snippet, editor);
      for (const { type, name } of nodes) {
        // The plan's own declaration wins over the one that gqlex made for an earlier step.
        const declared = type === "var" && named(parent.variables, name);
        if (declared && editor.inferred.has(declared)) editor.remove(declared);
      }
      editor.insert(parent, nodes);
      checkNewDefinitions(nodes, editor);
    }
  },
};
