import { counted } from "../report/figures.ts";
import type { Command } from "./command.ts";
import { openDatabase, WRITER_FLAGS } from "./database_flags.ts";
import { print } from "./output.ts";

export const command: Command = {
  usage: "",
  operands: [0, 0],
  details: "Segments also merge by themselves. This goes further, and sorts the text again.",
  example: "pmatch compact",
  flags: WRITER_FLAGS,
  async run(args): Promise<number> {
    using db = await openDatabase(args);
    const size = (): string => {
      const { segments, bytes } = db.info();
      return `${counted(segments, "segment")} of ${counted(bytes, "byte")}`;
    };
    const before = size();
    await db.compact();
    return print([`Compacted ${before} into ${size()}.\n`]);
  },
};
