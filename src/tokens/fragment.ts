import {
  type CellPlaces,
  PLACES_MARK,
  type Tokenized,
  TokenList,
} from "../languages/token_list.ts";
import { firstWhere } from "../succinct/arrays.ts";
import { columnsOf, countLineFeeds, LINE_FEED, toText } from "../utf8.ts";
import { type Alphabet, type Document, Role } from "./alphabet.ts";

/** A place in a file. Both numbers start at 1, and columns count UTF-16 code units. */
export interface Position {
  /** The line, whatever line ends the file uses. */
  line: number;
  /** The column within the line. */
  column: number;
  /** In a notebook: the cell, counting those of every kind from 1. */
  cell?: number;
  /** In a notebook: the line within that cell. */
  cellLine?: number;
  /** In a notebook: the same place in its script, which is the text that results hold. */
  script?: { line: number; column: number };
}

/** Where a run of tokens starts. */
export interface Hit {
  /** The document's path. */
  path: string;
  /** The name of the FASTA record, in the `fasta` alphabet. */
  record?: string;
  /** How many tokens of the document precede it. */
  offset: number;
  /**
   * If both strands of FASTA were asked for: `"-"` for the reverse one. Places and text are always
   * those of the strand that is saved.
   */
  strand?: "+" | "-";
}

/** A run of tokens, with its text. */
export interface Fragment extends Hit {
  /** The position of its first character. */
  start: Position;
  /** The position just past its last character. */
  end: Position;
  /** How many tokens it has. */
  tokens: number;
  /** Its text as written, with LF line ends. */
  text: string;
  /** Where its parameters lie in `text`, as `[start, end)` string indices. */
  parameters: [number, number][];
}

/** A fragment that is a renaming of something else. */
export interface Match extends Fragment {
  /** For each parameter of the snippet or original, its name here. */
  renaming: Record<string, string>;
}

/** Tokens `[from, to)` of a text. */
export interface Run extends Tokenized {
  from: number;
  to: number;
}

/** All the tokens of a text. */
export function wholeRun({ text, tokens }: Tokenized): Run {
  return { text, tokens, from: 0, to: tokens.length };
}

/** A non-empty run as a text of its own. A list passed as `tokens` is emptied and reused. */
export function isolate(run: Run, tokens: TokenList = new TokenList(run.to - run.from)): Tokenized {
  const { text, tokens: { starts, ends, kinds }, from, to } = run, start = starts[from];
  tokens.length = 0;
  for (let token = from; token < to; token++) {
    tokens.push(kinds[token], starts[token] - start, ends[token] - start);
  }
  return { text: text.subarray(start, ends[to - 1]), tokens };
}

/** Moves `position` over `[start, end)` of `text`. */
export function advance(
  position: Position,
  text: Uint8Array,
  start: number,
  end: number,
): Position {
  let lineStart = end;
  while (lineStart > start && text[lineStart - 1] !== LINE_FEED) lineStart--;
  let column = lineStart > start ? 1 : position.column;
  for (let at = lineStart; at < end; at++) column += columnsOf(text[at]);
  return { line: position.line + countLineFeeds(text, start, lineStart), column };
}

/** Where a position lies in the text that was read, which for a notebook is not the saved file. */
export function inText(position: Position): Position {
  return position.script ?? position;
}

/** The end of a notebook's script, which says where its code was saved. Other texts have none. */
export function placesIn(text: Uint8Array): Uint8Array | undefined {
  if (text[text.length - 1] !== PLACES_MARK) return undefined;
  const start = text.lastIndexOf(PLACES_MARK, -2);
  return start >= 0 && toText(text, start + 1, start + 3) === "[["
    ? text.subarray(start)
    : undefined;
}

/** A text as it is shown. */
export function withoutPlaces(text: Uint8Array): Uint8Array {
  return text.subarray(0, text.length - (placesIn(text)?.length ?? 0));
}

/** For each line of a script but its headings: its cell, its line there, and its triples. */
const scriptLines = new WeakMap<Uint8Array, ([number, number, number[]] | undefined)[]>();

/** A position in `text`, or in the text that ends with it, as one in the file as it was saved. */
export function asSaved(text: Uint8Array, position: Position): Position {
  if (text[text.length - 1] !== PLACES_MARK) return position;
  if (!scriptLines.has(text)) scriptLines.set(text, linesOf(placesIn(text)));
  const { line, column } = position,
    [cell, cellLine, triples] = scriptLines.get(text)![line - 1] ?? [];
  if (triples === undefined) return position;
  const at = 3 * (firstWhere(1, triples.length / 3, (next) => triples[3 * next] > column) - 1);
  const saved = { line: triples[at + 1], column: triples[at + 2] + column - triples[at] };
  return { ...saved, cell, cellLine, script: { line, column } };
}

