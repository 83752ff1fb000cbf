import { argumentsKey } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import type { SyntaxNode } from "../document/node.ts";
import { graphqlText } from "./argument-types.ts";
import { defineCommand } from "./command.ts";

/** Adds directives, and overwrites any that have the same name. */
export const addDirective = defineCommand({
  suits: ["query", "mutation", "subscription", "frag", "fld", "infrag", "fragsprd", "var"],
  argument: graphqlText("directives", "Directives to add or overwrite."),
  apply(matches, editor, snippet) {
    for (const match of matches) {
      const directives = snippet.build("directives");
      directives.forEach((directive, index) => {
        const repeated = directives.slice(0, index).some(({ name }) => name === directive.name);
        if (repeated) editor.insert(match, [directive]);
        else setDirective(match, directive, editor);
      });
    }
  },
});

export function setDirective(node: SyntaxNode, directive: SyntaxNode, editor: Editor): void {
  const [old, ...repeats] = node.directives.filter(({ name }) => name === directive.name);
  const differs = old && argumentsKey(old) !== argumentsKey(directive);
  if (differs && !editor.covers(old)) return;
  for (const repeat of repeats) editor.remove(repeat);
  if (!old) editor.insert(node, [directive]);
  else if (differs) editor.replace(old, [directive]);
}
