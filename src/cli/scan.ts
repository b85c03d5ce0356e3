import { Dictionary } from "../dictionary/dictionary.ts";
import type { ScanMatch } from "../dictionary/options.ts";
import { matchJson } from "../report/json.ts";
import { matchText } from "../report/text.ts";
import type { Arguments, Command } from "./command.ts";
import { readInput } from "./input.ts";
import { outputFlags, print, wantsColor } from "./output.ts";
import {
  noteSkips,
  SOURCE_FLAGS,
  sourceOptions,
  THREADS_FLAG,
  withProgress,
} from "./source_flags.ts";

const FORMATS = ["text", "json"];

export const command: Command = {
  usage: "PATH... --dict FILE",
  operands: [1, Infinity],
  details: "The path - is standard input. It needs --lang if the dictionary has several languages.",
  example: "pmatch scan src --dict bad.dict --exit-code",
  flags: {
    dict: { value: "FILE", help: "The dictionary to look for" },
    lang: { value: "LANG", help: "The language of standard input and of named files" },
    ...SOURCE_FLAGS,
    ...THREADS_FLAG,
    ...outputFlags(FORMATS),
  },
  async run(args): Promise<number> {
    const format = args.choice("format", FORMATS), color = wantsColor(args);
    const matches = await findMatches(args);
    const report = matches.values().map((match) =>
      format === "json" ? matchJson(match) : matchText(match, { color })
    );
    return print(report, args.text("out"));
  },
};

async function findMatches(args: Arguments): Promise<ScanMatch[]> {
  const path = args.text("dict"), language = args.text("lang"), sources = sourceOptions(args);
  if (!path) throw args.misuse("Name the dictionary with --dict FILE");
  using dictionary = await Dictionary.open(path);
  const paths = args.operands.filter((operand) => operand !== "-");
  const piped = paths.length < args.operands.length
    ? dictionary.scan("-", readInput("-"), { language })
    : [];
  if (paths.length === 0) return piped;
  const { matches, skipped } = await withProgress(
    args,
    "Scanning",
    (work) => dictionary.scanFiles(paths, { ...sources, ...work, language }),
  );
  noteSkips(args, skipped);
  return piped.concat(matches);
}
