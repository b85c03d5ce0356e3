/** The languages that can be lexed, and how a name, a path or a first line picks one. */

import { PmatchError } from "../errors.ts";
import type { Definition, Language } from "./engine/language.ts";
import { loading } from "./loading.ts";

/** What picks a language, as lists of words, and so is known before its file is loaded. */
interface Entry {
  family?: string;
  revision?: number;
  aliases?: string;
  extensions: string;
  interpreters?: string;
}

const loaders = new Map<string, () => Promise<unknown>>();

/** Every language. Adding one takes an entry here, and a file that exports its name in capitals. */
export const LANGUAGES: readonly Language[] = [
  language("javascript", () => import("./javascript.ts"), {
    aliases: "js jsx node",
    extensions: ".js .jsx .mjs .cjs",
    interpreters: "node nodejs bun qjs gjs zx",
  }),
  language("typescript", () => import("./javascript.ts"), {
    family: "javascript",
    aliases: "ts",
    extensions: ".ts .mts .cts",
    interpreters: "deno ts-node tsx",
  }),
  language("tsx", () => import("./javascript.ts"), { family: "javascript", extensions: ".tsx" }),
  language("python", () => import("./python.ts"), {
    aliases: "py python3",
    extensions: ".py .pyi .pyw",
    interpreters: "python pypy uv",
  }),
  language("java", () => import("./java.ts"), { extensions: ".java", interpreters: "java jbang" }),
  language("c", () => import("./c.ts"), { extensions: ".c .h", interpreters: "tcc" }),
  language("cpp", () => import("./c.ts"), {
    family: "c",
    aliases: "c++ cxx cc",
    extensions: ".cpp .cc .cxx .c++ .hpp .hh .hxx .h++ .ipp .tpp .tcc .inl .cppm .ixx",
  }),
  language("csharp", () => import("./csharp.ts"), {
    aliases: "c# cs",
    extensions: ".cs .csx",
    interpreters: "dotnet dotnet-script",
  }),
  language("go", () => import("./go.ts"), {
    aliases: "golang",
    extensions: ".go",
    interpreters: "gorun",
  }),
  language("rust", () => import("./rust.ts"), {
    aliases: "rs",
    extensions: ".rs",
    interpreters: "rust-script cargo",
  }),
  language("kotlin", () => import("./kotlin.ts"), {
    aliases: "kt kts",
    extensions: ".kt .kts",
    interpreters: "kotlin kscript",
  }),
];

function language<Name extends string>(
  name: Name,
  load: () => Promise<Record<Uppercase<Name>, Definition>>,
  { family = name, revision = 1, aliases, extensions, interpreters }: Entry,
): Language {
  const known = {
    name,
    family,
    revision,
    aliases: aliases?.split(" ") ?? [],
    extensions: extensions.split(" "),
    interpreters: interpreters?.split(" ") ?? [],
  };
  const key = name.toUpperCase() as Uppercase<Name>;
  loaders.set(name, async () => Object.assign(known, (await load())[key]));
  return known as unknown as Language;
}

/** Loads the definitions of some languages. Only a process that has deferred them needs this. */
export async function loadLanguages(
  wanted: readonly { name: string }[] = LANGUAGES,
): Promise<void> {
  await Promise.all(wanted.map(({ name }) => loaders.get(name)?.()));
}

if (!loading.isDeferred) await loadLanguages();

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
