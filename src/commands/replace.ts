import { NODE_TYPES } from "../document/node.ts";
import { snippetKindFor, type Snippet } from "../document/snippet.ts";
import { nodesLike, type Command } from "./command.ts";
import { checkNewDefinitions } from "./names.ts";

/** Puts other text of the same kind in the match's place. Later commands of the step get the new nodes. */
export const replace: Command<Snippet> = {
  suits: NODE_TYPES.filter((type) => type !== "doc"),
  read: (argument) => argument.snippet(argument.types.map(snippetKindFor)),
  apply: (matches, editor, snippet) =>
    matches.flatMap((match) => {
      if (match.removed) return [];
      const nodes = nodesLike(match, snippet, editor);
      editor.replace(match, nodes);
      checkNewDefinitions(nodes, editor);
      return nodes;
    }),
};
