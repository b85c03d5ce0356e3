/** The languages that can be lexed, and how a name, a path or a first line picks one. */

import { PmatchError } from "../errors.ts";
import type { Syntax } from "./engine/syntax.ts";
import { C, CSHARP, GO, JAVA, JSX, KOTLIN, PYTHON, RUST, TYPESCRIPT } from "./engine/syntaxes.ts";

/** The name of a language. `"javascript"` includes JSX. */
export type LanguageName =
  | "javascript"
  | "typescript"
  | "tsx"
  | "python"
  | "java"
  | "c"
  | "cpp"
  | "csharp"
  | "go"
  | "rust"
  | "kotlin";

/** A language and its lexer. */
export interface Language {
  readonly name: LanguageName;
  /** Languages of one family give ordinary code the same tokens. Databases store this name. */
  readonly family: string;
  /** Raised whenever a change to the lexer changes any text's tokens. */
  readonly revision: number;
  /** Other names for it, in lower case. */
  readonly aliases: readonly string[];
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** The programs that a `#!` line names for it, without version numbers. */
  readonly interpreters: readonly string[];
  readonly syntax: Syntax;
}

/** Every language. */
export const LANGUAGES: readonly Language[] = [
  {
    name: "javascript",
    family: "javascript",
    revision: 1,
    aliases: ["js", "jsx", "node"],
    extensions: [".js", ".jsx", ".mjs", ".cjs"],
    interpreters: ["node", "nodejs", "bun", "qjs", "gjs", "zx"],
    syntax: JSX,
  },
  {
    name: "typescript",
    family: "javascript",
    revision: 1,
    aliases: ["ts"],
    extensions: [".ts", ".mts", ".cts"],
    interpreters: ["deno", "ts-node", "tsx"],
    syntax: TYPESCRIPT,
  },
  {
    name: "tsx",
    family: "javascript",
    revision: 1,
    aliases: [],
    extensions: [".tsx"],
    interpreters: [],
    syntax: JSX,
  },
  {
    name: "python",
    family: "python",
    revision: 1,
    aliases: ["py", "python3"],
    extensions: [".py", ".pyi", ".pyw"],
    interpreters: ["python", "pypy", "uv"],
    syntax: PYTHON,
  },
  {
    name: "java",
    family: "java",
    revision: 1,
    aliases: [],
    extensions: [".java"],
    interpreters: ["java", "jbang"],
    syntax: JAVA,
  },
  {
    name: "c",
    family: "c",
    revision: 1,
    aliases: [],
    extensions: [".c", ".h"],
    interpreters: ["tcc"],
    syntax: C,
  },
  {
    name: "cpp",
    family: "c",
    revision: 1,
    aliases: ["c++", "cxx", "cc"],
    extensions: [
      ".cpp",
      ".cc",
      ".cxx",
      ".c++",
      ".hpp",
      ".hh",
      ".hxx",
      ".h++",
      ".ipp",
      ".tpp",
      ".tcc",
      ".inl",
      ".cppm",
      ".ixx",
    ],
    interpreters: [],
    syntax: C,
  },
  {
    name: "csharp",
    family: "csharp",
    revision: 1,
    aliases: ["c#", "cs"],
    extensions: [".cs", ".csx"],
    interpreters: ["dotnet", "dotnet-script"],
    syntax: CSHARP,
  },
  {
    name: "go",
    family: "go",
    revision: 1,
    aliases: ["golang"],
    extensions: [".go"],
    interpreters: ["gorun"],
    syntax: GO,
  },
  {
    name: "rust",
    family: "rust",
    revision: 1,
    aliases: ["rs"],
    extensions: [".rs"],
    interpreters: ["rust-script", "cargo"],
    syntax: RUST,
  },
  {
    name: "kotlin",
    family: "kotlin",
    revision: 1,
    aliases: ["kt", "kts"],
    extensions: [".kt", ".kts"],
    interpreters: ["kotlin", "kscript"],
    syntax: KOTLIN,
  },
];

/**
 * The language with this name or alias, in any case. Throws an `"input"` error if there is none.
 */
export function languageNamed(name: string): Language {
  const wanted = name.toLowerCase();
  const found = LANGUAGES.find((each) => each.name === wanted || each.aliases.includes(wanted));
  if (found !== undefined) return found;
  const names = LANGUAGES.map((each) => each.name).join(", ");
  throw new PmatchError("input", `Unknown language ${JSON.stringify(name)}: use one of ${names}`);
}

/**
 * The language that a path's extension stands for, in any case. `extensions` maps further ones, in
 * lower case and with the dot, to language names. It wins, and its longest match counts, so that it
 * can hold `".js.in"`.
 */
export function languageOfPath(
  path: string,
  extensions?: Record<string, string>,
): Language | undefined {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1)
    .toLowerCase();
  let extension = "";
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    extension = name.slice(dot);
    if (extensions?.[extension] !== undefined) return languageNamed(extensions[extension]);
  }
  return LANGUAGES.find((each) => each.extensions.includes(extension));
}

const LONGEST_SHEBANG = 256;

/** The language of the interpreter that a text's `#!` line names, directly or through `env`. */
export function languageOfShebang(text: Uint8Array): Language | undefined {
  const [line] = new TextDecoder().decode(text.subarray(0, LONGEST_SHEBANG)).split(/[\r\n]/);
  if (!line.startsWith("#!")) return undefined;
  for (const word of line.slice(2).trim().split(/\s+/)) {
    const program = word.slice(word.lastIndexOf("/") + 1).replace(/[\d.]+$/, "");
    if (program === "env" || word.startsWith("-") || word.includes("=")) continue;
    return LANGUAGES.find((each) => each.interpreters.includes(program));
  }
  return undefined;
}
