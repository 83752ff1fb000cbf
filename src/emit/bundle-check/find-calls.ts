// Finds definitions as gqlex itself compiles them: calls of the functions in runtime/ast-builders.ts, under any names.

export interface FoundCalls {
  readonly form: "calls";
  readonly name: string;
  readonly print: string;
}

const QUOTE = String.raw`["'\x60]`;
const WORD = String.raw`${QUOTE}(\w+)${QUOTE},\s*`;
/** The arguments of `$operation` begin with its type and its name, and those of `$fragment` with its name and a type. */
const START = new RegExp(String.raw`\(\s*${WORD}${WORD}(?=\[)`, "g");
const TOKEN = new RegExp(
  String.raw`${QUOTE}([^"'\x60\\]*)${QUOTE}|\/\*.*?\*\/|[\w$]+\s*\(|!\d|true|false|[\s,0[\])]`,
  "y",
);

/** The definitions that have one of these names. The print of one is its strings. */
export function* findCalls(code: string, names: { has(name: string): boolean }): Generator<FoundCalls> {
  for (const { 1: first, 2: second, index } of code.matchAll(START)) {
    const name = /^(query|mutation|subscription)$/.test(first!) ? second! : first!;
    const print = names.has(name) && readArguments(code, index + 1);
    if (print) yield { form: "calls", name, print };
  }
}

/** Nothing unless they are only calls, lists and literals. A minifier may have put a function's body in place of a call. */
function readArguments(code: string, start: number): string | undefined {
  const strings: string[] = [];
  let depth = 1;
  TOKEN.lastIndex = start;
  for (let match; (match = TOKEN.exec(code));) {
    const [token, text] = match;
    if (text !== undefined) strings.push(text);
    else if (token.endsWith("(")) depth++;
    else if (token === ")" && --depth === 0) return strings.join(" ");
  }
  return undefined;
}
