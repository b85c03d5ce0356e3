import { checkJson } from "../report/copies_json.ts";
import { checkText } from "../report/copies_text.ts";
import type { Command } from "./command.ts";
import { DATABASE_FLAGS, openDatabase, pathsFromHere } from "./database_flags.ts";
import { outputFlags, print, wantsColor } from "./output.ts";
import { noteSkips, SOURCE_FLAGS, sourceOptions } from "./source_flags.ts";

const FORMATS = ["text", "json"];

export const command: Command = {
  usage: "PATH...",
  operands: [1, Infinity],
  details: "A file never matches its own indexed version.",
  example: "pmatch check submission.py --min-tokens 30",
  flags: {
    ...DATABASE_FLAGS,
    "min-tokens": { value: "N", help: "The fewest tokens in a copy (default: 50)" },
    all: { help: "Turn off the noise filters" },
    "max-sources": { value: "N", help: "The most sources to list for a copy (default: 10)" },
    lang: { value: "LANG", help: "The language of named files" },
    ...SOURCE_FLAGS,
    ...outputFlags(FORMATS),
  },
  async run(args): Promise<number> {
    const format = args.choice("format", FORMATS);
    using db = await openDatabase(args);
    const { files, skipped } = await db.checkFiles(args.operands, {
      ...sourceOptions(args),
      minTokens: args.whole("min-tokens", 1),
      maxSources: args.whole("max-sources", 0),
      all: args.has("all"),
      language: args.text("lang"),
    });
    const shown = pathsFromHere(db);
    for (
      const found of files.flatMap((
        file,
      ) => [file, ...file.copies.flatMap((copy) => [copy, ...copy.sources])])
    ) {
      found.path = shown(found.path);
    }
    noteSkips(args, skipped, shown);
    return print(
      format === "json" ? checkJson(files) : checkText(files, { color: wantsColor(args) }),
      args.text("out"),
    );
  },
};
