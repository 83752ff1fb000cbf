// A new schema may give an old name to another member: `nick` becomes `name`, and `name` becomes `fullName`. With the steps
// in that order, the second takes `nick` along, and the result is valid.

import type { Editor } from "../../document/editor.ts";
import { describe, type SyntaxNode } from "../../document/node.ts";
import { originalOf } from "../../document/original-nodes.ts";
import { declarationIn, isDeprecated, memberOn, ownerTypeOf, type Field } from "../../document/schema-types.ts";
import type { CompiledStep } from "../compile/compile-step.ts";

/** The commands after which the match is no longer that member. */
const DISPLACING = new Set(["rename", "move", "unwrap", "replace", "remove"]);

/** In a migration, warns of a match that the step takes for a member of the old schema, and that an earlier step renamed. */
export function warnOfReusedNames(
  { path, commands }: CompiledStep,
  matches: readonly SyntaxNode[],
  editor: Editor,
): void {
  const { program } = editor;
  if (!program.isMigration || !program.hasSchema || !commands.some(({ name }) => DISPLACING.has(name))) return;
  const { name, predicates } = path.steps.at(-1)!;
  const asked = [name, ...predicates.flatMap(({ key, values = [] }) => (key === "name" ? values : []))];
  for (const match of matches.filter((one) => asked.includes(one.name))) {
    const original = originalOf(match);
    if (!original || original.name === match.name || !hadSibling(original, match.name, editor)) continue;
    // If the new schema lacks or deprecates the name, it is only a stop on the way to the last one.
    const now = declarationIn(match, program.schema!);
    if (!now || isDeprecated(now)) continue;
    const message = `This step selects ${describe(original)} by the name "${match.name}", which an earlier step gave it. In the old schema that is another one's name.`;
    editor.warn("meaning", match, message, "If the step is for that other one, put it before the rename.");
  }
}

function hadSibling(original: SyntaxNode, name: string, { program }: Editor): boolean {
  if (original.type !== "arg") return !!memberOn(ownerTypeOf(original, program.from!), name);
  const field = declarationIn(original.parent!, program.from!) as Field | undefined;
  return !!field?.args.some((one) => one.name === name);
}
