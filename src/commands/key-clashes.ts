// Two fields of one name under one response key are valid. If they had different places before, one of their values is lost.

import { isObjectType } from "graphql";
import { Conflicts, fieldsIn } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { describe, keyOf, showNode, type SyntaxNode } from "../document/node.ts";
import { originalOf } from "../document/original-nodes.ts";
import type { Program } from "../document/program.ts";
import { ownerTypeOf, schemaMemberOf } from "../document/schema-types.ts";

/**
 * To be called before these fields move. It refuses one that, when the step ends, shares its place in the response with a
 * field that it did not share it with. So a later command of the step can still give it another key. A later step that
 * brings two such fields together, by a new name or a new type condition, is refused too.
 */
export function refuseLaterClashes(given: readonly SyntaxNode[], editor: Editor): void {
  const { program } = editor;
  const fields = [...new Set(given)].filter(({ name, source }) => source && name !== "__typename");
  const before = new Conflicts(program, undefined);
  const wasRepeated = repeatTest(editor);
  const peers = new Map(
    fields.map((field) => [field, new Set(wasRepeated(field) ? before.fieldsAtPlaceOf(field) : [])]),
  );
  const wereTogether = togetherInSourceTest(program);
  let steps = 0;
  editor.afterEachStep((matches) => {
    const isOwnStep = steps++ === 0;
    const suspects = fields.filter((one) => !one.removed && (isOwnStep || keysIn(matches).has(keyOf(one))));
    if (suspects.length === 0) return;
    const added = new Set([...editor.log.newSpreads].filter(({ source }) => !source).flatMap(fieldsIn));
    // Halfway through a migration, either schema may be the one that shows two fields to be on different types.
    const [now, byOld] = [program.schema, program.from].map((schema) => new Conflicts(program, schema));
    const isBeside = (field: SyntaxNode, other: SyntaxNode): boolean =>
      !program.isMigration || byOld!.fieldsBeside(field).includes(other);
    const isRepeated = repeatTest(editor);
    const isNewcomer = (field: SyntaxNode, other: SyntaxNode): boolean =>
      !!other.source &&
      !peers.get(field)!.has(other) &&
      !added.has(other) &&
      (isOwnStep || wereOtherMembers(field, other, program)) &&
      isBeside(field, other) &&
      !wereTogether(field, other);
    for (const field of suspects.filter(isRepeated)) {
      const other = now!.fieldsBeside(field).find((one) => isNewcomer(field, one));
      if (!other || isReplacedByIt(field, editor)) continue;
      const message = `At the new place of ${describe(field)}, the response key "${keyOf(field)}" is taken by the field at ${showNode(other)}.`;
      const remedy = "Give one of them an alias or another name first. If both have the same value, remove one first.";
      editor.refuse("conflict", field, message, remedy);
    }
  });
}

const knownKeys = new WeakMap<readonly SyntaxNode[], ReadonlySet<string>>();

/** The response keys of the matches, and of the fields that the fragments among them select. */
function keysIn(matches: readonly SyntaxNode[]): ReadonlySet<string> {
  if (!knownKeys.has(matches)) knownKeys.set(matches, new Set(matches.flatMap(fieldsIn).map(keyOf)));
  return knownKeys.get(matches)!;
}

/** Whether they were written with different keys, or on different object types. */
function wereOtherMembers(field: SyntaxNode, other: SyntaxNode, { from, schema }: Program): boolean {
  const [first, second] = [originalOf(field), originalOf(other)];
  if (!first || !second || keyOf(first) !== keyOf(second)) return true;
  const types = schema ? [first, second].map((one) => ownerTypeOf(one, from ?? schema)) : [];
  return types[0] !== types[1] && types.every((type) => isObjectType(type));
}

/** Whether two fields were on one object before the plan. Two steps may each move one of them, or rename one to the other. */
function togetherInSourceTest(program: Program): (field: SyntaxNode, other: SyntaxNode) => boolean {
  let source: { program: Program; conflicts: Conflicts } | undefined;
  return (...pair) => {
    if (!source) {
      const unedited = program.beforeEdits();
      source = { program: unedited, conflicts: new Conflicts(unedited, undefined) };
    }
    const [first, second] = pair.map((one) => source!.program.counterpartOf(one));
    return !!first && !!second && source.conflicts.areSiblings(first, second);
  };
}

/** Whether any other node has the field's key. Most have none, and need no search. */
function repeatTest({ program }: Editor): (field: SyntaxNode) => boolean {
  const known = new Map<string, boolean>();
  return (field) => {
    const key = keyOf(field);
    if (!known.has(key)) known.set(key, new Set([...program.named(key), ...program.aliased(key)]).size > 1);
    return known.get(key)!;
  };
}

/** Whether the field's deprecation points to its new place, as "Use `address.city`" does. Then both have one value. */
function isReplacedByIt(field: SyntaxNode, { program }: Editor): boolean {
  const [original, schema] = [originalOf(field), program.schema];
  if (!original || !schema) return false;
  const words: readonly string[] =
    schemaMemberOf(original, program.from ?? schema)?.deprecationReason?.match(/\w+/g) ?? [];
  return (
    words.includes(field.name) &&
    [field.parent!.name, ownerTypeOf(field, schema)?.name].some((one) => words.includes(one!))
  );
}
