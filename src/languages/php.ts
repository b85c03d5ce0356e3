import {
  APOSTROPHE,
  AT,
  BACKQUOTE,
  blanksEnd,
  CLOSE_SQUARE,
  COLON,
  DOLLAR,
  EQUALS,
  GREATER,
  hasAt,
  isBlank,
  isDigit,
  LESS,
  LF,
  nameEnd,
  OPEN_BRACE,
  OPEN_SQUARE,
  peek,
  QUOTE,
  SLASH,
  wordEnd,
} from "./engine/characters.ts";
import { ASSIGNMENTS, type Grammar } from "./engine/grammar.ts";
import type { ImportRule } from "./engine/import_reader.ts";
import type { Definition } from "./engine/language.ts";
import type { Lexer } from "./engine/lexer.ts";
import { Word } from "./engine/shaped.ts";
import { quoted } from "./engine/strings.ts";
import { After, C_LIKE, NO_MATCH, type Syntax } from "./engine/syntax.ts";
import { Action } from "./engine/tables.ts";
import { Shaper, wordSet } from "./kit/shaper.ts";
import { formOf, hasBytes, TEMPLATE, type Template, template, VERBATIM } from "./kit/templates.ts";
import { assign, blockComment, CaselessWords, pairRule } from "./kit/words.ts";
import { Kind, type Tokenized } from "./token_list.ts";

const QUESTION = 0x3f;
const PHP_TAG = new CaselessWords("php");

/** Where the next `<?php`, `<?=` or `<? ` starts, or the text ends. */
function nextTag(text: Uint8Array, at: number): number {
  while ((at = text.indexOf(QUESTION, at + 1)) >= 0) {
    if (text[at - 1] !== LESS) continue;
    const next = peek(text, at + 1);
    if (next === EQUALS || next === LF || isBlank(next)) return at - 1;
    if (PHP_TAG.has(text, at + 1, nameEnd(text, at + 1, false))) return at - 1;
  }
  return text.length;
}

/** Passes over the opening tag at `at`. Only `<?=` is a token. */
function openTag(lexer: Lexer, at: number): number {
  const { text } = lexer;
  lexer.after = After.Operator;
  if (at === text.length) return at;
  return peek(text, at + 2) === EQUALS ? lexer.fixed(at, at + 3) : nameEnd(text, at + 2, false);
}

/**
 * A text starts in HTML if its first tag is an opening one, or if it starts as markup does.
 * Otherwise it is a snippet, which starts in code.
 */
function leadingMarkup(lexer: Lexer, at: number): number {
  if (lexer.state !== undefined) return at;
  const { text } = lexer;
  let first = blanksEnd(text, at);
  while (peek(text, first) === LF) first = blanksEnd(text, first + 1);
  const tag = nextTag(text, at), byte = peek(text, first);
  let isMarkup = (byte === LESS && !hasAt(text, first, "<<<")) || hasAt(text, first, "{{");
  if (!isMarkup && tag < text.length) {
    const isQuoted = text[tag - 1] === QUOTE || text[tag - 1] === APOSTROPHE;
    isMarkup = !text.subarray(at, tag).some((byte, index, head) =>
      byte === GREATER ? head[index - 1] === QUESTION : byte === DOLLAR && isQuoted
    );
  }
  isMarkup ||= byte === AT && tag === text.length && isDirective(text, first);
  if (lexer.isCutOff(tag)) return lexer.starve(at);
  lexer.state = "begun";
  return isMarkup ? openTag(lexer, tag) : at;
}

const BLADE = new CaselessWords("extends section props php if foreach include component push");

function isDirective(text: Uint8Array, at: number): boolean {
  return BLADE.has(text, at + 1, nameEnd(text, at + 1, false));
}

