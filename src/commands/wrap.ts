import { fieldsIn, ownersOf } from "../document/conflicts.ts";
import { withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { describe, forEachNode, keyOf, type SyntaxNode } from "../document/node.ts";
import { Snippet } from "../document/snippet.ts";
import { EMPTY_SELECTION, emptySelectionSets, maskStrings } from "../document/source-document.ts";
import type { ArgumentType } from "./argument-types.ts";
import { defineCommand, PARENT_TYPES } from "./command.ts";
import { refuseLaterClashes } from "./key-clashes.ts";
import { keepingOrderOfEffects } from "./mutation-order.ts";

const REMEDY = 'Write selections with one empty pair of braces, as in "edges { node {} }" or "... on User {}".';

const wrapper: ArgumentType<string, Snippet> = {
  jsonSchema: { type: "string", description: "Selections with one empty pair of braces, which gets the match's own." },
  read(argument) {
    const text = argument.text("GraphQL text");
    const gaps = emptySelectionSets(maskStrings(text));
    if (gaps.length !== 1) argument.fail(`wrap takes one empty pair of braces, and has ${gaps.length}.`, REMEDY);
    const snippet = new Snippet(text.slice(0, gaps[0]) + EMPTY_SELECTION + text.slice(gaps[0]));
    const problem = snippet.read("selections");
    if (typeof problem === "string") argument.fail(`wrap takes selections here. ${problem}`, REMEDY);
    return snippet;
  },
};

/**
 * Puts the text in the match's braces, and the match's selections in the text's empty ones, with their comments. Refuses
 * a field without selections, a response key that is taken at the new place, and several fields at a mutation's root,
 * which would no longer run in order.
 */
export const wrap = defineCommand({
  suits: PARENT_TYPES,
  argument: wrapper,
  apply(matches, editor, snippet) {
    const covered = matches.filter((match) => editor.covers(match, "selections"));
    const moved = covered.flatMap(({ selections = [] }) => selections);
    const fields = moved.flatMap(fieldsIn);
    if (mayJoinOthers(covered, fields, snippet, editor)) refuseLaterClashes(fields, editor);
    keepingOrderOfEffects(moved, editor, () => covered.forEach((match) => wrapOne(match, snippet, editor)));
  },
});

/**
 * The fields get new neighbours only where a repeat of a match is not wrapped, and has a field of the text already. This is
 * much quicker to rule out than a clash.
 */
function mayJoinOthers(
  matches: readonly SyntaxNode[],
  fields: readonly SyntaxNode[],
  snippet: Snippet,
  { program }: Editor,
): boolean {
  const moved = new Set(fields);
  const others = snippet
    .build("selections")
    .flatMap(fieldsIn)
    .flatMap((container) => program.named(container.name))
    .filter((one) => one.type === "fld" && one.source && !moved.has(one));
  if (others.length === 0) return false;
  const owners = matches.flatMap((match) =>
    match.type === "fld" ? match : match.selections!.slice(0, 1).flatMap((one) => ownersOf(one)),
  );
  const keys = new Set(owners.map(keyOf));
  return others.some((one) => ownersOf(one).some((owner) => keys.has(keyOf(owner))));
}

function wrapOne(match: SyntaxNode, snippet: Snippet, editor: Editor): void {
  const { selections } = match;
  if (!selections?.length) {
    const remedy = "To give it some, use addChild. To put it below a field, use move.";
    editor.refuse("unsuited", match, `Cannot wrap ${describe(match)}, which has no selections.`, remedy);
  }
  const nodes = snippet.build("selections");
  let gap: SyntaxNode | undefined;
  for (const node of nodes) forEachNode(node, (inner) => inner.selections?.length === 0 && (gap = inner));
  withChildren(gap!, "selections", []);
  editor.insert(match, nodes);
  editor.reshape({ command: "wrap", match, moved: selections }, gap!);
}
