/**
 * The page's data: an index of all findings, and blocks of code that are unpacked when first shown.
 * Some bytes are kept for each finding. What is left goes to whole files, further copies and
 * context, for the best findings first.
 *
 * @module
 */

import { rolesAmong } from "../../findings/roles.ts";
import { zlib } from "../../format/compression.ts";
import { inText } from "../../tokens/fragment.ts";
import { toBytes } from "../../utf8.ts";
import { safeJson } from "../json.ts";
import { type Finding, type Location, type Report, uniqueNames } from "../model.ts";
import { cellText } from "../text.ts";
import { FINDINGS_A_BLOCK } from "./client/format.js";
import { type Detail, Shown } from "./shown.ts";
import { type Files, Sources } from "./source.ts";

/** The most bytes for up to 10,000 findings. A page of more grows in step. */
const [MOST_BYTES, FINDINGS_AT_MOST_BYTES] = [14_500_000, 10_000];
/** About what a finding's passages take when packed: some bytes, and more for each token. */
const [BYTES_A_FINDING, BYTES_A_TOKEN] = [650, 4];
/** Whole files leave this much more for each later finding. */
const RESERVE_A_FINDING = 150;
/** What the index takes at most. */
const Indexed = { Finding: 40, Place: 10, File: 25 } as const;
/** A small page stays plain JSON, which opens at once and can be searched. */
const PLAIN_BYTES = 200_000;

/** How much of each finding a block holds. It takes the first that fits. */
const DETAILS: Detail[] = [
  { passages: 200, context: 25, characters: Infinity },
  { passages: 200, context: 8, characters: Infinity },
  { passages: 24, context: 2, characters: Infinity },
  { passages: 4, context: 2, characters: Infinity },
  { passages: 2, context: 2, characters: 20_000 },
  { passages: 2, context: 0, characters: 3000 },
  { passages: 0, context: 0, characters: 0 },
];

export class Packer {
  readonly #report: Report;
  readonly #sources: Sources;
  readonly #paths = new Map<string, number>();
  /** The paths of the files that the page holds whole, in the order of their blocks. */
  readonly #whole = new Set<string>();
  readonly #index: object[] = [];
  readonly #unique = uniqueNames();
  /** The bytes kept for each finding, and those that nothing has a claim to. */
  readonly #claims: number[];
  #spare: number;
  #plain = 0;
  #detail = 0;

  constructor(report: Report, files: Files) {
    this.#report = report;
    this.#sources = new Sources(files);
    for (const { path } of report.files) this.#idOf(path);
    const { length } = report.sizes;
    const room = MOST_BYTES * Math.max(1, length / FINDINGS_AT_MOST_BYTES) -
      length * Indexed.Finding - report.files.length * Indexed.File;
    const wishes = report.sizes.map((tokens) => BYTES_A_FINDING + tokens * BYTES_A_TOKEN);
    const share = Math.min(1, 0.8 * room / (sum(wishes) || 1));
    this.#claims = wishes.map((wish) => wish * share);
    this.#spare = room - sum(this.#claims);
  }

  /** Script elements that hold data, and run nothing. */
  *elements(): Generator<string> {
    let batch: Finding[] = [];
    for (const finding of this.#report.findings) {
      if (batch.push(inScripts(finding)) < FINDINGS_A_BLOCK) continue;
      yield* this.#block(batch);
      batch = [];
    }
    if (batch.length > 0) yield* this.#block(batch);
    const { rule, files, cohort } = this.#report, paths = [...this.#paths.keys()];
    const roleOf = rolesAmong(paths), figures = new Map(files.map((file) => [file.path, file]));
    yield this.#element("index", {
      rule,
      cohort,
      files: paths.map((path) => ({
        path,
        ...figures.get(path),
        role: cohort ? undefined : roleOf(path),
      })),
      whole: [...this.#whole],
      findings: this.#index,
    });
  }

  *#block(findings: Finding[]): Generator<string> {
    const first = this.#index.length;
    const claim = sum(this.#claims.slice(first, first + findings.length));
    const shown = findings.map((finding) => new Shown(finding, this.#report, this.#sources));
    for (const [at, finding] of findings.entries()) this.#list(finding, shown[at].label);
    for (const each of shown) yield* this.#wholeFiles(each);
    // Blocks are much like their neighbours, so it tries for just one step more than the last.
    for (this.#detail = Math.max(0, this.#detail - 1);; this.#detail++) {
      const detail = DETAILS[this.#detail];
      const element = this.#element("findings", shown.map((each) => each.at(detail, this.#whole)));
      const allowed = claim +
        this.#spare * this.#shareOfSpare(first + findings.length);
      if (element.length > allowed && detail.passages > 0) continue;
      this.#spare += claim - element.length;
      return yield element;
    }
  }

  /** A block may take a few times its share, since the earlier findings matter more. */
  #shareOfSpare(done: number): number {
    return Math.min(1, 4 * FINDINGS_A_BLOCK / (this.#claims.length - done + 1));
  }

  *#wholeFiles(shown: Shown): Generator<string> {
    const floor = (this.#claims.length - this.#index.length + FINDINGS_A_BLOCK) * RESERVE_A_FINDING;
    for (let at = 0; at < Math.min(shown.length, DETAILS[0].passages); at++) {
      if (this.#spare < floor) return;
      const { passage: { path }, source, isInFile } = shown.located(at);
      if (!isInFile || this.#whole.has(path) || source.text.length / 2 > this.#spare) continue;
      const element = this.#element("file", source.painted());
      this.#whole.add(path);
      this.#spare -= element.length;
      yield element;
    }
  }

  #list(finding: Finding, name: string | undefined): void {
    const { fingerprint, title, message, at, passages, total, score, role, between, replacement } =
      finding;
    const known = this.#paths.size;
    this.#index.push({
      id: this.#unique(fingerprint),
      title: title((text) => text),
      name,
      line: replacement === undefined ? undefined : at.start.line,
      tokens: this.#report.sizes[this.#index.length],
      total,
      score,
      role,
      between,
      remark: between && `${message((text) => text)}.`,
      places: passages.map((
        { path, start, end },
      ) => [this.#idOf(path), start.line, end.line - start.line]),
    });
    this.#spare -= passages.length * Indexed.Place + (this.#paths.size - known) * Indexed.File;
  }

  #idOf(path: string): number {
    return this.#paths.get(path) ?? this.#paths.set(path, this.#paths.size).size - 1;
  }

  /** Its JSON can neither end the element nor open a comment. */
  #element(name: string, value: unknown): string {
    const json = safeJson(value).replaceAll("<", "\\u003c");
    const isPlain = (this.#plain += json.length) < PLAIN_BYTES;
    const content = isPlain ? json : zlib().gzipSync(toBytes(json)).toString("base64");
    return `<script type="application/${
      isPlain ? "json" : "gzip"
    }" data-holds="${name}">${content}</script>\n`;
  }
}

/** The page shows a notebook as its script, and so counts lines in that. */
function inScripts(finding: Finding): Finding {
  const moved = <T extends Location>(place: T): T => {
    const { start, end } = place;
    if (start.script === undefined) return place;
    const saved = { lines: [start.line, end.line], cell: cellText(start) };
    return { ...place, start: start.script, end: inText(end), saved };
  };
  return { ...finding, at: moved(finding.at), passages: finding.passages.map(moved) };
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
