import { graphqlText } from "./argument-types.ts";
import { defineCommand, nodesOfKind, PARENT_TYPES } from "./command.ts";
import { checkNewDefinitions } from "./names.ts";

/** Appends selections to each match, or definitions to a document. A field without a selection set gets one. */
export const addChild = defineCommand({
  suits: ["doc", ...PARENT_TYPES],
  argument: graphqlText(
    (types) => (types.includes("doc") ? ["selections", "definitions"] : ["selections"]),
    "Selections to append to each match.",
  ),
  apply(matches, editor, snippet) {
    for (const match of matches.filter((one) => editor.covers(one, "selections"))) {
      const nodes = nodesOfKind(match.type === "doc" ? "definitions" : "selections", match, snippet, editor);
      editor.insert(match, nodes);
      checkNewDefinitions(nodes, editor);
    }
  },
});