/** Passes over a `?>` and the HTML after it. It is a token only where it stands for a semicolon. */
function markup(lexer: Lexer, at: number): number {
  if (peek(lexer.text, at + 1) !== GREATER) return NO_MATCH;
  const tag = nextTag(lexer.text, at + 1);
  if (lexer.isCutOff(tag)) return lexer.starve(at);
  if (lexer.after === After.Value) lexer.fixed(at, at + 2);
  return openTag(lexer, tag);
}

/** A line comment also ends at a `?>`. */
function commentEnd(text: Uint8Array, at: number): number {
  for (; at < text.length && text[at] !== LF; at++) {
    if (text[at] === QUESTION && peek(text, at + 1) === GREATER) break;
  }
  return at;
}

function slashComment(lexer: Lexer, at: number): number {
  return peek(lexer.text, at + 1) === SLASH ? commentEnd(lexer.text, at) : blockComment(lexer, at);
}

function hashComment({ text }: Lexer, at: number): number {
  return peek(text, at + 1) === OPEN_SQUARE ? NO_MATCH : commentEnd(text, at);
}

/** Lexes `$a`, `$a->b` or `$a[k]` in a string. */
function simpleHole(lexer: Lexer, at: number): number {
  const { text } = lexer, end = lexer.word(at, wordEnd(text, at + 1, false));
  if (hasAt(text, end, "->") && wordEnd(text, end + 2, false) > end + 2) {
    return lexer.name(lexer.fixed(end, end + 2, After.Access), wordEnd(text, end + 2, false));
  }
  if (peek(text, end) !== OPEN_SQUARE) return end;
  const key = end + 1, close = nameEnd(text, peek(text, key) === DOLLAR ? key + 1 : key, false);
  if (close === key || peek(text, close) !== CLOSE_SQUARE) return end;
  lexer.fixed(end, key);
  lexer.value(isDigit(text[key]) ? Kind.Number : Kind.Name, key, close);
  return lexer.fixed(close, close + 1);
}

const DOUBLE: Template = formOf(TEMPLATE, {
  mark: DOLLAR,
  otherMark: OPEN_BRACE,
  hole(text, at) {
    const next = peek(text, at + 1);
    if (text[at] === OPEN_BRACE) return next === DOLLAR ? at + 1 : NO_MATCH;
    if (next === OPEN_BRACE) return at + 2;
    return wordEnd(text, at + 1, false) > at + 1 ? at : NO_MATCH;
  },
  bare: simpleHole,
});
const COMMAND: Template = formOf(DOUBLE, { closer: BACKQUOTE });

/** Lexes a heredoc or a nowdoc, from its `<<<` to its closing word. */
function heredoc(lexer: Lexer, at: number): number {
  const { text } = lexer;
  if (!hasAt(text, at, "<<<")) return NO_MATCH;
  const open = blanksEnd(text, at + 3), quote = peek(text, open);
  const quotes = Number(quote === QUOTE || quote === APOSTROPHE);
  const word = text.slice(open + quotes, wordEnd(text, open + quotes, false));
  const body = blanksEnd(text, Math.min(open + word.length + 2 * quotes, text.length));
  if (word.length === 0 || peek(text, body) !== LF) return NO_MATCH;
  const end: Template["end"] = (text, at) => {
    const start = blanksEnd(text, at + 1), end = start + word.length;
    return hasBytes(text, start, word) && nameEnd(text, end, false) === end ? end : NO_MATCH;
  };
  const form = quote === APOSTROPHE ? VERBATIM : DOUBLE;
  return template(lexer, formOf(form, { closer: LF, end }), at, body);
}

/** The `\` between the parts of a name is a member operator, but not the one that starts it. */
function backslash(lexer: Lexer, at: number): number {
  const follows = lexer.after === After.Value && at > 0 && nameEnd(lexer.text, at - 1, false) >= at;
  return lexer.fixed(at, at + 1, follows ? After.Access : After.Operator);
}

const NAMERS = new CaselessWords("function const");
const ENDERS = new CaselessWords(`endif endfor endforeach endwhile endswitch enddeclare break
  continue return exit die true false null $this`);

