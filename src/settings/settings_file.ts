/** Reads `pmatch.json`. All of it is checked, whichever command asks. */

import { attempt, PmatchError, quote } from "../errors.ts";
import { decodeText } from "../sources/decode.ts";
import { absolute, real } from "../sources/paths.ts";
import { toText } from "../utf8.ts";
import { SECTIONS, SETTINGS } from "./declared.ts";
import { isObject } from "./kinds.ts";
import { nearest } from "./nearest.ts";

/** What a file gives a flag. `isShared` if it stands at the top, for every command that has it. */
export interface Default {
  values: string[];
  isShared: boolean;
}

/** A key that the file may not have. `flags` are those of the `command` that it stands under. */
export type FlagTest = (key: string, command: string | undefined) => boolean;

/** The defaults of one command, by flag. `isFlag` only makes a message more exact. */
export function readSettings(
  path: string,
  command: string,
  isFlag?: FlagTest,
): Map<string, Default> {
  const folder = real(absolute("..", absolute(path))), defaults = new Map<string, Default>();
  const fault = (what: string): PmatchError => new PmatchError("input", `${quote(path)}: ${what}`);
  const read = (key: string, value: unknown, section?: string): void => {
    const setting = SETTINGS.get(key), where = section ? ` under ${quote(section)}` : "";
    if (setting === undefined || (section && !setting.commands.includes(section))) {
      throw fault(
        isFlag?.(key, section)
          ? `${quote(key)}${where} cannot be a setting; give --${key} on the command line`
          : `unknown key ${quote(key)}${where}; ${suggestion(key, section)}`,
      );
    }
    let values: string[] | undefined;
    try {
      values = setting.kind.read(value, folder);
    } catch (error) {
      if (!(error instanceof PmatchError)) throw error;
      throw fault(`in ${quote(key)}${where}: ${error.message}`);
    }
    if (values === undefined) {
      const shown = JSON.stringify(value).replace(/(?<=^.{60}).+/s, "…");
      throw fault(`${quote(key)}${where} is ${shown}; give ${setting.kind.wanted}`);
    }
    const applies = section === undefined
      ? setting.commands.includes(command) && !setting.apart.includes(command) && !defaults.has(key)
      : section === command;
    if (applies) defaults.set(key, { values, isShared: section === undefined });
  };
  for (const [key, value] of Object.entries(readObject(path))) {
    if (key === "$schema") continue;
    // `dict` is both a command and a flag.
    if (!SECTIONS.includes(key) || (SETTINGS.has(key) && !isObject(value))) read(key, value);
    else if (isObject(value)) { for (const entry of Object.entries(value)) read(...entry, key); }
    else throw fault(`${quote(key)} is a command; give it an object of settings`);
  }
  return defaults;
}

function suggestion(key: string, section: string | undefined): string {
  const owners = SETTINGS.get(key)?.commands;
  if (owners !== undefined) return `it is a setting of ${owners.join(", ")}, so move it or drop it`;
  const keys = SETTINGS.entries().filter(([, { commands }]) =>
    section === undefined || commands.includes(section)
  ).map(([name]) => name).toArray();
  return `the nearest is ${quote(nearest(key, section ? keys : keys.concat(SECTIONS)))}`;
}

/** A string, a comment, or a comma that nothing follows. */
const LENIENCIES =
  /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|,(?=(?:\s|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*[\]}])/g;

/** The object in a file of JSON, which may have comments and trailing commas. */
export function readObject(path: string): Record<string, unknown> {
  const bytes = attempt(`read ${quote(path)}`, () => Deno.readFileSync(path));
  const text = toText(decodeText(bytes, path))
    .replace(LENIENCIES, (found, string) => string ?? found.replace(/[^\n]/g, " "));
  if (text.trim() === "") {
    throw new PmatchError("input", `${quote(path)} is empty; put {} in it, or delete it`);
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const why = (error as Error).message.replace(
      / in JSON| at position \d+| is not valid JSON/g,
      "",
    )
      .replace(/\s+/g, " ");
    throw new PmatchError("input", `${quote(path)} is not JSON: ${why}; mend it`);
  }
  if (isObject(value)) return value;
  throw new PmatchError(
    "input",
    `${quote(path)} is not an object; put its settings between { and }`,
  );
}
