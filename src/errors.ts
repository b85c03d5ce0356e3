/**
 * Why an operation failed:
 *
 * - `"input"`: a bad argument, snippet, path or setting.
 * - `"limit"`: an input over one of the stated limits.
 * - `"not-found"`: no database, dictionary or document there.
 * - `"damaged"`: stored data that is not what was written.
 * - `"version"`: stored data in a newer format.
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
