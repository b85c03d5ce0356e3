/** A sequence of commits in which the whole content follows from one number, so a mixture shows. */

import { assertEquals } from "@std/assert";
import { contentsOf } from "../support.ts";

const FILES = 7;

function changesOf(step) {
  const extension = (file) => file % 3 === 0 ? "java" : "ts";
  const path = (file) => `${file % FILES}.${extension(file % FILES)}`;
  return {
    "step.ts": `step = ${step};`,
    [path(step)]: `x = y + x; f(${step});\n`.repeat(1 + step % 5 * 10),
    [path(step + 2)]: "p = q + p;\n".repeat(20),
    [path(step + 3)]: null,
  };
}

/** The step that a snapshot is at. 0 is an empty database, or none. */
export function stepOf(db) {
  return db?.paths().includes("step.ts") ? Number(/\d+/.exec(db.text("step.ts"))) : 0;
}

/** Commits the next step, and returns its number. */
export async function advance(db) {
  let step;
  await db.update((batch) => {
    db.refresh();
    step = stepOf(db) + 1;
    for (const [path, text] of Object.entries(changesOf(step))) {
      if (text === null) batch.delete(path);
      else batch.put(path, text);
    }
  });
  return step;
}

/** Checks that a snapshot is exactly one step, in its text and its index, and returns the step. */
export function checkStep(db) {
  if (db === undefined) return 0;
  const step = stepOf(db), all = {};
  for (let at = Math.max(1, step - FILES); at <= step; at++) Object.assign(all, changesOf(at));
  const files = Object.entries(all).filter(([, text]) => text !== null);
  assertEquals(contentsOf(db), Object.fromEntries(files));
  const sums = files.reduce((sum, [, text]) => sum + text.split("+").length - 1, 0);
  assertEquals(db.count("a = b + a"), sums);
  assertEquals([...db.search("a = b + a")].length, sums);
  assertEquals(db.verify(), []);
  return step;
}
