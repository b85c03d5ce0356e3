import { IntList } from "../succinct/int_list.ts";

/** A growing list of sets of positions, each in ascending order. */
export class PositionSets {
  readonly #positions = new IntList();
  /** Set `i` is `[bounds[i], bounds[i + 1])` of the positions. */
  readonly #bounds = new IntList();

  constructor() {
    this.#bounds.push(0);
  }

  get count(): number {
    return this.#bounds.length - 1;
  }

  /** Adds a position to the set that the next `close` ends. */
  push(position: number): void {
    this.#positions.push(position);
  }

  close(): void {
    this.#bounds.push(this.#positions.length);
  }

  size(set: number): number {
    return this.#bounds.items[set + 1] - this.#bounds.items[set];
  }

  /** The position at `index` in a set. */
  at(set: number, index: number): number {
    return this.#positions.items[this.#bounds.items[set] + index];
  }

  /** A copy of a set. */
  list(set: number): number[] {
    const positions: number[] = [];
    for (let index = 0; index < this.size(set); index++) positions.push(this.at(set, index));
    return positions;
  }
}

/** Clone groups as bare numbers: where their fragments start in the joined text, and a length. */
export class Groups extends PositionSets {
  readonly #lengths = new IntList();

  add(starts: readonly number[], length: number): void {
    for (const start of starts) this.push(start);
    this.close();
    this.#lengths.push(length);
  }

  length(group: number): number {
    return this.#lengths.items[group];
  }
}
