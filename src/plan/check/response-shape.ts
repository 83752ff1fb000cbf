// Says where the values of a response are after the plan, since the code that reads them has to follow.

import { diagnostic, type Diagnostic } from "../../diagnostics/diagnostic.ts";
import { fieldsIn } from "../../document/conflicts.ts";
import type { EditLog, Reshape } from "../../document/edit-log.ts";
import type { Editor } from "../../document/editor.ts";
import { asWritten, keyOf, liveSpreadsOf, positionOf, writtenKeyOf, type SyntaxNode } from "../../document/node.ts";
import { alwaysHolds, typeOf } from "../../document/schema-types.ts";

/** Places with the same `kind` differ only in what lies above and below the edit. */
interface Change {
  readonly kind: string;
  readonly message: string;
}

/** A note for each kind of change that `wrap`, `unwrap` and `move` made. In a migration, a rename or an alias is one too. */
export function noteResponseShapes(editor: Editor): Diagnostic[] {
  const { log, program } = editor;
  const rekeyed = program.isMigration ? [...log.newFields].filter((node) => !node.removed && hasNewKey(node)) : [];
  const reshapes = [...log.reshapes, ...rekeyed.map((match) => ({ match, moved: [match], step: match.step }))];
  const kinds = new Map<string, { reshape: Omit<Reshape, "command">; message: string; places: Set<SyntaxNode> }>();
  const succeeded = reshapes.length > 0 ? nodesWithSuccessors(log) : new Set<SyntaxNode>();
  const told = new Set<string>();
  for (const reshape of reshapes) {
    const change = changeBy(reshape, succeeded, editor);
    if (!change) continue;
    const { kind, message } = change;
    // Two commands on the same selections give one change.
    if (!kinds.has(kind) && !told.has(message)) kinds.set(kind, { reshape, message, places: new Set() });
    kinds.get(kind)?.places.add(reshape.match);
    told.add(message);
  }
  return [...kinds.values()].map(({ reshape: { match, step }, message, places: { size } }) => {
    const others = size > 1 ? `, and likewise in ${size - 1} more ${size > 2 ? "places" : "place"}` : "";
    return diagnostic("note", "shape", `In the response, ${message}${others}.`, { at: positionOf(match), step });
  });
}

/** The selections that were replaced, or merged with a repeat. Their values are in the response still. */
function nodesWithSuccessors({ placements }: EditLog): Set<SyntaxNode> {
  return new Set(
    [...placements].flatMap(([node, { replaces = [], absorbed = [] }]) =>
      absorbed.filter(({ name }) => name === node.name).concat(replaces),
    ),
  );
}

function hasNewKey(node: SyntaxNode): boolean {
  return node.type === "fld" && !!node.source && keyOf(node) !== writtenKeyOf(node);
}

/** Tells the change by one of the moved fields, from the nearest field that is above it both before and after. */
function changeBy(
  { match, moved }: Pick<Reshape, "match" | "moved">,
  succeeded: ReadonlySet<SyntaxNode>,
  editor: Editor,
): Change | undefined {
  const { placements } = editor.log;
  const examples = moved
    .filter((node) => !node.removed || succeeded.has(node))
    .map((node) => ({ node, field: fieldsIn(node).find(isOwn) }))
    .filter(({ node, field }) => field ?? node.source);
  const example = examples.find(({ field }) => field && field.name !== "__typename") ?? examples[0];
  if (!example) return undefined;
  const { node, field } = example;

  const old = fieldsAbove(node, (one) => placements.get(one)?.formerParent ?? one.parent).filter(isOwn);
  const now = fieldsAbove(node, parentInResponse);
  const shared = now.filter((one) => old.includes(one));
  const anchor = shared.findLast((one) => !hasNewKey(one));
  const below = (fields: readonly SyntaxNode[]): SyntaxNode[] => fields.slice(anchor ? fields.indexOf(anchor) + 1 : 0);
  const [before, after] = [below(old).map(writtenKeyOf), below(now).map(keyOf)];
  // For selections that gqlex cannot see, the path ends in a wildcard.
  const [oldKey, key] = field ? [writtenKeyOf(field), keyOf(field)] : ["*", "*"];
  const show = (...keys: string[]): string => asWritten([...(anchor ? [keyOf(anchor)] : []), ...keys].join("."), node);
  const subject = match.type === "fld" ? keyOf(match) : "";

  if (before.join() !== after.join() || (match === field && oldKey !== key)) {
    const kind = [subject, before.join("."), after.join("."), match === field ? oldKey : ""].join(" ");
    return { kind, message: `${show(...before, oldKey)} is now ${show(...after, key)}` };
  }
  const condition = match.removed ? lostCondition(match, editor) : conditionAround(node, editor);
  if (!condition) return undefined;
  const only = match.removed ? "no longer there only" : "there only";
  return {
    kind: `${subject} ${only} ${condition}`,
    message: `${show(...after, key)} is ${only} for the type ${condition}`,
  };
}

function isOwn({ source }: SyntaxNode): boolean {
  return !!source;
}

/** Outermost first, as far as the node's definition has them. */
function fieldsAbove(node: SyntaxNode, parentOf: (node: SyntaxNode) => SyntaxNode | undefined): SyntaxNode[] {
  const fields: SyntaxNode[] = [];
  for (let above = parentOf(node); above; above = parentOf(above)) if (above.type === "fld") fields.unshift(above);
  return fields;
}

/** A fragment that the plan extracted stands where it is spread. */
function parentInResponse(node: SyntaxNode): SyntaxNode | undefined {
  return (node.type === "frag" && !node.source && liveSpreadsOf(node)[0]) || node.parent;
}

/** The type condition that a node was moved into, unless the schema says that it always holds. */
function conditionAround({ parent }: SyntaxNode, { program: { schema } }: Editor): string | undefined {
  if (parent?.type !== "infrag") return undefined;
  return schema && alwaysHolds(typeOf(parent, schema), typeOf(parent.parent!, schema)) ? undefined : parent.name;
}

/** The type condition of an unwrapped inline fragment, if the schema says that it did not always hold. */
function lostCondition(match: SyntaxNode, { program: { schema } }: Editor): string | undefined {
  if (match.type !== "infrag" || !schema) return undefined;
  const [condition, around] = [typeOf(match, schema), typeOf(match.parent!, schema)];
  return condition && around && !alwaysHolds(condition, around) ? match.name : undefined;
}
