/** Makes the JSON schema of `pmatch.json` from the flags. Run it to write that again. */

import { COMMANDS } from "../../src/cli/main.ts";
import { SECTIONS, SETTINGS } from "../../src/settings/declared.ts";

export const SCHEMA_FILE = new URL("../../docs/pmatch.schema.json", import.meta.url);

/** Each command's own flags, by its name. */
export const FLAGS = Object.fromEntries(
  await Promise.all(
    Object.entries(COMMANDS).map(async ([name, [, load]]) => [name, (await load()).command.flags]),
  ),
);

export function schema() {
  const objectOf = (entries) => ({
    type: "object",
    properties: Object.fromEntries(entries),
    additionalProperties: false,
  });
  const reference = (key) => ({ $ref: `#/definitions/${key}` });
  const definitions = SETTINGS.entries().map(([key, { kind, commands }]) => {
    const { help } = FLAGS[commands.includes("similar") ? "similar" : commands[0]][key];
    return [key, { description: help, ...kind.schema }];
  });
  const sections = SECTIONS.map((name) => {
    const keys = SETTINGS.keys().filter((key) => SETTINGS.get(key).commands.includes(name));
    const section = objectOf(keys.map((key) => [
      key,
      key === "format" ? { enum: FLAGS[name].format.value.split("|") } : reference(key),
    ]));
    return [name, SETTINGS.has(name) ? { anyOf: [section, reference(name)] } : section];
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "pmatch.json",
    ...objectOf([
      ["$schema", { type: "string" }],
      ...SETTINGS.keys().map((key) => [key, reference(key)]),
      ...sections,
    ]),
    definitions: Object.fromEntries(definitions),
  };
}

if (import.meta.main) {
  // Short objects go on one line, which `deno fmt` then breaks where it has to.
  const text = JSON.stringify(schema(), null, 2).replace(
    /\{\n[^{}]*\}/g,
    (flat) => flat.replace(/\n */g, " "),
  );
  Deno.writeTextFileSync(SCHEMA_FILE, `${text}\n`);
}