/** A reserved word may name a member, a method or a constant. */
function keyword(lexer: Lexer, start: number, end: number): void {
  const { text, after } = lexer;
  const isNamed = after === After.Element && peek(text, blanksEnd(text, end)) !== DOLLAR &&
    wordEnd(text, blanksEnd(text, end), false) === blanksEnd(text, end);
  const isLabel = after === After.Separator && peek(text, end) === COLON &&
    peek(text, end + 1) !== COLON && !hasAt(text, start, "default") &&
    !ENDERS.has(text, start, end);
  if (text[start] !== DOLLAR && (after === After.Access || isNamed || isLabel)) {
    lexer.name(start, end);
  } else if (NAMERS.has(text, start, end)) lexer.fixed(start, end, After.Element);
  else lexer.fixed(start, end, ENDERS.has(text, start, end) ? After.Value : After.Operator);
}

const syntax: Syntax<Lexer> = {
  keywords: new CaselessWords(`$this abstract and array as break callable case catch class clone
    const continue declare default die do echo else elseif empty enddeclare endfor endforeach endif
    endswitch endwhile eval exit extends false final finally fn for foreach function global goto if
    implements include include_once instanceof insteadof interface isset list match namespace new
    null or print private protected public readonly require require_once return static switch throw
    trait true try unset use var while xor yield`),
  operators: `${C_LIKE} >= >> >>= === !== <> <=> ** **= .= ?? ??= => ... |>`,
  access: "-> ?-> :: \\",
  extendedNames: false,
  comments: "none",
  numbers: { point: "always" },
  rules: {
    "'": quoted({ quote: APOSTROPHE, multiline: true, escape: "splice" }),
    '"': (lexer, at) => template(lexer, DOUBLE, at, at + 1),
    "`": (lexer, at) => template(lexer, COMMAND, at, at + 1),
    "/": slashComment,
    "#": hashComment,
    "\\": backslash,
  },
  keyword,
  first: leadingMarkup,
  tune(tables) {
    assign(tables, "$", Action.Letter);
    pairRule(tables, "?", ">", markup);
    pairRule(tables, "<", "<", heredoc);
  },
};

const HEADED = wordSet("if elseif for foreach while switch declare");
const BLOCK_ENDS = wordSet("endif endfor endforeach endwhile endswitch enddeclare");
const BEFORE_LIST = wordSet("-> ?-> :: \\");
/** The `=>` of an arrow function, which is not that of an array's item. */
const ARROW = "fn=>";

/** Gives `if (a): ... endif` braces, and `array(...)` square brackets. */
class PhpShaper extends Shaper {
  /** For each open bracket the word before it, or `":"` for a block that a colon opened. */
  readonly #frames: string[] = [];
  /** The word before the bracket that the last token closed. */
  #closed = "";
  /** The depth at which an arrow function awaits its arrow, or -1. */
  #lambda = -1;

  constructor(source: Tokenized) {
    super(source, "{");
  }

  protected override pauses(resumes: boolean): boolean {
    return super.pauses(resumes) || (this.touches(1) && this.firstByte(1) === DOLLAR);
  }

