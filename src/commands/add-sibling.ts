import { listNameOf, named, NODE_TYPES, type SyntaxNode } from "../document/node.ts";
import { graphqlText, likeTheMatch } from "./argument-types.ts";
import { defineCommand, nodesLike } from "./command.ts";
import { checkNewDefinitions } from "./names.ts";

/**
 * Appends text of the match's kind once to each parent of a match: selections, arguments, directives, variables or
 * definitions.
 */
export const addSibling = defineCommand({
  suits: NODE_TYPES.filter((type) => type !== "doc"),
  argument: graphqlText(likeTheMatch, "Text to append once to each parent of a match."),
  editsParent: true,
  apply(matches, editor, snippet) {
    const appendedTo = new Map<SyntaxNode, Set<string>>();
    for (const match of matches) {
      const parent = match.parent!;
      const lists = appendedTo.get(parent) ?? new Set();
      if (lists.has(listNameOf(match)) || !editor.covers(parent, listNameOf(match))) continue;
      appendedTo.set(parent, lists.add(listNameOf(match)));
      const nodes = nodesLike(match, snippet, editor);
      for (const { type, name } of nodes) {
        // The plan's own declaration wins over the one that gqlex made for an earlier step.
        const declared = type === "var" && named(parent.variables, name);
        if (declared && editor.log.inferredVariables.has(declared)) editor.remove(declared);
      }
      editor.insert(parent, nodes);
      checkNewDefinitions(nodes, editor);
    }
  },
});
