/** Gates written against the release's `mod.ts`. Each function returns an exit status. */

import { Baseline, Database, Dictionary, findClones } from "../../../mod.ts";

async function findings() {
  using db = await Database.open(".pmatch");
  using dictionary = await Dictionary.open("bad.dict");
  const options = { minTokens: 25 };
  return [
    (await findClones(["src", "new"], options)).groups,
    (await db.clones(options)).groups,
    (await db.checkFiles(["new"], options)).files.flatMap(({ copies }) => copies),
    (await dictionary.scanFiles(["src", "new"])).matches,
  ];
}

export async function accept(): Promise<number> {
  (await findings()).forEach((found, at) => Baseline.of(found).write(`library-${at}.json`));
  return 0;
}

/** 0 if all pass, 1 if all fail, and otherwise 3. */
export async function judge(): Promise<number> {
  const fails = (await findings()).map((found, at) =>
    Baseline.read(`library-${at}.json`).newAmong(found).length > 0
  );
  return fails.every(Boolean) ? 1 : fails.some(Boolean) ? 3 : 0;
}
