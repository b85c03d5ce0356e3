import { checkWhole } from "../errors.ts";
import { resolveProfile } from "../pbwt/zero_nodes.ts";
import { checkSameRules, contradiction, resolveRules } from "../tokens/rules.ts";
import type { Manifest } from "./manifest.ts";
import type { DatabaseOptions } from "./options.ts";

/**
 * The theorems sample every `log n / log sigma` and every `log n` positions. The first is about 2
 * for code, where it would take 12 bits a token, so `fast` stops at 8.
 */
const DEFAULT_SAMPLES = { fast: 8, small: 24 };
/** No segment has this many rows, so a sparser sampling would be the same. */
const SPARSEST_SAMPLE = 2 ** 28;

/** The manifest of a new, empty database. */
export function emptyManifest(options: DatabaseOptions): Manifest {
  const profile = resolveProfile(options.profile);
  const sample = sampleOf(options.sample ?? DEFAULT_SAMPLES[profile]);
  return {
    rules: resolveRules(options),
    profile,
    sample,
    commit: 0,
    nextFile: 1,
    segments: [],
    roots: [],
  };
}

/** Refuses options that differ from what `subject` was made with. */
export function checkSettings(options: DatabaseOptions, stored: Manifest, subject: string): void {
  checkSameRules(options, stored.rules, subject);
  const { profile = stored.profile, sample = stored.sample } = options;
  if (profile !== stored.profile) throw contradiction(subject, "profile", stored.profile, profile);
  if (sampleOf(sample) !== stored.sample) {
    throw contradiction(subject, "sample", stored.sample, sample);
  }
}

function sampleOf(sample: number): number {
  return Math.min(checkWhole("The sampling rate", sample, 1), SPARSEST_SAMPLE);
}
