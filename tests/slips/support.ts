import { findSlips, findUnfixed } from "../../mod.ts";
import { Folder } from "../support/cli.ts";

/** A path without the temporary folder that it lies in. */
export function inFolder(path) {
  return path.replace(/^.*?pmatch-test-[^/]*\//, "");
}

export async function slipsAmong(files, options) {
  using folder = new Folder(files);
  return (await findSlips([folder.path], options)).slips;
}

/** A slip as `path:line:column found expected`. */
export function slipLine({ path, start, found, expected }) {
  return `${inFolder(path)}:${start.line}:${start.column} ${found} ${expected}`;
}

export async function unfixedAmong(patch, files, options) {
  using folder = new Folder(files);
  return await findUnfixed(patch, [folder.path], options);
}

/** A diff of one hunk, whose lines each start with their sign. */
export function diffOf(path, hunk) {
  const count = (other) => hunk.split("\n").filter((line) => line[0] !== other).length;
  return `--- a/${path}\n+++ b/${path}\n@@ -1,${count("+")} +1,${count("-")} @@\n${hunk}\n`;
}

/** One side of such a hunk. */
export function sideOf(hunk, side) {
  const other = side === "old" ? "+" : "-";
  return hunk.split("\n").filter((line) => line[0] !== other).map((line) => `${line.slice(1)}\n`)
    .join("");
}

/** A text with findings mended, by writing `textOf` each in its place. */
export function mended(text, findings, textOf) {
  const offset = ({ line, column }) =>
    text.split("\n").slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  const edits = findings.map((each) => [offset(each.start), offset(each.end), textOf(each)]);
  return edits.sort((a, b) => b[0] - a[0])
    .reduce(
      (text, [start, end, written]) => text.slice(0, start) + written + text.slice(end),
      text,
    );
}
