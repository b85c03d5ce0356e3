/** Two passages side by side, with folds for their context and for long runs with no edit. */

import { lineContent, readLine } from "./code.js";
import { counted, make } from "./dom.js";
import { Mark } from "./format.js";

export const Rows = {
  Context: 2,
  Unfolded: 20,
  Unbroken: 80,
  AroundAnEdit: 4,
  LeastFold: 12,
  AtOnce: 500,
};

/**
 * Pairs the lines of two sides. From each anchor, both sides run on to their own next one, so code
 * that was moved stands beside its partner, and its row says so.
 */
export function facingRows([left, right], anchors) {
  const rightStarts = anchors.map(([, line]) => line).sort((a, b) => a - b);
  const rightEnds = new Map(rightStarts.map((line, at) => [line, rightStarts[at + 1]]));
  const rows = [];
  let expected = 0;
  for (const [at, [from, start]] of [[0, 0], ...anchors].entries()) {
    const ours = left.slice(from, anchors[at]?.[0]);
    const theirs = right.slice(start, at === 0 ? rightStarts[0] : rightEnds.get(start));
    for (let line = 0; line < Math.max(ours.length, theirs.length); line++) {
      rows.push({
        lines: [ours[line], theirs[line]],
        isMoved: line === 0 && theirs.length > 0 && start !== expected,
      });
    }
    if (theirs.length > 0) expected = start + theirs.length;
  }
  return rows;
}

/** Each side has its `source` and its `lines`. */
export function sideBySide(sides, anchors) {
  const around = (side, step, distance) => {
    const number = side.lines.at(step < 0 ? 0 : -1).number + step * distance,
      painted = side.source.at(number);
    return painted === undefined ? undefined : { ...readLine(painted), number, isContext: true };
  };
  const margins = sides.map((side) => {
    const near = [-1, 1].flatMap((step) =>
      Array.from({ length: Rows.Context }, (_, at) => around(side, step, at + 1))
    );
    return [...side.lines, ...near].map((line) => line?.text.search(/\S/)).filter((indent) =>
      indent >= 0
    )
      .reduce((least, indent) => Math.min(least, indent), Infinity);
  });
  const draw = (row) => rowElement(row, margins);
  // The context in the direction `step`, from some distance on, and a button if there is more.
  const context = (step, distance, count) => {
    const rows = Array.from(
      { length: count + 1 },
      (_, at) => ({ lines: sides.map((side) => around(side, step, distance + at)) }),
    )
      .filter(({ lines }) => lines.some(Boolean));
    const drawn = rows.slice(0, count).map(draw);
    if (rows.length > count) {
      drawn.push(
        fold(
          step < 0 ? "↑ More above" : "↓ More below",
          () => context(step, distance + count, Rows.Unfolded),
        ),
      );
    }
    return step < 0 ? drawn.reverse() : drawn;
  };
  const rows = facingRows(sides.map(({ lines }) => lines).concat([[]]), anchors);
  return make(
    `div.code${sides.length === 1 ? ".alone" : ""}`,
    context(-1, 1, Rows.Context),
    inRuns(folded(rows, draw)),
    context(1, 1, Rows.Context),
  );
}

export function folded(rows, draw) {
  const isShown = rows.map((_, at) =>
    rows.length <= Rows.Unbroken || at < Rows.Unbroken / 2 ||
    at >= rows.length - Rows.AroundAnEdit
  );
  rows.forEach(({ lines }, at) => {
    if (lines.some(isEdited)) {
      isShown.fill(true, Math.max(0, at - Rows.AroundAnEdit), at + Rows.AroundAnEdit + 1);
    }
  });
  const drawn = [];
  for (let at = 0; at < rows.length;) {
    if (drawn.length >= Rows.AtOnce) {
      return [
        ...drawn,
        fold(
          `⋯ ${counted(rows.length - at, "more line")}`,
          () => inRuns(folded(rows.slice(at), draw)),
        ),
      ];
    }
    const hidden = rows.slice(at, isShown.indexOf(true, at));
    if (hidden.length < Rows.LeastFold) drawn.push(draw(rows[at++]));
    else {
      drawn.push(
        fold(`⋯ ${counted(hidden.length, "line")} with no edit`, () => inRuns(hidden.map(draw))),
      );
      at += hidden.length;
    }
  }
  return drawn;
}

/** Wraps each run of rows that differ, which a narrow screen shows one side after the other. */
export function inRuns(elements) {
  const wrapped = [];
  for (const element of elements) {
    if (!element.matches(".row:not(.same)")) wrapped.push(element);
    else if (wrapped.at(-1)?.matches(".run")) wrapped.at(-1).append(element);
    else wrapped.push(make("div.run", element));
  }
  return wrapped;
}

export function fold(label, unfold) {
  const onclick = ({ target }) => {
    const rows = make("div", unfold()), hadFocus = document.activeElement === target;
    target.replaceWith(rows);
    if (hadFocus) rows.querySelector("button")?.focus();
  };
  return make("button.fold", { onclick }, label);
}

export function isEdited(line) {
  return line?.marks?.some(([, , mark]) => mark < Mark.FirstName);
}

export function rowElement({ lines, isMoved }, margins) {
  const [left, right] = lines, isSame = left?.text.trim() === right?.text.trim();
  return make(
    `div.row${isMoved ? ".moved" : ""}${isSame ? ".same" : ""}`,
    margins.map((margin, which) => {
      const line = lines[which], side = which === 0 ? "left" : "right";
      if (line === undefined) return make(`div.${side}.blank`);
      const [first] = line.marks ?? [];
      // A line that is all new needs no mark beside its own colour.
      const isAllNew = first?.[2] === Mark.Edit &&
        /^[\s;,]*$/.test(line.text.slice(0, first[0]) + line.text.slice(first[1]));
      const state = line.isContext
        ? ".context"
        : line.marks.some(([, , mark]) => mark === Mark.Edit)
        ? ".edited"
        : "";
      // What wraps is indented further than the line's start.
      const indent =
        line.text.slice(margin, line.text.search(/\S|$/)).replaceAll("\t", "    ").length;
      return make(
        `div.${side}${state}`,
        {
          "data-line": line.number,
          style: { "--hang": `min(${indent + 2}ch, max(14ch, 15vw))` },
        },
        make("code", lineContent(isAllNew ? { ...line, marks: [] } : line, margin)),
      );
    }),
  );
}
