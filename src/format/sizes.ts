import type { Container } from "./container.ts";

/** The bytes in each group of sections of some files. `groupOf` names a section's group. */
export function sectionSizes(
  containers: readonly Container[],
  groupOf: (section: string) => string,
): Record<string, number> {
  const sizes: Record<string, number> = {};
  for (const { entries } of containers) {
    for (const [name, { length }] of entries) {
      sizes[groupOf(name)] = (sizes[groupOf(name)] ?? 0) + length;
    }
  }
  return sizes;
}
