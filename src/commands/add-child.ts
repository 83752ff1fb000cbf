import { OPERATION_TYPES } from "../document/node.ts";
import type { Snippet } from "../document/snippet.ts";
import { nodesOfKind, type Command } from "./command.ts";
import { checkNewDefinitions } from "./names.ts";

/** Appends selections to each match, or definitions to a document. A field without a selection set gets one. */
export const addChild: Command<Snippet> = {
  suits: ["doc", ...OPERATION_TYPES, "frag", "infrag", "fld"],
  read: (argument) => argument.snippet(argument.types.includes("doc") ? ["selections", "definitions"] : ["selections"]),
  apply(matches, editor, snippet) {
    for (const match of matches) {
      const nodes = nodesOfKind(match.type === "doc" ? "definitions" : "selections", match, snippet, editor);
      editor.insert(match, nodes);
      checkNewDefinitions(nodes, editor);
    }
  },
};
