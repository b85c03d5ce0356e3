/** Prints the memory of four processes that read one database, in MB. Usage: memory.ts DATABASE */

import { measureSharing } from "../../tests/database/trials/sharing.ts";

const megabytes = (bytes: number): number => Number((bytes / 1e6).toFixed(1));
console.table((await measureSharing(Deno.args[0] ?? ".pmatch")).map((reader) => ({
  "files": megabytes(reader.bytes),
  "resident": megabytes(reader.resident),
  "proportional": megabytes(reader.proportional),
  "private, to open": megabytes(reader.opening),
  "private, to open and count": megabytes(reader.querying),
})));
