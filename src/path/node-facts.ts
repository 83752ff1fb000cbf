import { checkNesting } from "../document/check-links.ts";
import { isInput } from "../document/inputs.ts";
import { cached } from "../document/maps.ts";
import { keyOf, liveSpreadsIn, siblingsOf, type Link, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";
import { typingOf, type Typing } from "../document/typing.ts";
import type { KnownRoots } from "../document/usage.ts";

interface Deepest {
  readonly spread?: SyntaxNode;
  readonly depth: number;
}

/** What predicates need to know beyond a node itself. It keeps its answers, so it serves only until the next edit. */
export class NodeFacts {
  readonly program: Program;
  readonly roots: KnownRoots = new Map();
  #typing: Typing | undefined;
  #deepest: Map<Link, Deepest> | undefined;
  readonly #uses = new Map<Link, number>();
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
    if (!this.#deepest) {
      checkNesting(this.program.definitions);
      this.#deepest = new Map();
    }
    let depth = 0;
    for (; node.parent?.parent; node = node.parent) if (node.type === "fld") depth++;
    return depth + (node.links ?? []).reduce((most, link) => Math.max(most, this.#deepestIn(link).depth), 0);
  }

  /** The first of a fragment's spreads with the most fields above it. */
  deepestSpreadOf(fragment: SyntaxNode): SyntaxNode | undefined {
    const most = this.depthOf(fragment);
    return (fragment.links ?? [])
      .map((link) => this.#deepestIn(link))
      .flatMap(({ spread, depth }) => (spread && depth === most ? spread : []))
      .toSorted((a, b) => a.linkNumber - b.linkNumber)[0];
  }

  #deepestIn(link: Link): Deepest {
    return cached(this.#deepest!, link, () => {
      let deepest: Deepest = { depth: 0 };
      for (const spread of liveSpreadsIn(link)) {
        const depth = this.depthOf(spread);
        if (!deepest.spread || depth > deepest.depth) deepest = { spread, depth };
      }
      return deepest;
    });
  }

  /** The number of a fragment's spreads. */
  usesOf({ links = [] }: SyntaxNode): number {
    return links.reduce((sum, link) => sum + cached(this.#uses, link, () => liveSpreadsIn(link).length), 0);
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
