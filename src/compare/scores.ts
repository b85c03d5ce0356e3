/** Weighs each token by how few submissions have it, and adds up what each pair shares. */

import { IntList } from "../succinct/int_list.ts";
import { KINDS, Window, type Work } from "./windows.ts";

/** What a token weighs if all of three submissions have it. A larger class is surer of its starter. */
const LEAST_WEIGHT = 0.005;
/** A submission counts as at least this share of the median one, so that a scrap is no full copy. */
const LEAST_SIZE = 0.25;

/** A submission among its class. */
export interface Weighed extends Work {
  /** For each window, a number that those with its key have too, or 0 where there is none. */
  ids: Int32Array;
  /** Every id of the class is below this. */
  idCount: number;
  /** For each token, 0 in starter code, and otherwise up to 1 where at most one other has it. */
  rarities: Float32Array;
  /** The weight of the tokens before each. That is their rarity, or 0 if they repeat earlier ones. */
  before: Float64Array;
  /** What its shares are shares of. */
  size: number;
}

/** Which submissions have each window. */
export class ClassIndex {
  readonly works: Weighed[];
  /** The submissions that have window `id` are `holders[firsts[id]]` up to the next id's first. */
  readonly #firsts: Int32Array;
  readonly #holders: Int32Array;
  /** Beside each holder, its first window with that id. */
  readonly #places: Int32Array;
  /** For each id, a hash of its holders. */
  readonly #parties: Int32Array;

  constructor(works: readonly Work[], starters: readonly Work[]) {
    const { ids, count } = numberWindows([...works, ...starters]);
    const firsts = this.#firsts = new Int32Array(count + 1), last = new Int32Array(count);
    const eachDistinct = (visit: (id: number, work: number, window: number) => void): void => {
      last.fill(-1);
      for (let work = 0; work < works.length; work++) {
        for (let own = ids[work], at = 0; at < own.length; at++) {
          if (own[at] > 0 && last[own[at]] !== work) visit(own[at], last[own[at]] = work, at);
        }
      }
    };
    eachDistinct((id) => firsts[id]++);
    for (let id = 1; id <= count; id++) firsts[id] += firsts[id - 1];
    const holders = this.#holders = new Int32Array(firsts[count]);
    const places = this.#places = new Int32Array(firsts[count]);
    const parties = this.#parties = new Int32Array(count);
    eachDistinct((id, work, window) => {
      holders[--firsts[id]] = work;
      places[firsts[id]] = window;
      const mixed = Math.imul(parties[id] + work + 1, 0x9e3779b1);
      parties[id] = mixed ^ mixed >>> 15;
    });
    const isGiven = new Uint8Array(count);
    for (const given of ids.slice(works.length)) for (const id of given) isGiven[id] = 1;
    last.fill(-1);
    this.works = works.map((work, index) => {
      const rarities = this.#rarities(work, ids[index], isGiven, works.length);
      const before = weightsBefore(work, ids[index], rarities, (id) => {
        const isRepeat = last[id] === index;
        last[id] = index;
        return isRepeat;
      });
      return {
        ...work,
        keys: new Float64Array(0),
        ids: ids[index],
        idCount: count,
        rarities,
        before,
        size: before.at(-1)!,
      };
    });
    const median =
      this.works.map(({ size }) => size).sort((a, b) => a - b)[(works.length - 1) >> 1];
    for (const work of this.works) {
      work.size = Math.max(work.size, LEAST_SIZE * median);
    }
  }

