import type { SyntaxNode } from "../document/node.ts";
import type { CompiledDocument } from "../project/assemble/compiled-document.ts";
import { Origins } from "./origins.ts";
import { rootPathOf } from "./root-path.ts";
import { PATH_FUNCTIONS } from "./runtime.generated.ts";

/** Writes the `…Paths` exports in the module of a `.graphql` file. */
export class PathsCode {
  /** The functions that the expressions so far call. */
  readonly called: Set<keyof typeof PATH_FUNCTIONS> = new Set();
  readonly #origins: Origins;

  constructor(document: CompiledDocument) {
    this.#origins = new Origins(() => (document.hasSchema ? document.schema : undefined));
  }

  of(definition: SyntaxNode): string {
    const [origin, outline] = this.#origins.ofConstant(definition);
    const start = `${JSON.stringify(rootPathOf(definition))},${origin}`;
    this.called.add("$P");
    if (outline) this.called.add("$U");
    return `/*#__PURE__*/${outline ? `$U(${start},()=>${outline})` : `$P(${start})`}`;
  }

  /** The declarations of the outlines. They may follow the expressions, which read them only when a path is used. */
  get outlines(): string {
    return this.#origins.constants.map(([name, code]) => `const ${name}=${code};\n`).join("");
  }

  /** The declarations of the functions, for a module that does not import them. */
  get functions(): string {
    return [...this.called].map((name) => `${PATH_FUNCTIONS[name]}\n`).join("");
  }
}
