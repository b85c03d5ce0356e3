/**
 * Checks what a program passes to the library, since JavaScript has no types to do it. Where the
 * meaning is plain, as for one string in place of a list, the argument is accepted.
 *
 * @module
 */

import { checkPath, wrongArgument } from "./errors.ts";

type Check = (name: string, value: unknown) => unknown;

/** One item or an iterable of them, as an array of checked items. */
export function checkList<T>(
  name: string,
  value: unknown,
  checkItem: (name: string, item: unknown) => T,
): T[] {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) {
    return [checkItem(name, value)];
  }
  return Array.from(value as Iterable<unknown>, (item, at) => checkItem(`${name}[${at}]`, item));
}

/** One path or several. */
export function checkPaths(paths: unknown): string[] {
  return checkList("The argument paths", paths, checkPath);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw wrongArgument(name, value, "a string");
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value === "function") return value;
  throw wrongArgument(name, value, "a function");
}

export function checkObject<T>(name: string, value: T): T & object {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw wrongArgument(name, value, "an object");
}

/** Bytes, or a buffer or other view of them. */
export function checkBytes(name: string, value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  throw wrongArgument(name, value, "a Uint8Array");
}

/** Text, or an array of tokens. */
export function checkSnippet<T>(name: string, value: T): T {
  if (typeof value === "string" || Array.isArray(value)) return value;
  throw wrongArgument(name, value, "a string, or an array of tokens");
}

/** As `checkSnippet`, or bytes. */
export function checkContent<T>(value: T): T | Uint8Array {
  const name = "The argument content";
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return checkBytes(name, value);
  if (typeof value === "string" || Array.isArray(value)) return value;
  throw wrongArgument(name, value, "a string, bytes, or an array of tokens");
}

const strings: Check = (name, value) => checkList(name, value, checkString);
const characters: Check = (name, value) => checkList(name, value, checkString).join("");

/** An option's name means one thing in every call. Numbers and choices are checked where used. */
const OPTIONS: Record<string, Check> = {
  include: strings,
  exclude: strings,
  keep: strings,
  rename: strings,
  paths: (name, value) => checkList(name, value, checkPath),
  language: checkString,
  encoding: checkString,
  record: checkString,
  since: checkString,
  params: characters,
  pairs: (name, value) =>
    checkList(
      name,
      value,
      (name, pair) => typeof pair === "string" ? [...pair] : strings(name, pair),
    ),
  extensions(name, value): unknown {
    const entries = value instanceof Map ? [...value] : Object.entries(checkObject(name, value));
    return Object.fromEntries(entries.map(([key, to]) => [key, checkString(`${name}.${key}`, to)]));
  },
  onMatch: checkFunction,
  onProgress: checkFunction,
  onSkip: checkFunction,
  onWait: checkFunction,
};

/** Options with their lists as arrays, and without those that are null. */
export function checkOptions<T extends object>(options: T): T {
  const given = checkObject("The argument options", options ?? {}) as Record<string, unknown>;
  const checked: Record<string, unknown> = {};
  // Options may be inherited, or be the getters of a class.
  for (let from = given; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const name of Object.getOwnPropertyNames(from)) {
      const value = given[name], check = Object.hasOwn(OPTIONS, name) ? OPTIONS[name] : undefined;
      if (value === undefined || value === null || name === "__proto__") continue;
      checked[name] = check ? check(`The option ${name}`, value) : value;
    }
  }
  return checked as T;
}
