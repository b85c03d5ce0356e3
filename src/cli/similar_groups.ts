import { similarReport } from "../report/adapters.ts";
import { similarJson } from "../report/similar_json.ts";
import { similarText } from "../report/similar_text.ts";
import { type FileOptions, similarInFiles, similarInScope } from "../similar/pipeline.ts";
import type { Arguments } from "./command.ts";
import { Gate } from "./gates.ts";
import { limitNote, limitOf } from "./limit.ts";
import { note, wantsColor } from "./output.ts";
import { FORMATS, rendered } from "./reports.ts";
import { askOptions, optionalDatabase, scopeFromHere } from "./scope_flags.ts";
import { noteSkips, withProgress } from "./source_flags.ts";

/** `similar` without `--to`. */
export async function reportGroups(args: Arguments, options: FileOptions): Promise<number> {
  const format = args.choice("format", FORMATS);
  const gate = new Gate(args), limit = limitOf(args), asked = askOptions(args, args.operands);
  // Every file has to be outlined, which the disk does as fast as a database.
  using db = args.has("db") || asked.stored ? optionalDatabase(args) : undefined;
  const report = await withProgress(
    args,
    "Reading",
    (work) =>
      asked.stored
        ? similarInScope(scopeFromHere(db!, { ...options, ...asked }), { ...options, ...work })
        : similarInFiles(asked.paths!, { ...options, ...work }),
  );
  noteSkips(args, report.skipped);
  const groups = gate.admit(report.groups), more = limitNote(limit, groups.length);
  gate.limit("Duplicated", report.summary.duplicatedTokens, report.summary.tokens);
  const status = gate.close(
    format === "text"
      ? similarText({ ...report, groups }, { color: wantsColor(args), limit })
      : format === "json"
      ? similarJson({ ...report, groups: groups.slice(0, limit) })
      : await rendered(args, similarReport({ ...report, groups }, limit), db),
  );
  if (more !== undefined) note(more);
  return status;
}
