/** Two whole files, with a ribbon between each two parts that they share. */

import { lineContent, readLine } from "./code.js";
import { findingAddress, report, route, wholeFile } from "./data.js";
import { counted, hueOf, make, pathLabel, percent } from "./dom.js";

export const Pane = { LinePixels: 18, LinesAChunk: 100, RibbonPixels: 56, LeadLines: 3 };

/** The pairs of places that join two files, in the order of the first. */
export function sharedParts(findings, paths) {
  return findings.flatMap((finding) => {
    const [ours, theirs] = paths.map((path) =>
      finding.places.filter(({ file }) => file.path === path)
    );
    if (ours.length === 0 || theirs.length === 0) return [];
    const pairs = finding.between
      ? ours.map((place) => [place, finding.places[place.at ^ 1]]).filter(([, other]) =>
        theirs.includes(other)
      )
      : paths[0] === paths[1]
      ? ours.slice(1).map((place) => [ours[0], place])
      : Array.from(
        { length: Math.max(ours.length, theirs.length) },
        (_, at) => [ours[at] ?? ours[0], theirs[at] ?? theirs[0]],
      );
    return pairs.map((places) => ({ finding, places }));
  }).sort((a, b) => a.places[0].line - b.places[0].line);
}

export class FilePair {
  #parts;
  #panes;
  #current = 0;
  #ribbons = make("svg.ribbons", { width: Pane.RibbonPixels });
  #status = make("span", { role: "status" });

  static async open(findings) {
    const { a, b } = route(), paths = [a, b];
    if (!paths.every((path) => report.whole.has(path))) return undefined;
    return new FilePair(
      paths,
      await Promise.all(paths.map(wholeFile)),
      sharedParts(findings, paths),
    );
  }

  constructor(paths, sources, parts) {
    const { id, copy } = route();
    const isAsked = ({ finding, places }) =>
      finding.id === id && places.some(({ at }) => at === Number(copy));
    this.#parts = parts;
    const owners = sources.map((_, side) => this.#owners(side));
    this.#panes = sources.map((source, side) => this.#pane(source, owners[side]));
    const button = (label, step) =>
      make("button.button", { onclick: () => this.step(step) }, label);
    const head = (side) =>
      make(
        "div.head",
        pathLabel(paths[side]),
        make("span.faint", `${percent(owners[side].size / sources[side].last)} of its lines`),
      );
    this.element = make(
      "div.file-pair",
      make("div.tools", button("← Previous", -1), button("Next →", 1), this.#status),
      head(0),
      this.#panes[0],
      this.#ribbons,
      head(1),
      this.#panes[1],
    );
    this.#current = Math.max(0, parts.findIndex(isAsked));
  }

  /** Brings the next or the previous part into view on both sides. */
  step(by) {
    if (this.#parts.length === 0) {
      return this.#status.replaceChildren("No finding joins these files.");
    }
    this.#show((this.#current + by + this.#parts.length) % this.#parts.length);
  }

  #show(index) {
    const { finding, places } = this.#parts[this.#current = index];
    places.forEach(({ line }, side) => this.#scroll(side, line));
    this.#status.replaceChildren(
      `${index + 1} of ${counted(this.#parts.length, "shared part")}: `,
      make(
        "a",
        { href: findingAddress(finding, Math.max(...places.map(({ at }) => at))) },
        finding.title,
      ),
    );
    this.#drawRibbons();
  }

  /** While the reader scrolls one side through the current part, the other keeps up. */
  #follow(side) {
    const pane = this.#panes[side], places = this.#parts[this.#current]?.places;
    const leader = this.#panes.find((each) => each.matches(":hover")) ?? document.activeElement;
    if (places && pane === leader) {
      const ours = places[side], theirs = places[1 - side];
      const line = pane.scrollTop / Pane.LinePixels + 1 + Pane.LeadLines;
      const share = (line - ours.line) / (ours.last + 1 - ours.line);
      if (share > 0 && share <= 1) {
        this.#scroll(1 - side, theirs.line + share * (theirs.last + 1 - theirs.line));
      }
    }
    this.#drawRibbons();
  }

  #scroll(side, line) {
    this.#panes[side].scrollTop = (line - 1 - Pane.LeadLines) * Pane.LinePixels;
  }

  /** For each line of a side that lies in parts, the shortest of them. */
  #owners(side) {
    const owners = new Map(), lengthOf = ([, { places }]) => places[side].last - places[side].line;
    const longestFirst = [...this.#parts.entries()].sort((a, b) => lengthOf(b) - lengthOf(a));
    for (const [index, { places }] of longestFirst) {
      for (let line = places[side].line; line <= places[side].last; line++) owners.set(line, index);
    }
    return owners;
  }

  #pane(source, owners) {
    const lines = Array.from({ length: source.last }, (_, at) => readLine(source.at(at + 1)));
    const longest = lines.reduce(
      (most, { text }) => Math.max(most, text.replaceAll("\t", "    ").length),
      0,
    );
    const chunks = Map.groupBy(lines.keys(), (at) => Math.floor(at / Pane.LinesAChunk)).values();
    const lineElement = (at) => {
      const part = owners.get(at + 1), style = part !== undefined && { "--hue": hueOf(part) };
      return make(
        "div",
        { "data-line": at + 1, "data-part": part, style },
        make("code", lineContent(lines[at])),
      );
    };
    return make(
      "div.pane",
      {
        tabindex: 0,
        style: { "--line": `${Pane.LinePixels}px`, "--columns": longest },
        onscroll: ({ target }) => this.#follow(this.#panes.indexOf(target)),
        onclick: ({ target }) => {
          const part = target.closest("[data-part]")?.dataset.part;
          if (part !== undefined && getSelection().isCollapsed) this.#show(Number(part));
        },
      },
      Array.from(chunks, (chunk) =>
        make(
          "div.chunk",
          { style: { height: `${chunk.length * Pane.LinePixels}px` } },
          chunk.map(lineElement),
        )),
    );
  }

  #drawRibbons() {
    const width = Pane.RibbonPixels,
      half = width / 2,
      scrolled = this.#panes.map(({ scrollTop }) => scrollTop);
    this.#ribbons.replaceChildren(...this.#parts.flatMap(({ places }, index) => {
      const [[a, b], [c, d]] = places.map(({ line, last }, side) =>
        [line - 1, last].map((edge) => edge * Pane.LinePixels - scrolled[side])
      );
      if (!(a < innerHeight && b > 0) && !(c < innerHeight && d > 0)) return [];
      return make(`path${index === this.#current ? ".current" : ""}`, {
        d: `M0 ${a}C${half} ${a} ${half} ${c} ${width} ${c}V${d}C${half} ${d} ${half} ${b} 0 ${b}Z`,
        style: { "--hue": hueOf(index) },
        onclick: () => this.#show(index),
      });
    }));
  }
}
