import { firstWhere } from "../../succinct/arrays.ts";
import type { Lexicon } from "./lexicon.ts";

/** What a token does, as bits. */
export const Role = {
  /** A word can have these. */
  Member: 1 << 0,
  Called: 1 << 1,
  Declared: 1 << 2,
  Assigned: 1 << 3,
  Type: 1 << 4,
  String: 1 << 5,
  Number: 1 << 6,
  Literal: 3 << 5,
  /** A key or a named argument is a member that is declared. */
  Key: 5,
  /** Another token can have these. A level, from 1, says how tightly it binds two operands. */
  Level: 31,
  Opener: 1 << 5,
  Closer: 1 << 6,
  /** Any token: a named function starts with it, or has ended before it. */
  Boundary: 1 << 7,
} as const;

/** A file's phrases. */
export interface CodeFile {
  path: string;
  family: string;
  /** Whether its language has statements outside functions. */
  isScript: boolean;
  from: number;
  to: number;
}

/**
 * Files laid end to end, with no more than it takes to compare their names. They are cut into
 * **phrases**: simple statements, and the headers of the others. The braces of bodies and `else`
 * are left out. Plain data that can leave a worker.
 */
export interface CodeData {
  /** For each token: its number in the lexicon, or for any other token its symbol, inverted. */
  words: Int32Array;
  /** For each token: bits of `Role`. */
  roles: Uint8Array;
  /** The first token of each phrase, and then the number of tokens. */
  phrases: Int32Array;
  /** For each phrase: a hash of all but its words. */
  shapes: Int32Array;
  /** For each phrase: the function that holds it, or -1. */
  owners: Int32Array;
  /** For each phrase: twice the number of bodies around it, and one more if it starts one. */
  depths: Uint8Array;
  /** Two numbers a function: its first token, and the one after its last. */
  functions: Int32Array;
  files: CodeFile[];
}

export interface Code extends CodeData {
  lexicon: Lexicon;
}

/** Tokens `[from, to)`. */
export interface Range {
  from: number;
  to: number;
}

export function phraseAt({ phrases }: Code, token: number): number {
  return firstWhere(0, phrases.length, (phrase) => phrases[phrase] > token) - 1;
}

export function fileAt({ files, phrases }: Code, token: number): CodeFile {
  return files[firstWhere(0, files.length, (file) => phrases[files[file].to] > token)];
}

/** The number of the function around a token, or -1. */
export function ownerAt(code: Code, token: number): number {
  return code.owners[phraseAt(code, token)];
}

/** The function around a token, if there is one. */
export function functionAt(code: Code, token: number): Range | undefined {
  const owner = ownerAt(code, token), { functions } = code;
  return owner < 0 ? undefined : { from: functions[2 * owner], to: functions[2 * owner + 1] };
}

/** Whether a token is a name after a dot. */
export function isMemberAt({ words, roles }: Code, token: number): boolean {
  return words[token] >= 0 && (roles[token] & Role.Key) === Role.Member;
}

/** Whether a word is given a value, by an assignment or as a key. */
export function isTargetAt({ roles }: Code, token: number): boolean {
  return (roles[token] & Role.Assigned) !== 0 || (roles[token] & Role.Key) === Role.Key;
}

export function depthOf({ depths }: Code, phrase: number): number {
  return depths[phrase] >> 1;
}

export function startsBody({ depths }: Code, phrase: number): boolean {
  return (depths[phrase] & 1) === 1;
}

/** One step of the hash that `shapes` holds. */
export function mix(hash: number, value: number): number {
  hash = Math.imul(hash ^ value, 0x2c9277b5);
  return hash ^ (hash >>> 15);
}
