/** One finding: its places, and each copy beside its original. */

import { markElement, paintedSource, passageLines } from "./code.js";
import {
  address,
  findingAddress,
  isOfSlips,
  passagesOf,
  report,
  route,
  scoreFigure,
  wholeFile,
} from "./data.js";
import { counted, grouped, make, pathLabel, percent } from "./dom.js";
import { isInArea, pathTest } from "./filters.js";
import { Mark } from "./format.js";
import { fold, sideBySide } from "./rows.js";

export const Listed = { Places: 300, Matches: 10, Renamings: 16 };

export async function findingView(finding, onDone) {
  const passages = await passagesOf(finding), { between, places, total, role, rank, id } = finding;
  const copy = chosenCopy(finding, passages), unlisted = between ? 0 : total + 1 - places.length;
  const done = make("input", {
    id: "done",
    type: "checkbox",
    checked: report.done.has(id),
    onchange: onDone,
  });
  return make(
    "article",
    make(
      "div.heading",
      make(
        "h2",
        make(
          "a.faint",
          { href: findingAddress(finding), title: "A link to this finding" },
          `#${rank + 1}`,
        ),
        " ",
        finding.title,
      ),
      finding.score !== undefined && make("span.tag", scoreText(finding)),
      role && make("span.tag", role),
      make("label", done, "Done"),
    ),
    finding.remark && make("p.faint", finding.remark),
    !between && places.length > 2 && placeList(finding, passages, copy),
    unlisted > 0 && !isOfSlips() &&
      make(
        "p.faint",
        `${
          counted(unlisted, "more place is", "more places are")
        } not listed. --max-sources lists more.`,
      ),
    between ? await matchViews(finding, passages) : await pairView(finding, passages, copy),
  );
}

export function scoreText({ score, total }) {
  if (isOfSlips()) return `confidence ${scoreFigure(score)}`;
  return report.cohort
    ? `score ${percent(score)}`
    : `${percent(score)} alike${total > 1 && score < 1 ? " or more" : ""}`;
}

/** The copy in the address, or else the first that the filters ask for. */
export function chosenCopy({ places, kept = places }, passages) {
  const state = route(), isWanted = pathTest(state.path), first = places[0].file.path;
  if (Number(state.copy) > 0 && places[state.copy]) return Number(state.copy);
  const area = state.with && isInArea(first, state.in) ? state.with : state.in;
  const fits = ({ file: { path } }) =>
    (isWanted?.(path) ?? true) && (!area || isInArea(path, area));
  const copies = kept.filter(({ at }) => at > 0 && passages[at]);
  return (copies.find(fits) ?? copies[0])?.at ??
    Math.min(1, Math.max(places.length, passages.length) - 1);
}

export function placeList(finding, passages, copy) {
  const first = Math.max(0, copy - Listed.Places / 2), original = passages[copy]?.original ?? 0;
  const items = finding.places.slice(first, first + Listed.Places).map((place) => {
    const { at } = place,
      passage = passages[at],
      isOut = finding.kept && !finding.kept.includes(place);
    return make(
      `li${isOut ? ".out" : ""}`,
      make(
        "a",
        { href: at > 0 && findingAddress(finding, at), "aria-current": at === copy },
        make(
          `span.side${at === original ? ".left" : at === copy ? ".right" : ""}`,
          at === original ? "A" : at === copy && "B",
        ),
        placeLabel(place, passage),
        make(
          "span.figure",
          at > 0 && passage?.similarity !== undefined && percent(passage.similarity),
        ),
      ),
    );
  });
  const more = finding.places.length - first - items.length;
  return make(
    "ol.places",
    { "aria-label": "Copies" },
    items,
    more > 0 && make("li.faint", `and ${grouped(more)} more`),
  );
}

