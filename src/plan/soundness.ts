import { print } from "graphql";
import { collect, diagnostic, throwErrors, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { suggest } from "../diagnostics/suggest.ts";
import { toAst } from "../document/ast.ts";
import { Conflicts, fieldsOf, groupByKey } from "../document/conflicts.ts";
import { blame, type Editor } from "../document/editor.ts";
import {
  describe,
  documentOf,
  forEachChild,
  homeOf,
  isOperation,
  keyOf,
  liveSpreadsOf,
  nameNodeOf,
  positionOf,
  type SyntaxNode,
} from "../document/node.ts";
import { ambiguity, append, type Program } from "../document/program.ts";
import { dependentsOf, reachOf, usageOf } from "../document/usage.ts";

/** Refuses what makes a result invalid under any schema. These checks run whether there is a schema or not. */
export function checkSoundness(editor: Editor): void {
  const { program } = editor;
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode, work: () => void): void => {
    if (!node.removed) collect(errors, work);
  };
  const { definitions } = program;
  const changed = definitions.filter((definition) => definition.changed || !definition.source);

  for (const node of program.skeletons) check(node, () => checkFilled(node, editor));
  for (const spread of program.spreads) {
    if (spread.targets.length === 0 && !spread.opaque) check(spread, () => reportUnresolved(spread, editor));
  }
  for (const definition of changed) check(definition, () => checkDefinition(definition, editor));
  for (const definition of definitions.some(({ type }) => type === "subscription") ? dependentsOf(changed) : []) {
    if (definition.type === "subscription") check(definition, () => checkSingleRoot(definition, editor));
  }
  // With a schema, graphql-js finds all conflicts.
  if (!program.options.schema) {
    const conflicts = new Conflicts(program, undefined);
    const reported = new Set<SyntaxNode>();
    for (const field of editor.newFields) {
      const rival = field.removed || reported.has(field) ? undefined : conflicts.rivalOf(field);
      if (!rival) continue;
      reported.add(rival);
      const message = `The response key "${keyOf(field)}" is taken by ${describe(rival)}, with another name or other arguments.`;
      check(field, () => refuse(editor, field, message, "Give one of them an alias.", "conflict"));
    }
  }
  throwErrors([...errors, ...findClashes(program)]);
}

function refuse(
  editor: Editor,
  node: SyntaxNode,
  message: string,
  remedy: string,
  code: Diagnostic["code"] = "invalid",
): never {
  editor.step = blame(node);
  editor.refuse(code, node, message, remedy);
}

function checkFilled(node: SyntaxNode, editor: Editor): void {
  if (node.selections!.length > 0) return;
  editor.step = undefined;
  editor.refuse(
    "emptied",
    node,
    `The braces of ${describe(node)} are empty.`,
    "Write a selection, or add one with addChild or fill.",
  );
}

function reportUnresolved(spread: SyntaxNode, editor: Editor): void {
  const known = editor.program.definitions.filter(({ type }) => type === "frag").map(({ name }) => name);
  const message = `Unknown fragment "${spread.name}".`;
  const near = suggest(spread.name, known);
  const remedy = near.startsWith("Did") ? near : 'Define it, or add its file to "documents".';
  if (editor.newSpreads.has(spread)) refuse(editor, spread, message, remedy, "unknown-fragment");
  editor.diagnostics.push(diagnostic("warning", "unknown-fragment", message, { at: positionOf(spread), remedy }));
}

function checkDefinition(definition: SyntaxNode, editor: Editor): void {
  checkNamesOnce(definition, editor);
  for (const { argument } of usageOf(definition).variables) {
    if (argument.parent!.parent?.type === "var") {
      refuse(editor, argument, "A directive on a variable cannot use a variable.", "Give it a constant.");
    }
  }
  if (definition.source) return;
  const operations = documentOf(definition).selections!.filter(isOperation);
  if (isOperation(definition) && operations.length > 1 && operations.some(({ name }) => !name)) {
    refuse(editor, definition, "An anonymous operation must be alone in its document.", "Name the operations.");
  }
  const unused =
    definition.type === "frag" && liveSpreadsOf(definition).length === 0 && !editor.lessSpread.has(definition);
  if (unused && operations.length > 0) {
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
  for (const one of list) {
    if (!list.some((other) => other !== one && other.name === one.name) || !isNew(one, list)) continue;
    const remedy = "Overwrite it with setArgument, addDirective or replace.";
    refuse(editor, one, `The plan gives ${describe(node)} the ${describe(one)} twice.`, remedy, "name-taken");
  }
}

function isNew(node: SyntaxNode, siblings: readonly SyntaxNode[]): boolean {
  const isCopy = siblings.some((other) => other !== node && other.origin === node.origin);
  return !node.source || isCopy || node.name !== nameNodeOf(node.origin)?.value;
}

function checkSingleRoot(subscription: SyntaxNode, editor: Editor): void {
  const fields = fieldsOf(subscription).filter(({ opaque }) => !opaque);
  const added = fields.find(
    (field) => !field.source || keyOf(field) !== (field.origin.alias ?? field.origin.name)!.value,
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

/** Different fragments of one name that would meet in one self-contained document. */
function findClashes(program: Program): Diagnostic[] {
  const packageOf = (node: SyntaxNode): string | undefined => homeOf(node).package;
  const crossesPackages = program.spreads.some(
    (spread) => !spread.removed && spread.targets.some((target) => packageOf(target) !== packageOf(spread)),
  );
  const namesakes = new Map<string, SyntaxNode[]>();
  for (const one of program.definitions) {
    if (one.type === "frag") append(namesakes, crossesPackages ? one.name : `${one.name} ${packageOf(one)}`, one);
  }
  const contested = [...namesakes.values()].filter(({ length }) => length > 1).flat();
  const texts = new Map<SyntaxNode, string>();
  const textOf = (fragment: SyntaxNode): string =>
    texts.get(fragment) ?? texts.set(fragment, print(toAst(fragment))).get(fragment)!;
  const clashes: Diagnostic[] = [];
  for (const definition of dependentsOf(contested)) {
    if (liveSpreadsOf(definition).length > 0) continue;
    const byName = new Map<string, SyntaxNode>();
    for (const fragment of reachOf(definition)) {
      if (fragment.type !== "frag") continue;
      const first = byName.get(fragment.name);
      if (!first) byName.set(fragment.name, fragment);
      else if (textOf(first) !== textOf(fragment)) clashes.push(ambiguity(definition, [first, fragment]));
    }
  }
  return clashes;
}
