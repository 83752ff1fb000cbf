import { MAX_CONSTANT_DEPTH, MAX_CONSTANT_LENGTH } from "../diagnostics/limits.ts";
import { maskStrings } from "../document/source-document.ts";
import { startOf } from "./graphql-signs.ts";
import { ownTextOf, textOfChunk } from "./literal-text.ts";
import { isSlot, slotsOf, type Meaning, type ScriptText, type Slot } from "./script-text.ts";
import { LATER } from "./stand-in.ts";

/** Follows an import of the file that holds `from` to what it stands for, in any file of the project. */
export type Follow = (meaning: Meaning, from: ScriptText) => Meaning | undefined;

type Value = string | number | boolean;

/** Works out the texts of the constants that a script's interpolations lead to. */
export class Constants {
  readonly #follow: Follow;
  readonly #values = new Map<ScriptText, Value | undefined>();

  constructor(follow: Follow) {
    this.#follow = follow;
  }

  targetOf({ meaning }: Slot, from: ScriptText): ScriptText | undefined {
    const found = meaning && "specifier" in meaning ? this.#follow(meaning, from) : meaning;
    return found && "text" in found ? found.text : undefined;
  }

  /** Nothing unless all of it is known. A document is no constant, since the plan edits it. */
  textOf(script: ScriptText | undefined): string | undefined {
    return this.#valueOf(script, 0)?.toString();
  }

  /** The script and those that it is made of, directly or not. */
  partsOf(script: ScriptText): Set<ScriptText> {
    const parts = new Set([script]);
    for (const part of parts) for (const slot of slotsOf(part)) parts.add(this.targetOf(slot, part) ?? part);
    return parts;
  }

  #valueOf(script: ScriptText | undefined, depth: number): Value | undefined {
    if (!script || depth >= MAX_CONSTANT_DEPTH) return undefined;
    if (this.#values.has(script)) return this.#values.get(script);
    this.#values.set(script, undefined);
    const { marking, pieces } = script;
    if (marking && (marking.template.form === "call" || (holdsDefinitions(script) && !isBareBraces(script))))
      return undefined;
    let sum: Value | undefined = script.value;
    for (const piece of pieces) {
      const value = isSlot(piece)
        ? this.#valueOf(this.targetOf(piece, script), depth + 1)
        : textOfChunk(script, piece, script.isRaw);
      if (value === undefined) return undefined;
      // As JS adds: numbers until the first string.
      sum = sum === undefined ? value : (sum as string) + (value as string);
      if (String(sum).length > MAX_CONSTANT_LENGTH) return undefined;
    }
    this.#values.set(script, sum);
    return sum;
  }
}

/** Whether its own text reads as whole definitions, or it only joins other texts. */
export function holdsDefinitions(script: ScriptText): boolean {
  const text = maskStrings(ownTextOf(script, LATER)).trim();
  const first = text.search(new RegExp(`[^\\s${LATER}]`));
  if (first < 0) return text !== "";
  const start = startOf(text.slice(first).replaceAll(LATER, " x { x }"));
  return start === "types" || (start === "executable" && (text.endsWith("}") || text.endsWith(LATER)));
}

/** A text such as `{ id name }`, which is a selection set and no operation if it is put within another's definition. */
export function isBareBraces(script: ScriptText): boolean {
  return maskStrings(ownTextOf(script)).trimStart().startsWith("{");
}
