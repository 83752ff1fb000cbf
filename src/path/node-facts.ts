import { checkNesting } from "../document/check-links.ts";
import { isInput } from "../document/inputs.ts";
import { keyOf, liveSpreadsOf, siblingsOf, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { typingOf, type Typing } from "../document/typing.ts";

/** What predicates need to know beyond a node itself. It keeps its answers, so it serves only until the next edit. */
export class NodeFacts {
  readonly program: Program;
  #typing: Typing | undefined;
  /** For each definition, the most fields above it. */
  #depths: Map<SyntaxNode, number> | undefined;
  /** For a node whose siblings or namesakes have been compared, the first of them with its key. */
  readonly #firsts = new Map<SyntaxNode, SyntaxNode>();

  constructor(program: Program) {
    this.program = program;
  }

  /** Only for a program with a schema. */
  get typing(): Typing {
    return (this.#typing ??= typingOf(this.program)!);
  }

  /** The most fields from a root down to the node, itself included. A fragment that nothing spreads is a root. */
  depthOf(node: SyntaxNode): number {
    if (!this.#depths) {
      checkNesting(this.program.definitions);
      this.#depths = new Map();
    }
    let depth = 0;
    for (; node.parent?.parent; node = node.parent) if (node.type === "fld") depth++;
    let above = this.#depths.get(node);
    if (above === undefined) {
      above = liveSpreadsOf(node).reduce((most, spread) => Math.max(most, this.depthOf(spread)), 0);
      this.#depths.set(node, above);
    }
    return depth + above;
  }

  /** The earlier sibling with the node's response key or name. For a definition, the earlier one in its package. */
  duplicatedBy(node: SyntaxNode): SyntaxNode | undefined {
    if (!node.name || isInput(node)) return undefined;
    if (!this.#firsts.has(node)) {
      const byKey = new Map<string, SyntaxNode>();
      const isDefinition = node.parent!.type === "doc";
      for (const one of isDefinition ? this.program.withNamesakes(node) : siblingsOf(node)) {
        const key = isDefinition ? "" : `${one.type} ${keyOf(one)}`;
        if (!byKey.has(key)) byKey.set(key, one);
        this.#firsts.set(one, byKey.get(key)!);
      }
    }
    const first = this.#firsts.get(node);
    return first === node ? undefined : first;
  }
}
