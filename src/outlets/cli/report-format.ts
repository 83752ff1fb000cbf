// What the reports of `check` and `lint` have in common.

import { fail } from "../../diagnostics/diagnostic.ts";
import { suggest } from "../../diagnostics/suggest.ts";
import { count } from "./terminal.ts";

/** The one that `--format` names. */
export function formatNamed<Format>(name: string, formats: Readonly<Record<string, Format>>): Format {
  if (Object.hasOwn(formats, name)) return formats[name]!;
  return fail("usage", `Unknown format "${name}".`, { remedy: suggest(name, Object.keys(formats)) });
}

/** As in "2 errors, 1 warning." */
export function countsOf(problems: readonly { severity: string }[]): string {
  const numberOf = (severity: string): string =>
    count(problems.filter((one) => one.severity === severity).length, severity);
  return `${numberOf("error")}, ${numberOf("warning")}.`;
}
