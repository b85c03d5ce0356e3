import { onHugePages } from "../format/huge_pages.ts";

/** The fields of a node. Node 0 is "none". */
const LEFT = 0, RIGHT = 1, PARENT = 2, BEFORE = 3, AFTER = 4, GAP = 5, LEAST = 6, GROUP = 7;
const NODE_SHIFT = 3;
const NO_GAP = 0x7fffffff;

/**
 * Many ordered lists of numbered items, in which each item has a *gap* to the one before. Each list
 * is also a treap that keeps least gaps, so inserting beside a known item takes O(1) expected time,
 * and the least gap between two items O(log n). Items count from 1.
 */
export class OrderedGroups {
  readonly #nodes: Int32Array;
  readonly #roots: Int32Array;

  /** `roots` must be zero at the number of each group. */
  constructor(items: number, roots: Int32Array) {
    this.#nodes = onHugePages(new Int32Array((items + 2) << NODE_SHIFT));
    this.#nodes[LEAST] = NO_GAP;
    this.#nodes[GROUP] = -1;
    this.#roots = roots;
  }

  assign(item: number, group: number): void {
    this.#set(item, GROUP, group);
  }

  groupOf(item: number): number {
    return this.#get(item, GROUP);
  }

  root(group: number): number {
    return this.#roots[group];
  }

  /** The left or right child in the treap, or 0. */
  child(item: number, right: boolean): number {
    return this.#get(item, right ? RIGHT : LEFT);
  }

  /** The next or previous item in the list, or 0. */
  neighbour(item: number, after: boolean): number {
    return this.#get(item, after ? AFTER : BEFORE);
  }

  gap(item: number): number {
    return this.#get(item, GAP);
  }

  /** Puts `item` between two neighbours, either of which may be 0, with its gap to each. */
  insert(item: number, before: number, gapBefore: number, after: number, gapAfter: number): void {
    this.#set(item, BEFORE, before);
    this.#set(item, AFTER, after);
    this.#set(item, GAP, before === 0 ? NO_GAP : gapBefore);
    this.#set(item, LEAST, this.gap(item));
    if (before !== 0) this.#set(before, AFTER, item);
    if (after !== 0) {
      this.#set(after, BEFORE, item);
      this.#set(after, GAP, gapAfter);
    }
    const underBefore = before !== 0 && this.#get(before, RIGHT) === 0;
    const parent = underBefore ? before : after;
    this.#attach(item, parent, underBefore ? RIGHT : LEFT);
    this.#refreshUpwards(parent);
    this.#refreshUpwards(after);
    while (this.#get(item, PARENT) !== 0 && priority(item) > priority(this.#get(item, PARENT))) {
      this.#rotateUp(item);
    }
  }

  /** The least gap between two different items of one list. */
  leastGap(a: number, b: number): number {
    // Of two nodes, the one with the lower priority is never the ancestor, so it may climb.
    let top = a, other = b, aIsFirst = false;
    while (top !== other) {
      if (priority(top) < priority(other)) {
        const parent = this.#get(top, PARENT);
        aIsFirst = this.#get(parent, LEFT) === top;
        top = parent;
      } else {
        const parent = this.#get(other, PARENT);
        aIsFirst = this.#get(parent, RIGHT) === other;
        other = parent;
      }
    }
    const first = aIsFirst ? a : b, last = aIsFirst ? b : a;
    let least = NO_GAP;
    if (first !== top) {
      least = Math.min(
        this.gap(top),
        this.#leastUnder(first, RIGHT),
        this.#climb(first, top, RIGHT),
      );
    }
    if (last === top) return least;
    return Math.min(
      least,
      this.gap(last),
      this.#leastUnder(last, LEFT),
      this.#climb(last, top, LEFT),
    );
  }

  /** The least gap on `side` of the path from `item` up to `top`, both left out. */
  #climb(item: number, top: number, side: number): number {
    let least = NO_GAP;
    for (let parent = this.#get(item, PARENT); parent !== top; parent = this.#get(item, PARENT)) {
      if (this.#get(parent, side) !== item) {
        least = Math.min(least, this.gap(parent), this.#leastUnder(parent, side));
      }
      item = parent;
    }
    return least;
  }

  #leastUnder(item: number, side: number): number {
    return this.#get(this.#get(item, side), LEAST);
  }

  /** Recomputes an item's least gap, and says whether it changed. */
  #refresh(item: number): boolean {
    const old = this.#get(item, LEAST);
    const least = Math.min(
      this.gap(item),
      this.#leastUnder(item, LEFT),
      this.#leastUnder(item, RIGHT),
    );
    this.#set(item, LEAST, least);
    return least !== old;
  }

  #refreshUpwards(item: number): void {
    while (item !== 0 && this.#refresh(item)) item = this.#get(item, PARENT);
  }

  #rotateUp(item: number): void {
    const parent = this.#get(item, PARENT), grandparent = this.#get(parent, PARENT);
    const side = this.#get(parent, LEFT) === item ? LEFT : RIGHT;
    this.#attach(this.#get(item, side ^ 1), parent, side);
    this.#attach(item, grandparent, this.#get(grandparent, LEFT) === parent ? LEFT : RIGHT);
    this.#attach(parent, item, side ^ 1);
    this.#refresh(parent);
    this.#refresh(item);
  }

  #attach(item: number, parent: number, side: number): void {
    if (item !== 0) this.#set(item, PARENT, parent);
    if (parent !== 0) this.#set(parent, side, item);
    else this.#roots[this.groupOf(item)] = item;
  }

  #get(item: number, field: number): number {
    return this.#nodes[(item << NODE_SHIFT) + field];
  }

  #set(item: number, field: number, value: number): void {
    this.#nodes[(item << NODE_SHIFT) + field] = value;
  }
}

/** A one-to-one scramble, so that no two items tie. */
function priority(item: number): number {
  const mixed = Math.imul(item, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
