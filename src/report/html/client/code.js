/** Draws lines of code, with their colours and marks. */

import { hueOf, make } from "./dom.js";
import { Colour, Mark } from "./format.js";

export const COLOUR_CLASSES = ["", "", "keyword", "string", "number", "comment"];

/** The lines of a painted text, by their numbers from `first` to `last`. */
export function paintedSource({ line, text }) {
  const lines = text.split("\n");
  return { first: line, last: line + lines.length - 1, at: (number) => lines[number - line] };
}

/** A painted line's text, and its runs of one colour as `[start, class]`. */
export function readLine(painted) {
  const runs = [];
  let text = "", colour = Colour.Plain;
  // deno-lint-ignore no-control-regex
  for (const [at, piece] of painted.split(/([\x01-\x05])/).entries()) {
    if (at % 2 === 1) {
      colour = piece.charCodeAt(0);
      continue;
    }
    runs.push([text.length, COLOUR_CLASSES[colour]]);
    for (
      const { 0: name, index } of colour === Colour.Plain
        ? piece.matchAll(/[\p{L}_$][\p{L}\d_$]*/gu)
        : []
    ) {
      const kind = /^\p{Lu}/u.test(name) ? "type" : piece[index + name.length] === "(" && "call";
      if (kind) runs.push([text.length + index, kind], [text.length + index + name.length, ""]);
    }
    text += piece;
  }
  return { text, runs };
}

/**
 * A passage's lines, each with its number, its `marks` as `[from, to, mark]`, and the columns that
 * lie `inside` the passage.
 */
export function passageLines({ line: first, indent, length }, source, steps = []) {
  const marks = [], lines = [];
  for (let step = 0, at = 0; step < steps.length; step += 3) {
    marks.push([at += steps[step], at += steps[step + 1], steps[step + 2]]);
  }
  for (let number = first, start = -indent, next = 0; number <= source.last; number++) {
    const line = readLine(source.at(number)), end = start + line.text.length, own = [];
    while (marks[next]?.[1] <= start) next++;
    for (let at = next; marks[at]?.[0] < end; at++) {
      own.push([
        Math.max(line.text.search(/\S|$/), marks[at][0] - start),
        Math.min(end, marks[at][1]) - start,
        marks[at][2],
      ]);
    }
    lines.push({ ...line, number, marks: own, inside: [-start, length - start] });
    if ((start = end + 1) >= length) break;
  }
  return lines;
}

/** The pieces of a line, without its first `margin` blanks. */
export function lineContent({ text, runs, marks = [], inside = [0, Infinity] }, margin = 0) {
  const first = Math.min(margin, text.search(/\S|$/));
  const edges = [
    ...runs.map(([start]) => start),
    ...marks.flatMap(([from, to]) => [from, to]),
    ...inside,
  ];
  const cuts = [...new Set([first, ...edges, text.length])]
    .filter((cut) => cut >= first && cut <= text.length).sort((a, b) => a - b);
  const pieces = [];
  for (let at = 0, run = 0, next = 0, open; at < cuts.length - 1; at++) {
    const from = cuts[at], part = text.slice(from, cuts[at + 1]);
    while (runs[run + 1]?.[0] <= from) run++;
    for (; marks[next]?.[1] <= from; next++) open = undefined;
    const kind = from < inside[0] || from >= inside[1] ? "outside" : runs[run][1];
    const piece = kind ? make(`span.${kind}`, part) : make("span", part);
    if (!(marks[next]?.[0] <= from)) pieces.push(piece);
    else {
      if (open === undefined) pieces.push(open = markElement(marks[next][2]));
      open.append(piece);
    }
  }
  return pieces;
}

export function markElement(mark, ...children) {
  if (mark < Mark.FirstName) {
    return make(mark === Mark.Edit ? "mark.edit" : "mark.slip", children);
  }
  return make(
    "mark.name",
    { "data-name": mark, style: { "--hue": hueOf(mark - Mark.FirstName) } },
    children,
  );
}
