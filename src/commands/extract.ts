import { print } from "graphql";
import { clientsOf } from "../clients/table.ts";
import { toAst } from "../document/ast.ts";
import { declaringDirectiveOf, parametersOf, readDeclaration } from "../document/declarations.ts";
import { withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { hasStandIn } from "../document/interpolation.ts";
import { Meanings } from "../document/meaning.ts";
import { conditionOf, definitionOf, describe, documentOf, type SyntaxNode } from "../document/node.ts";
import { selectionTypeOf } from "../document/schema-types.ts";
import { nodesFrom } from "../document/snippet.ts";
import { usageOf } from "../document/usage.ts";
import { namePattern } from "./argument-types.ts";
import { defineCommand, PARENT_TYPES, requireSchema } from "./command.ts";
import { nameFor, refuseCapture, refuseTaken } from "./names.ts";

/**
 * Moves a match's selections into a new fragment at the end of its document, and spreads that. Matches with equal
 * selections share one fragment. A field's type comes from the schema. Refuses a name that is taken.
 */
export const extract = defineCommand({
  suits: PARENT_TYPES,
  argument: namePattern("The name of the new fragment."),
  apply(matches, editor, pattern) {
    const headOf = new Map<SyntaxNode, string>();
    const names = matches.map((match) => nameFor(pattern, match, editor));
    const extractOne = (match: SyntaxNode, index: number): void => {
      if (match.removed || !editor.covers(match, "selections")) return;
      const name = names[index]!;
      editor.settle(match);
      const { selections } = match;
      const holder = definitionOf(match);
      if (!selections?.length || name === "on" || parametersOf(holder).some(({ type }) => type === "var")) {
        const message = `Cannot extract fragment "${name}" from ${describe(match)}.`;
        return editor.refuse(
          "unsuited",
          match,
          message,
          "It needs selections, outside of a fragment with variables of its own.",
        );
      }
      const condition = conditionFor(match, editor);
      if (hasStandIn(condition)) {
        const message = `Cannot extract fragment "${name}" from ${describe(match)}, whose type is an interpolation.`;
        editor.refuse("interpolation", match, message, "Leave this place out of the path.");
      }
      if (declaringDirectiveOf(holder)) editor.settle(holder);
      const { declare, pass } = forwardedArguments(match, holder);
      const head = [condition, declare].join();
      const [other] = [
        ...(match.type === "frag" && match.name === name ? [match] : []),
        ...editor.program.namesakes(name, match, true),
      ];
      if (other) editor.settle(other);
      if (other && (headOf.get(other) !== head || !haveEqualSelections(match, other)))
        refuseTaken(match, other, editor);

      if (other) for (const selection of selections) editor.remove(selection);
      else {
        const [fragment] = nodesFrom("definitions", `fragment ${name} on ${condition} ${declare} { __typename }`) as [
          SyntaxNode,
        ];
        editor.insert(documentOf(match), [withChildren(fragment, "selections", [])]);
        editor.move(selections, fragment);
        headOf.set(fragment, head);
        refuseCapture(fragment, editor);
      }
      const [spread] = nodesFrom("selections", `...${name} ${pass}`) as [SyntaxNode];
      editor.insert(match, [spread]);
      const masker = clientsOf(match).find((client) => client.masks?.(spread));
      if (masker) {
        const message = `${masker.title} hides the fields of fragment "${name}" from the code that read them here.`;
        editor.warn(
          "meaning",
          match,
          message,
          "Read them through the new fragment, or turn masking off on its spread.",
        );
      }
    };
    editor.batch(() => matches.forEach(extractOne));
  },
});

function haveEqualSelections({ selections }: SyntaxNode, { selections: others }: SyntaxNode): boolean {
  const meanings = new Meanings();
  return (
    selections!.length === others!.length &&
    selections!.every((one, index) => meanings.areEqual([one, others![index]!]))
  );
}

/** The directives by which the new fragment gets those of a client's fragment arguments that its selections use. */
function forwardedArguments(match: SyntaxNode, holder: SyntaxNode): { declare: string; pass: string } {
  const directive = declaringDirectiveOf(holder);
  const used = directive?.arguments.filter((parameter) =>
    usageOf(holder).parameters.some(({ name, argument }) => name === parameter.name && isSelectedBy(match, argument)),
  );
  if (!directive || !used?.length) return { declare: "", pass: "" };
  const [passing] = clientsOf(holder).flatMap(({ fragmentArguments: syntax }) =>
    syntax?.declare === directive.name ? syntax.pass : [],
  );
  const passed = used.filter((one) => !readDeclaration(one).isProvided).map(({ name }) => `${name}: $${name}`);
  return {
    declare: `@${directive.name}(${used.map((one) => print(toAst(one))).join(", ")})`,
    pass: passed.length > 0 ? `@${passing}(${passed.join(", ")})` : "",
  };
}

function isSelectedBy(holder: SyntaxNode, node: SyntaxNode): boolean {
  while (node.parent && node.parent !== holder) node = node.parent;
  return holder.selections!.includes(node);
}

function conditionFor(match: SyntaxNode, editor: Editor): string {
  if (match.type === "frag" || match.type === "infrag")
    return conditionOf(match) || conditionFor(match.parent!, editor);
  const type = selectionTypeOf(match, requireSchema("extract", match, editor));
  return (
    type?.name ??
    editor.refuse("unsuited", match, `The schema has no type for ${describe(match)}.`, "Add it to a local schema file.")
  );
}
