// Finds the fixes that can be made together, so that one that fails stops no other.

import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { append } from "../../document/program.ts";
import type { Fix } from "../finding.ts";
import type { Trial } from "./try-fixes.ts";

export interface Choice {
  readonly chosen: readonly Fix[];
  /** Of all the chosen. Undefined if there are none. */
  readonly trial: Trial | undefined;
  readonly refused: ReadonlyMap<Fix, Diagnostic>;
}

/** A unit is made whole or not at all. */
type Unit = readonly Fix[];

/** A command stops at its first refusal, so a trial may show only one of very many culprits. Halving is then quicker. */
const MOST_RETRIES = 3;

/**
 * Most often all pass at once. Otherwise it first sorts out those that fail by themselves, which needs only their own
 * documents, and then those that fail beside an earlier one.
 */
export function chooseFixes(fixes: readonly Fix[], attempt: (fixes: readonly Fix[]) => Trial): Choice {
  const refused = new Map<Fix, Diagnostic>();
  let last: { size: number; trial: Trial } | undefined;

  /** The units that pass. With `base`, each is tried with those that have passed. */
  function sift(units: readonly Unit[], base?: readonly Fix[], retries = MOST_RETRIES): Unit[] {
    if (units.length === 0) return [];
    const all = [...(base ?? []), ...units.flat()];
    const trial = attempt(all);
    const { refusal, culprits } = trial;
    if (!refusal) {
      last = { size: all.length, trial };
      return [...units];
    }
    const rest = units.filter((unit) => {
      const error = unit.map((fix) => culprits?.get(fix)).find(Boolean) ?? (units.length === 1 ? refusal : undefined);
      if (error) for (const fix of unit) refused.set(fix, error);
      return !error;
    });
    if (rest.length < units.length && (retries > 0 || rest.length < 2)) return sift(rest, base, retries - 1);
    const first = sift(rest.slice(0, rest.length >> 1), base, 0);
    return [...first, ...sift(rest.slice(rest.length >> 1), base && [...base, ...first.flat()], 0)];
  }

  const alone = sift(fixes.map((fix) => [fix]));
  const units = [...alone, ...needingEachOther(refused).flatMap((unit) => sift([unit]))];
  const chosen = (units.flat().length === last?.size ? units : sift(units, [])).flat();
  for (const fix of chosen) refused.delete(fix);
  return { chosen, trial: chosen.length > 0 ? last!.trial : undefined, refused };
}

/** Whether a fix may have failed only for lack of the same fix elsewhere. */
export function mayNeedOthers({ code, message }: Diagnostic): boolean {
  return code === "shared-fragment" || code === "conflict" || (code === "invalid" && /\bconflict\b/.test(message));
}

/** A variable that operations share, or a field that is selected twice at one place, can be edited only everywhere at once. */
function needingEachOther(refused: ReadonlyMap<Fix, Diagnostic>): Unit[] {
  const byName = new Map<string, Fix[]>();
  for (const [fix, error] of refused) if (mayNeedOthers(error)) append(byName, fix.node.name, fix);
  return [...byName.values()].filter(({ length }) => length > 1);
}
