import { checkChoice, PmatchError, quote } from "../errors.ts";

/** What counts as a match. A database or dictionary fixes these when it is made. */
export interface MatchingOptions {
  /**
   * How text becomes symbols: source `"code"` (the default), single `"chars"`, `"fasta"`
   * nucleotides, or your own `"tokens"`.
   */
  alphabet?: "code" | "chars" | "fasta" | "tokens";
  /** For `code`: literals match exactly (the default), are renamed, or match any of their kind. */
  literals?: "exact" | "rename" | "any";
  /**
   * For `code`: names after `.`, `?.`, `->` and `::` are renamed (the default) or match exactly.
   */
  members?: "rename" | "exact";
  /** For `chars`: the characters that are parameters. */
  params?: string;
  /** For `chars` and `tokens`: complementary parameters. A renaming must keep pairs together. */
  pairs?: readonly (readonly [string, string])[];
}

/** Matching options that are checked, complete and in one canonical order. */
export type Rules = Required<MatchingOptions>;

const OWNERS = {
  literals: ["code"],
  members: ["code"],
  params: ["chars"],
  pairs: ["chars", "tokens"],
} as const;

const DEFAULTS: Rules = {
  alphabet: "code",
  literals: "exact",
  members: "rename",
  params: "",
  pairs: [],
};

/** Checks `options` and fills the gaps from `base`. */
export function resolveRules(options: MatchingOptions, base: Rules = DEFAULTS): Rules {
  const { alphabet = base.alphabet, literals = base.literals, members = base.members } = options;
  const params = [...new Set(options.params ?? base.params)].sort();
  const rules: Rules = {
    alphabet: checkChoice("alphabet", alphabet, ["code", "chars", "fasta", "tokens"]),
    literals: checkChoice("literals setting", literals, ["exact", "rename", "any"]),
    members: checkChoice("members setting", members, ["rename", "exact"]),
    params: params.join(""),
    pairs: sortedPairs(options.pairs ?? base.pairs),
  };
  for (const [name, owners] of Object.entries<readonly string[]>(OWNERS)) {
    if (owners.includes(alphabet) || !differs(name, rules, DEFAULTS)) continue;
    throw new PmatchError(
      "input",
      `The ${name} setting does not apply to the ${alphabet} alphabet; ` +
        `drop it or use the ${owners.join(" or ")} alphabet`,
    );
  }
  const stray = rules.pairs.flat().find((symbol) => !params.includes(symbol));
  if (alphabet === "chars" && stray !== undefined) {
    throw new PmatchError(
      "input",
      `A pair names ${quote(stray)}, which is not a parameter; add it to params or drop the pair`,
    );
  }
  return rules;
}

/** Refuses options that differ from the `stored` rules of `subject`. Absent options agree. */
export function checkSameRules(options: MatchingOptions, stored: Rules, subject: string): void {
  const otherAlphabet = (options.alphabet ?? stored.alphabet) !== stored.alphabet;
  const wanted = otherAlphabet
    ? resolveRules({ alphabet: options.alphabet })
    : resolveRules(options, stored);
  for (const name of Object.keys(DEFAULTS) as (keyof Rules)[]) {
    if (differs(name, wanted, stored)) {
      throw contradiction(subject, name, stored[name], wanted[name]);
    }
  }
}

/** The error for a setting that differs from the one `subject` was made with. */
export function contradiction(
  subject: string,
  setting: string,
  stored: unknown,
  wanted: unknown,
): PmatchError {
  return new PmatchError(
    "input",
    `${subject} was made with ${setting} ${JSON.stringify(stored)}, not ` +
      `${JSON.stringify(wanted)}; use the same setting or make a new one`,
  );
}

function differs(name: string, a: Rules, b: Rules): boolean {
  return JSON.stringify(a[name as keyof Rules]) !== JSON.stringify(b[name as keyof Rules]);
}

function sortedPairs(pairs: Rules["pairs"]): [string, string][] {
  const seen = new Set<string>();
  for (const pair of pairs) {
    if (pair.length !== 2) {
      throw new PmatchError("input", `The pair ${quote(pair.join(""))} needs exactly two symbols`);
    }
    for (const symbol of pair) {
      if (seen.has(symbol)) {
        throw new PmatchError(
          "input",
          `The pairs name ${quote(symbol)} twice; give each parameter at most one complement`,
        );
      }
      seen.add(symbol);
    }
  }
  return pairs
    .map(([a, b]): [string, string] => a < b ? [a, b] : [b, a])
    .sort(([a], [b]) => a < b ? -1 : 1);
}
