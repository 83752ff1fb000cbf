// A batch is the definitions that are validated as one document: it has all the fragments that they need, each name once.

import { isOperation, type SyntaxNode } from "../node.ts";
import { closureOf, usageOf } from "../usage.ts";

/** As few batches as the names of the fragments allow. */
export function batchesOf(definitions: Iterable<SyntaxNode>): SyntaxNode[][] {
  const batches: { fragments: Map<string, SyntaxNode>; members: Set<SyntaxNode> }[] = [];
  for (const definition of definitions) {
    if (batches.some(({ members }) => members.has(definition))) continue;
    const closure = closureOf(definition);
    const needed = closure.filter((member) => !isOperation(member));
    let batch = batches.find(({ fragments }) => needed.every((one) => (fragments.get(one.name) ?? one) === one));
    if (!batch) batches.push((batch = { fragments: new Map(), members: new Set() }));
    for (const fragment of needed) batch.fragments.set(fragment.name, fragment);
    for (const member of closure) batch.members.add(member);
  }
  return batches.map(({ members }) => [...members]);
}

/** Within a batch a spread leads to its fragment by name, as in graphql-js. */
export function fragmentsByName(batch: readonly SyntaxNode[]): Map<string, SyntaxNode> {
  return new Map(batch.filter(({ type }) => type === "frag").map((one) => [one.name, one]));
}

export function fragmentsSpreadBy(definition: SyntaxNode, fragments: ReadonlyMap<string, SyntaxNode>): SyntaxNode[] {
  return usageOf(definition).spreads.flatMap(({ name }) => fragments.get(name) ?? []);
}

/** The smallest batch within `batch` that has these definitions, in the same order. */
export function withFragments(some: readonly SyntaxNode[], batch: readonly SyntaxNode[]): SyntaxNode[] {
  if (some.length === 0) return [];
  const fragments = fragmentsByName(batch);
  const needed = new Set(some);
  for (const one of needed) for (const fragment of fragmentsSpreadBy(one, fragments)) needed.add(fragment);
  return batch.filter((one) => needed.has(one));
}