  protected read(): void {
    const { word, last } = this, frames = this.#frames, closed = this.#closed;
    this.#closed = "";
    if (this.kind !== Kind.Fixed) return this.keep();
    this.fold();
    switch (word) {
      case "?>":
        return this.put(";");
      case "<?=":
        return this.put("echo");
      case "\\":
        return this.isName(-1) && this.touches() ? this.keep() : undefined;
      case "array":
        if (this.wordAt(1) !== "(") return this.keep();
        this.advance();
        frames.push(word);
        return this.put("[", 1);
      case "(":
      case "[":
        frames.push(word === "(" && last !== "array" && last !== ":" ? last : "");
        return this.keep();
      case "{":
        frames.push("");
        return closed === "match" || BEFORE_LIST.has(last) || this.firstByte(-1) === DOLLAR
          ? this.put(Word.List)
          : this.keep();
      case ")":
      case "]":
      case "}":
        this.#closed = frames.pop() ?? "";
        return this.#closed === "array" ? this.put("]") : this.keep();
      case ":":
        if (!HEADED.has(closed) && last !== "else") return this.keep();
        frames.push(":");
        return this.put("{");
      case "else":
      case "elseif":
        if (frames.at(-1) === ":" && this.#continuesColonBlock()) this.#closeColonBlock();
        this.put("else");
        return word === "elseif" ? this.add("if") : undefined;
      case "static":
        return this.wordAt(1) === "fn" ? undefined : this.keep();
      case "fn":
        this.#lambda = frames.length;
        return this.put(word, Number(this.wordAt(-1) === "static"));
      case "=>":
        if (this.#lambda !== frames.length) return this.keep();
        this.#lambda = -1;
        return this.put(ARROW);
      default:
        if (!BLOCK_ENDS.has(word)) return this.keep();
        if (frames.at(-1) === ":") frames.pop();
        this.put("}");
    }
  }

  /** Whether the current `else` or `elseif` takes a colon, and so belongs to no inner `if`. */
  #continuesColonBlock(): boolean {
    let next = 1;
    for (let depth = 0; this.word === "elseif" && next < LONGEST_HEADER;) {
      const word = this.wordAt(next++);
      if ((depth += word === "(" ? 1 : word === ")" ? -1 : 0) <= 0) break;
    }
    return this.wordAt(next) === ":";
  }

  #closeColonBlock(): void {
    this.#frames.pop();
    this.add("}");
  }
}

/** A header's end is looked for no further than this, so that broken code stays linear. */
const LONGEST_HEADER = 256;

const grammar: Grammar = {
  lines: "free",
  shape: (source) => new PhpShaper(source).shape(),
  caseless: "keywords",
  binary: [
    "or xor and",
    "??",
    "||",
    "&&",
    "|",
    "^",
    "&",
    "== != === !== <> <=>",
    "< > <= >= |>",
    ".",
    "<< >>",
    "+ -",
    "* / %",
    "instanceof",
    "**",
  ],
  assignments: `${ASSIGNMENTS} **= .= ??=`,
  prefix: "! ~ + - ++ -- @ & ... clone yield fn",
  postfix: "++ --",
  arrow: ARROW,
  pairing: "=>",
  conditional: ["?", ":"],
  values: "$this true false null static isset empty unset list eval exit die",
  primitives: "int float bool string array void mixed object iterable callable never",
  predeclared: `self parent $GLOBALS $_GET $_POST $_SERVER $_SESSION $_COOKIE $_FILES $_ENV
    $_REQUEST __DIR__ __FILE__ __LINE__ __CLASS__ __FUNCTION__ __METHOD__ __NAMESPACE__`,
  controls: "if for foreach while do switch try",
  clauses: "else catch finally",
  jumps: "return throw break continue goto echo print require require_once include include_once",
  labels: "case default",
  declarers: "const",
  functions: "function",
  types: "class interface trait enum",
  scopes: "namespace",
  annotation: "#",
  parenthesizedHeaders: true,
  casts: true,
  quoteStyles: true,
};

const statement: ImportRule = (reader, token) => {
  const end = reader.skip(token + 1, ["\\", ",", "{", "}", "(", ")", "="], true);
  return reader.is(end, ";") ? end + 1 : 0;
};
const included: ImportRule = (reader, token) => reader.past(token, ";");

export const PHP: Definition = {
  syntax,
  grammar,
  imports: {
    use: statement,
    namespace: statement,
    declare: (reader, token) => reader.is(token + 6, ";") ? token + 7 : 0,
    require: included,
    require_once: included,
    include_once: included,
  },
};
