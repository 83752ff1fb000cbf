// After `unwrap` and `rename` have turned `edges { cursor node { id } }` into `nodes { cursor id }`, `cursor` is selected
// on another type. If that has such a field, the result is valid and means something else.

import { getNamedType, type GraphQLNamedType } from "graphql";
import { collect, throwErrors, type Diagnostic, type StepReference } from "../../diagnostics/diagnostic.ts";
import { fieldsIn } from "../../document/conflicts.ts";
import type { EditLog } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { definitionOf, describe, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import { alwaysHolds, memberOn, membersOf, ownerTypeOf, typeOf, type Field } from "../../document/schema-types.ts";

const CHECK = "Check that it means the same there.";

/** A field whose selections went up to the one around it. */
interface Vacated {
  readonly field: SyntaxNode;
  readonly step: StepReference | undefined;
}

/** The types that a type leads to by fields with the name of a vacated one, each with the first field on the way. */
type InnerTypes = ReadonlyMap<GraphQLNamedType, Vacated>;

/**
 * Finds each selection that was written on one type and is now on a type that this one only wrapped, as an edge wraps its
 * node. The plan shows which fields are mere wrappers: those of the names that it vacated, on whatever type.
 *
 * It is refused. It gets a warning if the inner type has a new name, if it is an interpolation, or if the plan did not edit
 * its definition.
 */
export function checkLeftBehind(editor: Editor): void {
  const { program, log } = editor;
  const vacated = vacatedFieldsIn(log);
  if (vacated.length === 0) return;
  const movedBy = (isMeant: (command: string) => boolean): Set<SyntaxNode> =>
    new Set(
      log.reshapes.flatMap(({ command, moved }) => (isMeant(command) ? [...moved, ...moved.flatMap(fieldsIn)] : [])),
    );
  const [placed, lifted] = [movedBy((one) => one !== "unwrap"), movedBy((one) => one === "unwrap")];
  const isLeft = (node: SyntaxNode): boolean =>
    (node.type === "fld" || !!node.interpolation) && !!node.source && node.name !== "__typename" && !placed.has(node);
  if (!program.hasSchema) return vacated.forEach((one) => warnIfRenamed(one, isLeft, editor));

  const [schema, from] = [program.schema!, program.from ?? program.schema!];
  const innerTypesOf = innerTypeFinder(vacated);
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode): void => {
    node.selections?.forEach(check);
    const original = isLeft(node) && originalOf(node);
    const before = original && ownerTypeOf(original, from);
    const now = before && innerTypesOf(before).size > 0 && ownerTypeOf(node, schema);
    if (!now || alwaysHolds(before, now) || alwaysHolds(now, before)) return;
    // Two types may lead to each other. Then `unwrap` has put the selection where it was meant to go.
    const nowAsItWas = from.getType(now.name);
    if (lifted.has(node) && nowAsItWas && innerTypesOf(nowAsItWas).has(before)) return;

    const inners = [...innerTypesOf(before)].filter(([inner]) => node.interpolation ?? memberOn(inner, node.name));
    const holder = originalOf(node.parent!);
    const outers = [before, (holder && typeOf(holder, from)) ?? before];
    const same = inners.find(([inner]) => inner.name === now.name);
    const found = same ?? inners.find(([inner]) => outers.every((outer) => mayBeRenamed(inner, outer, now)));
    if (!found) return;
    const { field, step } = found[1];
    const message = `The ${describe(node)} was selected on ${before.name}, beside "${field.name}", and is now selected on ${now.name}.`;
    editor.beginStep(step);
    if (node.interpolation) editor.warn("meaning", node, message, CHECK);
    else if (same && definitionOf(node).changed)
      collect(errors, () => editor.refuse("meaning", node, message, remedyFor(node)));
    else editor.warn("meaning", node, message, `${CHECK} ${remedyFor(node)}`);
  };
  for (const definition of program.definitions) if (definition.changed || program.isMigration) check(definition);
  throwErrors(errors);
}

function innerTypeFinder(vacated: readonly Vacated[]): (outer: GraphQLNamedType) => InnerTypes {
  const byName = new Map(vacated.map((one) => [(originalOf(one.field) ?? one.field).name, one]));
  const known = new Map<GraphQLNamedType, InnerTypes>();
  return (outer) => {
    if (known.has(outer)) return known.get(outer)!;
    const found = new Map<GraphQLNamedType, Vacated | undefined>([[outer, undefined]]);
    for (const [type, first] of found) {
      for (const [name, one] of byName) {
        const inner = getNamedType((memberOn(type, name) as Field | undefined)?.type);
        if (inner && !found.has(inner)) found.set(inner, first ?? one);
      }
    }
    found.delete(outer);
    known.set(outer, found as InnerTypes);
    return found as InnerTypes;
  };
}

/** Whether `now` may be the inner type under a new name. If it has a field that only the outer one had, it is that one. */
function mayBeRenamed(inner: GraphQLNamedType, outer: GraphQLNamedType, now: GraphQLNamedType): boolean {
  return membersOf(outer).every(({ name }) => memberOn(inner, name) ?? !memberOn(now, name));
}

function vacatedFieldsIn({ reshapes, placements }: EditLog): Vacated[] {
  const all = new Map<SyntaxNode, Vacated>();
  for (const { command, match, step } of reshapes) {
    // A move may climb out of several fields, and of inline fragments between them.
    let field = command === "move" ? placements.get(match)!.formerParent! : match;
    for (; field.removed && field.selections!.length === 0; field = field.parent!)
      if (field.type === "fld") all.set(field, { field, step });
  }
  return [...all.values()];
}

function isRenamed(node: SyntaxNode): boolean {
  return node.type === "fld" && node.name !== node.origin.name!.value;
}

function warnIfRenamed({ field, step }: Vacated, isLeft: (node: SyntaxNode) => boolean, editor: Editor): void {
  const holder = field.parent!;
  if (holder.removed || !isRenamed(holder)) return;
  const fromWithin = (node: SyntaxNode): boolean => editor.log.placements.get(node)?.formerParent === field;
  editor.beginStep(step);
  for (const node of holder
    .selections!.filter((one) => !fromWithin(one))
    .flatMap((one) => (one.interpolation ? one : fieldsIn(one)))
    .filter(isLeft)) {
    const message = `The ${describe(node)} stood beside "${field.name}", and is now selected on "${holder.name}".`;
    editor.warn("meaning", node, message, node.interpolation ? CHECK : `${CHECK} ${remedyFor(node)}`);
  }
}

function remedyFor({ name }: SyntaxNode): string {
  return `If it is not needed, remove it in an earlier step. Or leave this place out of the path, as with [has!=${name}].`;
}
