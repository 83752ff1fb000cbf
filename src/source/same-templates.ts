import type { SourceFile } from "../diagnostics/place.ts";
import { ownTextOf } from "./literal-text.ts";
import type { Markers } from "./markers.ts";
import { scanScript } from "./scan-script.ts";
import type { ScriptText } from "./script-text.ts";

/**
 * Finds each template of a script in the code that a compiler has made of it, by its text. The compiler may have dropped
 * the comment that marked it, or renamed its tag. Each is found once.
 */
export function finderIn(code: SourceFile, markers: Markers): (wanted: ScriptText) => ScriptText | undefined {
  const { marked } = scanScript(code, { markers: { ...markers, untagged: true } });
  const left = new Map(marked.map((one) => [one, ownTextOf(one, "\0")]));

  /** How a text without a marker is used. */
  function formOf({ marking, range: [start] }: ScriptText): string {
    if (marking!.template.range[0] < start) return "tag";
    return /\(\s*$/.test(code.text.slice(Math.max(start - 80, 0), start)) ? "call" : "string";
  }

  return (wanted) => {
    const text = ownTextOf(wanted, "\0");
    const { form } = wanted.marking!.template;
    const same = [...left].flatMap(([one, own]) => (own === text ? one : []));
    const found =
      same.find(({ marking }) => !marking!.template.isUntagged) ??
      same.find((one) => form === "string" || formOf(one) === form);
    if (found) left.delete(found);
    return found;
  };
}