export function placeLabel({ file: { path, role }, line, last }, passage) {
  const { name, within, record, kind, saved } = passage ?? {};
  if (saved) [line, last] = saved.lines;
  const what = name ?? record ?? (within ? `in ${within}` : kind === "file" && "whole file");
  return make(
    "span.place",
    pathLabel(path, `:${line}${last > line ? `–${last}` : ""}`),
    what && make("b", what),
    saved && make("span.tag", saved.cell),
    role && make("span.tag", role),
  );
}

/** The matches of two submissions, some at a time. */
export async function matchViews(finding, passages, from = 1) {
  const to = Math.min(from + 2 * Listed.Matches, finding.places.length), views = [];
  for (let copy = from; copy < to; copy += 2) views.push(await pairView(finding, passages, copy));
  if (finding.places.length === 0) {
    views.push(make("p.note", "These share only short runs of code."));
  }
  if (to >= finding.places.length) return views;
  const more = make("button.fold", {
    onclick: async () => more.replaceWith(...await matchViews(finding, passages, to)),
  }, `⋯ ${counted((finding.places.length - to + 1) / 2, "more match", "more matches")}`);
  return [...views, more];
}

export async function pairView(finding, passages, copy) {
  const { original = finding.between ? copy - 1 : 0, anchors = [], marks = [] } = passages[copy] ??
    {};
  const shown = copy === 0 ? [0] : [original, copy], places = shown.map((at) => finding.places[at]);
  const roles = {
    slip: ["Copied from", "Copied to"],
    unfixed: ["As it is", "With the fix"],
    copy: ["Checked", "Source"],
  }[report.rule] ?? (finding.between || finding.places.length < 3 ? undefined : ["A", "B"]);
  const heads = make(
    "div.heads",
    shown.map((at, side) =>
      make(
        `div.${side === 0 ? "left" : "right"}`,
        roles && make("span.side", roles[side]),
        places[side] && placeLabel(places[side], passages[at]),
      )
    ),
  );
  if (!shown.every((at) => passages[at])) {
    return make(
      "section.pair",
      heads,
      make(
        "p.note",
        "This code was left out to keep the page small. A report on fewer paths holds it.",
      ),
    );
  }
  const sides = await Promise.all(shown.map(async (at, side) => {
    const passage = passages[at];
    const source = passage.source
      ? paintedSource(passage.source)
      : await wholeFile(places[side].file.path);
    return { source, lines: passageLines(passage, source, marks[side]) };
  }));
  const [a, b] = places.map((place) => place?.file.path);
  const files = report.whole.has(a) && report.whole.has(b) &&
    make(
      "a.button.files",
      { href: address({ view: "files", id: finding.id, copy, a, b }) },
      "Whole files",
    );
  return make(
    "section.pair",
    { onpointerover: lightName },
    make("div.tools", renamingLegend(sides), files),
    heads,
    sideBySide(sides, anchors),
  );
}

export function renamingLegend(sides) {
  const [before, after] = sides.map(({ lines }) =>
    new Map(
      lines.flatMap(({ text, marks }) =>
        marks.map(([from, to, mark]) => [mark, text.slice(from, to)])
      ),
    )
  );
  const names = [...before.keys()].filter((mark) => mark >= Mark.FirstName && after.has(mark));
  const entries = (marks) =>
    marks.map((mark) => markElement(mark, `${before.get(mark)} → ${after.get(mark)}`));
  const rest = names.slice(Listed.Renamings);
  return make(
    "div.renaming",
    entries(names.slice(0, Listed.Renamings)),
    rest.length > 0 && fold(`${grouped(rest.length)} more`, () => entries(rest)),
    after && names.length === 0 && !isOfSlips() &&
      make("span.faint", "No name was renamed."),
  );
}

/** Outlines every use of the renamed name under the pointer. */
export function lightName({ target, currentTarget: pair }) {
  const name = target.closest("mark.name")?.dataset.name;
  for (const mark of pair.querySelectorAll(".lit")) mark.classList.remove("lit");
  for (const mark of name ? pair.querySelectorAll(`[data-name="${name}"]`) : []) {
    mark.classList.add("lit");
  }
}
