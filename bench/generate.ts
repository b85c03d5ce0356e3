/** Large inputs of the kinds that make clone detectors slow. Each maps paths to texts. */

import { seeded } from "../tests/support/property.ts";

export type Files = Iterable<[path: string, text: string]>;

const FILES_A_FOLDER = 500;

/** Returns a source of lines of TypeScript. */
function statements(random: (bound: number) => number): () => string {
  return () => {
    const [a, b, c] = [0, 1, 2].map(() => "abcdefgh"[random(8)]);
    const operator = "+-*/%&|^"[random(8)], number = random(999);
    return [
      `${a} = ${b} ${operator} ${c} + ${number};\n`,
      `if (${a} > ${number}) ${b}(${c});\n`,
      `${a}.${b}(${c} ${operator} ${number});\n`,
    ][random(3)];
  };
}

/** Copies of one file, each with two of its lines changed. */
export function* forks(copies: number, lines: number): Files {
  const random = seeded(1), statement = statements(random);
  const original = Array.from({ length: lines }, statement);
  for (let copy = 0; copy < copies; copy++) {
    const edited = original.with(random(lines), statement()).with(random(lines), statement());
    yield [`d${Math.floor(copy / FILES_A_FOLDER)}/f${copy}.ts`, edited.join("")];
  }
}

/** A table in which 99 entries of 100 are zero. */
export function sparse(entries: number): Files {
  const random = seeded(1);
  const entry = (_: unknown, at: number): string =>
    `${random(100) === 0 ? 1 + random(3) : 0},${at % 16 === 15 ? "\n" : ""}`;
  return [["table.c", `int t[] = {\n${Array.from({ length: entries }, entry).join("")}};\n`]];
}

/** One file of unrelated statements. */
export function unrelated(lines: number): Files {
  return [["random.ts", Array.from({ length: lines }, statements(seeded(1))).join("")]];
}

/** One FASTA record. */
export function chromosome(bases: number): Files {
  const random = seeded(1);
  const line = (): string => Array.from({ length: 50 }, () => "ACGT"[random(4)]).join("");
  return [["chr.fa", `>chr1\n${Array.from({ length: bases / 50 }, line).join("\n")}\n`]];
}
