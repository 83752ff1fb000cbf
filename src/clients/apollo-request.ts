// What Apollo Client takes out of a document before it sends it. The rules are the client's, also where they leave a
// request that a server refuses, since a persisted hash must match to the byte.

import { childrenOf, hasType, named, SELECTION_TYPES, type SyntaxNode } from "../document/node.ts";
import { variablesIn } from "../document/usage.ts";

const UNSENT_DIRECTIVES = new Set(["client", "connection", "nonreactive", "unmask"]);

/** What the client finds in one definition's own text. */
interface Parts {
  /** `@client` selections, and the client's directives on all else. */
  readonly local: SyntaxNode[];
  /** The spreads and the variables outside `@client` selections. A variable in a directive that goes still counts. */
  readonly spreads: SyntaxNode[];
  readonly variables: string[];
}

/** Keeps what it has found, so the tree must not change while it is in use. */
export class ApolloRequests {
  readonly #parts = new Map<SyntaxNode, Parts>();

  /** The nodes of the definition's own text that are not sent. Its variables are not among them. */
  unsentIn(definition: SyntaxNode): SyntaxNode[] {
    const { local, spreads } = this.#partsOf(definition);
    return [...local, ...spreads.filter(({ targets }) => targets[0] && this.#isEmptied(targets[0]))];
  }

  /** The operation, and the fragments that are sent with it. */
  definitionsOf(operation: SyntaxNode): SyntaxNode[] {
    return this.#reach(operation).filter((one) => !this.#isEmptied(one));
  }

  /** The variables that stay declared. The client removes unused ones only from a request that it changes anyway. */
  variablesOf(operation: SyntaxNode): readonly SyntaxNode[] {
    const parts = this.#reach(operation).map((one) => this.#partsOf(one));
    if (parts.every(({ local }) => local.length === 0)) return operation.variables;
    const used = new Set(parts.flatMap(({ variables }) => variables));
    return operation.variables.filter(({ name }) => used.has(name));
  }

  /** Whether the fragment loses something, and has no more than `__typename` left. It then goes with its spreads. */
  #isEmptied(fragment: SyntaxNode): boolean {
    return (
      fragment.type === "frag" &&
      this.#partsOf(fragment).local.length > 0 &&
      fragment.selections!.every((one) => isClientSelection(one) || (one.type === "fld" && one.name === "__typename"))
    );
  }

  #reach(operation: SyntaxNode): SyntaxNode[] {
    const reached = new Map([["", operation]]);
    for (const definition of reached.values()) {
      for (const { name, targets } of this.#partsOf(definition).spreads)
        if (targets[0] && !reached.has(name)) reached.set(name, targets[0]);
    }
    return [...reached.values()];
  }

  #partsOf(definition: SyntaxNode): Parts {
    let parts = this.#parts.get(definition);
    if (!parts) {
      this.#parts.set(definition, (parts = { local: [], spreads: [], variables: [] }));
      collectParts(definition, parts);
    }
    return parts;
  }
}

function isClientSelection(node: SyntaxNode): boolean {
  return hasType(SELECTION_TYPES, node) && !!named(node.directives, "client");
}

function collectParts(node: SyntaxNode, parts: Parts): void {
  if (node.type === "var") return;
  if (isClientSelection(node)) return void parts.local.push(node);
  if (node.type === "direc" && UNSENT_DIRECTIVES.has(node.name)) parts.local.push(node);
  if (node.type === "fragsprd") parts.spreads.push(node);
  if (node.value) for (const { name } of variablesIn(node.value)) parts.variables.push(name.value);
  for (const child of childrenOf(node)) collectParts(child, parts);
}