function linesOf(places: Uint8Array | undefined): ([number, number, number[]] | undefined)[] {
  try {
    const cells: CellPlaces[] = JSON.parse(toText(places!, 1, -1));
    return cells.flatMap(([cell, ...lines]) => [
      undefined,
      ...lines.map((triples, at): [number, number, number[]] => [cell, at + 1, triples]),
    ]);
  } catch {
    return []; // It only ends as a script does.
  }
}

/** Makes both ends of something that was found in `text` positions in the file as it was saved. */
export function located<T extends { start: Position; end: Position }>(
  text: Uint8Array | undefined,
  found: T,
): T {
  if (text === undefined) return found;
  found.start = asSaved(text, found.start);
  found.end = asSaved(text, found.end);
  return found;
}

/** Describes a non-empty run that is found at `hit`, and whose first token is at `start`. */
export function describe(run: Run, hit: Hit, start: Position, alphabet: Alphabet): Fragment {
  const { text, tokens: { starts, ends, kinds }, from, to } = run;
  const origin = starts[from], written = toText(text, origin, ends[to - 1]);
  const isAscii = written.length === ends[to - 1] - origin;
  const parameters: [number, number][] = [];
  let at = origin, index = 0;
  for (let token = from; token < to; token++) {
    if (alphabet.roles[kinds[token]] !== Role.Parameter) continue;
    if (isAscii) {
      parameters.push([starts[token] - origin, ends[token] - origin]);
      continue;
    }
    while (at < starts[token]) index += columnsOf(text[at++]);
    const first = index;
    while (at < ends[token]) index += columnsOf(text[at++]);
    parameters.push([first, index]);
  }
  const { path, record, offset } = hit, end = endOf(written, start), tokens = to - from;
  // Two literals, because spreading the record into one is several times slower.
  return record === undefined
    ? { path, start, end, offset, tokens, text: written, parameters }
    : { path, record, start, end, offset, tokens, text: written, parameters };
}

/** The position just past `text`, which begins at `start`. */
function endOf(text: string, start: Position): Position {
  let { line } = start, lastFeed = -start.column;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    line++;
    lastFeed = at;
  }
  return { line, column: text.length - lastFeed };
}

/** Describes runs of one document. Each costs the distance from the last, if they go forwards. */
export class FragmentCutter {
  readonly #document: Document;
  readonly #alphabet: Alphabet;
  #at = Infinity;
  #position: Position = { line: 1, column: 1 };

  constructor(document: Document, alphabet: Alphabet) {
    this.#document = document;
    this.#alphabet = alphabet;
  }

  /** The fragment of tokens `[from, to)`. */
  cut(from: number, to: number): Fragment {
    const { path, record, line, text, tokens } = this.#document;
    const target = tokens.starts[from];
    if (target < this.#at) [this.#at, this.#position] = [0, { line, column: 1 }];
    this.#position = advance(this.#position, text, this.#at, target);
    this.#at = target;
    const hit = { path, record, offset: from };
    return located(text, describe({ text, tokens, from, to }, hit, this.#position, this.#alphabet));
  }
}

/** The names of a fragment's parameters, one for each occurrence, as the alphabet compares them. */
export function parameterNames(
  { text, parameters }: Pick<Fragment, "text" | "parameters">,
  alphabet: Alphabet,
): string[] {
  return parameters.map(([start, end]) => alphabet.spellName(text.slice(start, end)));
}

/** As `parameterNames`, for a whole non-empty text. */
export function namesIn(text: Tokenized, alphabet: Alphabet): string[] {
  const fragment = describe(
    wholeRun(text),
    { path: "", offset: 0 },
    { line: 1, column: 1 },
    alphabet,
  );
  return parameterNames(fragment, alphabet);
}

/** Maps each of `originals` to the name at the same index, for fragments that match. */
export function renamingOf(originals: string[], names: string[]): Record<string, string> {
  // While the object has no prototype, `__proto__` is an ordinary name, and V8 keeps it as a hash
  // table instead of making a hidden class for each new name.
  const renaming: Record<string, string> = Object.create(null);
  for (let index = 0; index < originals.length; index++) renaming[originals[index]] = names[index];
  return Object.setPrototypeOf(renaming, Object.prototype);
}
