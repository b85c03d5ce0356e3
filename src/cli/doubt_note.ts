import { quote } from "../errors.ts";
import { counted } from "../report/figures.ts";
import { printable } from "../report/text.ts";
import type { Doubt } from "../sources/doubts.ts";
import { byPath } from "../utf8.ts";
import { note } from "./output.ts";

const NAMED_FILES = 3;

/** Warns, in one line, of the files whose encoding is an unsure guess. */
export function noteDoubts(doubts: Doubt[]): void {
  const files = [...new Map(doubts.map((doubt) => [doubt.path, doubt])).values()].sort(byPath);
  const named = files.slice(0, NAMED_FILES)
    .map(({ path, encoding }) => `${printable(quote(path))} as ${encoding}`).join(", ");
  const others = files.length - NAMED_FILES;
  const more = others > 0 ? `, and ${counted(others, "more file")}` : "";
  note(`Unsure of an encoding: read ${named}${more}. If that is wrong, name it with --encoding.`);
}
