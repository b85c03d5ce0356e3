import { SEED_TOKENS } from "../sketch/seeds.ts";

/** Seeds that two texts share, in the same order and about as far apart. */
export interface Chain {
  /** The first and the last seed here, and there. */
  from: number;
  to: number;
  start: number;
  end: number;
  /** About how many tokens its seeds cover. */
  covered: number;
  /** A seed in the middle of its longest unedited part, here and there. */
  here: number;
  there: number;
  /** Where its last unedited part starts here, and the length of the longest. */
  steadyFrom: number;
  longest: number;
}

/** How far apart two seeds in a row may be, and by how much that may differ between the texts. */
const [FURTHEST, MOST_DRIFT] = [80, 40];
const MOST_OPEN = 8;
/** Places in one file are below this, and places in all files below 2^30. */
const HERE = 2 ** 23;

/** Collects pairs of places that hold one seed. */
export class Anchors {
  readonly #pairs: number[] = [];
  readonly #origin: number;

  /** Places `here` are `origin` or more. Those that are very far from it are dropped. */
  constructor(origin: number) {
    this.#origin = origin;
  }

  add(here: number, there: number): void {
    if (here - this.#origin < HERE) this.#pairs.push(there * HERE + here - this.#origin);
  }

  /** Chains them greedily, and returns the chains that cover `least` tokens, the best first. */
  chains(least: number): Chain[] {
    const chains: Chain[] = [], open: Chain[] = [];
    const close = (chain: Chain): void => {
      if (chain.covered >= least) chains.push(chain);
    };
    const pairs = new Float64Array(this.#pairs).sort();
    for (let at = 0; at < pairs.length; at++) {
      const pair = pairs[at];
      const there = Math.floor(pair / HERE), here = pair - there * HERE + this.#origin;
      const isAlone = pair - (at > 0 ? pairs[at - 1] : -Infinity) > FURTHEST * HERE &&
        (at + 1 < pairs.length ? pairs[at + 1] : Infinity) - pair > FURTHEST * HERE;
      if (isAlone && least > SEED_TOKENS) continue;
      let best: Chain | undefined, leastCost = Infinity, kept = 0;
      for (let next = 0; next < open.length; next++) {
        const chain = open[next];
        if (there - chain.end > FURTHEST) {
          close(chain);
          continue;
        }
        open[kept++] = chain;
        const drift = Math.abs(here - chain.to - (there - chain.end));
        const isNext = (here > chain.to && there > chain.end) || drift === 0;
        const cost = 2 * drift + there - chain.end - Math.min(chain.covered, MOST_DRIFT) / 2;
        if (!isNext || drift > MOST_DRIFT || cost >= leastCost) continue;
        best = chain;
        leastCost = cost;
      }
      while (open.length > kept) open.pop();
      if (best !== undefined) extend(best, here, there);
      else {
        if (kept === MOST_OPEN) close(takeWeakest(open));
        open.push({
          from: here,
          to: here,
          start: there,
          end: there,
          covered: SEED_TOKENS,
          here,
          there,
          steadyFrom: here,
          longest: 0,
        });
      }
    }
    open.forEach(close);
    return chains.sort((a, b) => b.covered - a.covered || a.from - b.from || a.start - b.start);
  }
}

function extend(chain: Chain, here: number, there: number): void {
  const isSteady = here - chain.to === there - chain.end;
  if (!isSteady) chain.steadyFrom = here;
  // A seed that is out of step proves little until the next one agrees with it.
  chain.covered += Math.min(here - chain.to, isSteady ? SEED_TOKENS : SEED_TOKENS / 2);
  chain.to = here;
  chain.end = there;
  const length = here - chain.steadyFrom;
  if (length <= chain.longest) return;
  chain.longest = length;
  chain.here = here - (length >> 1);
  chain.there = there - (length >> 1);
}

function takeWeakest(open: Chain[]): Chain {
  let weakest = 0;
  for (let at = 1; at < open.length; at++) {
    if (open[at].covered < open[weakest].covered) weakest = at;
  }
  const chain = open[weakest];
  open[weakest] = open[open.length - 1];
  open.pop();
  return chain;
}
