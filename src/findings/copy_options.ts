import { checkWhole } from "../errors.ts";
import type { CopyOptions } from "../clones/clone_report.ts";

const DEFAULT_MIN_TOKENS = 50;

/** Checks the options that `clones` and `check` share, and fills the gaps. */
export function resolveCopyOptions(options: CopyOptions): Required<CopyOptions> {
  const { all = false, minTokens = DEFAULT_MIN_TOKENS } = options;
  return { all, minTokens: checkWhole("The least number of tokens", minTokens, 1) };
}
