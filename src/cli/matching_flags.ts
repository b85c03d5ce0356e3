import type { MatchingOptions } from "../tokens/rules.ts";
import type { Arguments, Flags } from "./command.ts";

/** The flags that say what counts as a match. */
export const MATCHING_FLAGS: Flags = {
  alphabet: { value: "code|chars|fasta", help: "How text becomes symbols (default: code)" },
  literals: { value: "exact|rename|any", help: "How literals match, in code (default: exact)" },
  members: { value: "rename|exact", help: "How names after . ?. -> :: match (default: rename)" },
  params: { value: "CHARS", help: "The characters that are parameters, in chars" },
  pairs: { value: "xw,yz", help: "Complementary parameters, in chars" },
};

/** The flag that picks one of the paper's two trade-offs. */
export const PROFILE_FLAG: Flags = {
  profile: { value: "fast|small", help: "A faster or a smaller index (default: fast)" },
};

/** The options that the matching flags and `--profile` give. The library checks them. */
export function matchingOptions(args: Arguments): MatchingOptions & { profile?: "fast" | "small" } {
  return {
    alphabet: args.has("alphabet")
      ? args.choice("alphabet", ["code", "chars", "fasta"])
      : undefined,
    literals: args.text("literals") as MatchingOptions["literals"],
    members: args.text("members") as MatchingOptions["members"],
    params: args.text("params"),
    pairs: args.list("pairs")?.map((pair) => [...pair] as [string, string]),
    profile: args.has("profile") ? args.choice("profile", ["fast", "small"]) : undefined,
  };
}
