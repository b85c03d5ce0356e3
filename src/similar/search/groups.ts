/** Turns pairs into groups that do not repeat each other, the largest copies first. */

import { compare } from "../compare.ts";
import type { Pair } from "../judge.ts";
import type { Sketch } from "../sketch/sketch.ts";
import { Span } from "../span.ts";
import type { Tally } from "../tally.ts";
import { Coverage } from "./coverage.ts";
import { trimmed } from "./fit.ts";
import { Gatherer } from "./gatherer.ts";
import type { Search } from "./pairs.ts";

/** A copy is at most so many steps from the first of its group, which cannot then drift far. */
const MOST_STEPS = 3;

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

export function groupPairs(pairs: Pair[], search: Search): Group[] {
  const grouper = new Grouper(search);
  pairs.sort((x, y) => y.tally.credit - x.tally.credit || Span.order(x.a, y.a));
  for (const pair of pairs) grouper.add(pair);
  return grouper.groups.map((group) => ordered(group, search));
}

class Grouper {
  readonly groups: Group[] = [];
  readonly #search: Search;
  readonly #reported = new Coverage();
  /** The fragments so far, by file and first token. */
  readonly #fragments = new Map<Sketch, Map<number, { span: Span; group: Group; steps: number }>>();

  constructor(search: Search) {
    this.#search = search;
  }

  add(pair: Pair): void {
    const shareOf = (span: Span): number => this.#reported.shareOf(span);
    const [fresh, other] = shareOf(pair.a) > shareOf(pair.b) ? [pair.b, pair.a] : [pair.a, pair.b];
    if (shareOf(fresh) > 0) {
      const rest = this.#remainder(fresh, other);
      if (rest !== undefined) this.add(rest);
      // A function or a file is reported whole, if most of it is news.
      if (rest !== undefined || fresh.kind === "statements" || this.#reported.holds(fresh)) return;
    }
    const known = this.#fragmentAt(other),
      joins = known !== undefined && known.steps < MOST_STEPS - 1;
    const copies = new Gatherer(this.#search, {
      spans: [fresh, other],
      reported: this.#reported,
      mayBorrow: (span) => this.#fragmentAt(span) === undefined,
    }).gather();
    const group = joins ? known.group : { first: fresh, others: [] };
    const steps = joins ? known.steps + 1 : 0, { tally } = pair;
    if (joins) {
      const isApart = ({ span }: { span: Span }): boolean => this.#reported.shareOf(span) === 0;
      if (!isApart({ span: fresh })) return;
      for (const copy of copies.filter(isApart)) this.#enter(group, copy, steps + 1);
      this.#enter(group, { span: fresh, original: known.span, tally }, steps);
      return;
    }
    this.groups.push(group);
    this.#enter(group, { span: fresh }, 0);
    // A family that is too far from this one's first needs no fragment of it, if it has two.
    if (known === undefined || copies.length === 0) {
      copies.push({ span: other, original: fresh, tally });
    }
    for (const copy of copies) this.#enter(group, copy, 1);
  }

  #enter(group: Group, member: Member | { span: Span }, steps: number): void {
    const { span, span: { sketch, from } } = member;
    if ("tally" in member) group.others.push(member);
    if (!this.#fragments.has(sketch)) this.#fragments.set(sketch, new Map());
    if (!this.#fragmentAt(span)) this.#fragments.get(sketch)!.set(from, { span, group, steps });
    this.#reported.add(span);
  }

  #fragmentAt({ sketch, from, to }: Span): { span: Span; group: Group; steps: number } | undefined {
    const known = this.#fragments.get(sketch)?.get(from);
    return known?.span.to === to ? known : undefined;
  }

  /** The longest part of a run that is not yet reported, and its copy in `other`. */
  #remainder(span: Span, other: Span): Pair | undefined {
    const { sketch, sketch: { tree } } = span, { judge } = this.#search;
    let best: Span | undefined;
    for (let node = span.first, start = node; node >= 0 && node <= span.last;) {
      const next = tree.sibling(node, 1);
      if (this.#reported.shareOf(new Span(sketch, node)) > 0) start = next;
      else if (tree.to(node) - tree.from(start) > (best?.length ?? 0)) {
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
