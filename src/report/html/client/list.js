/** The list of findings. Only the entries in view exist, so its length costs nothing. */

import { findingAddress, isOfSlips, report, scoreFigure } from "./data.js";
import { baseName, counted, grouped, make } from "./dom.js";

export const ENTRY_PIXELS = 52;

export class FindingList {
  #findings;
  #current = -1;
  #entries;

  constructor(findings) {
    this.#findings = findings;
    this.#entries = make("ol", { style: { height: `${findings.length * ENTRY_PIXELS}px` } });
    this.element = make(
      "aside",
      { "aria-label": "Findings", onscroll: () => this.#draw() },
      this.#entries,
    );
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /** Marks an entry, and scrolls to it if it is out of view. */
  select(index) {
    const { element } = this, top = index * ENTRY_PIXELS;
    this.#current = index;
    if (index >= 0) {
      element.scrollTop = Math.min(
        top,
        Math.max(element.scrollTop, top + ENTRY_PIXELS - element.clientHeight),
      );
    }
    this.#draw();
  }

  #draw() {
    const { scrollTop, clientHeight } = this.element,
      focused = document.activeElement.dataset.index;
    const first = Math.max(0, Math.floor(scrollTop / ENTRY_PIXELS) - 5);
    const shown = this.#findings.slice(first, first + clientHeight / ENTRY_PIXELS + 12);
    this.#entries.style.paddingTop = `${first * ENTRY_PIXELS}px`;
    this.#entries.replaceChildren(...shown.map((finding, at) => this.#entry(finding, first + at)));
    this.#entries.querySelector(`[data-index="${focused}"]`)?.focus({ preventScroll: true });
  }

  #entry(finding, index) {
    const { id, title, name, line, tokens, total, score, role, kept, between } = finding;
    const places = isOfSlips() ? kept.slice(-1) : kept.slice(0, 20);
    const names = [...new Set(places.map(({ file }) => baseName(file.path)))].join(", ");
    const [label, remark] = between
      ? [title, counted(kept.length / 2, "match", "matches")]
      : isOfSlips()
      ? name ? [name, `${names}:${line}`] : [`${names}:${line}`, title]
      : [
        name ?? names,
        `${grouped(total + 1)} × ${counted(tokens, "token")}${name ? ` · ${names}` : ""}`,
      ];
    return make(
      "li",
      { style: { height: `${ENTRY_PIXELS}px` } },
      make(
        `a${report.done.has(id) ? ".done" : ""}`,
        {
          href: findingAddress(finding),
          title,
          "data-index": index,
          "aria-current": index === this.#current,
        },
        make("b", label),
        make("span.figure", score !== undefined && scoreFigure(score)),
        make("span.faint", remark),
        make("span.faint", role),
      ),
    );
  }
}
