import { type Finding, indexIn, mendedText, type Report } from "../model.ts";
import { type Sides, sidesOf } from "./sides.ts";
import { type Located, rewritten, type Sources } from "./source.ts";

/** The most passages of a finding to show, lines around each, and characters in each. */
export interface Detail {
  passages: number;
  context: number;
  characters: number;
}

/** A finding's passages, each found and compared at most once. */
export class Shown {
  readonly length: number;
  readonly #finding: Finding;
  readonly #isEdited: boolean;
  readonly #sources: Sources;
  readonly #located: Located[] = [];
  readonly #sides: Sides[] = [];

  constructor(finding: Finding, { isEdited }: Report, sources: Sources) {
    this.#finding = finding;
    this.#sources = sources;
    // A passage by itself is shown beside its fix.
    const { passages: { length }, replacement } = finding;
    this.length = length === 1 && replacement !== undefined ? 2 : length;
    this.#isEdited = isEdited || this.length > length;
  }

  /** The shortest thing that names it: its function, or a slip's two words. */
  get label(): string | undefined {
    const { at, passages: [first, copy], replacement, between } = this.#finding;
    if (between !== undefined) return undefined;
    if (replacement === undefined || copy === undefined) return first.name ?? this.#within(0);
    return `${copy.text.slice(indexIn(copy, at.start), indexIn(copy, at.end))} → ${replacement}`;
  }

  located(at: number): Located {
    const passage = this.#finding.passages[at];
    return this.#located[at] ??= passage === undefined
      ? rewritten(this.located(0), mendedText(this.#finding))
      : this.#sources.locate(passage);
  }

  /** Its passages as the page reads them, with null for one whose code is left out. */
  at(detail: Detail, whole: ReadonlySet<string>): (object | null)[] {
    const { passages } = this.#finding, wanted = new Set<number>();
    for (let at = 0; at < Math.min(this.length, detail.passages); at++) {
      const original = passages[at]?.original ?? 0;
      const isShort = (at: number): boolean =>
        (passages[at]?.text.length ?? 0) <= detail.characters;
      if (isShort(at) && isShort(original)) wanted.add(at).add(original);
    }
    return Array.from(
      { length: Math.max(-1, ...wanted) + 1 },
      (_, at) => wanted.has(at) ? this.#passage(at, detail.context, whole) : null,
    );
  }

  /** Only a passage with a `kind` knows what it lies in. */
  #within(at: number): string | undefined {
    const { passage: { kind, within }, source, from, to } = this.located(at);
    return kind === undefined ? source.nameAround(from, to) : within;
  }

  #passage(at: number, context: number, whole: ReadonlySet<string>): object {
    const { passage, source, isInFile } = this.located(at), { origin } = source;
    const { path, start, end, text, name, record, kind, similarity, original = 0 } = passage;
    const { at: spot, passages, replacement } = this.#finding;
    const slip = replacement === undefined || at >= passages.length
      ? undefined
      : indexIn(passage, spot.start);
    return {
      name,
      within: this.#within(at),
      record,
      saved: passage.saved,
      kind,
      similarity,
      line: start.line,
      indent: start.column - (start.line === origin.line ? origin.column : 1),
      length: text.length,
      source: isInFile && whole.has(path)
        ? undefined
        : source.painted(start.line - context, end.line + context),
      ...original !== at && {
        original,
        ...this.#sides[at] ??= sidesOf(
          [this.located(original), this.located(at)],
          this.#isEdited,
          slip,
        ),
      },
    };
  }
}
