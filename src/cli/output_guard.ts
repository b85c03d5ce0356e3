/**
 * Checks a command's outputs before it does any work. A flag that `writes` is an output. Every
 * other flag that names a file, and every path among the operands, is an input.
 *
 * @module
 */

import { JoinedHandle } from "../database/joined.ts";
import { attempt, PmatchError, quote } from "../errors.ts";
import { folderOf, linkTarget } from "../format/replace_file.ts";
import { printable } from "../report/text.ts";
import { checkOverwrite, type Occupant, type OutputKind, refusal } from "../sources/overwrite.ts";
import { isWithin, mayRead, real, relative } from "../sources/paths.ts";
import { type Arguments, type Command, flagsOf, namesPath } from "./command.ts";
import { databasePath } from "./database_flags.ts";
import { note } from "./output.ts";

/** The format that a file's extension promises. */
const PROMISES: [RegExp, string][] = [
  [/\.html?$/i, "html"],
  [/\.sarif(\.json)?$/i, "sarif"],
  [/\.(json|jsonl|ndjson)$/i, "json"],
  [/\.csv$/i, "csv"],
  [/\.(md|markdown)$/i, "markdown"],
];

/** Refuses the output that `flag` names if it would destroy something, or cannot be made. */
export async function guardOutput(command: Command, args: Arguments, flag: string): Promise<void> {
  const path = args.text(flag)!, kind = command.flags[flag].writes!.kind;
  const info = statOf(path);
  if (info !== undefined && !info.isFile && !info.isDirectory) return;
  for (const [other, declared] of Object.entries(flagsOf(command))) {
    if (other === flag || !namesPath(declared)) continue;
    if (args.all(other)?.some((input) => isSameFile(input, path))) {
      throw refusal(path, kind, `--${other} names the same file`);
    }
  }
  const occupant = checkOverwrite(path, kind);
  if (occupant !== undefined) await checkUnread(command, args, { path, kind, occupant });
  const folder = folderOf(linkTarget(path)) || ".";
  if (mayRead(folder)) attempt(`write ${quote(path)}`, () => Deno.statSync(folder));
  if (kind === "report") noteOtherFormat(command, args, path);
}

/** Refuses a file that the command reads as text, or that its database was built from. */
async function checkUnread(
  command: Command,
  args: Arguments,
  { path, kind, occupant }: { path: string; kind: OutputKind; occupant: Occupant },
): Promise<void> {
  const operands = /PATH|FOLDER/.test(command.usage) ? args.operands : [];
  const named = operands.some((operand) => isSameFile(operand, path));
  if (!named && occupant.kind !== undefined) return;
  const location = real(occupant.location), stored = await storedFacts(command, args, location);
  const anyText = (args.text("alphabet") ?? stored.alphabet ?? "code") !== "code";
  // `clones * --out report.txt` names the earlier report too, but will not read it.
  const passedOver = occupant.kind === "report" && kind === "report" && !anyText &&
    !args.has("lang");
  if (named && !passedOver) throw refusal(path, kind, "it is an input");
  if (occupant.kind !== undefined) return;
  if (stored.holds) throw refusal(path, kind, "it is a source file of the database");
  const folders = operands.filter((operand) => isWithin(location, real(operand)));
  if (folders.length === 0) return;
  const [{ findFiles }, { sourceOptions }, { Alphabet }, { resolveRules }] = await Promise.all([
    import("../sources/walk.ts"),
    import("./source_flags.ts"),
    import("../tokens/alphabet.ts"),
    import("../tokens/rules.ts"),
  ]);
  const options = { ...sourceOptions(args), language: args.text("lang") };
  // Where a name cannot tell, only a walk can. A dictionary takes any file as its language.
  const anyLanguage = kind === "dictionary" && args.has("lang");
  if (!anyText && !anyLanguage && !args.has("map")) return;
  const alphabet = (args.text("alphabet") ?? stored.alphabet) as "code" | undefined;
  const { files } = findFiles(folders, new Alphabet(resolveRules({ alphabet })), {
    ...options,
    anyLanguage,
  });
  if (files.some((file) => file.location === location)) throw refusal(path, kind, "it is an input");
}

/** The alphabet of the command's dictionary or database, and whether that holds a file. */
async function storedFacts(
  { flags }: Command,
  args: Arguments,
  location: string,
): Promise<{ alphabet?: string; holds?: boolean }> {
  try {
    if (args.has("dict")) {
      const { Dictionary } = await import("../dictionary/dictionary.ts");
      using dictionary = await Dictionary.open(args.text("dict")!);
      return { alphabet: dictionary.info().alphabet };
    }
    using handle = JoinedHandle.open(args.all("db") ?? [databasePath(args)]);
    const { snapshot, base } = handle;
    return {
      // A command that has the flag reads its paths by that flag, not as the database does.
      alphabet: "alphabet" in flags ? undefined : snapshot.manifest.rules.alphabet,
      holds: snapshot.documents(relative(base, location)).length > 0,
    };
  } catch (error) {
    // If the command needs what could not be opened, it will say so itself.
    if (error instanceof PmatchError) return {};
    throw error;
  }
}

function noteOtherFormat({ flags }: Command, args: Arguments, path: string): void {
  const promised = PROMISES.find(([extension]) => extension.test(path))?.[1];
  const formats = flags.format?.value?.split("|");
  if (promised === undefined || formats === undefined || args.has("format")) return;
  if (promised === formats[0] || args.has("count")) return;
  const remedy = formats.includes(promised)
    ? `add --format ${promised}`
    : `this command's --format is ${formats.join(" or ")}`;
  note(`Writing ${formats[0]} to ${printable(quote(path))}; ${remedy}.`);
}

/** Whether two paths lead to one file, which need not exist. `-` is standard input. */
function isSameFile(input: string, output: string): boolean {
  const a = statOf(input === "-" ? "/dev/stdin" : input), b = statOf(output);
  if (a?.ino && b?.ino && a.ino <= Number.MAX_SAFE_INTEGER) {
    return a.ino === b.ino && a.dev === b.dev;
  }
  return real(linkTarget(input)) === real(linkTarget(output));
}

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return mayRead(path) ? Deno.statSync(path) : undefined;
  } catch {
    return undefined;
  }
}
