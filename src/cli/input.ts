import { attempt, quote } from "../errors.ts";
import { checkLimit } from "../limits.ts";
import { decodeText } from "../sources/decode.ts";
import { concatenate } from "../succinct/arrays.ts";
import type { Arguments, Flags } from "./command.ts";
import { blocking } from "./output.ts";

const CHUNK_BYTES = 1 << 16;

/** The flag of every command that reads a user's text. */
export const ENCODING_FLAG: Flags = {
  encoding: {
    value: "NAME",
    help: "The encoding of files that are not Unicode (default: a guess)",
  },
};

/** The decoded text of a file, or of standard input if the path is `-`. */
export function readText(path: string, args: Arguments): Uint8Array {
  return decodeText(readInput(path), path, args.text("encoding"));
}

/** The bytes of a file, or of standard input if the path is `-`. */
export function readInput(path: string): Uint8Array {
  const subject = path === "-" ? "standard input" : quote(path);
  return attempt(`read ${subject}`, () => {
    using file = path === "-" ? undefined : Deno.openSync(path);
    checkLimit("fileBytes", file?.statSync().size ?? 0, `File ${subject}`);
    const chunks: Uint8Array[] = [], buffer = new Uint8Array(CHUNK_BYTES);
    const next = (): number | null => blocking(() => (file ?? Deno.stdin).readSync(buffer));
    for (let total = 0, read; (read = next()) !== null;) {
      checkLimit("fileBytes", total += read, `The text of ${subject}`);
      chunks.push(buffer.slice(0, read));
    }
    return concatenate(chunks);
  });
}

export const STRANDS = ["forward", "both"] as const;

/** The flag of the commands that can read FASTA backwards too. */
export const STRAND_FLAG: Flags = {
  strand: { value: STRANDS.join("|"), help: "The strands to match, in fasta (default: forward)" },
};
