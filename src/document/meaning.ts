import { print } from "graphql";
import { toAst } from "./ast.ts";
import { forEachNode, type SyntaxNode } from "./node.ts";

/**
 * Compares nodes by what they mean: their texts are equal, and their spreads lead to equal fragments. Two unknown
 * interpolations never are, since each has a stand-in of its own. It keeps its results, so it serves only until the next
 * edit of what it has seen.
 */
export class Meanings {
  readonly #ids = new Map<string, number>();
  readonly #known = new Map<SyntaxNode, number>();

  areEqual(nodes: readonly SyntaxNode[]): boolean {
    return nodes.every((node) => node === nodes[0] || this.idOf(node) === this.idOf(nodes[0]!));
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
        for (const { targets } of spreads) for (const target of targets) if (!entered.has(target)) pending.push(target);
      }
    }
    return this.#known.get(node)!;
  }

  #idFor(node: SyntaxNode, spreads: readonly SyntaxNode[]): number {
    const targets = spreads.map((spread) => [...new Set(spread.targets.map((one) => this.#known.get(one)))].join("|"));
    const key = `${targets.join()} ${print(toAst(node))}`;
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    return this.#ids.get(key)!;
  }
}
