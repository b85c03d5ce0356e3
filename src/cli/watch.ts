import { counted, grouped } from "../report/figures.ts";
import { printable } from "../report/text.ts";
import { keepBuilt } from "../servers/keep_built.ts";
import { absolute, real } from "../sources/paths.ts";
import { command, summaryFromHere } from "./build.ts";
import type { Arguments } from "./command.ts";
import { databasePath, DEFAULT_WAIT_SECONDS } from "./database_flags.ts";
import { liveSettings } from "./live_settings.ts";
import { note, summaryPrinter } from "./output.ts";
import { defaultedOptions, sourceOptions } from "./source_flags.ts";

/** What `build --watch` does after its first build. It prints a line for each batch of changes. */
export async function watch(args: Arguments): Promise<number> {
  const summarize = summaryPrinter(args), path = databasePath(args);
  const db = { base: absolute("..", real(path)) };
  note("Watching for changes. Stop with Ctrl-C.");
  const batches = keepBuilt(path, {
    settings: liveSettings(["build", command], args, () => {
      const defaulted = defaultedOptions(args), sources = sourceOptions(args);
      return { ...Object.fromEntries(defaulted.map((key) => [key, sources[key]])), defaulted };
    }),
    threads: args.whole("threads", 1),
    lockTimeout: 1000 * (args.whole("wait", 0) ?? DEFAULT_WAIT_SECONDS),
    note: (line) => note(printable(line)),
  });
  for await (const built of batches) {
    const { added, changed, removed, tokens } = built;
    summarize(
      summaryFromHere(built, db),
      `${grouped(added)} added, ${grouped(changed)} changed, ${grouped(removed)} removed. ` +
        `The database has ${counted(tokens, "token")}.`,
    );
  }
  return 0;
}
