import { Is } from "./symbols.ts";
import { Trait } from "./traits.ts";
import { Break, type View } from "./view.ts";

/** What an open group is. An `Angle` may yet turn out to be a comparison. */
export const Group = {
  None: 0,
  Paren: 1,
  Square: 2,
  Brace: 3,
  Indent: 4,
  Interpolation: 5,
  Directive: 6,
  Angle: 7,
  /** The three stages of a JSX element. */
  Tag: 8,
  Children: 9,
  ClosingTag: 10,
} as const;

/** A closer looks past this many unclosed groups for its own, so broken code stays linear. */
const MOST_UNCLOSED = 16;

/** The stack of groups that are open while a view is built. */
export class OpenGroups {
  /** The innermost one: one of `Group`, and its opener. */
  group: number = Group.None;
  opener = -1;
  readonly #view: View;
  /** The same two numbers for each of the others. */
  readonly #outer: number[] = [];

  constructor(view: View) {
    this.#view = view;
  }

  get depth(): number {
    return this.#outer.length >> 1;
  }

  /** What the group around the innermost one is. */
  get around(): number {
    return this.depth === 0 ? Group.None : this.#outer[this.#outer.length - 2];
  }

  open(group: number, opener: number): void {
    this.#outer.push(this.group, this.opener);
    this.group = group;
    this.opener = opener;
  }

  /** Leaves the innermost opener without a partner. */
  abandon(): void {
    this.opener = this.#outer.pop()!;
    this.group = this.#outer.pop()!;
  }

  abandonAngles(): void {
    while (this.group === Group.Angle) this.abandon();
  }

  /** Abandons what is unclosed inside the nearest `group`, and says whether there is one. */
  reach(group: number): boolean {
    this.abandonAngles();
    const outer = this.#outer;
    for (let skipped = 0, inner = this.group; skipped < MOST_UNCLOSED; skipped++) {
      if (inner === group) {
        while (skipped-- > 0) this.abandon();
        return true;
      }
      const isBarrier = inner >= Group.Brace && inner <= Group.Directive;
      if (isBarrier || inner === Group.None) return false;
      inner = outer[outer.length - 2 * skipped - 2];
    }
    return false;
  }

  /** Ends the innermost group with the view's last token. */
  close(traits: number = 0): void {
    this.#view.pair(this.opener, this.#view.length - 1, traits);
    this.abandon();
  }

  /** Drops a comma that is the view's last token, if the innermost group means the same without. */
  dropTrailingComma(): void {
    const view = this.#view, comma = view.length - 1, { opener } = this;
    if (!view.is(comma, Is.Comma)) return;
    const isCall = view.has(opener - 1, Trait.Value | Trait.Closer) || view.is(opener - 1, Is.Bang);
    if (
      view.grammar.singleTuples && this.group === Group.Paren &&
      (!isCall || view.breaks[opener] !== Break.None)
    ) {
      let first = opener + 1;
      while (view.symbols[first] !== Is.Comma) first = view.after(first);
      if (first === comma) return;
    }
    view.length--;
  }
}
