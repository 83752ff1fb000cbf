import type { CompiledDocument } from "../../project/assemble/compiled-document.ts";
import type { Compilation } from "../../project/compilation.ts";
import { isSameResult } from "./same-result.ts";

type Outputs<T> = Map<string, { readonly document: CompiledDocument; readonly output: T }>;

/** What was made of each `.graphql` document, kept from one compile to the next while the document's result is the same. */
export class KeptOutputs<T> {
  #compilation: Compilation | undefined;
  #current: Outputs<T> = new Map();
  #previous: Outputs<T> = new Map();

  /** `variant` stands for all that `make` depends on besides the document. */
  get(compilation: Compilation, document: CompiledDocument, variant: string, make: () => T): T {
    if (compilation !== this.#compilation) {
      this.#compilation = compilation;
      [this.#previous, this.#current] = [this.#current, new Map()];
    }
    const key = `${document.path}\0${variant}`;
    const kept = this.#current.get(key) ?? this.#previous.get(key);
    const output = kept && isSameResult(kept.document, document) ? kept.output : make();
    this.#previous.delete(key);
    this.#current.set(key, { document, output });
    return output;
  }
}
