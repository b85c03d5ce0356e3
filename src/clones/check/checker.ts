import { checkWhole } from "../../errors.ts";
import { resolveCopyOptions } from "../../findings/copy_options.ts";
import { type Reads, withLanguages } from "../../sources/baseline_languages.ts";
import { reportableRanges } from "../../findings/noise.ts";
import { marksOf, withPassages } from "../../findings/passages.ts";
import type { TextIndex } from "../../pbwt/text_index.ts";
import { type Pattern, patternOf } from "../../pbwt/values.ts";
import type { LiveSegment } from "../../segment/live_segment.ts";
import { Matcher } from "../../segment/matcher.ts";
import { comparePlaces, type Place, type Rows } from "../../segment/places.ts";
import { type Seams, seamsOf, type Segments } from "../../segment/seams.ts";
import { countIn } from "../../succinct/arrays.ts";
import type { Alphabet, Document } from "../../tokens/alphabet.ts";
import { Encoder } from "../../tokens/encoder.ts";
import { fingerprintOf } from "../../tokens/fingerprint.ts";
import { FragmentCutter, isolate } from "../../tokens/fragment.ts";
import { Interner } from "../../tokens/interner.ts";
import type { CheckedFile, CheckOptions, Copy } from "./check_report.ts";
import { FirstPlaces } from "./first_places.ts";
import { countLeftOut } from "./left_out.ts";
import { copiedStretches } from "./stretches.ts";

const DEFAULT_MAX_SOURCES = 10;

/** Finds the stretches of files that some segments hold. The cost follows the files. */
export class Checker {
  readonly #segments: readonly LiveSegment[];
  /** The rows of the documents that are not to be read, in order. */
  readonly #unread: Map<LiveSegment, Int32Array>;
  readonly #seams: Seams | undefined;
  readonly #reads: Reads["reads"];
  readonly #alphabet: Alphabet;
  readonly #encoder: Encoder;
  readonly #firstPlaces: FirstPlaces;
  readonly #options: Required<CheckOptions>;

