// What generated code keeps of a document, for the paths whose response keys do not say all. emit/origins.ts writes it.
import type { Data as $Data } from "../../path/origin.ts";

/** A field, a fragment or a definition. The spreads of one fragment share one list of selections. */
type $Outline = readonly [
  name: string,
  // A field's alias, or a fragment's type condition. Empty where there is none.
  label?: string,
  selections?: readonly $Outline[],
  // The node's type, which a field leaves out.
  type?: string,
  // For a fragment: 1 if its condition holds for every object here, or else the keys that it is sure to give.
  evidence?: 1 | readonly string[],
];

/** Undefined for a fragment. */
function $keyOf([name, alias, , type]: $Outline): string | undefined {
  return type ? undefined : alias || name;
}

/** The selections of these nodes, and those of the fragments among them. */
function $selectionsIn(holders: readonly $Outline[]): $Outline[] {
  const nodes = new Set(holders.flatMap((holder) => holder[2] ?? []));
  nodes.forEach((node) => node[3] && node[2]!.forEach((inner) => nodes.add(inner)));
  return Array.from(nodes);
}

function $objectsIn(value: unknown): $Data[] {
  return Array.isArray(value) ? value.flatMap($objectsIn) : value && typeof value === "object" ? [value as $Data] : [];
}

/** Tells whether a list of selections is entered for the first time in a state, so that many spreads cost as one. */
function $firstVisits(): (selections: unknown, state: unknown) => boolean {
  const seen = new Map<unknown, string[]>();
  return (selections, state) => {
    const states = seen.get(selections) ?? [];
    const text = JSON.stringify(state);
    return !states.includes(text) && !!seen.set(selections, states.concat(text));
  };
}

export { $firstVisits, $keyOf, $objectsIn, $selectionsIn, type $Outline };
