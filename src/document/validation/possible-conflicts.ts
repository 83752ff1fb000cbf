// graphql-js compares every two fields of one response key, and every two spreads of a selection set. This finds, in
// nearly linear time, the few selections for which that is needed.

import type { GraphQLSchema, GraphQLType } from "graphql";
import { toAst } from "../ast.ts";
import { keyOf, named, type Ast, type SyntaxNode } from "../node.ts";
import { argumentsOf } from "../text/minify.ts";
import { walkSelections, type SelectionVisitor } from "../typed-walk.ts";
import { usageOf } from "../usage.ts";
import { fragmentsByName } from "./batch.ts";

/**
 * Selection sets that may be merged in a response, as a member of a union-find forest. Two that spread one fragment count
 * as merged too, so it holds more than can really meet, and never less.
 */
interface Level {
  joinedTo: Level | undefined;
  /** By response key, the level of the fields' own selections. */
  readonly below: Map<string, Level>;
  /** By response key, the first field, or null once two differ. */
  readonly first: Map<string, TypedField | null>;
}

interface TypedField {
  readonly node: SyntaxNode;
  readonly type: GraphQLType | undefined;
  readonly level: Level;
  /** Whether it can conflict even with its equal: by `@stream`, or by the variables of its fragment. */
  readonly isUnique: boolean;
}

/**
 * The fields that may be in conflict with another, and the selections and definitions that lead to them. The fragments
 * among the definitions have different names.
 */
export function findPossibleConflicts(definitions: readonly SyntaxNode[], schema: GraphQLSchema): Set<SyntaxNode> {
  const fragments = fragmentsByName(definitions);
  const fields = typedFieldsOf(definitions, fragments, schema);
  for (const field of fields) {
    const { first } = leaderOf(field.level);
    const other = first.get(keyOf(field.node));
    if (other === undefined) first.set(keyOf(field.node), field);
    else if (other && !areEqual(field, other)) first.set(keyOf(field.node), null);
  }

  const possible = new Set<SyntaxNode>();
  for (const { node, level } of fields) if (!leaderOf(level).first.get(keyOf(node))) addWithAncestors(possible, node);
  // Two spreads of a fragment may give its variables different values.
  for (const fragment of fragments.values()) if (fragment.variables.length > 0) possible.add(fragment);

  const finished = new Set<SyntaxNode>();
  const addSpreads = (definition: SyntaxNode): void => {
    if (finished.has(definition)) return;
    finished.add(definition);
    for (const spread of usageOf(definition).spreads) {
      const fragment = fragments.get(spread.name);
      if (fragment) addSpreads(fragment);
      if (fragment && possible.has(fragment)) addWithAncestors(possible, spread);
    }
  };
  definitions.forEach(addSpreads);
  return possible;
}

function typedFieldsOf(
  definitions: readonly SyntaxNode[],
  fragments: ReadonlyMap<string, SyntaxNode>,
  schema: GraphQLSchema,
): TypedField[] {
  const levels = new Map(definitions.map((definition) => [definition, newLevel()]));
  const fields: TypedField[] = [];
  let hasOwnVariables = false;
  const visit: SelectionVisitor<Level> = (node, field, _, level) => {
    if (node.type === "infrag") return level;
    if (node.origin.kind === "FragmentSpread") {
      if (fragments.has(node.name)) join(level, levels.get(fragments.get(node.name)!)!);
      return level;
    }
    const isUnique = (hasOwnVariables && node.arguments.length > 0) || !!named(node.directives, "stream");
    fields.push({ node, type: field?.type, level, isUnique });
    return node.selections ? levelBelow(level, keyOf(node)) : level;
  };
  for (const [definition, level] of levels) {
    hasOwnVariables = definition.type === "frag" && definition.variables.length > 0;
    walkSelections(definition, schema, visit, level);
  }
  return fields;
}

function addWithAncestors(nodes: Set<SyntaxNode>, start: SyntaxNode): void {
  for (let node: SyntaxNode | undefined = start; node && !nodes.has(node); node = node.parent) nodes.add(node);
}

function areEqual(a: TypedField, b: TypedField): boolean {
  return (
    a.node.name === b.node.name &&
    !a.isUnique &&
    !b.isUnique &&
    (a.type === b.type || String(a.type) === String(b.type)) &&
    argumentsTextOf(a.node) === argumentsTextOf(b.node)
  );
}

function argumentsTextOf(field: SyntaxNode): string {
  return field.arguments.length > 0 ? argumentsOf(toAst(field) as Ast) : "";
}

function newLevel(): Level {
  return { joinedTo: undefined, below: new Map(), first: new Map() };
}

function levelBelow(level: Level, key: string): Level {
  const { below } = leaderOf(level);
  if (!below.has(key)) below.set(key, newLevel());
  return below.get(key)!;
}

function leaderOf(level: Level): Level {
  while (level.joinedTo) level = level.joinedTo = level.joinedTo.joinedTo ?? level.joinedTo;
  return level;
}

/** Joins two levels, and the levels below them that have one response key. */
function join(a: Level, b: Level): void {
  const pending = [[a, b] as const];
  for (const pair of pending) {
    const [first, second] = [leaderOf(pair[0]), leaderOf(pair[1])];
    if (first === second) continue;
    const [larger, smaller] = first.below.size < second.below.size ? [second, first] : [first, second];
    smaller.joinedTo = larger;
    for (const [key, level] of smaller.below) {
      if (larger.below.has(key)) pending.push([larger.below.get(key)!, level]);
      else larger.below.set(key, level);
    }
  }
}