  /** A token is as common as the commonest window around it, so the edge of a starter is too. */
  #rarities(
    { shapes, lengths }: Work,
    ids: Int32Array,
    isGiven: Uint8Array,
    works: number,
  ): Float32Array {
    const rarities = new Float32Array(shapes.length).fill(1), others = Math.max(1, works - 2);
    for (let window = 0; window < ids.length; window++) {
      const id = ids[window], elsewhere = this.#firsts[id + 1] - this.#firsts[id] - 2;
      if (id === 0 || (elsewhere <= 0 && isGiven[id] === 0)) continue;
      const rarity = isGiven[id]
        ? 0
        : Math.max((1 - elsewhere / others) ** 2, LEAST_WEIGHT / others);
      for (let at = window / KINDS | 0, to = at + lengths[window]; at < to; at++) {
        if (rarity < rarities[at]) rarities[at] = rarity;
      }
    }
    return rarities;
  }

  /**
   * For each submission, the weight of the tokens of submission `index` that lie in windows which it
   * has too, and the window that starts the heaviest span of them, here and `there`.
   */
  sharedWith(index: number): { weights: Float64Array; heaviest: Int32Array; there: Int32Array } {
    const count = this.works.length, { ids, before } = this.works[index];
    const weights = new Float64Array(count), heaviest = new Int32Array(count);
    const there = new Int32Array(count);
    const covered = new Int32Array(count), most = new Float64Array(count);
    const spans = this.#spans(this.works[index]), holders = this.#holders, firsts = this.#firsts;
    for (let span = 0; span < spans.length; span += 2) {
      const window = spans.items[span], from = window / KINDS | 0, to = spans.items[span + 1];
      const upToEnd = before[to], weight = upToEnd - before[from];
      if (weight === 0) continue;
      for (let at = firsts[ids[window]], end = firsts[ids[window] + 1]; at < end; at++) {
        const other = holders[at], done = covered[other];
        if (done >= to) continue;
        weights[other] += done > from ? upToEnd - before[done] : weight;
        covered[other] = to;
        if (weight > most[other]) {
          most[other] = weight;
          heaviest[other] = window;
          there[other] = this.#places[at];
        }
      }
    }
    return { weights, heaviest, there };
  }

  /**
   * The shared windows as pairs of a window and an end, in order. Those that touch and have the same
   * holders make one span, so that a starter which 1,000 submissions have costs 1,000 steps each.
   */
  #spans({ ids, lengths }: Weighed): IntList {
    const spans = new IntList(), open = new Int32Array(KINDS).fill(-1);
    for (let window = 0; window < ids.length; window++) {
      const id = ids[window];
      if (this.#firsts[id + 1] - this.#firsts[id] < 2) continue;
      const from = window / KINDS | 0, to = from + lengths[window], span = open[window % KINDS];
      const goesOn = span >= 0 && spans.items[span + 1] >= from &&
        this.#parties[ids[spans.items[span]]] === this.#parties[id];
      if (goesOn) spans.items[span + 1] = to;
      else {
        open[window % KINDS] = spans.length;
        spans.push(window);
        spans.push(to);
      }
    }
    return spans;
  }
}

/** Code that a submission holds twice, as in a backup, counts once. */
function weightsBefore(
  { lengths }: Work,
  ids: Int32Array,
  rarities: Float32Array,
  isRepeat: (id: number) => boolean,
): Float64Array {
  const before = new Float64Array(rarities.length + 1);
  for (let at = 0, repeatEnd = 0; at < rarities.length; at++) {
    const window = KINDS * at + Window.Renamed;
    if (ids[window] > 0 && isRepeat(ids[window])) repeatEnd = at + lengths[window];
    before[at + 1] = before[at] + (at < repeatEnd ? 0 : rarities[at]);
  }
  return before;
}

/** Numbers the distinct keys from 1, in a table with open addressing. */
function numberWindows(works: readonly Work[]): { ids: Int32Array[]; count: number } {
  const most = works.reduce((sum, { keys }) => sum + keys.length, 1);
  const mask = 2 ** Math.ceil(Math.log2(most + 1)) - 1;
  const slots = new Int32Array(mask + 1), keyOf = new Float64Array(most);
  let count = 1;
  const ids = works.map(({ keys, lengths }) => {
    const ids = new Int32Array(keys.length);
    for (let window = 0; window < keys.length; window++) {
      if (lengths[window] === 0) continue;
      const key = keys[window];
      let slot = key & mask;
      while (slots[slot] !== 0 && keyOf[slots[slot]] !== key) slot = (slot + 1) & mask;
      if (slots[slot] === 0) keyOf[slots[slot] = count++] = key;
      ids[window] = slots[slot];
    }
    return ids;
  });
  return { ids, count };
}
