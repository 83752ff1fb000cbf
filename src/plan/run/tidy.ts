import { collect, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Editor } from "../../document/editor.ts";
import { mayBeEmpty } from "../../document/interpolated-nodes.ts";
import { cached } from "../../document/maps.ts";
import {
  definitionOf,
  describe,
  documentOf,
  isOperation,
  liveSpreadsIn,
  liveSpreadsOf,
  type Link,
  type SyntaxNode,
} from "../../document/node.ts";
import type { Program } from "../../document/program.ts";
import { schemaMemberOf } from "../../document/schema-types.ts";
import { newField } from "../../document/snippet.ts";
import { openEndedTest, reachOf, rootsOf } from "../../document/usage.ts";

/**
 * A selection set that the plan emptied takes its parent with it, and an emptied fragment its spreads. A mutation's
 * field stays for its effect, and a fragment for the code that imports it: these keep `__typename`. So does a
 * set in which only interpolations are left that may give nothing.
 */
export function tidySelections(editor: Editor): void {
  const errors: Diagnostic[] = [];
  editor.batch(() => {
    for (const [node, step] of editor.takeMaybeEmpty()) {
      editor.settle(node);
      if (node.removed || !mayBeEmpty(node.selections!)) continue;
      editor.beginStep(step);
      if (node.selections!.length > 0) {
        if (!rootsOf(node, editor.program).has("subscription")) editor.insert(node, [newField("__typename")]);
      } else if (isOperation(node)) collect(errors, () => dropOperation(node, editor));
      else if (node.type === "frag" || (mayHaveEffect(node, editor.program) && !wasOnlyAGroup(node, editor))) {
        for (const spread of liveSpreadsOf(node)) editor.remove(spread);
        editor.insert(node, [newField("__typename")]);
      } else editor.removeEmptied(node);
    }
  });
  throwErrors(errors);
}

/**
 * A root field of a mutation, or a field with arguments that has only fields without arguments above it. Servers group
 * their mutations that way.
 */
function mayHaveEffect(field: SyntaxNode, program: Program): boolean {
  if (field.type !== "fld") return false;
  const holders = new Set([field.parent!]);
  for (const holder of holders) {
    if (rootsOf(holder, program).has("mutation")) return true;
    if (field.arguments.length === 0 || holder.arguments.length > 0 || isOperation(holder)) continue;
    for (const use of holder.type === "frag" ? liveSpreadsOf(holder) : [holder]) holders.add(use.parent!);
  }
  return false;
}

/** A migration moved the field's selections out, and the new schema no longer has it. */
function wasOnlyAGroup(field: SyntaxNode, editor: Editor): boolean {
  const schema = editor.hasLostByMove(field) && editor.program.isMigration && editor.program.schema;
  return !!schema && !schemaMemberOf(field, schema);
}

function dropOperation(operation: SyntaxNode, editor: Editor): void {
  if (editor.step?.emptied !== "drop") {
    const remedy = 'Set "emptied: drop" on the step to drop such operations, or narrow its path.';
    editor.refuse("emptied", operation, `The plan leaves ${describe(operation)} with nothing to select.`, remedy);
  }
  editor.reportDrop(operation, "nothing is left to select.");
  editor.remove(operation);
}

/**
 * The fragments that lost their last use and share a document with an operation, which could not be sent with them.
 * They leave the document's text, and stay in the program for their exports.
 */
export function findUnsent(editor: Editor): Set<SyntaxNode> {
  const unsent = new Set<SyntaxNode>();
  const isOpenEnded = openEndedTest();
  const isClosedRequest = new Map<SyntaxNode, boolean>();
  const candidates = [...reachOf(editor.log.fragmentsThatLostSpreads)].filter(
    (fragment) =>
      !fragment.removed &&
      cached(isClosedRequest, documentOf(fragment), ({ selections }) => {
        const operations = selections!.filter(isOperation);
        return operations.length > 0 && !operations.some(isOpenEnded);
      }),
  );
  for (let size = -1; size < unsent.size;) {
    size = unsent.size;
    const known = new Map<Link, boolean>();
    const isUnsent = (link: Link): boolean =>
      cached(known, link, () => liveSpreadsIn(link).every((spread) => unsent.has(definitionOf(spread))));
    for (const fragment of candidates) if ((fragment.links ?? []).every(isUnsent)) unsent.add(fragment);
  }
  return unsent;
}
