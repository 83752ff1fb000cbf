import type { Follow } from "../../source/constants.ts";
import type { Meaning, ScriptText } from "../../source/script-text.ts";

interface Entry<Value> {
  readonly value: Value;
  /** Each import that the value depends on, with the text or the raw tag that it led to. */
  readonly followed: readonly (readonly [Meaning, ScriptText, unknown])[];
  version: number;
}

/** Keeps what was read from a script for as long as its imports lead to the same constants. */
export class ImportsCache<Key extends object, Value> {
  readonly #entries = new WeakMap<Key, Entry<Value>>();
  readonly #follow: Follow;
  readonly #version: () => number;

  /** `version` changes whenever a file does, or an import may lead elsewhere. */
  constructor(follow: Follow, version: () => number) {
    this.#follow = follow;
    this.#version = version;
  }

  get(key: Key, read: (follow: Follow) => Value): Value {
    const version = this.#version();
    let entry = this.#entries.get(key);
    const isCurrent =
      entry?.version === version ||
      entry?.followed.every(([meaning, from, end]) => identityOf(this.#follow(meaning, from)) === end);
    if (!entry || !isCurrent) {
      const ends = new Map<Meaning, Meaning | undefined>();
      const followed: [Meaning, ScriptText, unknown][] = [];
      const value = read((meaning, from) => {
        if (!ends.has(meaning)) {
          ends.set(meaning, this.#follow(meaning, from));
          followed.push([meaning, from, identityOf(ends.get(meaning))]);
        }
        return ends.get(meaning);
      });
      this.#entries.set(key, (entry = { value, followed, version }));
    }
    entry.version = version;
    return entry.value;
  }
}

/** A changed file gets new ScriptText objects, so `===` detects a change. */
function identityOf(end: Meaning | undefined): unknown {
  return end && "text" in end ? end.text : !!end && "isRawTag" in end;
}
