import { isInput } from "../document/inputs.ts";
import { ALL_TYPES } from "../document/node.ts";
import { graphqlText, likeTheMatch } from "./argument-types.ts";
import { defineCommand, nodesLike, typesOfSameKind } from "./command.ts";
import { replaceInputs } from "./input-edits.ts";
import { checkNewDefinitions } from "./names.ts";

/** Puts other text of the same kind in the match's place. Later commands of the step get the new nodes. */
export const replace = defineCommand({
  suits: ALL_TYPES.filter((type) => type !== "doc"),
  argument: graphqlText(likeTheMatch, "Text to put in place of the match."),
  typesAfter: typesOfSameKind,
  apply: (matches, editor, snippet) => [
    ...replaceInputs(new Map(matches.filter(isInput).map((input) => [input, snippet])), editor),
    ...editor.batch(() =>
      matches.flatMap((match) => {
        if (match.removed || isInput(match)) return [];
        const nodes = nodesLike(match, snippet, editor);
        editor.replace(match, nodes);
        checkNewDefinitions(nodes, editor);
        return nodes;
      }),
    ),
  ],
});
