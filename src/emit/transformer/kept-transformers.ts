import { jsonOf } from "./applied-once.ts";
import type { Request, Transformed, Transformer } from "./transformer.ts";

/** A pause of this length between two modules is taken for the start of a build. */
const PAUSE_MS = 50;
/** A project whose files are checked this quickly is checked for every module. */
const CHEAP_MS = 3;

/** One transformer for each set of options, for hosts that hand over single modules and do not say when a build starts. */
export class KeptTransformers<T extends Transformer> {
  readonly #kept = new Map<string, T>();
  readonly #times = new WeakMap<T, { lastUse: number; cost: number }>();

  get(key: unknown, create: () => T): T {
    const text = jsonOf(key);
    if (!this.#kept.has(text)) this.#kept.set(text, create());
    return this.#kept.get(text)!;
  }

  /** Checks all files for changes if a build may have started since the last `noteUse`. */
  refreshIfDue(transformer: T): void {
    const times = this.#times.get(transformer);
    const start = performance.now();
    if (times && times.cost > CHEAP_MS && start - times.lastUse < PAUSE_MS) return;
    if (times) transformer.refresh();
    this.#times.set(transformer, { lastUse: performance.now(), cost: performance.now() - start });
  }

  /** The code for a module as the project is now. Nothing for one that stays as it is. */
  emit(transformer: T, code: string, path: string, request?: Request): Transformed | undefined {
    if (!transformer.mayWant(path, code)) return undefined;
    this.refreshIfDue(transformer);
    try {
      return transformer.wants(path, code) ? transformer.emit(code, path, request) : undefined;
    } finally {
      this.noteUse(transformer);
    }
  }

  noteUse(transformer: T): void {
    const times = this.#times.get(transformer);
    if (times) times.lastUse = performance.now();
  }
}
