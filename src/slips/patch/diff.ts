/** Reads unified diffs, as `git show`, `git format-patch` and `diff -u` write them. */

import { PmatchError } from "../../errors.ts";
import { toBytes, toText, withLineFeeds } from "../../utf8.ts";

/** A stretch of one file's changes, as plain data. */
export interface Hunk {
  /** The file's new path, or the old one if it was deleted. Empty if the diff names none. */
  path: string;
  /** The line of the new file that it starts on. */
  line: number;
  /** Its lines, each after a space, a `-` or a `+`. */
  lines: string[];
  /** Whether it is from a merge, and so has no one old text. */
  isCombined: boolean;
}

const HEADER = /^(@@+) -\d+(?:,(\d+))?(?: -\d+(?:,\d+)?)* \+(\d+)(?:,(\d+))? \1/;
/** What shows that a text with no hunks is still a diff, of renames, modes or binary files. */
const OTHER_CHANGE = /^(?:diff --(?:git|cc|combined) |Binary files .* differ$)/m;
// deno-lint-ignore no-control-regex
const COLORS = /\x1b\[[\d;]*m/g;
const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r" };

/** The hunks of a diff. All around them, such as mail headers and messages, is passed over. */
export function readDiff(diff: string): Hunk[] {
  // A diff of CRLF files that was itself converted has two returns a line.
  const text = withLineFeeds(diff.replace(COLORS, "").replace(/^\uFEFF|\r+(?=\n)/g, ""));
  const lines = text.replace(/\n$/, "").split("\n"), hunks: Hunk[] = [];
  const startsFile = (at: number): boolean =>
    lines[at].startsWith("--- ") && lines[at + 1]?.startsWith("+++ ") && HEADER.test(lines[at + 2]);
  let path = "";
  for (let at = 0; at < lines.length;) {
    if (startsFile(at)) path = pathOf(lines[at + 1]) || pathOf(lines[at]);
    const [, signs, before = 1, line, after = 1] = HEADER.exec(lines[at++]) ?? [];
    if (signs === undefined) continue;
    const hunk: Hunk = { path, line: Number(line), lines: [], isCombined: signs.length > 2 };
    // The counts may be wrong in a diff that was edited, so they only settle what is in doubt.
    for (let due = Number(before) + Number(after); at < lines.length; at++) {
      const sign = lines[at][0] ?? " ";
      if (sign === "\\") continue;
      const mayEnd = due <= 0 && /^(?:-- ?|---|)$/.test(lines[at]);
      if (!" -+".includes(sign) || mayEnd || startsFile(at)) break;
      hunk.lines.push(sign + lines[at].slice(1));
      due -= sign === " " ? 2 : 1;
    }
    hunks.push(hunk);
  }
  if (hunks.length > 0 || OTHER_CHANGE.test(text)) return hunks;
  throw new PmatchError(
    "input",
    `The patch is ${text.trim() === "" ? "empty" : "not a unified diff"}; ` +
      'give what "git show" or "diff -u" prints',
  );
}

function pathOf(header: string): string {
  const quoted = /^"((?:[^"\\]|\\.)*)"/.exec(header.slice(4))?.[1];
  const path = quoted === undefined
    ? header.slice(4).replace(/\t.*| +\d{4}-\d\d-\d\d .*/, "").trimEnd()
    : unescaped(quoted);
  return path === "/dev/null" ? "" : path.replace(/^[ab]\//, "");
}

/** Git writes each byte of an unusual name in octal. */
function unescaped(name: string): string {
  const bytes = name.split(/(\\[0-7]{3}|\\.)/).flatMap((piece) => {
    if (/^\\[0-7]{3}$/.test(piece)) return [parseInt(piece.slice(1), 8)];
    return [...toBytes(piece.startsWith("\\") ? ESCAPES[piece[1]] ?? piece[1] : piece)];
  });
  return toText(Uint8Array.from(bytes));
}
