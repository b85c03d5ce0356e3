import { Kind } from "../languages/token_list.ts";
import type { Document } from "../tokens/alphabet.ts";
import { LINE_FEED } from "../utf8.ts";

/** Bounds the search for a statement's end, so that broken code stays linear. */
const MOST_TOKENS = 2000;

/** Reads one kind of statement at `token`. Returns where it ends, or 0 if it is no import. */
type Rule = (reader: Reader, token: number) => number;

const restOfLine: Rule = (reader, token) => reader.lineEnd(token);

/** Names and the punctuation of paths and lists, up to a semicolon. */
const pathList: Rule = (reader, token) => {
  const end = reader.skip(token + 1, [".", "::", ",", "*", "{", "}", "=", "<", ">"], true);
  return reader.is(end, ";") ? end + 1 : 0;
};

/** `import ... "module"` and `export ... from "module"`. */
const moduleClause: Rule = (reader, token) => {
  let end = reader.skip(token + 1, ["{", "}", ",", "*", "as", "default", "from", "type"]);
  if (reader.is(token, "import") && reader.is(end, "=")) return requireCall(reader, end + 1);
  if (!reader.isString(end) || (end > token + 1 && !reader.is(end - 1, "from"))) return 0;
  if (reader.is(++end, "with") && reader.is(end + 1, "{")) end = reader.past(end, "}") || end;
  return reader.is(end, ";") ? end + 1 : end;
};

/** `const ... = require("module")`. */
const requireBinding: Rule = (reader, token) => {
  const end = reader.skip(token + 1, ["{", "}", ",", ":"]);
  return reader.is(end, "=") ? requireCall(reader, end + 1) : 0;
};

const requireCall: Rule = (reader, token) => {
  if (!reader.is(token, "require") || !reader.isString(token + 2)) return 0;
  let end = token + 4;
  while (reader.is(end, ".")) end += 2;
  return reader.is(end, ";") ? end + 1 : reader.startsLine(end) ? end : 0;
};

const logicalLine: Rule = (reader, token) => {
  const { kinds, length } = reader.document.tokens;
  // A `from` can also continue `yield` or `raise` inside brackets.
  if (token > 0 && kinds[token - 1] < Kind.Newline) return 0;
  while (token < length && kinds[token] !== Kind.Newline) token++;
  return Math.min(token + 1, length);
};

const directive: Rule = (reader, token) =>
  reader.is(token + 1, "include") || reader.is(token + 1, "import") ? reader.lineEnd(token) : 0;

/** C#'s directive, but not its `using var a = b;`. */
const usingDirective: Rule = (reader, token) =>
  reader.is(token + 3, "=") ? 0 : pathList(reader, token);

const rustItem: Rule = (reader, token) => {
  if (reader.is(token, "pub")) token += reader.is(token + 1, "(") ? 4 : 1;
  if (reader.is(token, "extern")) token++;
  if (reader.is(token, "mod")) return reader.is(token + 2, ";") ? token + 3 : 0;
  return reader.is(token, "use") || reader.is(token, "crate") ? pathList(reader, token) : 0;
};

/** For each family, the words that can open an import. */
const RULES: Record<string, Record<string, Rule>> = {
  javascript: {
    import: moduleClause,
    export: moduleClause,
    const: requireBinding,
    let: requireBinding,
    var: requireBinding,
  },
  python: { import: logicalLine, from: logicalLine },
  java: { import: pathList, package: pathList },
  kotlin: { import: restOfLine, package: restOfLine },
  c: { "#": directive, "#include": restOfLine, "#import": restOfLine, using: pathList },
  csharp: {
    using: usingDirective,
    global: (reader, token) => reader.is(token + 1, "using") ? pathList(reader, token + 1) : 0,
  },
  go: {
    package: restOfLine,
    import: (reader, token) =>
      reader.is(token + 1, "(") ? reader.past(token, ")") : reader.lineEnd(token),
  },
  rust: { use: rustItem, pub: rustItem, extern: rustItem, mod: rustItem },
};

/**
 * The blocks of imports in a document. An indented block with fewer than `leastIndented` tokens is
 * passed over, since it is likely to be part of a function.
 */
export function importRanges(document: Document, leastIndented: number): [number, number][] {
  const rules = Object.entries(RULES[document.dialect.family] ?? {});
  const { text, tokens: { length, starts, ends } } = document;
  // For each first byte, a bit for the length of each word that has it.
  const opens = new Int32Array(256);
  for (const [word] of rules) opens[word.charCodeAt(0)] |= 1 << word.length;
  const reader = new Reader(document);
  const blocks: [number, number][] = [];
  for (let token = 0; token < length; token++) {
    if ((opens[text[starts[token]]] >> (ends[token] - starts[token]) & 1) === 0) continue;
    const last = blocks.at(-1);
    if (last?.[1] !== token && !reader.startsLine(token)) continue;
    let end = 0;
    for (const rule of rules) if (reader.is(token, rule[0])) end = rule[1](reader, token);
    if (end === 0) continue;
    if (last?.[1] === token) last[1] = end;
    else blocks.push([token, end]);
    token = end - 1;
  }
  return blocks.filter(([from, to]) =>
    to - from >= leastIndented || from === 0 || text[starts[from] - 1] === LINE_FEED
  );
}

class Reader {
  readonly document: Document;

  constructor(document: Document) {
    this.document = document;
  }

  is(token: number, word: string): boolean {
    const { text, tokens: { length, starts, ends } } = this.document;
    if (token >= length || ends[token] - starts[token] !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if (text[starts[token] + i] !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  isString(token: number): boolean {
    const { length, kinds } = this.document.tokens;
    return token < length && kinds[token] === Kind.String;
  }

  /** Whether `token` is the first on its line. So is the end of the text. */
  startsLine(token: number): boolean {
    const { text, tokens: { length, starts, ends, kinds } } = this.document;
    if (token === 0 || token >= length) return token <= length;
    if (kinds[token - 1] >= Kind.Newline) return true;
    for (let at = starts[token] - 1; at >= ends[token - 1]; at--) {
      if (text[at] === LINE_FEED) return true;
    }
    return false;
  }

  /** The first token after the line that `token` is on. */
  lineEnd(token: number): number {
    do token++; while (!this.startsLine(token));
    return token;
  }

  /** The token after the next `word`, or 0. */
  past(token: number, word: string): number {
    for (const end = token + MOST_TOKENS; token < end; token++) {
      if (this.is(token, word)) return token + 1;
    }
    return 0;
  }

  /** The first token from `token` on that is no name, none of `words` and, if asked, no keyword. */
  skip(token: number, words: readonly string[], keywords: boolean = false): number {
    const { text, tokens: { length, starts, kinds } } = this.document;
    for (const end = Math.min(length, token + MOST_TOKENS); token < end; token++) {
      const kind = kinds[token];
      if (kind === Kind.Name || kind === Kind.Member) continue;
      if (keywords && kind === Kind.Fixed && isLowerCase(text[starts[token]])) continue;
      if (!words.some((word) => this.is(token, word))) break;
    }
    return token;
  }
}

function isLowerCase(byte: number): boolean {
  return byte >= 0x61 && byte <= 0x7a;
}
