import { attempt, explain, quote } from "../errors.ts";
import { toBytes } from "../tokens/utf8.ts";
import type { Arguments, Flags } from "./command.ts";

const CHUNK_LENGTH = 1 << 16;

/** Thrown when nobody reads the output any more. The command ends quietly, with this status. */
export class ClosedPipe {
  readonly status: number;

  constructor(status: number) {
    this.status = status;
  }
}

/** The flags that choose a report's form and place. The first format is the default. */
export function outputFlags(formats: readonly string[]): Flags {
  return {
    format: { value: formats.join("|"), help: `The form of the output (default: ${formats[0]})` },
    out: { value: "FILE", help: "Write the output to a file" },
  };
}

/** Whether the output may have terminal colours. */
export function wantsColor(args: Arguments): boolean {
  return !args.has("out") && !Deno.noColor && Deno.stdout.isTerminal();
}

/** Writes results to standard output, or to the file `out`. Returns `status`, for convenience. */
export function print(chunks: Iterable<string>, out?: string, status: number = 0): number {
  const action = `write ${out === undefined ? "the output" : quote(out)}`;
  using file = out === undefined
    ? undefined
    : attempt(action, () => Deno.openSync(out, { write: true, create: true, truncate: true }));
  let pending = "";
  const flush = (): void => {
    try {
      writeAll(file ?? Deno.stdout, pending);
    } catch (error) {
      throw error instanceof Deno.errors.BrokenPipe
        ? new ClosedPipe(status)
        : explain(error, action);
    }
    pending = "";
  };
  for (const chunk of chunks) if ((pending += chunk).length >= CHUNK_LENGTH) flush();
  flush();
  return status;
}

/** Writes a line for the user, not for a pipeline, to standard error. */
export function note(line: string, end: string = "\n"): void {
  try {
    writeAll(Deno.stderr, line + end);
  } catch { /* There is nowhere left to say so. */ }
}

function writeAll(target: { writeSync(bytes: Uint8Array): number }, text: string): void {
  const bytes = toBytes(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += target.writeSync(bytes.subarray(at));
    } catch (error) {
      // A parent process can leave a pipe non-blocking. Sleep a moment, until its reader catches up.
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
