import { assertEquals } from "@std/assert";
import { Database } from "../../mod.ts";
import { TokenList } from "../../src/languages/token_list.ts";
import { checkLimit } from "../../src/limits.ts";
import { Alphabet } from "../../src/tokens/alphabet.ts";
import { checkTokensEarly } from "../../src/tokens/early_limits.ts";
import { resolveRules } from "../../src/tokens/rules.ts";
import { toBytes } from "../../src/utf8.ts";
import { rejectsWith, scratch, throwsWith } from "./support.ts";
import { OVER_LIMIT } from "./trials/limits.ts";

const LIMITS = {
  fileBytes: 2 ** 29,
  documentTokens: 2 ** 26,
  snippetTokens: 2 ** 20,
  dictionaryTokens: 2 ** 26,
  documents: 2 ** 24,
};

const refusal = (most) => new RegExp(`has ${most + 1} \\w+, over the limit of ${most}; \\w+`);

Deno.test("each limit allows its stated value, and refuses the next with a remedy", () => {
  for (const [name, most] of Object.entries(LIMITS)) {
    checkLimit(name, most, "It");
    throwsWith("limit", () => checkLimit(name, most + 1, "It"), refusal(most));
  }
});

Deno.test("reading stops at the first token over the limit", () => {
  const most = LIMITS.documentTokens;
  const tokens = Object.assign(new TokenList(most), { length: most, path: "a.ts" });
  throwsWith("limit", () => tokens.push(0, 0, 1), /"a.ts" has 67108865 tokens/);
});

// The other two take most of a gigabyte to reach, so `bench/trust/limits.ts` tries them.
for (const name of ["fileBytes", "snippetTokens", "documents"]) {
  Deno.test(`the library enforces the limit on ${name}`, async () => {
    await rejectsWith("limit", () => Promise.try(OVER_LIMIT[name]), refusal(LIMITS[name]));
  });
}

Deno.test("a build skips a file over the limit without reading it", async () => {
  using folder = scratch({ "a.ts": "a", "huge.ts": "" });
  Deno.truncateSync(`${folder.path}/huge.ts`, LIMITS.fileBytes + 1);
  using db = await Database.open(folder.db, { create: true });
  const { skipped } = await db.build([folder.path], { maxSize: Infinity });
  assertEquals(skipped, [{ path: "huge.ts", reason: "too-large" }]);
});

Deno.test("tokens that are counted early are as many as are made", () => {
  const text = toBytes(
    ">a b\nACGT é\n ;note\n  >x\nac>gt\n".repeat(40_000) + "N".repeat(2 ** 20) + "\n>end",
  );
  for (const name of ["chars", "fasta"]) {
    const alphabet = new Alphabet(resolveRules({ alphabet: name }));
    const { length } = alphabet.tokenize(text, alphabet.dialects[0]);
    const check = (text) => checkTokensEarly(alphabet.rules, "snippetTokens", [text], "It");
    throwsWith("limit", () => check(text), new RegExp(`has ${length} tokens`));
    check(toBytes("é".repeat(2 ** 20)));
  }
});
