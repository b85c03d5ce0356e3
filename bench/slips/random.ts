import { seeded } from "../../tests/support/property.ts";

/** Seeded choices, so that every run plants the same things. */
export class Random {
  readonly below: (count: number) => number;

  constructor(seed: number) {
    this.below = seeded(seed);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items.map((item) => ({ item, rank: this.below(2 ** 30) }))
      .sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}
