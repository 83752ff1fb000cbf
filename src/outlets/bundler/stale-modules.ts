import { readFileSync } from "node:fs";
import type { Transformed } from "../../emit/transformer/transformer.ts";
import { isOnDisk, statOf } from "../../project/files/file-system.ts";
import { withoutAppliedMark } from "../../project/files/generated.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { GRAPHQL_FILE } from "../../source/scan-file.ts";
import { fileOfRequest } from "./module-id.ts";
import type { Session } from "./session.ts";

/** The modules that a dev server has served, for finding those whose output a change has changed. */
export class StaleModules {
  /** Each module's last input and output. A failure is stored as a new Symbol, so it always counts as changed. */
  readonly #served = new Map<
    string,
    { code: string; savedAt: number | undefined; output: string | undefined | symbol }
  >();
  #last: { generation: number; stale: Promise<string[]> } | undefined;

  note(id: string, code: string, result: Transformed | undefined | "failed"): void {
    const output = result === "failed" ? Symbol("failed") : withoutAppliedMark(result?.code);
    // If this environment transforms the module before the change event, keep the earlier output: other environments
    // still have it, and must see it as stale.
    const earlier = this.#served.get(id);
    const isAhead = earlier?.code === code && earlier.output !== output && typeof earlier.output !== "symbol";
    const savedAt = statOf(fileOfRequest(id)!)?.mtimeMs;
    if (earlier) earlier.savedAt = savedAt;
    if (!isAhead || result === "failed") this.#served.set(id, { code, output, savedAt });
  }

  /**
   * The ids of the stale modules, other than the changed file's own. All who ask after the same change get the same
   * list, which is the same object.
   */
  async after(file: string, session: Session, resolveImport: ResolveImport): Promise<string[]> {
    session.refresh([file]);
    // A new file may take the place of another for an import, which only the bundler can tell. Errors show in the modules.
    if (this.#served.size > 0) await session.prepare(resolveImport).catch(() => undefined);
    const { generation } = session;
    if (this.#last?.generation !== generation)
      this.#last = { generation, stale: this.#find(file, session, resolveImport) };
    return this.#last.stale;
  }

  async #find(file: string, session: Session, resolveImport: ResolveImport): Promise<string[]> {
    const stale: string[] = [];
    for (const [id, module] of this.#served) {
      const path = fileOfRequest(id)!;
      if (!isOnDisk(path)) this.#served.delete(id);
      if (path === file || !this.#served.has(id)) continue;
      // Another file may have changed too. A script's input is then unknown, and its own event makes it stale.
      if (!GRAPHQL_FILE.test(path) && statOf(path)?.mtimeMs !== module.savedAt) continue;
      const code = GRAPHQL_FILE.test(path) ? readFileSync(path, "utf8") : module.code;
      const output = await Promise.resolve(
        session.wants(path, code) ? session.transform(code, path, resolveImport) : undefined,
      ).then(
        (result) => withoutAppliedMark(result?.code),
        () => Symbol("failed"),
      );
      if (output !== module.output) stale.push(id);
      module.output = output;
    }
    return stale;
  }
}
