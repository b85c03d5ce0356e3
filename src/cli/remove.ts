import { counted } from "../report/figures.ts";
import type { Command } from "./command.ts";
import { openDatabase, WRITER_FLAGS } from "./database_flags.ts";
import { print } from "./output.ts";

export const command: Command = {
  usage: "PATH...",
  operands: [1, Infinity],
  details:
    "A folder drops every file below it. The files themselves are not touched, so building a\n" +
    "folder that holds them adds them again.",
  example: "pmatch remove vendor src/old.ts",
  flags: WRITER_FLAGS,
  async run(args): Promise<number> {
    using db = await openDatabase(args);
    return print([`Removed ${counted(await db.remove(args.operands), "file")}.\n`]);
  },
};
