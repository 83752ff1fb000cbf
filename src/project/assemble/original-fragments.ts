import type { Import } from "../../document/nearest-fragments.ts";
import { isOperation, nameNodeOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { closureOf, usageOf } from "../../document/usage.ts";
import type { Run } from "../../plan/run/run.ts";
import type { ImportGraph } from "../link/import-graph.ts";

/** Which fragments a document needed and had before the plan, by their names in the source. */
export class OriginalFragments {
  /** The fragments that its definitions needed. `sent` has those that its operations alone needed. */
  readonly needed: ReadonlySet<string>;
  readonly sent: ReadonlySet<string>;
  /** What its definitions and the operations that it imports spread, unknown fragments too. */
  readonly spread: ReadonlySet<string>;
  /** The names of its own fragments and of the imported ones. */
  readonly held: ReadonlySet<string>;
  readonly imported: readonly SyntaxNode[];
  /** Its own definitions. */
  readonly own: readonly SyntaxNode[];
  /** Text that gqlex cannot see may have spread any fragment that it held. */
  readonly wasOpenEnded: boolean;
  readonly #graph: ImportGraph;
  readonly #run: Run;

  constructor(source: SourceDocument, graph: ImportGraph, run: Run) {
    this.#graph = graph;
    this.#run = run;
    const own = run.originalTreeOf(source).selections!;
    const brought = graph.documents.get(source)!.imports.flatMap((one) => this.broughtBy(one));
    this.own = own;
    this.wasOpenEnded = [...own, ...brought.filter(isOperation)].some(run.isOpenEnded);
    this.imported = brought.filter((one) => !isOperation(one));
    this.spread = spreadNames([...own, ...brought.filter(isOperation)]);
    this.needed = fragmentNames(closureOf(own));
    this.sent = fragmentNames(closureOf(own.filter(isOperation)));
    this.held = fragmentNames([...own, ...this.imported]);
  }

  /** Whether it held every fragment that it needed, and found none by name alone. */
  get wasSelfContained(): boolean {
    return [...this.needed].every((name) => this.held.has(name));
  }

  wasNeeded(name: string): boolean {
    return this.needed.has(name) || this.spread.has(name);
  }

  /** The definitions that an import gave, also by way of its own imports. */
  broughtBy(first: Import): SyntaxNode[] {
    const brought = new Set<SyntaxNode>();
    const imports = new Set([first]);
    for (const { target, names } of imports) {
      const definitions = this.#run.originalTreeOf(target).selections!;
      for (const one of names ? closureOf(definitions.filter(({ name }) => names.includes(name))) : definitions)
        brought.add(one);
      if (!names) for (const next of this.#graph.documents.get(target)!.imports) imports.add(next);
    }
    return [...brought];
  }
}

export function fragmentNames(definitions: readonly SyntaxNode[]): Set<string> {
  return new Set(definitions.filter(({ type }) => type === "frag").map(({ name }) => name));
}

export function sourceNameOf({ origin }: SyntaxNode): string {
  return nameNodeOf(origin)?.value ?? "";
}

/** The source names of the fragments that the definitions spread, directly or not. */
export function spreadNames(definitions: readonly SyntaxNode[]): Set<string> {
  const spreads = closureOf(definitions).flatMap((one) => usageOf(one).spreads);
  return new Set(spreads.map((spread) => sourceNameOf(spread.targets[0] ?? spread)));
}
