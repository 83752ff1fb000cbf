/** A seeded source of choices: a Weyl sequence through an integer hash, so one seed gives the same on every machine. */
export class Random {
  #state = 0;

  constructor(seed: number | string) {
    for (const character of String(seed)) this.#state = mix(this.#state + character.codePointAt(0)!);
  }

  below(bound: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return Math.floor((mix(this.#state) / 2 ** 32) * bound);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  among<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}
