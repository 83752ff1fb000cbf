// After `unwrap` and `rename` have turned `edges { cursor node { id } }` into `nodes { cursor id }`, `cursor` is selected
// on another type. If that has such a field, the result is valid and means something else.

import type { GraphQLNamedType } from "graphql";
import { collect, throwErrors, type Diagnostic, type StepReference } from "../../diagnostics/diagnostic.ts";
import { fieldsIn } from "../../document/conflicts.ts";
import type { EditLog } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { describe, forEachNode, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import { memberOn, ownerTypeOf, typeOf } from "../../document/schema-types.ts";

const CHECK = "Check that it means the same there.";

/** A field whose selections went up to the one around it. */
interface Vacated {
  readonly field: SyntaxNode;
  readonly step: StepReference | undefined;
}

/** Refuses a field that stood beside a vacated one, and is now selected on that one's type. Where that is unsure, it warns. */
export function checkLeftBehind(editor: Editor): void {
  const { program, log } = editor;
  const vacated = vacatedFieldsIn(log);
  if (vacated.length === 0) return;
  const movedOnPurpose = new Set(log.reshapes.flatMap(({ command, match }) => (command === "move" ? match : [])));
  const isLeft = (node: SyntaxNode): boolean =>
    node.type === "fld" && !!node.source && node.name !== "__typename" && !movedOnPurpose.has(node);
  if (!program.hasSchema) return vacated.forEach((one) => warnIfRenamed(one, isLeft, editor));

  const [schema, from] = [program.schema!, program.from ?? program.schema!];
  const byTypes = new Map<string, Vacated & { inner: GraphQLNamedType }>();
  for (const one of vacated) {
    const original = originalOf(one.field);
    const [outer, inner] = original ? [ownerTypeOf(original, from), typeOf(original, from)] : [];
    if (!outer || !inner) continue;
    // If the field around it was renamed, that one's new type may be the inner type under a new name.
    const successor = isRenamed(one.field.parent!) ? typeOf(one.field.parent!, schema) : undefined;
    for (const type of [inner, successor])
      if (type && type.name !== outer.name) byTypes.set(`${outer.name} ${type.name}`, { ...one, inner });
  }
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode): void => {
    const original = isLeft(node) && originalOf(node);
    const [before, now] = original ? [ownerTypeOf(original, from)?.name, ownerTypeOf(node, schema)?.name] : [];
    const cause = byTypes.get(`${before} ${now}`);
    if (!cause) return;
    const { field, inner, step } = cause;
    const message = `The ${describe(node)} was selected on ${before}, beside "${field.name}", and is now selected on ${now}.`;
    editor.beginStep(step);
    if (now === inner.name) collect(errors, () => editor.refuse("meaning", node, message, remedyFor(node)));
    else if (memberOn(inner, node.name)) editor.warn("meaning", node, message, `${CHECK} ${remedyFor(node)}`);
  };
  for (const definition of program.definitions) if (definition.changed) forEachNode(definition, check);
  throwErrors(errors);
}

function vacatedFieldsIn({ reshapes, placements }: EditLog): Vacated[] {
  const all = reshapes.flatMap(({ command, match, step }) => {
    const field = command === "move" ? placements.get(match)!.formerParent! : match;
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
    editor.warn("meaning", node, message, `${CHECK} ${remedyFor(node)}`);
  }
}

function remedyFor({ name }: SyntaxNode): string {
  return `If it is not needed, remove it in an earlier step. Or leave this place out of the path, as with [has!=${name}].`;
}
