import { checkJson } from "../report/copies_json.ts";
import { checkText } from "../report/copies_text.ts";
import { checkHtml } from "../report/html/page.ts";
import { checkSarif } from "../report/sarif.ts";
import type { Command } from "./command.ts";
import { DATABASE_FLAGS, openDatabase, pathsFromHere } from "./database_flags.ts";
import { Gate, GATE_FLAGS } from "./gates.ts";
import { outputFlags, wantsColor } from "./output.ts";
import { noteSkips, SOURCE_FLAGS, sourceOptions } from "./source_flags.ts";
import { noteIfStale } from "./stale.ts";

const REPORTS = { text: checkText, json: checkJson, sarif: checkSarif, html: checkHtml };
const FORMATS = Object.keys(REPORTS) as (keyof typeof REPORTS)[];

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
    ...GATE_FLAGS,
    threshold: { value: "PERCENT", help: "Fail if a greater share of some file is copied" },
  },
  async run(args): Promise<number> {
    const format = args.choice("format", FORMATS), gate = new Gate(args);
    using db = await openDatabase(args);
    const { files, skipped } = await db.checkFiles(args.operands, {
      ...sourceOptions(args),
      minTokens: args.whole("min-tokens", 1),
      maxSources: args.whole("max-sources", 0),
      all: args.has("all"),
      language: args.text("lang"),
    });
    await noteIfStale(args, db);
    const shown = pathsFromHere(db), copies = files.flatMap((file) => file.copies);
    for (const found of [...files, ...copies, ...copies.flatMap((copy) => copy.sources)]) {
      found.path = shown(found.path);
    }
    noteSkips(args, skipped, shown);
    const reported = new Set(gate.admit(copies));
    for (const file of files) {
      file.copies = file.copies.filter((copy) => reported.has(copy));
      gate.limit(`Copied in ${file.path}`, file.copiedTokens, file.tokens);
    }
    return gate.close(REPORTS[format](files, { color: wantsColor(args) }));
  },
};
