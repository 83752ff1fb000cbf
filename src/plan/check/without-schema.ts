import { generatedNamesIn } from "../../clients/generated-names.ts";
import { collect, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { suggester } from "../../diagnostics/suggest.ts";
import { blame } from "../../document/blame.ts";
import { fieldsOf, groupByKey } from "../../document/conflicts.ts";
import type { Editor } from "../../document/editor.ts";
import { cached, groupBy } from "../../document/maps.ts";
import { Meanings } from "../../document/meaning.ts";
import {
  describe,
  documentOf,
  forEachChild,
  homeOf,
  isOperation,
  isSpread,
  keyOf,
  nameNodeOf,
  writtenKeyOf,
  type SyntaxNode,
} from "../../document/node.ts";
import { ambiguity, append, type Program } from "../../document/program.ts";
import { dependentsOf, isUnknownSpread, reachOf, rootsOf, usageOf } from "../../document/usage.ts";
import { checkBuiltIns } from "./built-in-rules.ts";
import { checkLabels } from "./labels.ts";
import { findNewConflicts } from "./new-conflicts.ts";

/** Refuses what makes a result invalid under any schema. These checks run whether there is a schema or not. */
export function checkWithoutSchema(editor: Editor, quiet?: boolean): void {
  const { program } = editor;
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode, work: () => void): void => {
    if (!node.removed) collect(errors, work);
  };
  const { definitions } = program;
  const changed = definitions.filter((definition) => definition.changed || !definition.source);

  for (const node of program.skeletons) check(node, () => checkFilled(node, editor));
  const generated = generatedNamesIn(program);
  const describeUnknown = unknownSpreadDescriber(generated, program);
  for (const spread of program.spreads) {
    if (spread.targets.length > 0 || (quiet && !editor.log.newSpreads.has(spread))) continue;
    if (isUnknownSpread(spread) || !generated.has(spread.name))
      check(spread, () => reportUnresolved(spread, describeUnknown(spread), editor));
  }
  const operations = new Map<SyntaxNode, Operations>();
  for (const definition of changed) check(definition, () => checkDefinition(definition, operations, editor));
  if (!quiet && !program.hasSchema) for (const definition of changed) checkBuiltIns(definition, editor);
  for (const definition of definitions.some(({ type }) => type === "subscription") ? dependentsOf(changed) : []) {
    if (definition.type === "subscription") check(definition, () => checkSingleRoot(definition, editor));
  }
  // With a schema, graphql-js finds all conflicts.
  for (const [field, conflicting] of program.hasSchema ? [] : findNewConflicts(editor)) {
    const message = `The response key "${keyOf(field)}" is taken by ${describe(conflicting)}, with another name or other arguments.`;
    check(field, () => refuse(editor, field, message, "Give one of them an alias.", "conflict"));
  }
  collect(errors, () => checkLabels(changed, editor));
  const meanings = new Meanings();
  for (const spread of editor.log.newSpreads) check(spread, () => checkSameFragment(spread, meanings, editor));
  throwErrors([...errors, ...findClashes(program, meanings)]);
}

function refuse(
  editor: Editor,
  node: SyntaxNode,
  message: string,
  remedy: string,
  code: Diagnostic["code"] = "invalid",
): never {
  editor.beginStep(blame(node));
  editor.refuse(code, node, message, remedy);
}

function checkFilled(node: SyntaxNode, editor: Editor): void {
  if (node.selections!.length > 0) return;
  editor.beginStep(undefined);
  editor.refuse(
    "emptied",
    node,
    `The braces of ${describe(node)} are empty.`,
    `Write a selection, or add one with addChild${node.type === "query" || !isOperation(node) ? " or fill" : ""}.`,
  );
}

interface Description {
  readonly message: string;
  readonly remedy: string;
}

/** Gives what to say of each spread that leads nowhere. `generated` are the names that clients give. */
export function unknownSpreadDescriber(
  generated: ReadonlySet<string>,
  program: Program,
): (spread: SyntaxNode) => Description {
  const suggest = suggester(() => [
    ...program.definitions.filter(({ type }) => type === "frag").map(({ name }) => name),
    ...generated,
  ]);
  return ({ name }) => {
    const near = suggest(name);
    const remedy = near.startsWith("Did") ? near : 'Define it, or add its file to "documents".';
    return { message: `Unknown fragment "${name}".`, remedy };
  };
}

function reportUnresolved(spread: SyntaxNode, { message, remedy }: Description, editor: Editor): void {
  if (editor.log.newSpreads.has(spread)) refuse(editor, spread, message, remedy, "unknown-fragment");
  editor.beginStep(undefined);
  editor.warn("unknown-fragment", spread, message, remedy);
}

/**
 * A copied spread stays linked to its fragment. This refuses one whose name would resolve to a different fragment at
 * its new place.
 */
function checkSameFragment(spread: SyntaxNode, meanings: Meanings, editor: Editor): void {
  const [meant] = spread.targets;
  const isOther = (one: SyntaxNode): boolean => one !== meant && !meanings.areEqual([one, meant!]);
  if (!meant || !meanings.distinct(editor.program.resolve(spread.name, spread)).some(isOther)) return;
  const message = `In ${homeOf(spread).file.name}, a copy of this spread would lead to another ${describe(meant)}.`;
  refuse(editor, spread, message, "Inline it too, or rename one of the fragments.", "ambiguous-fragment");
}

