/**
 * Restates the nodes that some grammars cut otherwise than docs/languages.md does, such as strings
 * with holes and names with sigils.
 */

import type { Span } from "./reference.ts";
import type { Node } from "./tree_sitter.ts";

/** Adds the spans of a node and returns the nodes still to read, or leaves it to the usual rules. */
export type Restate = (node: Node, spans: Span[]) => Node[] | undefined;

/** The code in a string: where it starts and ends, without its delimiters. */
type Hole = [start: number, end: number, code: Node[]];

const oneOf = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

function whole(node: Node, kind: Span["kind"], spans: Span[], inset: number = 0): Node[] {
  spans.push({ start: node.startIndex + inset, end: node.endIndex, kind, type: node.type });
  return [];
}

/** Adds the text around some holes, and returns their code. */
function pieces(node: Node, holes: Hole[], spans: Span[], start = node.startIndex): Node[] {
  for (const [end, next] of [...holes, [node.endIndex, 0]] as Hole[]) {
    if (end > start) spans.push({ start, end, kind: "string", type: node.type });
    start = next;
  }
  return holes.flatMap(([, , code]) => code);
}

/** The hole that a node is, whose delimiters have these lengths. */
function inside(node: Node, opener: number, closer: number): Hole {
  return [
    node.startIndex + opener,
    node.endIndex - closer,
    node.children.filter((child) => child.isNamed),
  ];
}

const PHP_TEXT = oneOf("string_content escape_sequence heredoc_start heredoc_end nowdoc_body");

const php: Restate = (node, spans) => {
  switch (node.type) {
    case "text":
    case "php_tag":
      return [];
    case "variable_name":
    case "name":
      return whole(node, "name", spans);
    case "dynamic_variable_name":
      return node.text.includes("{") ? undefined : whole(node, "name", spans);
    case "nowdoc":
      return whole(node, "string", spans);
    case "encapsed_string":
    case "heredoc":
    case "shell_command_expression": {
      const parts = node.children.flatMap((part) =>
        part.type === "heredoc_body" ? part.children : part
      );
      const holes = parts.filter((part) => part.isNamed && !PHP_TEXT.has(part.type));
      return pieces(
        node,
        holes.map((hole) =>
          hole.text.startsWith("${") ? inside(hole, 2, 1) : [hole.startIndex, hole.endIndex, [hole]]
        ),
        spans,
      );
    }
  }
};

const RUBY_NAMES = oneOf(
  "constant instance_variable class_variable global_variable hash_key_symbol",
);
const RUBY_STRINGS = oneOf(`string subshell delimited_symbol string_array symbol_array regex
  heredoc_body simple_symbol heredoc_beginning`);

const ruby: Restate = (node, spans) => {
  const { type } = node;
  if (RUBY_NAMES.has(type)) return whole(node, "name", spans);
  if (type === "character") return whole(node, "character", spans);
  if (type === "defined?") return whole(node, "keyword", spans);
  if (type === "uninterpreted") return [];
  if (type === "rational" || type === "complex") return whole(node, "number", spans);
  if (!RUBY_STRINGS.has(type)) return undefined;
  const holes = node.children.flatMap((part) => /^bare_/.test(part.type) ? part.children : part)
    .filter((part) => part.type === "interpolation")
    .map((hole) => hole.text.startsWith("#{") ? inside(hole, 2, 1) : inside(hole, 1, 0));
  return type === "regex" && holes.length === 0
    ? whole(node, "regex", spans)
    : pieces(node, holes, spans);
};

