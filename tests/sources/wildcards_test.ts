import { assertEquals } from "@std/assert";
import { globToRegExp } from "@std/path";
import * as fc from "fast-check";
import { globSource } from "../../src/sources/wildcards.ts";
import { forAll } from "../support/property.ts";

const NAMES = ["a", "b", "ab", "a.ts", "b.js", "{a", "[a]", "a,b", "(a)", "A1"];
const PARTS = [
  ...["a", "b", ".ts", ".js", "*", "*", "**", "a?", "{a,b}", ".{ts,js}", "{a,{b,ab}}", "{a", "a,b"],
  ...["[ab]", "[a-c]", "[[:upper:]]", "\\[a]", "@(a|b)", "+(a|b)", "?(a)b", "!(a)", "(a)"],
];

Deno.test("globs match what the standard library's do", () => {
  const joined = (item, between, maxLength) =>
    fc.array(item, { minLength: 1, maxLength }).map((parts) => parts.join(between));
  const globs = joined(joined(fc.constantFrom(...PARTS), "", 2), "/", 3);
  const paths = NAMES.flatMap((name) => [name, `${name}/`, `a/${name}`, `a/b/${name}`]);
  return forAll(1000, [globs], (glob) => {
    fc.pre(!/[?*]\(a\)(?!b)|\*\?|\*\*\/!/.test(glob)); // It reads these oddly.
    const ours = new RegExp(`^${globSource(glob)}$`), theirs = globToRegExp(glob);
    // There, a `?` also matches a slash.
    const fair = paths.filter((path) => !glob.includes("?") || !path.includes("/"));
    assertEquals(fair.filter((path) => ours.test(path)), fair.filter((path) => theirs.test(path)));
  });
});
