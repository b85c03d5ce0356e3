import { isGenerated } from "../../findings/generated.ts";
import { lex } from "../../languages/engine/tokenize.ts";
import { languageNamed } from "../../languages/registry.ts";
import { TokenList } from "../../languages/token_list.ts";
import { outlineOf } from "../../outline/outline_build.ts";
import { loadFile, type SourceFile } from "../../sources/load.ts";
import type { Skip } from "../../sources/options.ts";
import { serveJobs } from "../../sources/workers.ts";
import { Alphabet } from "../../tokens/alphabet.ts";
import { resolveRules } from "../../tokens/rules.ts";
import { censusOf } from "./census.ts";
import type { CodeData } from "./code.ts";
import { CodeBuilder, isScript } from "./code_build.ts";
import { type Lead, leadsWithinFiles } from "./leads.ts";
import type { Spellings } from "./lexicon.ts";

/** Files to read, and the least score of a lead. */
export interface ReadJob {
  files: SourceFile[];
  least: number;
}

export interface Batch {
  /** The files that have statements, which may be copies of those in other batches. */
  code: CodeData;
  spellings: Spellings;
  /** What the files show by themselves. */
  leads: Lead[];
  /** The words of all the files. */
  censuses: Int32Array[];
  skipped: Skip[];
}

/** Reads files into one batch, on any thread. */
export function readBatch({ files, least }: ReadJob, advance: (bytes: number) => void): Batch {
  const alphabet = new Alphabet(resolveRules({})), tokens = new TokenList(), skipped: Skip[] = [];
  const shared = new CodeBuilder(), alone = new CodeBuilder();
  for (const file of files) {
    const { path, named } = file, language = languageNamed(file.language);
    const text = loadFile(file, alphabet);
    if (typeof text === "string") skipped.push({ path, reason: text });
    else if (!named && isGenerated(text, language, alphabet)) {
      skipped.push({ path, reason: "generated" });
    } else {
      tokens.path = path;
      const outline = outlineOf({ text, tokens: lex(text, language, tokens) }, language);
      (outline.functions.length > 0 || isScript(outline.view) ? shared : alone).add(path, outline);
    }
    advance(file.size);
  }
  const both = [shared.finish(), alone.finish()], [{ lexicon, ...code }] = both;
  const leads = both.flatMap((each) => leadsWithinFiles(each, least));
  return { code, spellings: lexicon.pack(), leads, censuses: both.map(censusOf), skipped };
}

if (import.meta.main) serveJobs(readBatch, { copies: true });
