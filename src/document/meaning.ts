import { print } from "graphql";
import { toAst } from "./ast.ts";
import { cached, groupBy } from "./maps.ts";
import { forEachNode, type SyntaxNode } from "./node.ts";

/**
 * Compares nodes by what they mean: their texts are equal, and their spreads lead to equal fragments. Two unknown
 * interpolations never are, since each has a stand-in of its own. It keeps its results, so it serves only until the next
 * edit of what it has seen.
 */
export class Meanings {
  readonly #ids = new Map<string, number>();
  readonly #known = new Map<SyntaxNode, number>();
  /** For the targets of spreads, which many share: one of each meaning. */
  readonly #distinct = new WeakMap<readonly SyntaxNode[], readonly SyntaxNode[]>();
  readonly #idsOfAmbiguous = new WeakMap<readonly SyntaxNode[], number>();

  areEqual(nodes: readonly SyntaxNode[]): boolean {
    return this.distinct(nodes).length < 2;
  }

  /** The first node of each meaning. */
  distinct(nodes: readonly SyntaxNode[]): readonly SyntaxNode[] {
    if (nodes.length < 2 || (nodes.length === 2 && nodes[0] === nodes[1])) return nodes.slice(0, 1);
    if (!this.#distinct.has(nodes)) for (const node of nodes) this.idOf(node);
    return this.#distinctSoFar(nodes);
  }

  /** The same number for equal nodes. */
  idOf(node: SyntaxNode): number {
    // Without recursion, since this may run before cycles and deep chains of fragments are refused.
    const pending = [node];
    const entered = new Map<SyntaxNode, SyntaxNode[]>();
    for (let last; (last = pending.at(-1));) {
      if (this.#known.has(last)) pending.pop();
      else if (entered.has(last)) this.#known.set(last, this.#idFor(last, entered.get(last)!));
      else {
        const spreads: SyntaxNode[] = [];
        forEachNode(last, (inner) => inner.type === "fragsprd" && spreads.push(inner));
        entered.set(last, spreads);
        for (const { targets } of spreads)
          for (const target of this.#distinct.has(targets) ? [] : targets)
            if (!entered.has(target)) pending.push(target);
      }
    }
    return this.#known.get(node)!;
  }

  /** Within a cycle of fragments, some have no id yet. */
  #distinctSoFar(nodes: readonly SyntaxNode[]): readonly SyntaxNode[] {
    const known = nodes.length < 2 ? nodes : this.#distinct.get(nodes);
    if (known) return known;
    const byId = groupBy(nodes, (node) => this.#known.get(node));
    const firsts = [...byId.values()].map((equal) => equal[0]!);
    if (!byId.has(undefined)) this.#distinct.set(nodes, firsts);
    return firsts;
  }

  #idFor(node: SyntaxNode, spreads: readonly SyntaxNode[]): number {
    const targets = spreads.map((spread) => this.#idOfTargets(spread.targets));
    return this.#idOfText(`${targets.join()} ${print(toAst(node))}`);
  }

  #idOfTargets(targets: readonly SyntaxNode[]): number | undefined {
    const distinct = this.#distinctSoFar(targets);
    if (distinct.length < 2) return distinct[0] && this.#known.get(distinct[0]);
    return cached(this.#idsOfAmbiguous, distinct, () =>
      this.#idOfText(distinct.map((one) => this.#known.get(one)).join("|")),
    );
  }

  #idOfText(text: string): number {
    return cached(this.#ids, text, () => this.#ids.size);
  }
}
