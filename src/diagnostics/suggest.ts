/** A remedy for an unknown name: the near misses among `known`, or else what there is to choose from. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...new Set(known)];
  const reach = Math.floor(name.length * 0.4) + 1;
  const near = names
    .filter((other) => Math.abs(other.length - name.length) <= reach)
    .map((other) => ({ other, distance: editDistance(name.toLowerCase(), other.toLowerCase()) }))
    .filter(({ distance }) => distance <= reach)
    .toSorted((a, b) => a.distance - b.distance);
  if (near.length > 0) {
    const best = near.slice(0, 3).map(({ other }) => `"${other}"`);
    return `Did you mean ${best.join(" or ")}?`;
  }
  return names.length > 0 ? `Choose from: ${listSome(names, 16)}.` : "";
}

const MOST_SUGGESTIONS = 25;

/**
 * `suggest` for many unknown names. Each search reads all known names, so only the first few distinct ones get a
 * remedy, and the others an empty text.
 */
export function suggester(known: () => readonly string[]): (name: string) => string {
  const remedies = new Map<string, string>();
  let names: readonly string[] | undefined;
  return (name) => {
    if (!remedies.has(name) && remedies.size < MOST_SUGGESTIONS) remedies.set(name, suggest(name, (names ??= known())));
    return remedies.get(name) ?? "";
  };
}

export function listSome<T>(items: readonly T[], most = 3, show: (item: T) => string = String): string {
  const shown = items.slice(0, most).map((item) => show(item));
  return shown.join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

/** Two swapped neighbouring letters count as one edit. */
export function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? twoAbove[j - 1]! + 1 : Infinity;
      row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + (a[i] === b[j] ? 0 : 1), swap));
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length]!;
}
