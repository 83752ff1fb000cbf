import { dirname } from "node:path";
import { isOnDisk } from "../files/file-system.ts";
import { realPath } from "../files/paths.ts";

/** Asks a bundler where an import leads. */
export type ResolveImport = (specifier: string, importer: string) => Promise<string | undefined>;

export interface Import {
  readonly specifier: string;
  readonly from: string;
}

/** The files of one folder share their imports' answers. */
export function keyOfImport({ specifier, from }: Import): string {
  return `${dirname(from)}\0${specifier}`;
}

/**
 * Where a bundler says that imports lead. A compile is synchronous and a bundler's resolver is not, so the imports are
 * collected as questions during one pass over the documents, and asked before the next.
 */
export class BundlerAnswers {
  /** Without a path, the bundler knows no file on the disk for it. */
  readonly #answers = new Map<string, Import & { readonly path: string | undefined }>();
  readonly #questions = new Map<string, Import>();

  get hasQuestions(): boolean {
    return this.#questions.size > 0;
  }

  answerTo(one: Import): string | undefined {
    const key = keyOfImport(one);
    if (!this.#answers.has(key)) this.#questions.set(key, one);
    return this.#answers.get(key)?.path;
  }

  /** Makes questions again of all answers, or of those without a file. The answers hold until they are asked. */
  reopen(which: "all" | "missing"): void {
    for (const [key, one] of this.#answers) if (which === "all" || !one.path) this.#questions.set(key, one);
  }

  /** Returns whether any import now leads elsewhere. `fallback` says where one leads without an answer. */
  async ask(resolveImport: ResolveImport, fallback: (one: Import) => string | undefined): Promise<boolean> {
    const changes = [...this.#questions].map(async ([key, one]) => {
      const id = await resolveImport(one.specifier, one.from).catch(() => undefined);
      const path = id && isOnDisk(id) ? realPath(id) : undefined;
      const before = this.#answers.get(key)?.path;
      this.#answers.set(key, { ...one, path });
      this.#questions.delete(key);
      return path !== before && (path ?? fallback(one)) !== (before ?? fallback(one));
    });
    return (await Promise.all(changes)).includes(true);
  }
}
