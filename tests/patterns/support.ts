import { matchesIn } from "../../src/patterns/found.ts";
import { Searcher } from "../../src/patterns/searcher.ts";
import { toBytes } from "../../src/utf8.ts";

/** The matches of a pattern in some code, with no file and no index. */
export function found(language, pattern, code, naming = {}) {
  const searcher = new Searcher({ pattern, ...naming });
  searcher.check(new Set([language]));
  const file = searcher.search("file", language, toBytes(code), Infinity);
  return file === undefined ? [] : [...matchesIn(file)];
}
