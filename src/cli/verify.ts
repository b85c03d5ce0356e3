import { PmatchError } from "../errors.ts";
import { jsonLine } from "../report/json.ts";
import { printable } from "../report/text.ts";
import type { Arguments, Command } from "./command.ts";
import { print } from "./output.ts";
import { openStored, STORED_FLAGS } from "./stored.ts";

export const command: Command = {
  usage: "",
  operands: [0, 0],
  details: "Names each damaged file and section. Exits with 1 if there is one.",
  example: "pmatch verify",
  flags: STORED_FLAGS,
  async run(args): Promise<number> {
    const format = args.choice("format", ["text", "json"]);
    const faults = await faultsOf(args), ok = faults.length === 0;
    const lines = ok
      ? ["No damage found.\n"]
      : faults.map((fault) => `Damaged: ${printable(fault)}\n`);
    const output = format === "json" ? [jsonLine({ ok, faults })] : lines;
    return print(output, args.text("out"), ok ? 0 : 1);
  },
};

async function faultsOf(args: Arguments): Promise<string[]> {
  try {
    using stored = await openStored(args);
    return stored.verify();
  } catch (error) {
    if (error instanceof PmatchError && error.code === "damaged") return [error.message];
    throw error;
  }
}
