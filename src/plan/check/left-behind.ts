// After `unwrap` and `rename` have turned `edges { cursor node { id } }` into `nodes { cursor id }`, `cursor` is selected
// on another type. If that has such a field, the result is valid and means something else.

import { diagnostic, throwErrors, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Reshape } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { describe, forEachNode, positionOf, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import { ownerTypeOf, typeOf } from "../../document/schema-types.ts";

const REMEDY = "Remove it in an earlier step, or leave this place out of the path, as with [has!=NAME].";

/** Refuses a field that stood beside an unwrapped one, and is now selected on that one's type. Without a schema it warns. */
export function checkLeftBehind(editor: Editor): void {
  const { program, log } = editor;
  const unwraps = log.reshapes.filter(
    ({ match, moved }) => match.type === "fld" && match.removed && moved[0] !== match,
  );
  if (unwraps.length === 0) return;
  const isLeft = (node: SyntaxNode): boolean =>
    node.type === "fld" && !!node.source && node.name !== "__typename" && !log.placements.get(node)?.formerParent;
  if (!program.hasSchema) return unwraps.forEach((unwrap) => warnIfRenamed(unwrap, isLeft, editor));

  const [schema, from] = [program.schema!, program.from ?? program.schema!];
  const byTypes = new Map<string, Reshape>();
  for (const unwrap of unwraps) {
    const original = originalOf(unwrap.match);
    const [outer, inner] = original ? [ownerTypeOf(original, from), typeOf(original, from)] : [];
    if (outer && inner && outer !== inner) byTypes.set(`${outer.name} ${inner.name}`, unwrap);
  }
  const errors: Diagnostic[] = [];
  const check = (node: SyntaxNode): void => {
    const original = isLeft(node) && originalOf(node);
    const [before, now] = original ? [ownerTypeOf(original, from)?.name, ownerTypeOf(node, schema)?.name] : [];
    const unwrap = byTypes.get(`${before} ${now}`);
    if (!unwrap) return;
    const message = `The ${describe(node)} was selected on ${before}, beside "${unwrap.match.name}", and would now be selected on ${now}.`;
    const remedy = REMEDY.replace("NAME", node.name);
    errors.push(diagnostic("error", "meaning", message, { at: positionOf(node), remedy, step: unwrap.step }));
  };
  for (const definition of program.definitions) if (definition.changed) forEachNode(definition, check);
  throwErrors(errors);
}

function warnIfRenamed({ match, step }: Reshape, isLeft: (node: SyntaxNode) => boolean, editor: Editor): void {
  const holder = match.parent!;
  if (holder.removed || holder.type !== "fld" || holder.name === holder.origin.name!.value) return;
  editor.beginStep(step);
  for (const node of holder.selections!.filter(isLeft)) {
    const message = `The ${describe(node)} stood beside "${match.name}", and is now selected on "${holder.name}".`;
    editor.warn(
      "meaning",
      node,
      message,
      `Check that it means the same there. If not: ${REMEDY.replace("NAME", node.name)}`,
    );
  }
}