  constructor(stored: Segments, options: CheckOptions & Reads) {
    const { segments, alphabet } = stored, { maxSources = DEFAULT_MAX_SOURCES } = options;
    this.#seams = seamsOf(stored);
    this.#segments = segments;
    this.#unread = new Map(segments.map((live) => [live, unreadIn(live, options)]));
    this.#reads = options.reads;
    this.#alphabet = alphabet;
    this.#encoder = new Encoder(alphabet);
    this.#firstPlaces = new FirstPlaces(segments);
    this.#options = {
      ...resolveCopyOptions(options),
      maxSources: checkWhole("The most sources", maxSources, 0),
    };
  }

  /** Checks the documents of one file against everything but the stored file of the same path. */
  check(path: string, documents: Iterable<Document>): CheckedFile {
    const file: CheckedFile = { path, tokens: 0, copiedTokens: 0, copies: [] };
    let others: OtherFiles[] = [], family = "", longest = 0;
    for (const document of documents) {
      if (family !== document.dialect.family) {
        family = document.dialect.family;
        others = this.#segments.filter(({ segment }) => segment.family === family)
          .map((live) => new OtherFiles(live, path, this.#unread.get(live)!));
      }
      file.tokens += document.tokens.length;
      longest = Math.max(longest, document.tokens.length);
      let covered = 0;
      const { copies, leftOut } = this.#copiesIn(document, others);
      for (const copy of copies) {
        file.copies.push(copy);
        file.copiedTokens += copy.offset + copy.tokens - Math.max(covered, copy.offset);
        covered = copy.offset + copy.tokens;
      }
      if (leftOut > 0) file.leftOutTokens = (file.leftOutTokens ?? 0) + leftOut;
    }
    if (longest < this.#options.minTokens) file.tooShort = true;
    return file;
  }

  #copiesIn(document: Document, others: OtherFiles[]): { copies: Copy[]; leftOut: number } {
    const { minTokens } = this.#options, { length } = document.tokens;
    if (length < minTokens) return { copies: [], leftOut: 0 };
    const ranges = reportableRanges(
      document,
      this.#encoder.encode(document, new Interner()),
      this.#options,
    );
    for (const other of others) other.prepare(document, this.#encoder);
    const reach = (from: number, to: number): number => {
      const start = others.reduce(
        (best, other) => best > from ? Math.min(best, other.search(from, to).from) : best,
        to,
      );
      return this.#overSeams(document, [from, to], start);
    };
    const reported = ranges.flatMap((range) => copiedStretches(range, minTokens, reach));
    return {
      copies: [...this.#describe(document, reported, others)],
      leftOut: countLeftOut({ length, ranges, reported }, minTokens, reach),
    };
  }

  /** Where an end of `[from, to)` that occurs starts, given that it is `start` within the pieces. */
  #overSeams(document: Document, [from, to]: [number, number], start: number): number {
    // A seam costs all of the tokens that it is asked about, so they are doubled until one fails.
    for (let tried = start; this.#seams !== undefined && tried === start && start > from;) {
      tried = Math.max(from, 2 * start - to - 1);
      const end = isolate({ text: document.text, tokens: document.tokens, from: tried, to });
      start = Math.min(start, to - this.#seams.longestEnd(end, document.path));
    }
    return start;
  }

  *#describe(
    document: Document,
    stretches: [number, number][],
    others: OtherFiles[],
  ): Generator<Copy> {
    const alphabet = this.#alphabet, { maxSources } = this.#options;
    const cutter = new FragmentCutter(document, alphabet);
    for (const [from, to] of stretches) {
      const found = others.map((other) => ({ other, ...other.search(from, to) }))
        .filter((rows) => rows.from === from);
      const run = { text: document.text, tokens: document.tokens, from, to };
      const stretch = isolate(run), matcher = new Matcher(stretch, alphabet);
      const crossing = [...this.#seams?.places(stretch, document.path) ?? []];
      const own = found.reduce((sum, { other, lo, hi }) => sum + other.countOwn(lo, hi), 0);
      const places = this.#firstPlaces.of(found, maxSources && maxSources + own)
        .filter((place) =>
          place.path !== document.path && (this.#reads?.(languageOf(place)) ?? true)
        ).concat(crossing).sort(comparePlaces).slice(
          0,
          maxSources,
        );
      const copy = {
        ...cutter.cut(from, to),
        fingerprint: fingerprintOf(run, alphabet),
        total: found.reduce((sum, { other, lo, hi }) => sum + other.count(lo, hi), crossing.length),
        sources: places.map((place) => matcher.matchAt(place)),
      };
      const marks = marksOf(run, alphabet),
        languages = { own: [document.dialect.name], sources: places.map(languageOf) };
      withLanguages(copy, () => languages);
      yield withPassages(copy, () => [{ marks, places: [copy] }]);
    }
  }
}

function languageOf({ segment, document }: Pick<Place, "segment" | "document">): string {
  return segment.dialectOf(document).name;
}

function unreadIn(live: LiveSegment, { reads }: Reads): Int32Array {
  const { segment } = live, mayHave = reads && !segment.dialects.every(({ name }) => reads(name));
  const documents = mayHave ? [...live.documents()] : [];
  return segment.rowsOf(documents.filter((document) => !reads!(languageOf({ segment, document }))));
}

/** A segment without one file, and a document to search it for. */
class OtherFiles {
  readonly #live: LiveSegment;
  readonly #index: TextIndex;
  /** The rows of that file and of any others that are left out, as lists in order. */
  readonly #leftOut: Int32Array[];
  #pattern: Pattern | undefined;

  constructor(live: LiveSegment, path: string, unread: Int32Array) {
    this.#live = live;
    this.#index = live.segment.index;
    const own = live.segment.rowsOf(live.find(path));
    this.#leftOut = unread.length === 0
      ? [own]
      : [own.filter((row) => countIn(unread, row, row + 1) === 0), unread];
  }

  prepare(document: Document, encoder: Encoder): void {
    this.#pattern = patternOf(encoder.encode(document, this.#live.segment.vocabulary));
  }

  /** The longest end of the document's tokens `[from, to)` that occurs in another file. */
  search(from: number, to: number): Rows & { from: number } {
    return { live: this.#live, ...this.#index.search(this.#pattern!, from, to, this.#occurs) };
  }

  count(lo: number, hi: number): number {
    return this.#live.count(lo, hi) - this.countOwn(lo, hi);
  }

  /** How many of the rows belong to the files that are left out. */
  countOwn(lo: number, hi: number): number {
    let count = 0;
    for (const rows of this.#leftOut) count += countIn(rows, lo, hi);
    return count;
  }

  readonly #occurs = (lo: number, hi: number): boolean => this.count(lo, hi) > 0;
}
