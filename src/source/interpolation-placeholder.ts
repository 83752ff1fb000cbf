import { maskStrings } from "../document/source-document.ts";

/**
 * The placeholder for an interpolation between definitions: a byte-order mark, which GraphQL ignores and edits do not
 * treat as white space.
 */
export const BETWEEN_DEFINITIONS = "\uFEFF";

/**
 * The GraphQL that takes the place of an interpolation, so that the text around it parses: a name, a directive, an
 * argument or a variable, by what stands before and after it.
 */
export function standInFor(name: string, before: string, after: string, expression: string): string {
  const masked = maskStrings(`${before}x`);
  if (!masked.endsWith("x")) return name;
  const untrimmed = masked.slice(0, -1);
  const previous = untrimmed.trimEnd().slice(-200);
  const next = maskStrings(after).trimStart();
  const open = openBrackets(untrimmed);

  if (
    open.length === 0 &&
    /(^|\})$/.test(previous) &&
    /^($|"|\{|(query|mutation|subscription|fragment|type|extend|input|enum|interface|union|scalar|schema|directive)\b)/.test(
      next,
    )
  ) {
    // With a brace on its line, it is more likely the head of the operation.
    if (!/^[ \t]*\{/.test(after)) return BETWEEN_DEFINITIONS;
  }
  const isPartOfName = /\w$/.test(untrimmed) || /^\w/.test(after);
  if (isPartOfName || /([:=$@[]|\.\.\.\s*on)$/.test(previous)) return name;

  const innermost = open.at(-1);
  if (innermost === "variables") return next.startsWith(":") ? `$${name}` : `$${name}: ${name}`;
  if (innermost === "[" || next.startsWith(":")) return name;
  if (innermost === "(" || innermost === "object") return `${name}: ${name}`;
  if (!innermost) return /(^|\}|\b(query|mutation|subscription|fragment|on))$/.test(previous) ? name : `@${name}`;

  const followsOnLine = /[\w).][ \t]*$/.test(untrimmed.slice(-200));
  const readsAsDirective = /["'`]\s*@\w|directive/i.test(expression) && /[\w)]$/.test(previous);
  return readsAsDirective || (followsOnLine && /^[{@]/.test(next)) ? `@${name}` : name;
}

function openBrackets(masked: string): string[] {
  const open: string[] = [];
  for (const { 0: bracket, index } of masked.matchAll(/[()[\]{}]/g)) {
    if (")]}".includes(bracket)) open.pop();
    else if (bracket === "{") open.push(open.every((outer) => outer === "{") ? "{" : "object");
    else if (bracket === "(" && open.length === 0 && !/@\w+\s*$/.test(masked.slice(Math.max(0, index - 200), index)))
      open.push("variables");
    else open.push(bracket);
  }
  return open;
}
