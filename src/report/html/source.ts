/** The texts that passages lie in, with their colours and their outlines. */

import type { Block, Language } from "../../languages/engine/language.ts";
import { lex } from "../../languages/engine/tokenize.ts";
import { partsOf } from "../../languages/registry.ts";
import { Kind, type TokenList } from "../../languages/token_list.ts";
import { spellingOf } from "../../similar/excerpt.ts";
import { type Sketch, sketchOf, withTree } from "../../similar/sketch/sketch.ts";
import { Part, ROOT } from "../../similar/sketch/tree.ts";
import { firstWhere } from "../../succinct/arrays.ts";
import type { Position } from "../../tokens/fragment.ts";
import { columnsOf, LINE_FEED, toBytes, toText } from "../../utf8.ts";
import type { Passage } from "../model.ts";
import { Colour } from "./client/format.js";

/** How the page gets at the files around the findings. */
export interface Files {
  /** The texts that a path may stand for. The first that holds the findings' code is used. */
  versions(path: string): Iterable<Uint8Array>;
  languageOf(path: string, text: Uint8Array): Language | undefined;
}

/** A file with more is shown only where it has findings. */
export const LARGEST_FILE = 2 ** 21;
const LONGEST_LINE = 5000;
const CACHED_BYTES = 2 ** 27;
const SPACE = 0x20;
const WORD = /^[#@]?\w/;

/** A file, or a passage by itself. Indices are of `text`. */
export class Source {
  readonly text: string;
  readonly language: Language | undefined;
  /** The position of its first character. */
  readonly origin: Position;
  readonly #bytes: Uint8Array;
  readonly #lineStarts = [0];
  #tokens: TokenList | undefined;
  #sketch: Sketch | undefined;
  #painted: string[] | undefined;
  #indices: Int32Array | undefined;
  #parts: { source: Source; blocks: Block<Language>[] }[] | undefined;

  constructor(bytes: Uint8Array, language?: Language, origin: Position = { line: 1, column: 1 }) {
    this.text = toText(this.#bytes = bytes);
    this.language = language;
    this.origin = origin;
    for (let at = 0; (at = this.text.indexOf("\n", at) + 1) > 0;) this.#lineStarts.push(at);
  }

  get hasLongLine(): boolean {
    return this.#lineStarts
      .some((start, line, starts) => (starts[line + 1] ?? this.text.length) - start > LONGEST_LINE);
  }

  get sketch(): Sketch | undefined {
    if (this.language === undefined) return undefined;
    const document = { path: "", line: 1, text: this.#bytes, dialect: this.language };
    const options = { marks: "imports", seeds: false, ignores: false } as const;
    return this.#sketch ??= withTree(sketchOf({ ...document, tokens: this.#lexed() }, options));
  }

  /** Itself or, if it holds several languages, the same text in the one at an index. */
  partAt(index: number): Source {
    const bytes = this.#bytes, { language } = this;
    if (!language?.isMixed) return this;
    this.#parts ??= partsOf(bytes, language.name).map((part) => (
      { source: new Source(bytes, part, this.origin), blocks: part.blocksIn!(bytes)! }
    ));
    return this.#parts.find(({ blocks }) =>
      blocks.some(({ start, end }) =>
        this.indexOfByte(start) <= index && index <= this.indexOfByte(end)
      )
    )?.source ?? this;
  }

  indexOf({ line, column }: Position): number {
    const row = line - this.origin.line;
    return this.#lineStarts[row] + column - (row === 0 ? this.origin.column : 1);
  }

  indexOfByte(byte: number): number {
    const bytes = this.#bytes;
    if (bytes.length === this.text.length) return byte;
    if (this.#indices === undefined) {
      const indices = this.#indices = new Int32Array(bytes.length + 1);
      for (let at = 0; at < bytes.length; at++) {
        indices[at + 1] = indices[at] + columnsOf(bytes[at]);
      }
    }
    return this.#indices[byte];
  }

  lineAt(index: number): number {
    const starts = this.#lineStarts;
    return firstWhere(0, starts.length, (row) => starts[row] > index) - 1 + this.origin.line;
  }

  /** Those of lines `[first, last]` that it has, with a `Colour` wherever that changes. */
  painted(first: number = 1, last: number = Infinity): { line: number; text: string } {
    const { line: top } = this.origin, line = Math.max(first, top);
    this.#painted ??= toText(paint(this.#bytes, this.#colours())).replace(/\n$/, "").split("\n");
    return { line, text: this.#painted.slice(line - top, last + 1 - top).join("\n") };
  }

  /** The name of the innermost function or type that holds most of `[from, to)`. */
  nameAround(from: number, to: number): string | undefined {
    const { sketch } = this;
    if (sketch === undefined || sketch.tree.length === 0) return undefined;
    const { tree, starts } = sketch,
      startOf = (token: number): number => this.indexOfByte(starts[token]);
    const middle = firstWhere(0, starts.length - 1, (token) => startOf(token) >= (from + to) / 2);
    for (let node = tree.around(middle); node > ROOT; node = tree.parent(node)) {
      const held = Math.min(to, this.indexOfByte(tree.endByte(node))) -
        Math.max(from, startOf(tree.from(node)));
      const isNamed = tree.is(node, Part.Function | Part.Type) && tree.name(node) >= 0;
      if (isNamed && held > (to - from) / 2) return spellingOf(sketch, tree.name(node));
    }
  }

  #lexed(): TokenList {
    return this.#tokens ??= lex(this.#bytes, this.language!);
  }

  /** One for each byte. What no token covers is a comment. */
  #colours(): Uint8Array {
    const bytes = this.#bytes, colours = new Uint8Array(bytes.length);
    if (this.language === undefined) return colours.fill(Colour.Plain);
    const { length, kinds, starts, ends } = this.#lexed();
    colours.fill(Colour.Comment);
    for (let at = 0; at < length; at++) {
      const kind = kinds[at], start = starts[at], end = ends[at];
      const isKeyword = kind === Kind.Fixed && end - start > 1 &&
        WORD.test(String.fromCharCode(bytes[start], bytes[start + 1]));
      const literal = kind === Kind.Number ? Colour.Number : Colour.String;
      colours.fill(
        isKeyword ? Colour.Keyword : kind > Kind.Member ? literal : Colour.Plain,
        start,
        end,
      );
    }
    return colours;
  }
}

