import { isOperation, nameNodeOf, type SyntaxNode } from "../../document/node.ts";
import type { SourceDocument } from "../../document/source-document.ts";
import { closureOf, usageOf } from "../../document/usage.ts";
import type { Gathered, ResolvedLink } from "../link/build-import-graph.ts";

/** Which fragments a document needed and had before the plan, by their names in the source. */
export class Before {
  /** What its definitions need, and what its operations alone need. */
  readonly needed: ReadonlySet<string>;
  readonly sent: ReadonlySet<string>;
  /** What its definitions and the operations that its links bring spread, unknown fragments too. */
  readonly joinedNeeds: ReadonlySet<string>;
  /** Its own fragments and the linked ones. */
  readonly held: ReadonlySet<string>;
  readonly linked: readonly SyntaxNode[];
  readonly #links: Gathered["links"];
  readonly #originals: ReadonlyMap<SourceDocument, SyntaxNode>;

  constructor(source: SourceDocument, links: Gathered["links"], originals: ReadonlyMap<SourceDocument, SyntaxNode>) {
    this.#links = links;
    this.#originals = originals;
    const own = originals.get(source)!.selections!;
    const brought = (links.get(source) ?? []).flatMap((link) => this.broughtBy(link));
    this.linked = brought.filter((one) => !isOperation(one));
    this.joinedNeeds = spreadNames([...own, ...brought.filter(isOperation)]);
    this.needed = fragmentNames(closureOf(...own));
    this.sent = fragmentNames(closureOf(...own.filter(isOperation)));
    this.held = fragmentNames([...own, ...this.linked]);
  }

  /** Whether it held every fragment that it needed, and found none by name alone. */
  get stoodAlone(): boolean {
    return [...this.needed].every((name) => this.held.has(name));
  }

  broughtBy(first: ResolvedLink): SyntaxNode[] {
    const brought = new Set<SyntaxNode>();
    const links = new Set([first]);
    for (const { target, names } of links) {
      const definitions = this.#originals.get(target)!.selections!;
      for (const one of names ? closureOf(...definitions.filter(({ name }) => names.includes(name))) : definitions)
        brought.add(one);
      if (!names) for (const link of this.#links.get(target) ?? []) links.add(link);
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

/** What the definitions spread, also by way of fragments, by its name in the source. */
export function spreadNames(definitions: readonly SyntaxNode[]): Set<string> {
  const spreads = closureOf(...definitions).flatMap((one) => usageOf(one).spreads);
  return new Set(spreads.map((spread) => sourceNameOf(spread.targets[0] ?? spread)));
}
