import { checkWhole } from "../errors.ts";

/** What counts as a copy worth reporting. */
export interface CopyOptions {
  /** The fewest tokens in a copy. The default is 50. */
  minTokens?: number;
  /** Turns off the noise filters and `minLines`. Ignore comments still count. */
  all?: boolean;
}

const DEFAULT_MIN_TOKENS = 50;

/** Checks the options that `clones` and `check` share, and fills the gaps. */
export function resolveCopyOptions(options: CopyOptions): Required<CopyOptions> {
  const { all = false, minTokens = DEFAULT_MIN_TOKENS } = options;
  return { all, minTokens: checkWhole("The least number of tokens", minTokens, 1) };
}
