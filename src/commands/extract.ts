import { print } from "graphql";
import { toAst } from "../document/ast.ts";
import { withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { conditionOf, definitionOf, describe, documentOf, type SyntaxNode } from "../document/node.ts";
import { selectionTypeOf } from "../document/schema-types.ts";
import { nodesFrom } from "../document/snippet.ts";
import { namePattern } from "./argument-types.ts";
import { defineCommand, PARENT_TYPES, requireSchema } from "./command.ts";
import { nameFor, refuseTaken } from "./names.ts";

/**
 * Moves a match's selections into a new fragment at the end of its document, and spreads that. Matches with equal
 * selections share one fragment. A field's type comes from the schema. Refuses a name that is taken.
 */
export const extract = defineCommand({
  suits: PARENT_TYPES,
  argument: namePattern("The name of the new fragment."),
  apply(matches, editor, pattern) {
    const contentByFragment = new Map<SyntaxNode, string>();
    const names = matches.map((match) => nameFor(pattern, match, editor));
    matches.forEach((match, index) => {
      if (match.removed) return;
      const name = names[index]!;
      const { selections } = match;
      const holder = definitionOf(match);
      if (!selections?.length || name === "on" || (holder.type === "frag" && holder.variables.length > 0)) {
        const message = `Cannot extract fragment "${name}" from ${describe(match)}.`;
        return editor.refuse(
          "unsuited",
          match,
          message,
          "It needs selections, outside of a fragment with variables of its own.",
        );
      }
      const condition = conditionFor(match, editor);
      const content = [condition, ...selections.map((selection) => print(toAst(selection)))].join("\n");
      const [other] = [
        ...(match.type === "frag" && match.name === name ? [match] : []),
        ...editor.program.namesakes(name, match, true),
      ];
      if (other && contentByFragment.get(other) !== content) refuseTaken(match, other, editor);

      if (other) for (const selection of selections) editor.remove(selection);
      else {
        const [fragment] = nodesFrom("definitions", `fragment ${name} on ${condition} { __typename }`) as [SyntaxNode];
        editor.insert(documentOf(match), [withChildren(fragment, "selections", [])]);
        editor.move(selections, fragment);
        contentByFragment.set(fragment, content);
      }
      editor.insert(match, nodesFrom("selections", `...${name}`));
    });
  },
});

function conditionFor(match: SyntaxNode, editor: Editor): string {
  if (match.type === "frag" || match.type === "infrag")
    return conditionOf(match) || conditionFor(match.parent!, editor);
  const type = selectionTypeOf(match, requireSchema("extract", match, editor));
  return (
    type?.name ??
    editor.refuse("unsuited", match, `The schema has no type for ${describe(match)}.`, "Add it to a local schema file.")
  );
}
