import { getNamedType, isCompositeType, isRequiredArgument, isUnionType, type GraphQLSchema } from "graphql";
import { MAX_FILL_DEPTH } from "../diagnostics/limits.ts";
import { Conflicts } from "../document/conflicts.ts";
import { withChildren } from "../document/detached-nodes.ts";
import type { Editor } from "../document/editor.ts";
import { describe, type SyntaxNode } from "../document/node.ts";
import { isDeprecated, selectionTypeOf, typeOf } from "../document/schema-types.ts";
import { newField, nodesFrom } from "../document/snippet.ts";
import { rootsOf, type KnownRoots } from "../document/usage.ts";
import { wholeNumber } from "./argument-types.ts";
import { defineCommand, PARENT_TYPES, requireSchema } from "./command.ts";

/**
 * Selects from the schema what needs no argument, is not deprecated and conflicts with nothing. Depth 1 gives the
 * match's own leaves. A union gets `__typename` and a fragment for each member. It never adds a root field to a mutation
 * or a subscription, and it leaves a leaf as it is.
 */
export const fill = defineCommand({
  suits: PARENT_TYPES,
  argument: wholeNumber(1, MAX_FILL_DEPTH, "The depth to which to select from the schema."),
  apply(matches, editor, depth) {
    let filler: Filler | undefined;
    for (const match of matches) {
      const schema = requireSchema("fill", match, editor);
      if (!typeOf(match, schema)) {
        editor.refuse("unsuited", match, `The schema has no type for ${describe(match)}.`, "Check its name.");
      }
      (filler ??= new Filler(editor, schema)).fill(match, depth);
    }
  },
});

class Filler {
  readonly #editor: Editor;
  readonly #schema: GraphQLSchema;
  readonly #conflicts: Conflicts;
  readonly #roots: KnownRoots = new Map();

  constructor(editor: Editor, schema: GraphQLSchema) {
    this.#editor = editor;
    this.#schema = schema;
    this.#conflicts = new Conflicts(editor.program, schema);
  }

  fill(node: SyntaxNode, depth: number): void {
    const type = selectionTypeOf(node, this.#schema);
    if (!type || !this.#editor.covers(node, "selections")) return;
    const written = node.selections ?? [];
    // What the author left empty is filled even at the last level.
    for (const child of written) {
      if (child.type === "infrag") this.fill(child, depth);
      else if (child.type === "fld" && (depth > 1 || !child.selections?.length))
        this.fill(child, Math.max(depth - 1, 1));
    }
    const roots = node.type === "fld" ? undefined : rootsOf(node, this.#editor.program, this.#roots);
    if (roots?.has("mutation") || roots?.has("subscription")) return;

    const add = (child: SyntaxNode, below?: number): void => {
      if (written.some((other) => other.type === child.type && (other.alias ?? other.name) === child.name)) return;
      this.#editor.propose(node, child);
      if (child.type === "fld" && this.#conflicts.conflictWith(child)) return;
      this.#editor.insert(node, [below ? withChildren(child, "selections", []) : child]);
      this.#conflicts.noteAdded(child);
      if (!below) return;
      this.fill(child, below);
      if (child.selections!.length === 0) this.#editor.remove(child);
    };
    if (isUnionType(type)) {
      add(newField("__typename"));
      for (const { name } of type.getTypes()) add(nodesFrom("selections", `... on ${name} { __typename }`)[0]!, depth);
      return;
    }
    for (const field of Object.values(type.getFields())) {
      if (isDeprecated(field) || field.args.some(isRequiredArgument)) continue;
      if (!isCompositeType(getNamedType(field.type))) add(newField(field.name));
      else if (depth > 1) add(newField(field.name), depth - 1);
    }
    if (!node.selections?.length && node.source) add(newField("__typename"));
  }
}
