import { hasType, type NodeType } from "../document/node.ts";
import type { SnippetKind } from "../document/snippet.ts";
import { graphqlText } from "./argument-types.ts";
import { defineCommand, nodesOfKind, PARENT_TYPES } from "./command.ts";
import { addInputs } from "./input-edits.ts";
import { checkNewDefinitions } from "./names.ts";

const WITH_VALUES = ["arg", "infld", "var"] as const;

/**
 * Appends selections to each match, or definitions to a document. A field without a selection set gets one. A match with
 * a value gets input fields in each of its objects, or values in its list. Refuses a value that code builds.
 */
export const addChild = defineCommand({
  suits: ["doc", ...PARENT_TYPES, ...WITH_VALUES],
  argument: graphqlText(kindsFor, "Selections to append to each match, or input fields to its value."),
  apply(matches, editor, snippet) {
    for (const match of matches.filter((one) => !hasType(WITH_VALUES, one) && editor.covers(one, "selections"))) {
      const nodes = nodesOfKind(match.type === "doc" ? "definitions" : "selections", match, snippet, editor);
      editor.insert(match, nodes);
      checkNewDefinitions(nodes, editor);
    }
    const holders = matches.filter((one) => hasType(WITH_VALUES, one) && editor.covers(one, "value"));
    if (holders.length > 0) addInputs(holders, snippet, editor);
  },
});

function kindsFor(types: readonly NodeType[]): SnippetKind[] {
  const has = (some: readonly NodeType[]): boolean => some.some((type) => types.includes(type));
  return [
    ...(has(["doc", ...PARENT_TYPES]) ? (["selections"] as const) : []),
    ...(has(["doc"]) ? (["definitions"] as const) : []),
    ...(has(WITH_VALUES) ? (["input fields", "values"] as const) : []),
  ];
}
