/** The kinds of value that a setting can have. */

import { languageNamed } from "../languages/registry.ts";
import { encodingNamed } from "../sources/decode.ts";
import { globFrom } from "../sources/globs.ts";
import { absolute, real, relative } from "../sources/paths.ts";

export interface Kind {
  /** What a value has to be, in words and as a JSON schema. */
  wanted: string;
  schema: object;
  /**
   * A value of a file in `folder`, as the values of a flag. Undefined if it is of another kind. A
   * switch that is on has one empty value.
   */
  read(value: unknown, folder: string): string[] | undefined;
}

export const SWITCH: Kind = {
  wanted: "true or false",
  schema: { type: "boolean" },
  read: (value) => value === true ? [""] : value === false ? [] : undefined,
};

export const TEXT: Kind = {
  wanted: "a string that is not empty",
  schema: { type: "string", minLength: 1 },
  read: (value) => typeof value === "string" && /^[^\0]+$/.test(value) ? [value] : undefined,
};

export function whole(minimum: number): Kind {
  return {
    wanted: `a whole number of ${minimum} or more`,
    schema: { type: "integer", minimum },
    read: (value) =>
      Number.isSafeInteger(value) && Number(value) >= minimum ? [`${value}`] : undefined,
  };
}

export function between(minimum: number, maximum: number): Kind {
  return {
    wanted: `a number from ${minimum} to ${maximum}`,
    schema: { type: "number", minimum, maximum },
    read: (value) =>
      typeof value === "number" && value >= minimum && value <= maximum
        ? [value.toLocaleString("en", { maximumFractionDigits: 20 })]
        : undefined,
  };
}

export function oneOf(words: string): Kind {
  const choices = words.split(" ");
  return {
    wanted: `one of ${choices.join(", ")}`,
    schema: { enum: choices },
    read: (value) => choices.includes(value as string) ? [value as string] : undefined,
  };
}

const SIZE_PATTERN = /^\d+(\.\d+)? ?[kmgKMG]?([iI]?[bB])?$/;

export const SIZE: Kind = {
  wanted: 'a number of bytes, or a size such as "20m"',
  schema: { type: ["integer", "string"], minimum: 0, pattern: SIZE_PATTERN.source },
  read: (value, folder) =>
    typeof value === "string" && SIZE_PATTERN.test(value) ? [value] : whole(0).read(value, folder),
};

export const PATH: Kind = textAs("a path", (path, folder) => {
  return relative(real("."), absolute(path, folder));
});
export const PATHS: Kind = listOf(PATH);
export const GLOBS: Kind = listOf(textAs("a glob", globFrom));
export const TEXTS: Kind = listOf(TEXT);
export const ENCODING: Kind = textAs("an encoding", encodingNamed);
export const LANGUAGE: Kind = textAs("a language", (name) => languageNamed(name).name);

const PAIRS = listOf(textAs('a pair such as ".inc=c"', (pair) => {
  const [, extension, name] = /^([^=,]+)=(.+)$/.exec(pair) ?? [];
  return extension && `${extension}=${languageNamed(name).name}`;
}));

export const EXTENSIONS: Kind = {
  wanted: 'an object such as { ".inc": "c" }',
  schema: { anyOf: [{ type: "object", additionalProperties: TEXT.schema }, PAIRS.schema] },
  read: (value, folder) =>
    PAIRS.read(
      isObject(value) ? Object.entries(value).map(([from, to]) => `${from}=${to}`) : value,
      folder,
    ),
};

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A string that `convert` checks further. It may throw, to say more than that the kind is wrong. */
function textAs(wanted: string, convert: (text: string, folder: string) => string): Kind {
  return {
    wanted,
    schema: TEXT.schema,
    read(value, folder): string[] | undefined {
      const converted = TEXT.read(value, folder) && convert(value as string, folder);
      return converted ? [converted] : undefined;
    },
  };
}

function listOf({ wanted, schema, read }: Kind): Kind {
  return {
    wanted: `${wanted}, or a list of those`,
    schema: { anyOf: [{ type: "array", items: schema }, schema] },
    read(value, folder): string[] | undefined {
      const items = (Array.isArray(value) ? value : [value]).map((item) => read(item, folder));
      return items.includes(undefined) ? undefined : items.flat() as string[];
    },
  };
}
