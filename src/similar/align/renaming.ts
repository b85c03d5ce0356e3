import { grown } from "../../succinct/arrays.ts";

/** Chooses the one-to-one renaming that most pairs of names agree with. Names are small numbers. */
export class RenamingVote {
  /** After `decide`: each name's new one, or -1, and the votes for that. */
  renamed = new Int32Array(0);
  support = new Int32Array(0);
  /** The old name of each new one, or -1. */
  #original = new Int32Array(0);
  #names = 0;
  /** Votes that contradict earlier ones, by `from * names + to`. Most copies have none. */
  readonly #disputed = new Map<number, number>();

  clear(names: number): void {
    this.#names = names;
    this.renamed = grown(this.renamed, names).fill(-1, 0, names);
    this.#original = grown(this.#original, names).fill(-1, 0, names);
    this.support = grown(this.support, names);
    if (this.#disputed.size > 0) this.#disputed.clear();
  }

  add(from: number, to: number): void {
    if (this.renamed[from] === to) this.support[from]++;
    else if (!this.#accept(from, to, 1)) {
      const key = from * this.#names + to;
      this.#disputed.set(key, (this.#disputed.get(key) ?? 0) + 1);
    }
  }

  /** Settles disputes greedily: the most votes first, then names that stay as they are. */
  decide(): void {
    if (this.#disputed.size === 0) return;
    const claims: [from: number, to: number, votes: number][] = [];
    const reopen = (from: number): void => {
      if (from < 0 || this.renamed[from] < 0) return;
      claims.push([from, this.renamed[from], this.support[from]]);
      this.#original[this.renamed[from]] = this.renamed[from] = -1;
    };
    for (const [key, votes] of this.#disputed) {
      const from = Math.floor(key / this.#names), to = key % this.#names;
      reopen(from);
      reopen(this.#original[to]);
      claims.push([from, to, votes]);
    }
    claims.sort((x, y) => y[2] - x[2] || Number(y[0] === y[1]) - Number(x[0] === x[1]));
    for (const [from, to, votes] of claims) this.#accept(from, to, votes);
  }

  #accept(from: number, to: number, votes: number): boolean {
    if (this.renamed[from] >= 0 || this.#original[to] >= 0) return false;
    this.renamed[from] = to;
    this.#original[to] = from;
    this.support[from] = votes;
    return true;
  }
}
