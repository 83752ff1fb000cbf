import { showDiagnostic, type Diagnostic } from "./diagnostic.ts";

/** The most that are shown with one message, and of one kind. */
const MOST_ALIKE = 3;
export const MOST_OF_A_KIND = 20;

/** Diagnostics of one severity, code and step. */
export interface Group {
  readonly shown: readonly Diagnostic[];
  /** A line that counts the others, if there are any. */
  readonly rest: string | undefined;
}

/** Groups like diagnostics, in the order of each group's first, and caps each group so that it does not bury the rest. */
export function groupDiagnostics(diagnostics: readonly Diagnostic[]): Group[] {
  const groups = new Map<string, { shown: Diagnostic[]; hidden: Diagnostic[] }>();
  for (const one of diagnostics) {
    const key = `${one.severity} ${one.code} ${one.step?.label}`;
    const group = groups.get(key) ?? { shown: [], hidden: [] };
    groups.set(key, group);
    // Each note on a response's shape is work for the user, and no run gives it again once the files are written.
    const hasRoom =
      one.code === "shape" ||
      (group.shown.length < MOST_OF_A_KIND && group.shown.filter((other) => areAlike(one, other)).length < MOST_ALIKE);
    group[hasRoom ? "shown" : "hidden"].push(one);
  }
  return [...groups.values()].map(({ shown, hidden }) =>
    // A count of one would take as much room as what it counts.
    hidden.length > 1 ? { shown, rest: countOf(hidden) } : { shown: [...shown, ...hidden], rest: undefined },
  );
}

/** An uncovered use is work for the user in its own file, so one file's do not stand for another's. */
function areAlike(a: Diagnostic, b: Diagnostic): boolean {
  return a.message === b.message && (a.code !== "uncovered" || a.place?.file === b.place?.file);
}

/** The texts of the diagnostics that are not in `seen`, grouped and capped. All of those are added to `seen`. */
export function showUnseen(diagnostics: readonly Diagnostic[], seen: Set<string>): string[] {
  const isNew = (text: string): boolean => !seen.has(text) && !!seen.add(text);
  return groupDiagnostics(diagnostics.filter((one) => isNew(showDiagnostic(one)))).flatMap(({ shown, rest }) => [
    ...shown.map(showDiagnostic),
    ...(rest ? [rest] : []),
  ]);
}

function countOf(hidden: readonly Diagnostic[]): string {
  const { severity, code } = hidden[0]!;
  const files = new Set(hidden.flatMap(({ place }) => place?.file ?? [])).size;
  const where = files > 1 ? ` in ${files} files` : "";
  return `… and ${hidden.length} more [${code}] ${severity}s${where}. "gqlex check --format json" lists all.`;
}
