/** Turns pairs into groups that do not repeat each other, the largest copies first. */

import { firstWhere } from "../../succinct/arrays.ts";
import { compare } from "../compare.ts";
import type { Pair } from "../judge.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { Span } from "../span.ts";
import type { Tally } from "../tally.ts";
import { Coverage } from "./coverage.ts";
import { isRagged, trimmed } from "./fit.ts";
import { Gatherer } from "./gatherer.ts";
import type { Search } from "./search.ts";

/** A copy is at most so many steps from the first of its group, which cannot then drift far. */
const MOST_STEPS = 3;
/** A copy joins a group through another copy only if they are this alike. */
const LEAST_LINK = 0.8;
/** Two spans are taken for one place if they share this much. */
const SAME_SHARE = 0.65;

/** A copy, and how it compares with its original: the first of its group, or else another copy. */
export interface Member {
  span: Span;
  original: Span;
  tally: Tally;
}

export interface Group {
  first: Span;
  /** In order of path and position. */
  others: Member[];
}

interface Known {
  span: Span;
  group: Group;
  steps: number;
}

/** The pairs come as `pairsIn` orders them. */
export function groupPairs(pairs: Pair[], search: Search): Group[] {
  const grouper = new Grouper(search);
  for (const pair of pairs) grouper.add(pair);
  return grouper.groups.map((group) => ordered(group, search));
}

class Grouper {
  readonly groups: Group[] = [];
  readonly #search: Search;
  readonly #reported = new Coverage();
  /** The fragments so far in each file, in order of their starts. */
  readonly #fragments = new Map<Sketch, Known[]>();

  constructor(search: Search) {
    this.#search = search;
  }

  add(pair: Pair): void {
    const shareOf = (span: Span): number => this.#reported.shareOf(span);
    const [fresh, other] = shareOf(pair.a) > shareOf(pair.b) ? [pair.b, pair.a] : [pair.a, pair.b];
    if (shareOf(fresh) > 0) {
      const rest = this.#remainder(fresh, other);
      if (rest !== undefined) this.add(rest);
      return;
    }
    const known = this.#fragmentLike(other), link = known && this.#link(fresh, other, known, pair);
    const first = link?.span ?? fresh;
    const copies = new Gatherer(this.#search, {
      spans: [first, other],
      reported: this.#reported,
      mayBorrow: (span) => this.#fragmentLike(span) === undefined && !this.#straddles(span),
    }).gather();
    if (link !== undefined) {
      this.#enter(known!.group, link, known!.steps + 1);
      for (const copy of copies) this.#enter(known!.group, copy, known!.steps + 2);
      return;
    }
    // A family that is too far from an earlier one needs no fragment of that, if it has two.
    const needsOther = known === undefined ? !this.#straddles(other) : copies.length === 0;
    if (needsOther) copies.push({ span: other, original: first, tally: pair.tally });
    if (copies.length === 0) return;
    const group: Group = { first, others: [] };
    this.groups.push(group);
    this.#enter(group, { span: first }, 0);
    for (const copy of copies) this.#enter(group, copy, 1);
  }

  /** What makes `fresh` one more copy in the group of `known`, which is much the same as `other`. */
  #link(fresh: Span, other: Span, known: Known, pair: Pair): Member | undefined {
    const { span: original, steps } = known;
    if (steps >= MOST_STEPS - 1) return undefined;
    let { tally } = pair, span: Span | undefined = fresh;
    if (original.from !== other.from || original.to !== other.to) {
      const comparison = compare(original, fresh);
      if (isRagged(original, comparison)) return undefined;
      if (fresh.kind === "statements") span = trimmed(fresh, comparison);
      const again = span && this.#search.judge.pair(original, span);
      if (span === undefined || again === undefined) return undefined;
      tally = again.tally;
    }
    return tally.similarity >= LEAST_LINK ? { span, original, tally } : undefined;
  }

  #enter(group: Group, member: Member | { span: Span }, steps: number): void {
    const { span, span: { sketch, from } } = member, fragments = this.#fragments.get(sketch) ?? [];
    if ("tally" in member) group.others.push(member);
    const place = firstWhere(0, fragments.length, (at) => fragments[at].span.from > from);
    fragments.splice(place, 0, { span, group, steps });
    this.#fragments.set(sketch, fragments);
    this.#reported.add(span);
  }

  /** Whether a span runs from one earlier fragment into another. */
  #straddles({ sketch, from, to }: Span): boolean {
    const fragments = this.#fragments.get(sketch) ?? [];
    const next = fragments[firstWhere(0, fragments.length, (at) => fragments[at].span.from > from)];
    return this.#reported.of(sketch)?.[from] === 1 && next?.span.from < to && next.span.to > to;
  }

  /** An earlier fragment of much the same tokens as a span. */
  #fragmentLike({ sketch, from, to, length }: Span): Known | undefined {
    const fragments = this.#fragments.get(sketch) ?? [];
    let at = firstWhere(0, fragments.length, (at) => fragments[at].span.from >= from - length);
    for (; fragments[at]?.span.from < to; at++) {
      const { span } = fragments[at], shared = Math.min(to, span.to) - Math.max(from, span.from);
      if (shared >= SAME_SHARE * Math.max(length, span.length)) return fragments[at];
    }
  }

  /** The longest part of a run that is not yet reported, and its copy in `other`. */
  #remainder(span: Span, other: Span): Pair | undefined {
    const { sketch, sketch: { tree } } = span, { judge } = this.#search;
    let best: Span | undefined;
    for (let node = span.first, start = node; node >= 0 && node <= span.last;) {
      const next = tree.sibling(node, 1);
      const own = new Span(sketch, node);
      if (this.#reported.shareOf(own) > 0 || (node === start && !own.isWhole)) start = next;
      else if (own.isWhole && tree.to(node) - tree.from(start) > (best?.length ?? 0)) {
        best = new Span(sketch, start, node);
      }
      node = next;
    }
    if (best === undefined || !judge.admits(best)) return undefined;
    const copy = trimmed(other, compare(best, other));
    return copy && judge.pair(best, copy);
  }
}

/** Sorts a group, and starts it with its earliest span if all the others are like that one too. */
function ordered({ first, others }: Group, { judge: { settings } }: Search): Group {
  const byPlace = (x: Member, y: Member): number => Span.order(x.span, y.span);
  const [earliest, ...rest] = others.sort(byPlace), original = earliest.span;
  if (Span.order(first, original) < 0 || earliest.original !== first) return { first, others };
  const again: Member[] = [{ span: first, original, tally: earliest.tally }];
  for (const member of rest) {
    if (member.original !== first) again.push(member);
    else {
      const { tally } = compare(original, member.span, settings.minSimilarity);
      if (tally.similarity < settings.minSimilarity) return { first, others };
      again.push({ span: member.span, original, tally });
    }
  }
  return { first: original, others: again.sort(byPlace) };
}
