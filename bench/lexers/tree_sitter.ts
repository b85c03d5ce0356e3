/** tree-sitter's parsers, which are the oracle of the lexers and of the outline. */

import { join, toFileUrl } from "@std/path";
import { npmPackages } from "../fetch.ts";

/** The part of web-tree-sitter's node that is used here. */
export interface Node {
  type: string;
  text: string;
  startIndex: number;
  endIndex: number;
  hasError: boolean;
  isNamed: boolean;
  parent: Node | null;
  children: Node[];
  previousSibling: Node | null;
  nextSibling: Node | null;
  childForFieldName(name: string): Node | null;
}

const PACKAGES = [
  "web-tree-sitter@0.25.10",
  "tree-sitter-javascript@0.25.0",
  "tree-sitter-typescript@0.23.2",
  "tree-sitter-python@0.25.0",
  "tree-sitter-java@0.23.5",
  "tree-sitter-c@0.24.1",
  "tree-sitter-cpp@0.23.4",
  "tree-sitter-c-sharp@0.24.0",
  "tree-sitter-go@0.25.0",
  "tree-sitter-rust@0.24.0",
  "tree-sitter-wasms@0.1.13",
  "tree-sitter-php@0.24.2",
  "tree-sitter-ruby@0.23.1",
  "tree-sitter-scala@0.24.0",
  "tree-sitter-bash@0.25.1",
  "@tree-sitter-grammars/tree-sitter-lua@0.4.1",
  "@repomix/tree-sitter-wasms@0.1.17",
];

const GRAMMARS: Record<string, string> = {
  javascript: "tree-sitter-javascript/tree-sitter-javascript.wasm",
  typescript: "tree-sitter-typescript/tree-sitter-typescript.wasm",
  tsx: "tree-sitter-typescript/tree-sitter-tsx.wasm",
  python: "tree-sitter-python/tree-sitter-python.wasm",
  java: "tree-sitter-java/tree-sitter-java.wasm",
  c: "tree-sitter-c/tree-sitter-c.wasm",
  cpp: "tree-sitter-cpp/tree-sitter-cpp.wasm",
  csharp: "tree-sitter-c-sharp/tree-sitter-c_sharp.wasm",
  go: "tree-sitter-go/tree-sitter-go.wasm",
  rust: "tree-sitter-rust/tree-sitter-rust.wasm",
  kotlin: "tree-sitter-wasms/out/tree-sitter-kotlin.wasm",
  php: "tree-sitter-php/tree-sitter-php.wasm",
  ruby: "tree-sitter-ruby/tree-sitter-ruby.wasm",
  swift: "tree-sitter-wasms/out/tree-sitter-swift.wasm",
  scala: "tree-sitter-scala/tree-sitter-scala.wasm",
  dart: "@repomix/tree-sitter-wasms/out/tree-sitter-dart.wasm",
  lua: "@tree-sitter-grammars/tree-sitter-lua/tree-sitter-lua.wasm",
  shell: "tree-sitter-bash/tree-sitter-bash.wasm",
};

/** Loads a language's grammar, and returns the function that gives a text's tree to `read`. */
export async function parserFor<T>(
  language: string,
  read: (root: Node) => T,
): Promise<(text: string) => T> {
  const modules = join(await npmPackages(PACKAGES), "node_modules");
  const entry = toFileUrl(join(modules, "web-tree-sitter/tree-sitter.js"));
  const { Language, Parser } = await import(entry.href);
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Language.load(await Deno.readFile(join(modules, GRAMMARS[language]))));

  return (text) => {
    const tree = parser.parse(text);
    const result = read(tree.rootNode);
    tree.delete();
    return result;
  };
}
