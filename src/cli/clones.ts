import { clonesJson } from "../report/copies_json.ts";
import type { Command } from "./command.ts";
import { DATABASE_FLAGS, openDatabase } from "./database_flags.ts";
import { print } from "./output.ts";

export const command: Command = {
  usage: "",
  operands: [0, 0],
  example: "pmatch clones",
  flags: DATABASE_FLAGS,
  async run(args): Promise<number> {
    using db = await openDatabase(args);
    return print(clonesJson(db.clones()));
  },
};
