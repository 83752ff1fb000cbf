import { cached } from "../document/maps.ts";

/** For each set of names and each wanted one, the number that it got last. */
const lastNumbers = new WeakMap<Set<string>, Map<string, number>>();

/** The name, with a number after it if it is taken. It then counts as taken too, and must stay so. */
export function claimName(wanted: string, taken: Set<string>): string {
  const numbers = cached(lastNumbers, taken, () => new Map());
  let name = wanted;
  let number = numbers.get(wanted) ?? 1;
  while (taken.has(name)) name = `${wanted}_${++number}`;
  numbers.set(wanted, number);
  taken.add(name);
  return name;
}
