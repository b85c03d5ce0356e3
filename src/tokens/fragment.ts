import { type Tokenized, TokenList } from "../languages/token_list.ts";
import { columnsOf, countLineFeeds, LINE_FEED, toText } from "../utf8.ts";
import { type Alphabet, type Document, Role } from "./alphabet.ts";

/** A place in a file. Both numbers start at 1, and columns count UTF-16 code units. */
export interface Position {
  /** The line, whatever line ends the file uses. */
  line: number;
  /** The column within the line. */
  column: number;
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
    return describe({ text, tokens, from, to }, hit, this.#position, this.#alphabet);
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
