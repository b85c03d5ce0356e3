import { lookOf } from "../servers/tree.ts";
import { nearestSettings } from "../sources/git_layout.ts";
import type { Arguments, Command } from "./command.ts";
import { applySettings } from "./defaults.ts";

/**
 * Keeps the defaults of a command that runs for long in step with the settings file. The function
 * that it returns gives what `read` makes of them, which is one object while the file is unchanged.
 */
export function liveSettings<T>(
  [name, command]: [string, Command],
  args: Arguments,
  read: (path: string | undefined) => T,
): (folder?: string) => T {
  let seen: string | undefined, latest: T;
  return (folder) => {
    const path = args.has("no-config") ? undefined : args.text("config") ?? nearestSettings(folder);
    const look = path === undefined ? "" : `${path} ${lookOf(path)}`;
    if (look === seen) return latest;
    args.dropDefaults(...Object.keys(command.flags));
    if (path !== undefined) applySettings(path, name, command, args);
    [latest, seen] = [read(path), look];
    return latest;
  };
}
