/**
 * The words of a script according to mvdan/sh, the parser of shfmt, which is a second oracle for the
 * shell. Like reference.ts, it only restates a tree in the conventions of docs/languages.md.
 */

import { join } from "@std/path";
import { createRequire } from "node:module";
import { npmPackages } from "../fetch.ts";
import type { Reading, Span } from "./reference.ts";

/** A node of Go's package `syntax`. Its fields depend on its type. */
// deno-lint-ignore no-explicit-any
type Node = any;

interface Syntax {
  NewParser(): { Parse(text: string, name: string): Node };
  NodeType(node: Node): string;
  Walk(node: Node, visit: (node: Node) => boolean): void;
}

export async function mvdan(): Promise<(text: string) => Reading> {
  const folder = await npmPackages(["mvdan-sh@0.10.1"]);
  const syntax: Syntax = createRequire(join(folder, "package.json"))("mvdan-sh").syntax;
  return (source) => {
    // With one byte a character, offsets are code units.
    const text = source.replace(/[^\0-\x7f]/g, "x"), reader = new Reader(syntax, text);
    let file: Node;
    try {
      file = syntax.NewParser().Parse(text, "");
    } catch {
      return { spans: [], parsed: false };
    }
    reader.read(file);
    return { spans: reader.spans, parsed: true };
  };
}

const startOf = (node: Node): number => node.Pos().Offset();
const endOf = (node: Node): number => node.End().Offset();
const NAME = /^[a-z_]\w*$/i;

class Reader {
  readonly spans: Span[] = [];

  constructor(readonly syntax: Syntax, readonly text: string) {}

  read(node: Node): void {
    if (node) this.syntax.Walk(node, (each) => each === null || this.#visit(each));
  }

  #add(kind: Span["kind"], start: number, end: number): void {
    if (end > start) this.spans.push({ start, end, kind, type: kind });
  }

  /** Unquoted text is a number if it is all digits. */
  #bare(kind: Span["kind"], start: number, end: number): void {
    this.#add(/^\d+$/.test(this.text.slice(start, end)) ? "number" : kind, start, end);
  }

  #name(node: Node): void {
    if (node) this.#bare("name", startOf(node), endOf(node));
  }

  /** Adds the spans of a node, and says whether its children are still to be read. */
  #visit(node: Node): boolean {
    switch (this.syntax.NodeType(node)) {
      case "Word":
        this.#word(node);
        return false;
      case "Lit": // Outside a word, it is a function, a variable or a descriptor.
        this.#name(node);
        return false;
      case "CallExpr":
        this.#call(node);
        return false;
      case "Assign":
        this.#name(node.Name);
        this.#arithmetic(node.Index);
        this.read(node.Value ?? node.Array);
        return false;
      case "ArrayElem":
        this.#arithmetic(node.Index);
        this.read(node.Value);
        return false;
      case "ArithmExp":
      case "ArithmCmd":
        this.#arithmetic(node.X);
        return false;
      case "CStyleLoop":
        for (const part of [node.Init, node.Cond, node.Post]) this.#arithmetic(part);
        return false;
      case "ParamExp":
        this.#parameter(node);
        return false;
      case "UnaryTest":
      case "BinaryTest":
        return this.#test(node);
      case "Redirect":
        return this.#redirection(node);
      default:
        return true;
    }
  }

  #call({ Assigns, Args }: Node): void {
    for (const assignment of Assigns) this.read(assignment);
    const words: string[] = Args.map((word: Node) => word.Lit());
    const takesNames = words[0] === "read" || words[0] === "unset";
    for (const [index, word] of words.entries()) {
      if (word === (index === 0 ? "[" : "]")) continue;
      if (index === 0 ? word !== "" : takesNames && NAME.test(word)) this.#name(Args[index]);
      else this.#word(Args[index]);
    }
  }

  /** Unquoted text is one string up to the next quote or expansion. */
  #word(word: Node): void {
    let start = startOf(word);
    for (const part of word.Parts) {
      const type = this.syntax.NodeType(part);
      if (type === "Lit" || type === "ExtGlob") continue;
      const from = startOf(part);
      this.#bare("string", start, from);
      start = endOf(part);
      if (type === "SglQuoted") this.#add("string", from, start);
      else if (type === "DblQuoted") this.#pieces(part.Parts, from, start);
      else this.read(part);
    }
    this.#bare("string", start, endOf(word));
  }

  /** Adds the text around the holes of a string. A special parameter such as `$1` is text. */
  #pieces(parts: Node[], start: number, end: number): void {
    for (const part of parts) {
      if (this.syntax.NodeType(part) === "Lit") continue;
      const from = startOf(part);
      const [opener] = /^(\$\(\(|\$[({]|`|\$(?=[a-z_]))?/i.exec(this.text.slice(from, from + 3))!;
      if (opener === "") continue;
      this.#add("string", start, from + opener.length);
      start = endOf(part) - (opener === "`" ? 1 : opener.length - 1);
      this.read(part);
    }
    this.#add("string", start, end);
  }

  #parameter({ Param, Short, Index, Slice, Repl, Exp }: Node): void {
    if (NAME.test(Param.Value) || (!Short && /^\d/.test(Param.Value))) this.#name(Param);
    for (const part of [Index, Slice?.Offset, Slice?.Length]) this.#arithmetic(part);
    for (const word of [Repl?.Orig, Repl?.With, Exp?.Word]) this.read(word);
  }

  #arithmetic(node: Node): void {
    if (!node) return;
    if (this.syntax.NodeType(node) !== "Word") {
      for (const operand of [node.X, node.Y]) this.#arithmetic(operand);
    } else if (NAME.test(node.Lit())) this.#name(node);
    else if (/^\d/.test(node.Lit())) this.#add("number", startOf(node), endOf(node));
    else this.#word(node);
  }

  /** The operators of `[[ ]]` are words like their operands. */
  #test({ OpPos, X, Y }: Node): boolean {
    const start = OpPos.Offset();
    const [operator] = /^(-\w+|[=!][=~]?)?/.exec(this.text.slice(start, start + 4))!;
    this.#add("string", start, start + operator.length);
    if (operator !== "=~" || Y.Lit() === "") return true;
    this.read(X);
    this.#add("regex", startOf(Y), endOf(Y));
    return false;
  }

  /** A heredoc's body runs from the line feed before it to the end of its closing word. */
  #redirection({ N, Word, Hdoc }: Node): boolean {
    if (!Hdoc) return true;
    this.#name(N);
    this.#add("string", startOf(Word), endOf(Word));
    this.#pieces(Hdoc.Parts, this.text.lastIndexOf("\n", startOf(Hdoc) - 1), endOf(Hdoc));
    return false;
  }
}
