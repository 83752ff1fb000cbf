import type { Node as YamlNode, Scalar } from "yaml";
import { fail, GqlexError, messageOf } from "../../diagnostics/diagnostic.ts";
import { MAX_YAML_ALIASES } from "../../diagnostics/limits.ts";
import type { Position, SourceFile } from "../../diagnostics/place.ts";
import type { Key, Locator } from "../../plan/compile/plan-origin.ts";

type Yaml = typeof import("yaml");

/** A file's data, and a function that finds a value's position by its keys. */
export interface Located {
  readonly value: unknown;
  readonly locate: Locator;
}

/** Reads YAML or JSON with the place of every value. The caller loads the parser, which is slow to load. */
export function readYaml(original: SourceFile, yaml: Yaml): Located {
  const file = { name: original.name, text: original.text.replace(/\r(?!\n)/g, "\n") };
  const at = (offset: number): Position => ({ file, offset });
  const document = attempt(file, () => yaml.parseDocument(file.text, { prettyErrors: false, merge: true }));
  const [problem] = [...document.errors, ...document.warnings];
  if (problem?.code === "RESOURCE_EXHAUSTION") {
    fail("limit", "The YAML nests too deeply.", { at: at(problem.pos[0]), remedy: "Check its brackets." });
  } else if (problem?.code === "MULTIPLE_DOCS") {
    fail("plan", "A second YAML document starts here.", { at: at(problem.pos[0]), remedy: 'Remove the "---".' });
  } else if (problem) {
    const remedy = remedyFor(problem.code, file.name);
    fail("plan", problem.message.replace(/\.?$/, "."), { at: at(problem.pos[0]), remedy });
  }

  const value = attempt(file, () => {
    yaml.visit(document, {
      Alias(_, alias) {
        if (alias.resolve(document)) return;
        fail("plan", `There is no anchor for *${alias.source}.`, {
          at: at(alias.range![0]),
          remedy: "If this is text, quote it.",
        });
      },
      Pair(_, { key, value: inner }, ancestors) {
        if (!yaml.isScalar(key)) {
          fail("plan", "This text reads as a mapping.", {
            at: at((key as YamlNode | null)?.range?.[0] ?? 0),
            remedy: "Quote it.",
          });
        }
        const isEmpty = inner === null || (yaml.isScalar(inner) && inner.source === "" && inner.type === "PLAIN");
        if (key.value === "alias" && isEmpty) {
          fail("plan", "alias is blank.", {
            at: at(key.range![0]),
            remedy: "Give a name, or write alias: null to clear it.",
          });
        }
        const holder = ancestors.at(-2);
        const isVariable = yaml.isPair(holder) && (holder.key as Scalar).value === "vars";
        const scalar = yaml.isAlias(inner) ? inner.resolve(document) : inner;
        if (isVariable && yaml.isScalar(scalar) && typeof scalar.value === "number") scalar.value = scalar.source;
        if (typeof key.value === "number") key.value = key.source;
      },
    });
    // The parser counts the anchor too.
    return document.toJS({ maxAliasCount: MAX_YAML_ALIASES + 1 }) as unknown;
  });

  function locate(keys: readonly Key[], within?: number | "key"): Position {
    let node = document.contents as YamlNode | null;
    for (const [index, key] of keys.entries()) {
      if (yaml.isAlias(node)) node = node.resolve(document) ?? node;
      const pair = yaml.isMap(node) ? node.items.find((item) => String((item.key as Scalar).value) === key) : undefined;
      const useKey = within === "key" && index === keys.length - 1;
      const next = yaml.isSeq(node) ? node.items[key as number] : useKey ? pair?.key : (pair?.value ?? pair?.key);
      if (!next) return at(node?.range?.[0] ?? 0);
      node = next as YamlNode;
    }
    const [start = 0, end = 0] = node?.range ?? [];
    if (typeof within === "number" && yaml.isScalar(node))
      return at(offsetWithin(file.text, start, end, String(node.value), within));
    // The range of a block includes the line end after it.
    return { file, offset: start, end: start + file.text.slice(start, end).trimEnd().length };
  }
  return { value, locate };
}

/** Where a character of a value stands in its source, which may have quotes, escapes and folded lines around it. */
export function offsetWithin(text: string, start: number, end: number, value: string, index: number): number {
  let offset = /["'`]/.test(text[start] ?? "") ? start + 1 : start;
  for (const character of value.slice(0, index + 1).replace(/\s/g, "")) {
    offset = text.indexOf(character, offset) + 1;
    if (offset === 0 || offset > end) return start;
  }
  return index < value.length && /\S/.test(value[index]!) ? offset - 1 : offset;
}

function attempt<T>(file: SourceFile, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof GqlexError) throw error;
    const isExpansion = /Excessive alias/.test(messageOf(error));
    const message = isExpansion
      ? `The YAML aliases expand over ${MAX_YAML_ALIASES} times.`
      : error instanceof RangeError
        ? "The YAML nests too deeply."
        : `${messageOf(error)}.`;
    const remedy = isExpansion ? 'Share steps with "use" instead.' : "If text starts with * or &, quote it.";
    return fail(isExpansion || error instanceof RangeError ? "limit" : "plan", message, {
      at: { file, offset: 0 },
      remedy,
    });
  }
}

function remedyFor(code: string, name: string): string {
  if (/\.json$/i.test(name)) return "Correct the JSON at this place.";
  if (code === "TAB_AS_INDENT") return "Indent YAML with spaces.";
  if (code === "DUPLICATE_KEY") return "Keep one of them. Each step and each command is an item of its own.";
  return 'Check the indentation, and quote text that starts with { [ @ * or !, or holds ": " or brackets, as in path: "{0:2}//query/me".';
}
