import { cached } from "./maps.ts";
import { NONE, writable, type ListName, type SyntaxNode } from "./node.ts";

interface Edits {
  readonly gone: Set<SyntaxNode>;
  /** New members, by the one before which they go. Those under `undefined` go to the end. */
  readonly added: Map<SyntaxNode | undefined, SyntaxNode[]>;
}

/**
 * Changes to lists of children that are not made yet. Callers hold on to a list while they edit, so a changed list is a
 * new array. Collecting the changes lets any number of them cost one copy.
 */
export class ListEdits {
  readonly #pending = new Map<SyntaxNode, Map<ListName, Edits>>();

  get isEmpty(): boolean {
    return this.#pending.size === 0;
  }

  takeOut(parent: SyntaxNode, name: ListName, node: SyntaxNode): void {
    this.#editsOf(parent, name).gone.add(node);
  }

  /** `before` may have been taken out since the list was last applied. Without it the nodes go to the end. */
  putIn(parent: SyntaxNode, name: ListName, nodes: readonly SyntaxNode[], before?: SyntaxNode): void {
    const { gone } = this.#editsOf(parent, name);
    if (nodes.some((node) => gone.has(node))) this.applyTo(parent);
    const added = cached(this.#editsOf(parent, name).added, before, () => []);
    for (const node of nodes) added.push(node);
  }

  readonly applyTo = (parent: SyntaxNode): void => {
    const lists = this.#pending.get(parent);
    if (!lists) return;
    this.#pending.delete(parent);
    for (const [name, edits] of lists) writable(parent)[name] = edited(parent[name] ?? NONE, edits);
  };

  apply(): void {
    for (const parent of this.#pending.keys()) this.applyTo(parent);
  }

  #editsOf(parent: SyntaxNode, name: ListName): Edits {
    const lists = cached(this.#pending, parent, () => new Map());
    return cached(lists, name, () => ({ gone: new Set(), added: new Map() }));
  }
}

function edited(old: readonly SyntaxNode[], { gone, added }: Edits): SyntaxNode[] {
  const all = old.concat(added.get(undefined) ?? NONE);
  if (added.size === Number(added.has(undefined))) return gone.size > 0 ? all.filter((node) => !gone.has(node)) : all;
  const list: SyntaxNode[] = [];
  const put = (node: SyntaxNode): void => {
    added.get(node)?.forEach(put);
    if (!gone.has(node)) list.push(node);
  };
  all.forEach(put);
  return list;
}
