import { suggest } from "../../diagnostics/suggest.ts";
import { quote } from "../../path/scanner.ts";
import type { PlanValue } from "./plan-value.ts";

export type VarValues = ReadonlyMap<string, string>;

/** Thrown to skip a step that cannot be verified until its variables have values. */
export class Deferred extends Error {}

const NAME_OR_SCALAR = /^(?:[_A-Za-z]\w*|-?\d+(?:\.\d+)*(?:[eE][+-]?\d+)?)$/;
const TOKEN = /\$\$\{|\$\{([^}]*)(\}?)|\\"""|"""|\\[^$]|["'#\n]/g;

export function readVars(given: PlanValue): [string, string][] {
  return given.pairs().map(([name, value]) => {
    if (!["string", "number", "boolean"].includes(typeof value.value))
      value.expected("text, a number or true or false");
    return [name, String(value.value)];
  });
}

/** The `vars` of a `use`, whose values may hold the variables of the plan that it stands in. */
export function readVarsOfUse(given: PlanValue): [string, string][] {
  return readVars(given).map(([name, value]) => [name, given.context.expand(value, given.at(name))]);
}

export function varNamesIn(text: string): string[] {
  return Array.from(text.matchAll(/\$\{\s*([^{}\s]+)/g), ([, name]) => name!);
}

/**
 * Replaces each `${name}` so that the value stays a value: it is escaped inside quotes, and outside them it must be one
 * name or scalar. In the value of another variable it stands as it is. `$${` is a literal `${`.
 */
export function expandVars(text: string, given: PlanValue, vars: VarValues, mayLack: boolean): string {
  if (!text.includes("${")) return text;
  const isPath = given.keys.at(-1) === "path";
  let open = "";
  return text.replace(TOKEN, (token, name: string | undefined, closed: string, offset: number) => {
    if (token === "$${") return "${";
    if (name === undefined) {
      if (token === (open === "#" ? "\n" : open)) open = "";
      else if (!open && (isPath ? ['"', "'"] : ['"', '"""', "#"]).includes(token)) open = token;
      return token;
    }
    if (!closed) given.fail('"${" has no closing brace.', 'Write ${name}, or $${ for a literal "${".', offset);
    const value = vars.get(name.trim());
    if (value === undefined) {
      if (mayLack) throw new Deferred();
      const remedy = `${suggest(name, vars.keys())} Define it under "vars" or with --var, or write $\${ for a literal "\${".`;
      given.fail(`Unknown variable "${name}".`, remedy.trim(), offset);
    }
    if (given.keys.at(-2) === "vars") return value;
    const escaped = /(?<!\\)(\\\\)*\\$/.test(text.slice(0, offset));
    if (open === '"' && !escaped) return (isPath ? quote(value) : JSON.stringify(value)).slice(1, -1);
    if (open === "'" && !escaped) return quote(value).slice(1, -1);
    // A block string has no escapes, so it cannot hold every value unchanged.
    if (open === '"""' ? /^(?![ \t])[^"\\\r\n]*$/.test(value) : NAME_OR_SCALAR.test(value) && !escaped) return value;
    const message = `The value ${JSON.stringify(value)} of "${name}" is not one name or scalar.`;
    return given.fail(message, `Put it in plain quotes: "\${${name}}".`, offset);
  });
}
