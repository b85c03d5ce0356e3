import { PmatchError, quote } from "../errors.ts";
import { readSettings } from "../settings/settings_file.ts";
import type { Arguments, Command } from "./command.ts";

/** Gives a command line the defaults of the settings file at `path`. */
export function applySettings(
  path: string,
  name: string,
  { flags }: Command,
  args: Arguments,
): void {
  const isFlag = (key: string, section: string = name): boolean =>
    section === name && Object.hasOwn(flags, key);
  for (const [flag, { values, isShared }] of readSettings(path, name, isFlag)) {
    const { value = "", writes } = flags[flag], choices = value.split("|");
    if (args.isGiven(flag) || values.length === 0) continue;
    if (choices.length > 1 && !choices.includes(values[0])) {
      if (isShared) continue;
      throw new PmatchError(
        "input",
        `${quote(path)}: ${name} has no ${flag} ${quote(values[0])}; use ${choices.join(", ")}`,
      );
    }
    args.setDefault(flag, values);
    if (writes !== undefined && args.has(flag) && args.has(writes.when ?? flag)) {
      throw new PmatchError(
        "input",
        `${quote(path)} cannot choose a file to write; add --${flag} ${quote(values[0])}`,
      );
    }
  }
}
