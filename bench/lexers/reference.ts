/**
 * The words and literals of a text according to tree-sitter. It uses none of the lexers' code or
 * tables. It only restates a tree in the conventions that docs/languages.md gives.
 */

import { postgres } from "./postgres.ts";
import { RESTATE, type Restate } from "./restate.ts";
import { type Node, parserFor } from "./tree_sitter.ts";

/**
 * A word or a literal, in UTF-16 code units. An `"opaque"` span is one the grammar does not split.
 */
export interface Span {
  start: number;
  end: number;
  kind: "name" | "keyword" | "string" | "number" | "character" | "regex" | "opaque";
  /** The grammar's name for it. */
  type: string;
}

/** What an oracle makes of a text, and whether it could parse all of it. */
export interface Reading {
  spans: Span[];
  parsed: boolean;
}

/** The nodes that are names, whatever their text. Any other leaf that is a word is a keyword. */
const NAMES = /identifier|^(label|label_name|implicit_parameter)$/;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
const LITERALS: [RegExp, Span["kind"]][] = [
  [/^(string|template_string|template_literal_type|system_lib_string)$/, "string"],
  [/^(\w+_)?string_literal$|^interpolated_string_expression$/, "string"],
  [/^(char|character|rune)_literal$/, "character"],
  [
    /^(number|integer|float)$|^(\w+_)?(number|int|integer|long|unsigned|hex|bin|float|real|imaginary|point)_literal$/,
    "number",
  ],
  [/^regex$/, "regex"],
  [/^preproc_arg$/, "opaque"],
];
const HOLES = /^(template_substitution|template_type|interpolation|format_expression)$/;
/** The parts of a hole that are text: its delimiters, its conversion and its format. */
const HOLE_TEXT =
  /^(\$\{?|\{|\}|interpolation_brace|type_conversion|format_specifier|interpolation_format_clause)$/;

/** Returns the function that reads a text of a language. */
export async function referenceFor(language: string): Promise<(text: string) => Reading> {
  if (language !== "sql") {
    const restate = RESTATE[language];
    return parserFor(
      language,
      (root) => ({ spans: spansOf(root, restate), parsed: !root.hasError }),
    );
  }
  const read = await postgres();
  return (text) => {
    const { spans, statements } = read(text);
    return { spans, parsed: statements !== undefined };
  };
}

function literalKind(type: string): Span["kind"] | undefined {
  return LITERALS.find(([types]) => types.test(type))?.[1];
}

function spansOf(root: Node, restate?: Restate): Span[] {
  const spans: Span[] = [];
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    const { type, startIndex: start, endIndex: end, children } = node;
    if (start === end || type.includes("comment")) continue;
    const rest = restate?.(node, spans);
    if (rest !== undefined) {
      pending.push(...rest);
      continue;
    }
    // A keyword's node has its own text as its type, and may share that with a literal's.
    const isKeyword = children.length === 0 && node.text === type;
    const kind = isKeyword ? undefined : literalKind(type);
    if (type === "user_defined_literal") {
      spans.push({ start, end, kind: literalKind(children[0].type) ?? "string", type });
    } else if (kind === "string") {
      pending.push(...splitString(node, spans));
    } else if (kind !== undefined) {
      const sign = kind === "number" && /^[-+]/.test(node.text) ? 1 : 0;
      spans.push({ start: start + sign, end, kind, type });
    } else if (type === "jsx_element") {
      pending.push(...splitElement(node, spans));
    } else if (type === "lifetime" || (type === "label" && node.text.startsWith("'"))) {
      spans.push({ start, end, kind: "name", type });
    } else if (type === "metavariable") {
      spans.push({ start: start + 1, end, kind: "name", type });
    } else if (children.length > 0) {
      for (const child of children) pending.push(child);
    } else if (NAMES.test(type)) {
      spans.push({ start, end, kind: "name", type });
    } else if (type !== "ERROR") {
      // A leaf such as `macro_rules!`, `#if` or `return@` is a keyword and a symbol.
      for (const { index, 0: word } of node.text.matchAll(WORD)) {
        spans.push({
          start: start + index,
          end: start + index + word.length,
          kind: "keyword",
          type,
        });
      }
    }
  }
  return spans;
}

/** Adds the pieces of a string, and returns the code in its holes. */
function splitString(string: Node, spans: Span[]): Node[] {
  const code: Node[] = [];
  let start = string.startIndex;
  const addPiece = (end: number) => spans.push({ start, end, kind: "string", type: string.type });
  const visit = (parent: Node) => {
    for (const hole of parent.children.filter(({ type }) => HOLES.test(type))) {
      const [opener, ...rest] = hole.children;
      const text = rest.filter(({ type }) => HOLE_TEXT.test(type));
      addPiece(opener.endIndex);
      code.push(...rest.filter((node) => !text.includes(node)));
      start = text[0]?.startIndex ?? hole.endIndex;
      text.forEach(visit);
    }
  };
  visit(string);
  // Kotlin's grammar has no node around a hole: the code stands beside the delimiters.
  for (const node of string.children.filter(({ type }) => type.startsWith("interpolated_"))) {
    const siblings = string.children;
    const index = siblings.indexOf(node);
    addPiece(siblings[index - 1].endIndex);
    code.push(node);
    start = node.type === "interpolated_expression"
      ? siblings[index + 1].startIndex
      : node.endIndex;
  }
  addPiece(string.endIndex);
  return code;
}

/** Adds the words of a JSX element's text, and returns its other children. */
function splitElement(element: Node, spans: Span[]): Node[] {
  const others = element.children.filter(({ type }) =>
    !/^(jsx_text|html_character_reference)$/.test(type)
  );
  const { text, startIndex } = element;
  for (let i = 1; i < others.length; i++) {
    const from = others[i - 1].endIndex;
    const between = text.slice(from - startIndex, others[i].startIndex - startIndex);
    for (const { index, 0: word } of between.matchAll(/\S+/g)) {
      spans.push({
        start: from + index,
        end: from + index + word.length,
        kind: "string",
        type: "jsx_text",
      });
    }
  }
  return others;
}
