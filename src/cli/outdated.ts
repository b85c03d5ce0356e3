import type { DictionaryInfo } from "../dictionary/options.ts";
import { quote } from "../errors.ts";
import { LANGUAGES } from "../languages/registry.ts";
import { printable } from "../report/text.ts";
import { note } from "./output.ts";

/** Says so if a dictionary's snippets were read by another revision of a lexer. */
export function noteIfOutdated(path: string, { languages }: DictionaryInfo): void {
  const outdated = LANGUAGES.filter(({ name, revision }) =>
    (languages[name] ?? revision) !== revision
  );
  if (outdated.length === 0) return;
  note(
    `The dictionary ${printable(quote(path))} may miss matches: another version read its ` +
      `${
        outdated.map(({ name }) => name).join(", ")
      } snippets. Compile it again with "pmatch dict".`,
  );
}