/** A character that could be taken for a colour becomes its picture, such as ␁, which is as long. */
function paint(bytes: Uint8Array, colours: Uint8Array): Uint8Array {
  const painted = new Uint8Array(4 * bytes.length);
  let length = 0, colour = Colour.Plain;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === LINE_FEED) colour = Colour.Plain;
    else if (byte > SPACE && colours[at] !== colour) painted[length++] = colour = colours[at];
    if (byte > Colour.Comment) painted[length++] = byte;
    else {
      painted.set(toBytes(String.fromCharCode("␀".charCodeAt(0) + byte)), length);
      length += 3;
    }
  }
  return painted.subarray(0, length);
}

/** A passage in its source. */
export interface Located {
  passage: Passage;
  source: Source;
  /** Whether the source is the passage's file. */
  isInFile: boolean;
  /** Its indices in the source. */
  from: number;
  to: number;
}

/** Finds passages in their files. One whose file is gone, or has changed, stands alone. */
export class Sources {
  readonly #files: Files;
  readonly #cache = new Map<string, Source | undefined>();
  #cached = 0;

  constructor(files: Files) {
    this.#files = files;
  }

  locate(passage: Passage): Located {
    const { path, start, text } = passage;
    if (!this.#cache.has(path)) {
      if (this.#cached > CACHED_BYTES) [this.#cached] = [0, this.#cache.clear()];
      this.#cache.set(path, this.#read(passage));
    }
    const file = this.#cache.get(path);
    if (file !== undefined && holds(file, passage)) {
      return within(file.partAt(file.indexOf(start)), passage, true);
    }
    const bytes = toBytes(text);
    return within(new Source(bytes, this.#files.languageOf(path, bytes), start), passage, false);
  }

  #read(passage: Passage): Source | undefined {
    for (const bytes of this.#files.versions(passage.path)) {
      if (bytes.length > LARGEST_FILE) continue;
      const source = new Source(bytes, this.#files.languageOf(passage.path, bytes));
      if (!holds(source, passage) || source.hasLongLine) continue;
      this.#cached += bytes.length;
      return source;
    }
  }
}

/** What a passage would be with another text. */
export function rewritten({ passage, source, from, to }: Located, text: string): Located {
  const bytes = toBytes(source.text.slice(0, from) + text + source.text.slice(to));
  const mended = new Source(bytes, source.language, source.origin), { path, start } = passage;
  const end = { line: mended.lineAt(from + text.length), column: 1 };
  return within(mended, { path, start, end, text }, false);
}

function holds(source: Source, { start, text }: Passage): boolean {
  const from = source.indexOf(start);
  return from >= 0 && source.text.startsWith(text, from);
}

function within(source: Source, passage: Passage, isInFile: boolean): Located {
  const from = source.indexOf(passage.start);
  return { passage, source, isInFile, from, to: from + passage.text.length };
}
