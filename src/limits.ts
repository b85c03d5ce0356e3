import { PmatchError } from "./errors.ts";

const LIMITS = {
  fileBytes: { most: 2 ** 29, unit: "bytes", remedy: "split the file" },
  documentTokens: { most: 2 ** 26, unit: "tokens", remedy: "split the document" },
  snippetTokens: { most: 2 ** 20, unit: "tokens", remedy: "use a shorter snippet" },
  dictionaryTokens: { most: 2 ** 26, unit: "tokens", remedy: "split the dictionary" },
  documents: { most: 2 ** 24, unit: "documents", remedy: "use several databases" },
} as const;

/** The name of a limit. */
export type Limit = keyof typeof LIMITS;

/** The size of the largest file that is ever read. */
export const MAX_FILE_BYTES: number = LIMITS.fileBytes.most;

/** The most tokens that one document may have. */
export const MAX_DOCUMENT_TOKENS: number = LIMITS.documentTokens.most;

/** Whether an amount is over the named limit. */
export function isOverLimit(limit: Limit, amount: number): boolean {
  return amount > LIMITS[limit].most;
}

/** Refuses `subject` when its `amount` is over the named limit. */
export function checkLimit(limit: Limit, amount: number, subject: string): void {
  const { most, unit, remedy } = LIMITS[limit];
  if (amount <= most) return;
  throw new PmatchError(
    "limit",
    `${subject} has ${amount} ${unit}, over the limit of ${most}; ${remedy}`,
  );
}
