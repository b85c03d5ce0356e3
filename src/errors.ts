/**
 * Why an operation failed:
 *
 * - `"input"`: a bad argument, snippet, path or setting.
 * - `"limit"`: an input over one of the stated limits.
 * - `"not-found"`: no database, dictionary or document there.
 * - `"damaged"`: stored data that is not what was written.
 * - `"version"`: stored data in a newer format, or a Deno that is too old.
 * - `"locked"`: another writer held the database for too long.
 * - `"closed"`: a call on a closed handle.
 * - `"io"`: the operating system or a missing permission refused.
 */
export type ErrorCode =
  | "input"
  | "limit"
  | "not-found"
  | "damaged"
  | "version"
  | "locked"
  | "closed"
  | "io";

/** An expected failure. Its message is one line that names the cause and the remedy. */
export class PmatchError extends Error {
  /** Always `"PmatchError"`. */
  override readonly name: string = "PmatchError";
  /** The kind of failure, for programs to act on. */
  readonly code: ErrorCode;

  /** Makes an error of the kind `code`. */
  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Quotes a user's text so that a message stays on one line. */
export function quote(text: string): string {
  return JSON.stringify(text);
}

/** The error for stored data that contradicts itself. */
export function damaged(what: string): PmatchError {
  return new PmatchError(
    "damaged",
    `Damaged data: ${what}; run "pmatch verify", and restore a copy or make it again under a new name`,
  );
}

const REMEDIES: Record<string, string> = {
  ENOENT: "no such file or folder; check the path",
  ENOTDIR: "part of the path is not a folder; check the path",
  EISDIR: "it is a folder; name a file",
  EACCES: "permission denied; check its owner and mode",
  EPERM: "permission denied; check its owner and mode",
  EROFS: "the file system is read-only; use a writable folder",
  ENOSPC: "the disk is full; free some space and try again",
  EDQUOT: "the disk quota is used up; free some space and try again",
  EMFILE: "too many open files; raise the limit with ulimit -n",
};

/** The first version of Deno with file locks that do not wait, and with Zstandard. */
const LEAST_DENO = [2, 7];

function isOldDeno(): boolean {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  return (major - LEAST_DENO[0] || minor - LEAST_DENO[1]) < 0;
}

/** The error for a function that this Deno lacks. What needs none of those still runs. */
export function oldDeno(): PmatchError {
  return new PmatchError(
    "version",
    `This needs Deno ${
      LEAST_DENO.join(".")
    } or later, not ${Deno.version.deno}; run "deno upgrade"`,
  );
}

/** Explains a failed system call. `action` completes "Cannot ...". Other errors pass through. */
export function explain(error: unknown, action: string): unknown {
  if (error instanceof PmatchError || !(error instanceof Error)) return error;
  if (error instanceof TypeError && isOldDeno()) return oldDeno();
  if (error.name === "NotCapable") {
    const flag = /--allow-[a-z]+/.exec(error.message)?.[0] ?? "--allow-all";
    return new PmatchError("io", `Cannot ${action}: no permission; run Deno with ${flag}`);
  }
  const { code } = error as { code?: string };
  if (code === undefined && !error.message.includes("os error")) return error;
  const reason = REMEDIES[code ?? ""] ?? `${error.message.split("\n")[0]}; check the file system`;
  const kind = code === "ENOENT" ? "not-found" : "io";
  return new PmatchError(kind, `Cannot ${action}: ${reason}`, { cause: error });
}

/** Runs a system call, explaining its failure. */
export function attempt<T>(action: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw explain(error, action);
  }
}

/** Checks that an option is a whole number of at least `least`. */
export function checkWhole(name: string, value: number, least: number): number {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return value;
  throw wrongArgument(name, value, `a whole number of ${least} or more`);
}

/** Checks that an option is one of `choices`. */
export function checkChoice<T extends string>(
  name: string,
  value: string,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw new PmatchError("input", `Unknown ${name} ${quote(value)}; use ${choices.join(", ")}`);
}

/** Checks that an argument is a path, or a `file:` URL. An empty one would mean the current folder. */
export function checkPath(name: string, value: unknown): string {
  if (value instanceof URL && value.protocol === "file:") {
    const path = decodeURIComponent(value.pathname.replace(/%(?![\da-f]{2})/gi, "%25"));
    return Deno.build.os === "windows" ? path.replace(/^\/(?=[a-z]:)/i, "") : path;
  }
  if (typeof value === "string" && value !== "" && !value.includes("\0")) return value;
  throw wrongArgument(name, value, "a path");
}

/** The error for an argument that is not what is `wanted`. */
export function wrongArgument(name: string, value: unknown, wanted: string): PmatchError {
  return new PmatchError("input", `${name} is ${describe(value)}; give ${wanted}`);
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (value === "") return "empty";
  if (typeof value === "string" || value instanceof URL) return quote(String(value).slice(0, 80));
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
