// Says where the values of a response are after the plan, since the code that reads them has to follow.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { fieldsOf } from "../../document/conflicts.ts";
import type { EditLog, Reshape } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { asWritten, keyOf, liveSpreadsOf, positionOf, type SyntaxNode } from "../../document/node.ts";
import { typeOf } from "../../document/schema-types.ts";

/** One kind of change. Places with the same `kind` differ only in what lies above and below the edit. */
interface Change {
  readonly kind: string;
  readonly message: string;
}

/** A note for each kind of change that `wrap`, `unwrap` and `move` made. In a migration, a new response key is one too. */
export function noteResponseShapes(editor: Editor): Diagnostic[] {
  const { log, program } = editor;
  const rekeyed = program.isMigration ? [...log.newFields].filter(hasNewKey) : [];
  const reshapes = [...log.reshapes, ...rekeyed.map((match) => ({ match, moved: [match], step: match.step }))];
  const kinds = new Map<string, { reshape: Reshape; message: string; places: number }>();
  const told = new Set<string>();
  for (const reshape of reshapes) {
    const change = changeBy(reshape, editor);
    if (!change) continue;
    const known = kinds.get(change.kind);
    if (known) known.places++;
    // Two commands on the same selections give one change.
    else if (!told.has(change.message)) kinds.set(change.kind, { reshape, message: change.message, places: 1 });
    told.add(change.message);
  }
  return [...kinds.values()].map(({ reshape: { match, step }, message, places }) => {
    const others = places > 1 ? `, and likewise in ${places - 1} more ${places > 2 ? "places" : "place"}` : "";
    return diagnostic("note", "shape", `In the response, ${message}${others}.`, { at: positionOf(match), step });
  });
}

function hasNewKey(node: SyntaxNode): boolean {
  return node.type === "fld" && !!node.source && !node.removed && keyOf(node) !== writtenKeyOf(node);
}

function writtenKeyOf({ origin }: SyntaxNode): string {
  return (origin.alias ?? origin.name)!.value;
}

function changeBy({ match, moved }: Reshape, editor: Editor): Change | undefined {
  const { log } = editor;
  const isLeft = (node: SyntaxNode): boolean =>
    !node.removed || (node === match && !node.selections && !!log.placements.get(node)?.merged);
  const own = moved.filter((node) => node.source && isLeft(node));
  const fields = own.flatMap((node) => (node.type === "fld" ? node : fieldsOf(node.targets[0] ?? node)));
  const field = fields.find(({ name }) => name !== "__typename") ?? fields[0];
  if (!own[0]) return undefined;
  // For selections that gqlex cannot see, the path ends in a wildcard.
  const holder = own.find((node) => node === field) ?? own[0];
  const ends = field && field.source ? [writtenKeyOf(field), keyOf(field)] : ["*", "*"];
  const [before, after] = [keysAboveBefore(holder, log), keysAbove(holder)];
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const show = (keys: readonly string[], end: string): string =>
    asWritten([...keys.slice(Math.max(shared - 1, 0)), end].join("."), holder);
  const subject = match.type === "fld" ? keyOf(match) : "";

  if (before.join() !== after.join() || (match === field && ends[0] !== ends[1])) {
    const kind = [subject, before.slice(shared).join("."), after.slice(shared).join(".")].join(" ");
    return { kind, message: `${show(before, ends[0]!)} is now ${show(after, ends[1]!)}` };
  }
  const condition = newConditionAbove(holder, editor);
  if (!condition) return undefined;
  return { kind: `${subject} on ${condition}`, message: `${show(after, ends[1]!)} is there only for a ${condition}` };
}

/** The response keys above a node, as far as its definition has them. A fragment that the plan made has one place. */
function keysAbove(node: SyntaxNode): string[] {
  const keys: string[] = [];
  for (let above = node.parent; above; above = above.parent) {
    if (above.type === "frag" && !above.source) above = liveSpreadsOf(above)[0] ?? above;
    if (above.type === "fld") keys.unshift(keyOf(above));
  }
  return keys;
}

function keysAboveBefore(node: SyntaxNode, { placements }: EditLog): string[] {
  const parentOf = (one: SyntaxNode): SyntaxNode | undefined => placements.get(one)?.formerParent ?? one.parent;
  const keys: string[] = [];
  for (let above = parentOf(node); above; above = parentOf(above))
    if (above.type === "fld" && above.source) keys.unshift(writtenKeyOf(above));
  return keys;
}

/** The type condition that a moved node now stands in, unless the schema says that it always holds. */
function newConditionAbove({ parent }: SyntaxNode, { program: { schema } }: Editor): string | undefined {
  if (parent?.type !== "infrag") return undefined;
  return schema && typeOf(parent.parent!, schema)?.name === parent.name ? undefined : parent.name;
}
