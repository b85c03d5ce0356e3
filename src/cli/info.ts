import type { DatabaseInfo } from "../database/info.ts";
import type { DictionaryInfo } from "../dictionary/options.ts";
import { grouped } from "../report/figures.ts";
import { jsonLine } from "../report/json.ts";
import { printable } from "../report/text.ts";
import type { Command } from "./command.ts";
import { print } from "./output.ts";
import { openStored, STORED_FLAGS } from "./stored.ts";

export const command: Command = {
  usage: "",
  operands: [0, 0],
  example: "pmatch info --format json",
  flags: STORED_FLAGS,
  async run(args): Promise<number> {
    const format = args.choice("format", ["text", "json"]);
    using stored = await openStored(args);
    const info = stored.info();
    return print(format === "json" ? [jsonLine(info)] : report(info), args.text("out"));
  },
};

function* report(info: DatabaseInfo | DictionaryInfo): Generator<string> {
  const { sections, languages, pairs, literals, members, mapped, ...rest } = info;
  const facts = {
    ...rest,
    ...(info.alphabet === "code"
      ? { literals, members, languages: Object.keys(languages).join(", ") }
      : {}),
    pairs: pairs.map((pair) => pair.join("-")).join(", "),
    mapped: mapped ? "yes" : "no",
  };
  for (const [name, value] of Object.entries(facts)) {
    const label = name.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
    if (value === "") continue;
    yield `${label.padEnd(16)}${typeof value === "number" ? grouped(value) : printable(value)}\n`;
  }
  const row = (name: string, bytes: string, bits: string): string =>
    `${printable(name).padEnd(16)}${bytes.padStart(14)}${bits.padStart(14)}\n`;
  yield `\n${row("section", "bytes", "states" in info ? "bits a state" : "bits a token")}`;
  for (const [name, size] of Object.entries(sections)) {
    yield row(name, grouped(size.bytes), (size.bitsPerToken ?? size.bitsPerState).toFixed(2));
  }
}
