// After `unwrap` and `rename` have turned `edges { cursor node { id } }` into `nodes { cursor id }`, `cursor` is selected
// on another type. If that has such a field, the result is valid and means something else.

import { diagnostic, throwErrors, type Diagnostic, type StepReference } from "../../diagnostics/diagnostic.ts";
import { fieldsIn } from "../../document/conflicts.ts";
import type { EditLog } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { describe, forEachNode, positionOf, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import { ownerTypeOf, typeOf } from "../../document/schema-types.ts";

/** A field whose selections went up to the one around it. */
interface Vacated {
  readonly field: SyntaxNode;
  readonly step: StepReference | undefined;
}

/** Refuses a field that stood beside a vacated one, and is now selected on that one's type. Without a schema it warns. */
export function checkLeftBehind(editor: Editor): void {
  const { program, log } = editor;
  const vacated = vacatedFieldsIn(log);
  if (vacated.length === 0) return;
  const movedByName = new Set(log.reshapes.flatMap(({ match, moved }) => (moved[0] === match ? match : [])));
  const isLeft = (node: SyntaxNode): boolean =>
    node.type === "fld" && !!node.source && node.name !== "__typename" && !movedByName.has(node);
  if (!program.hasSchema) return vacated.forEach((one) => warnIfRenamed(one, isLeft, editor));

  const [schema, from] = [program.schema!, program.from ?? program.schema!];
  const byTypes = new Map<string, Vacated>();
  for (const one of vacated) {
    const original = originalOf(one.field);
    const [outer, inner] = original ? [ownerTypeOf(original, from), typeOf(original, from)] : [];
    if (!outer || !inner) continue;
    // The inner type may have a new name. Unless the field around it has one too, that may as well be the outer type's.
    const renamed = isRenamed(one.field.parent!) ? typeOf(one.field.parent!, schema) : undefined;
    for (const type of [inner, renamed])
      if (type && type.name !== outer.name) byTypes.set(`${outer.name} ${type.name}`, one);
  }
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode): void => {
    const original = isLeft(node) && originalOf(node);
    const [before, now] = original ? [ownerTypeOf(original, from)?.name, ownerTypeOf(node, schema)?.name] : [];
    const cause = byTypes.get(`${before} ${now}`);
    if (!cause) return;
    const message = `The ${describe(node)} was selected on ${before}, beside "${cause.field.name}", and would now be selected on ${now}.`;
    errors.push(
      diagnostic("error", "meaning", message, { at: positionOf(node), remedy: remedyFor(node), step: cause.step }),
    );
  };
  for (const definition of program.definitions) if (definition.changed) forEachNode(definition, check);
  throwErrors(errors);
}

function vacatedFieldsIn({ reshapes, placements }: EditLog): Vacated[] {
  const all = reshapes.flatMap(({ match, moved, step }) => {
    const field = moved[0] === match ? placements.get(match)!.formerParent! : match;
    const wasEmptied = field.removed && field.selections!.length === 0;
    return field.type === "fld" && wasEmptied ? [[field, { field, step }] as const] : [];
  });
  return [...new Map(all).values()];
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
    .flatMap(fieldsIn)
    .filter(isLeft)) {
    const message = `The ${describe(node)} stood beside "${field.name}", and is now selected on "${holder.name}".`;
    editor.warn("meaning", node, message, `Check that it means the same there. ${remedyFor(node)}`);
  }
}

function remedyFor({ name }: SyntaxNode): string {
  return `If it is not needed, remove it in an earlier step. Or leave this place out of the path, as with [has!=${name}].`;
}
