import { childrenOf, type SyntaxNode } from "../document/node.ts";
import { valueKey } from "../document/conflicts.ts";
import { usageOf } from "../document/usage.ts";
import type { Validity } from "../plan/validation.ts";
import { print } from "graphql";
import { toAst } from "../document/ast.ts";

/**
 * Remembers which definitions were valid, so that a new compile validates only what an edit can have affected. A
 * definition is known by a number for its content and that of its fragments.
 */
export class ValidityCache implements Validity {
  readonly #origins = new WeakMap<object, number>();
  #lastNumber = 0;
  #numbers = new Map<string, number>();
  #valid = new Set<number>();
  #known = new WeakMap<SyntaxNode, number>();
  /** The first compile is often the only one, so its definitions are numbered when a second one asks. */
  #unnumbered: readonly SyntaxNode[] = [];

  isValid(definition: SyntaxNode): boolean {
    for (const one of this.#unnumbered) this.#valid.add(this.#numberOf(one));
    this.#unnumbered = [];
    return this.#valid.size > 0 && this.#valid.has(this.#numberOf(definition));
  }

  remember(definitions: readonly SyntaxNode[]): void {
    this.#unnumbered = definitions;
    if (this.#numbers.size < 500_000) return;
    this.#numbers = new Map();
    this.#valid = new Set();
    this.#known = new WeakMap();
  }

  #numberOf(definition: SyntaxNode): number {
    let number = this.#known.get(definition);
    if (number === undefined) {
      const fragments = usageOf(definition).spreads.map(({ targets }) =>
        targets[0] ? this.#numberOf(targets[0]) : "",
      );
      const key = `${this.#contentOf(definition)}|${fragments.join()}`;
      number = this.#numbers.get(key) ?? ++this.#lastNumber;
      this.#numbers.set(key, number);
      this.#known.set(definition, number);
    }
    return number;
  }

  /** A parsed node that the plan left alone is told by its identity, since a file is parsed again when it changes. */
  #contentOf(node: SyntaxNode): string {
    if (!node.source && (node.type === "var" || node.type === "frag")) return print(toAst(node));
    let origin = node.source ? this.#origins.get(node.origin) : 0;
    if (origin === undefined) this.#origins.set(node.origin, (origin = ++this.#lastNumber));
    if (node.source && !node.changed) return `${origin}`;
    const children = childrenOf(node).map((child) => this.#contentOf(child));
    return `${origin} ${node.type} ${node.alias} ${node.name} ${node.value ? valueKey(node.value) : ""}(${children.join()})`;
  }
}
