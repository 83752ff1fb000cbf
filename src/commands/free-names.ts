import { cached } from "../document/maps.ts";
import { homeOf, type SyntaxNode } from "../document/node.ts";
import type { Program } from "../document/program.ts";

/** The search for one wanted name in one package. All numbers below `next` are taken, and 1 stands for none. */
interface Search {
  next: number;
}

/** Numbers the names of one command's definitions. Each search goes on where the last for that name ended. */
export class FreeNames {
  readonly #program: Program;
  readonly #searches = new Map<string, Search>();
  /** For a definition, the searches that passed over its name, with its number in each. */
  readonly #passed = new Map<SyntaxNode, [Search, number][]>();

  constructor(program: Program) {
    this.#program = program;
  }

  /** `wanted`, with the lowest number from 2 if it is taken. The caller gives that name to the definition. */
  take(wanted: string, definition: SyntaxNode): string {
    // Its old name becomes free.
    for (const [search, number] of this.#passed.get(definition) ?? []) search.next = Math.min(search.next, number);
    const isFragment = definition.type === "frag";
    const key = `${wanted} ${isFragment} ${homeOf(definition).package}`;
    const search = cached(this.#searches, key, () => ({ next: 1 }));
    // The result depends on the definitions that earlier searches passed over.
    if (search.next > 1) this.#program.dependOnName(wanted, definition);
    for (;;) {
      const number = search.next++;
      const name = number > 1 ? wanted + number : wanted;
      const others = this.#program.namesakes(name, definition, isFragment);
      if (others.length === 0) return name;
      for (const other of others) cached(this.#passed, other, () => []).push([search, number]);
    }
  }
}
