import { Coverage } from "./covered_positions.ts";
import { type JoinedText, spacedOut } from "./joined_text.ts";
import type { Groups, PositionSets } from "./position_sets.ts";
import type { Search } from "./repeats.ts";

/**
 * Adds groups until every window that has a match in another document lies wholly in fragments.
 * Maximal repeats leave holes only in periodic text, where fragments are dropped for overlapping.
 */
export function coverHoles(
  { corpus, text, width }: Search,
  classes: PositionSets,
  groups: Groups,
): void {
  const covered = new Coverage(text.symbols.length);
  for (let group = 0; group < groups.count; group++) covered.addGroup(groups, group);
  const hasHole = (start: number): boolean => !covered.holds(start, start + width);
  for (let set = 0; set < classes.count; set++) {
    let whole = 0;
    while (whole < classes.size(set) && !hasHole(classes.at(set, whole))) whole++;
    if (whole === classes.size(set)) continue;
    for (const starts of exactClasses(text, classes.list(set), width)) {
      const first = starts[0], last = starts.at(-1)!;
      const home = corpus.documentAt(first);
      if (home === corpus.documentAt(last)) continue;
      for (let needy = starts.filter(hasHole); needy.length > 0; needy = needy.filter(hasHole)) {
        const apart = spacedOut(needy, width);
        if (corpus.documentAt(apart[0]) !== home) apart.unshift(first);
        else if (corpus.documentAt(apart.at(-1)!) === home) apart.push(last);
        groups.add(apart, text.grow(apart, width));
        covered.addGroup(groups, groups.count - 1);
      }
    }
  }
}

/** Divides windows with one hash into those that truly match. */
function exactClasses(text: JoinedText, starts: number[], width: number): number[][] {
  const exact: number[][] = [];
  for (const pending = [starts]; pending.length > 0;) {
    const part = pending.pop()!, length = text.commonLength(part, 0, width);
    if (length === width) exact.push(part);
    else for (const smaller of text.split(part, length)) pending.push(smaller);
  }
  return exact;
}
