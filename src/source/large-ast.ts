// The AST of a large script may take most of the heap, so only one is kept at a time.

import type { SourceFile } from "../diagnostics/place.ts";

const LARGE_SCRIPT_LENGTH = 100_000;

let last: { readonly owner: object; readonly value: unknown } | undefined;

export function isLarge(code: string): boolean {
  return code.length > LARGE_SCRIPT_LENGTH;
}

/** Caches what `read` makes of a script. For a large one, that lasts only until the next large one is parsed. */
export function cachedAst<T>(file: SourceFile, read: (file: SourceFile) => T): () => T {
  let value: T | undefined;
  if (!isLarge(file.text)) return () => (value ??= read(file));
  const owner = {};
  return () => {
    if (last?.owner !== owner) {
      releaseLargeAst();
      last = { owner, value: read(file) };
    }
    return last.value as T;
  };
}

export function releaseLargeAst(): void {
  last = undefined;
}
