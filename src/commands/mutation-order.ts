import { Conflicts, fieldsOf, groupByKey } from "../document/conflicts.ts";
import type { Editor } from "../document/editor.ts";
import { describe, type SyntaxNode } from "../document/node.ts";
import { rootsOf } from "../document/usage.ts";

/**
 * A server runs a mutation's root fields one after the other, and all other fields at once. This refuses an edit that
 * has just taken selections from `from`, if that is such a root, to a field that has several now.
 */
export function refuseUnorderedEffects(match: SyntaxNode, from: SyntaxNode, to: SyntaxNode, editor: Editor): void {
  if (!rootsOf(from, editor.program).has("mutation")) return;
  let container = to;
  while (container !== from && container.type !== "fld") container = container.parent!;
  if (container === from) return;
  const all = [container, ...new Conflicts(editor.program, undefined).fieldsBeside(container)];
  const effects = all.flatMap((one) => fieldsOf(one)).filter(({ name, source }) => source && name !== "__typename");
  const keys = [...groupByKey(effects).keys()];
  if (keys.length < 2) return;
  const message = `Below ${describe(container)}, a server no longer runs "${keys[0]}" and "${keys[1]}" one after the other.`;
  const remedy = "Give each a container with an alias of its own by hand, and leave this mutation out of the path.";
  editor.refuse("meaning", match, message, remedy);
}
