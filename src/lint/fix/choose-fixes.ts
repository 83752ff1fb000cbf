// Finds the fixes that can be made together, so that one that fails stops no other.

import { append } from "../../document/program.ts";
import type { Fix } from "../finding.ts";
import type { Trial } from "./try-fixes.ts";

export interface Choice {
  /** Of all the fixes that are made. Undefined if there are none. */
  readonly trial: Trial | undefined;
  readonly refused: ReadonlyMap<Fix, Trial>;
}

/** A unit is made whole or not at all. */
type Unit = readonly Fix[];

/**
 * Most often all pass at once. Otherwise it first sorts out those that fail by themselves, which needs only their own
 * documents, and then those that fail beside an earlier one.
 */
export function chooseFixes(fixes: readonly Fix[], attempt: (fixes: readonly Fix[]) => Trial): Choice {
  const refused = new Map<Fix, Trial>();
  let last: { size: number; trial: Trial } | undefined;

  /** The units that pass, found by halving. With `base`, each is tried with those that have passed. */
  function sift(units: readonly Unit[], base?: readonly Fix[]): Unit[] {
    if (units.length === 0) return [];
    const all = [...(base ?? []), ...units.flat()];
    const trial = attempt(all);
    if (!trial.refusal) {
      last = { size: all.length, trial };
      return [...units];
    }
    if (units.length === 1) {
      for (const fix of units[0]!) refused.set(fix, trial);
      return [];
    }
    const first = sift(units.slice(0, units.length >> 1), base);
    return [...first, ...sift(units.slice(units.length >> 1), base && [...base, ...first.flat()])];
  }

  const alone = sift(fixes.map((fix) => [fix]));
  const units = [...alone, ...sharingAFragment(refused).flatMap((unit) => sift([unit]))];
  const chosen = (units.flat().length === last?.size ? units : sift(units, [])).flat();
  for (const fix of chosen) refused.delete(fix);
  return { trial: chosen.length > 0 ? last!.trial : undefined, refused };
}

/** A variable that operations share through a fragment can be renamed only in all of them at once. */
function sharingAFragment(refused: ReadonlyMap<Fix, Trial>): Unit[] {
  const byName = new Map<string, Fix[]>();
  for (const [fix, { refusal }] of refused) if (refusal!.code === "shared-fragment") append(byName, fix.node.name, fix);
  return [...byName.values()].filter(({ length }) => length > 1);
}