/** Those of one document. */
interface Operations {
  readonly count: number;
  readonly someAnonymous: boolean;
}

function operationsIn({ selections }: SyntaxNode): Operations {
  const all = selections!.filter(isOperation);
  return { count: all.length, someAnonymous: all.some(({ name }) => !name) };
}

function checkDefinition(definition: SyntaxNode, known: Map<SyntaxNode, Operations>, editor: Editor): void {
  checkNamesOnce(definition, editor);
  for (const { argument } of usageOf(definition).variables) {
    if (argument.parent!.parent?.type === "var") {
      refuse(editor, argument, "A directive on a variable cannot use a variable.", "Give it a constant.");
    }
  }
  if (definition.source) return;
  const operations = cached(known, documentOf(definition), operationsIn);
  if (isOperation(definition) && operations.count > 1 && operations.someAnonymous) {
    refuse(editor, definition, "An anonymous operation must be alone in its document.", "Name the operations.");
  }
  const unused =
    definition.type === "frag" && !isSpread(definition) && !editor.log.fragmentsThatLostSpreads.has(definition);
  if (unused && operations.count > 0) {
    refuse(
      editor,
      definition,
      `The plan adds ${describe(definition)} beside an operation, and nothing uses it.`,
      "Spread it in a step.",
    );
  }
}

function checkNamesOnce(node: SyntaxNode, editor: Editor): void {
  if (!node.changed && node.source) return;
  if (node.arguments.length > 1) checkListOnce(node, node.arguments, editor);
  if (node.variables.length > 1) checkListOnce(node, node.variables, editor);
  if (node.directives.length > 1) {
    checkListOnce(
      node,
      node.directives.filter(({ name }) => name === "skip" || name === "include"),
      editor,
    );
  }
  forEachChild(node, checkNamesOnce, editor);
}

function checkListOnce(node: SyntaxNode, list: readonly SyntaxNode[], editor: Editor): void {
  const byName = groupBy(list, ({ name }) => name);
  if (byName.size === list.length) return;
  const byOrigin = groupBy(list, ({ origin }) => origin);
  for (const one of list) {
    const isNew = !one.source || byOrigin.get(one.origin)!.length > 1 || one.name !== nameNodeOf(one.origin)?.value;
    if (byName.get(one.name)!.length === 1 || !isNew) continue;
    const remedy = "Overwrite it with setArgument, addDirective or replace.";
    refuse(editor, one, `The plan gives ${describe(node)} the ${describe(one)} twice.`, remedy, "name-taken");
  }
}

function checkSingleRoot(subscription: SyntaxNode, editor: Editor): void {
  const fields = fieldsOf(subscription);
  const added =
    fields.find((field) => !field.source || keyOf(field) !== writtenKeyOf(field)) ??
    fields.find((field) => editor.log.placements.get(field)?.formerParent?.type === "fld") ??
    [...reachOf(subscription)]
      .flatMap((one) => usageOf(one).spreads)
      .find(
        (spread) => editor.log.newSpreads.has(spread) && rootsOf(spread.parent!, editor.program).has("subscription"),
      );
  if (added && (groupByKey(fields).size > 1 || added.name.startsWith("__"))) {
    refuse(
      editor,
      added,
      `${describe(subscription)} must select exactly one root field.`,
      "Leave its root out of the path.",
    );
  }
}

/** For each name that the root needs in several meanings, the first two fragments that differ. */
function clashesIn(root: SyntaxNode, meanings: Meanings): SyntaxNode[][] {
  const byName = new Map<string, SyntaxNode>();
  const pairs = new Map<string, SyntaxNode[]>();
  const reached = new Set([root]);
  for (const one of reached) {
    for (const { targets } of usageOf(one).spreads)
      for (const target of meanings.distinct(targets).slice(0, 2)) reached.add(target);
    if (one.type !== "frag" || pairs.has(one.name)) continue;
    const first = cached(byName, one.name, () => one);
    if (!meanings.areEqual([first, one])) pairs.set(one.name, [first, one]);
  }
  return [...pairs.values()];
}

/** Different fragments of one name that would meet in one self-contained document. */
function findClashes(program: Program, meanings: Meanings): Diagnostic[] {
  const packageOf = (node: SyntaxNode): string | undefined => homeOf(node).package;
  const leavesPackage = (spread: SyntaxNode): boolean =>
    spread.targets.length > 1
      ? [...program.homesOf(spread.targets).packages].some((one) => one !== packageOf(spread))
      : spread.targets.some((target) => packageOf(target) !== packageOf(spread));
  const crossesPackages = program.spreads.some((spread) => !spread.removed && leavesPackage(spread));
  const namesakes = new Map<string, SyntaxNode[]>();
  for (const one of program.definitions) {
    if (one.type === "frag") append(namesakes, crossesPackages ? one.name : `${one.name} ${packageOf(one)}`, one);
  }
  const contested = [...namesakes.values()].filter(({ length }) => length > 1).flat();
  const clashes: Diagnostic[] = [];
  for (const definition of dependentsOf(contested)) {
    if (isSpread(definition)) continue;
    for (const pair of clashesIn(definition, meanings)) clashes.push(ambiguity(definition, pair));
  }
  return clashes;
}