const swift: Restate = (node, spans) => {
  const { type, children, text } = node;
  if (type === "regex_literal") return whole(node, "regex", spans);
  if (type === "oct_literal") return whole(node, "number", spans);
  // The grammar cuts a version, such as that of `iOS 16.0`, at each point.
  if (
    type === "integer_literal" && /^(availability_condition|attribute)$/.test(node.parent!.type)
  ) {
    const [version] = /^\d+(\.\d+)?/.exec(
      node.parent!.text.slice(node.startIndex - node.parent!.startIndex),
    )!;
    const { startIndex: start } = node;
    if (node.previousSibling?.type !== ".") {
      spans.push({ start, end: start + version.length, kind: "number", type });
    }
    return [];
  }
  if (type === "simple_identifier") return whole(node, "name", spans);
  if (type === "directive" && children.length === 0) return whole(node, "opaque", spans);
  if (/^#[a-z]\w*$/i.test(text) && children.length === 0) return whole(node, "keyword", spans);
  // The `#` of a macro is part of its name.
  const last = children[1];
  if (children[0]?.type === "#" && last?.startIndex === children[0].endIndex) {
    spans.push({ start: node.startIndex, end: last.endIndex, kind: "name", type });
    return children.slice(2);
  }
  if (!/string_literal$/.test(type)) return undefined;
  const parts = children.flatMap((part) =>
    part.type === "raw_str_interpolation" ? part.children : part
  );
  const holes: Hole[] = [];
  for (const part of parts) {
    if (/^\\#*\($/.test(part.text) && !part.type.endsWith("text")) {
      holes.push([part.endIndex, -1, []]);
    } else if (part.type === ")") holes.at(-1)![1] = part.startIndex;
    else if (holes.at(-1)?.[1] === -1) holes.at(-1)![2].push(part);
  }
  return pieces(node, holes, spans);
};

const dart: Restate = (node, spans) => {
  if (node.type !== "string_literal") {
    return /^(decimal|hex)_.*literal$/.test(node.type) ? whole(node, "number", spans) : undefined;
  }
  // One node holds all the strings that stand side by side.
  const code: Node[] = [];
  let start = -1, closer = "";
  const add = (end: number) => spans.push({ start, end, kind: "string", type: node.type });
  for (const part of node.children) {
    if (start < 0) {
      if (!part.type.includes("comment")) {
        [start, closer] = [part.startIndex, part.type.replace("r", "")];
      }
    } else if (part.type === "template_substitution") {
      const isBraced = part.text.startsWith("${"),
        [from, to, inner] = inside(part, isBraced ? 2 : 1, Number(isBraced));
      add(from);
      start = to;
      code.push(...inner);
    } else if (part.type === closer) {
      add(part.endIndex);
      start = -1;
    }
  }
  return code;
};

const scala: Restate = (node, spans) => {
  const { type, text } = node;
  if (type === "symbol_literal") return whole(node, "string", spans);
  if (type === "interpolated_string_expression") {
    const holes = node.children[1].children.filter((part) => part.type === "interpolation");
    return pieces(
      node,
      holes.map((hole) => hole.text.startsWith("${") ? inside(hole, 2, 1) : inside(hole, 1, 0)),
      spans,
    );
  }
  if (!type.includes("identifier") || node.children.length > 0 || text.startsWith("`")) {
    return undefined;
  }
  // Operators are fixed, also at the end of a name such as `unary_!`.
  const start = node.startIndex, [letters] = /^[\p{L}\p{N}_$]*/u.exec(text)!;
  if (letters !== "") spans.push({ start, end: start + letters.length, kind: "name", type });
  return [];
};

const lua: Restate = ({ type }) => type === "hash_bang_line" ? [] : undefined;

const BARE = oneOf("word number extglob_pattern brace_expression test_operator");
const ARITHMETIC = /^(arithmetic_expansion|c_style_for_statement|subscript)$/;

/** The holes of a shell's string. A special parameter such as `$1` is text. */
function shellHoles({ children }: Node): Hole[] {
  return children.flatMap((hole): Hole[] => {
    const [opener, closer] = [hole.children[0], hole.children.at(-1)!];
    if (hole.type === "simple_expansion") {
      return /^\s*\$[a-z_]/i.test(hole.text) ? [[opener.endIndex, hole.endIndex, [closer]]] : [];
    }
    if (!/^(expansion|command_substitution|arithmetic_expansion)$/.test(hole.type)) return [];
    return [[opener.endIndex, closer.endIndex - closer.type.length, hole.children.slice(1, -1)]];
  });
}

function isArithmetic({ parent }: Node): boolean {
  while (parent !== null && parent.type.endsWith("expression")) parent = parent.parent;
  return parent !== null && (ARITHMETIC.test(parent.type) || parent.children[0].type === "((");
}

/** A word is a name where it is a command, a function or a variable, and otherwise a string. */
function kindOfWord(node: Node): Span["kind"] {
  const { type, text } = node, parent = node.parent!;
  if (/^\d+$/.test(text) || (type === "number" && isArithmetic(node))) return "number";
  const isRead = parent.type === "command" && parent.childForFieldName("name")?.text === "read";
  const isName = /^(command_name|function_definition)$/.test(parent.type) ||
    ((isRead || isArithmetic(node)) && /^\w+$/.test(text));
  return isName ? "name" : "string";
}

const shell: Restate = (node, spans) => {
  const { type, text, children } = node;
  switch (type) {
    case "string":
      return pieces(node, shellHoles(node), spans);
    case "raw_string":
    case "ansi_c_string":
    case "heredoc_start":
      return whole(node, "string", spans);
    case "heredoc_end":
      return [];
    case "heredoc_body": {
      // A body runs from the line feed before it to the end of its closing word.
      const parent = node.parent!, lineEnd = parent.text.search(/(?<!\\)\n/);
      return pieces(parent, shellHoles(node), spans, parent.startIndex + lineEnd);
    }
    case "simple_expansion":
      return /^\s*\$[a-z_]/i.test(text) ? undefined : [];
    case "special_variable_name":
    case "variable_name":
    case "file_descriptor":
      return /^\w/.test(text) ? whole(node, /^\d/.test(text) ? "number" : "name", spans) : [];
    case "regex":
      return whole(
        node,
        node.parent!.children.some((part) => part.type === "=~") ? "regex" : "string",
        spans,
      );
    case "concatenation": {
      // Unquoted text is one string up to the next quote or expansion. In `${ }`, so are its blanks.
      const code = children.filter((part) => !BARE.has(part.type)), first = spans.length;
      pieces(node, code.map((part) => [part.startIndex, part.endIndex, []]), spans);
      for (const span of spans.slice(first)) {
        const piece = text.slice(span.start - node.startIndex, span.end - node.startIndex);
        if (/^\d+$/.test(piece)) span.kind = "number";
      }
      return code;
    }
  }
  if (BARE.has(type)) return whole(node, kindOfWord(node), spans);
  // The operators of `[ ]` and `[[ ]]` are words like their operands.
  const isTest = !node.isNamed && /^(=|==|!=|=~|!)$/.test(type) &&
    node.parent!.type.endsWith("ary_expression") && !isArithmetic(node);
  return isTest ? whole(node, "string", spans) : undefined;
};

export const RESTATE: Record<string, Restate> = { php, ruby, swift, scala, dart, lua, shell };
