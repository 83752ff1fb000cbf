import { fail, throwErrors } from "../diagnostics/diagnostic.ts";
import { MAX_DEPTH } from "../diagnostics/limits.ts";
import { cached } from "./maps.ts";
import { definitionOf, positionOf, type SyntaxNode } from "./node.ts";
import { ambiguity, type Program } from "./program.ts";
import { tooDeep } from "./source-document.ts";

/** Refuses ambiguous spreads, and runs `checkNesting` on the definitions that hold these spreads. */
export function checkLinks(program: Program, spreads: readonly SyntaxNode[]): void {
  throwErrors([...program.ambiguous].filter(({ removed }) => !removed).map((spread) => ambiguity(spread)));
  checkNesting(new Set(spreads.map(definitionOf)));
}

/**
 * Refuses fragment cycles, and nesting that is too deep once fragments are counted in. After this check, code may
 * follow spreads by recursion.
 */
export function checkNesting(definitions: Iterable<SyntaxNode>): void {
  const heights = new Map<SyntaxNode, number>();
  const heightsOfTargets = new Map<readonly SyntaxNode[], number>();
  const open: SyntaxNode[] = [];

  function heightOfFragment(fragment: SyntaxNode, spread: SyntaxNode, depth: number): number {
    let height = heights.get(fragment);
    if (height === undefined) {
      if (open.includes(fragment)) {
        const names = [...open.slice(open.indexOf(fragment)), fragment].map(({ name }) => name);
        fail("fragment-cycle", `Fragments spread each other without end: ${names.join(" → ")}.`, {
          at: positionOf(spread),
          remedy: "Remove one of these spreads.",
          step: spread.step,
        });
      }
      open.push(fragment);
      heights.set(fragment, (height = heightOf(fragment, depth)));
      open.pop();
    }
    return height;
  }

  function heightBehind(spread: SyntaxNode, depth: number): number {
    return cached(heightsOfTargets, spread.targets, (targets) =>
      targets.reduce((most, target) => Math.max(most, heightOfFragment(target, spread, depth)), 0),
    );
  }

  function heightOf(node: SyntaxNode, depth: number): number {
    if (depth > MAX_DEPTH) tooDeep(positionOf(node));
    let height = node.targets.length > 0 ? heightBehind(node, depth) : 0;
    for (const child of node.selections ?? []) {
      height = Math.max(height, 1 + (child.selections || child.targets.length ? heightOf(child, depth + 1) : 0));
    }
    if (depth + height > MAX_DEPTH) tooDeep(positionOf(node));
    return height;
  }

  for (const definition of definitions) heightOfFragment(definition, definition, 0);
}
