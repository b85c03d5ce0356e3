/** PostgreSQL's own scanner and parser, which are the oracle for SQL. */

import { join } from "@std/path";
import { createRequire } from "node:module";
import { npmPackages } from "../fetch.ts";
import type { Span } from "./reference.ts";

/** The part of the package that is used here. Its offsets count bytes. */
interface Postgres {
  scanSync(text: string): { tokens: Token[] };
  parseSync(text: string): { stmts: RawStatement[] };
}

interface Token {
  start: number;
  end: number;
  text: string;
  tokenName: string;
  keywordKind: number;
}

interface RawStatement {
  stmt: { CreateFunctionStmt?: { sql_body?: { List?: unknown } } };
  stmt_location?: number;
  stmt_len?: number;
}

/** A statement in UTF-16 code units, and whether it makes a function whose body is code. */
export interface SqlStatement {
  start: number;
  end: number;
  isFunction: boolean;
}

/** What PostgreSQL makes of a script. Text that it refuses is one `"opaque"` span. */
export interface SqlReading {
  spans: Span[];
  statements: SqlStatement[] | undefined;
  /** The bodies in dollar quotes, whose statements the parser does not read. */
  bodies: Span[];
}

export async function postgres(): Promise<(text: string) => SqlReading> {
  const folder = await npmPackages(["@libpg-query/parser@17.6.10"]);
  const library = createRequire(join(folder, "package.json"))("@libpg-query/parser");
  await library.loadModule();
  return (text) => read(library, text);
}

function read(library: Postgres, source: string): SqlReading {
  const reading: SqlReading = { spans: [], statements: undefined, bodies: [] };
  // With one byte a character, offsets are code units. psql's commands are not for the server.
  const text = source.replace(/[^\0-\x7f]/g, "x").replace(/^\\.*/gm, (command, start) => {
    reading.spans.push({ start, end: start + command.length, kind: "string", type: "psql" });
    return " ".repeat(command.length);
  });
  scan(library, text, 0, reading);
  try {
    reading.statements = library.parseSync(text).stmts.map((raw) => {
      const start = raw.stmt_location ?? 0, end = raw.stmt_len ? start + raw.stmt_len : text.length;
      const hasBody = reading.bodies.some((body) => body.start >= start && body.end <= end);
      const made = raw.stmt.CreateFunctionStmt;
      return { start, end, isFunction: made !== undefined && (hasBody || !!made.sql_body?.List) };
    });
  } catch {
    // It has a placeholder, or is in another dialect.
  }
  return reading;
}

const KINDS: Record<string, Span["kind"]> = {
  IDENT: "name",
  PARAM: "name",
  SCONST: "string",
  BCONST: "string",
  XCONST: "string",
  ICONST: "number",
  FCONST: "number",
};

function scan(library: Postgres, text: string, offset: number, reading: SqlReading): void {
  let tokens: Token[];
  try {
    // The package gives its answer room by the number of tokens, and escapes few control characters.
    const padding = ";".repeat(text.length / 20);
    tokens = library.scanSync(`${text.replace(/[\t\f]/g, " ")}\n${padding}`).tokens;
  } catch {
    reading.spans.push({ start: offset, end: offset + text.length, kind: "opaque", type: "ERROR" });
    return;
  }
  tokens = tokens.filter(({ tokenName }) => !tokenName.endsWith("COMMENT"));
  for (const [index, { start, end, tokenName: type, keywordKind }] of tokens.entries()) {
    const kind = keywordKind > 0 ? "keyword" : KINDS[type];
    const tag = /^\$\w*\$/.exec(text.slice(start, end))?.[0].length;
    const span = { start: offset + start, end: offset + end, kind, type };
    if (tag && offset === 0 && /^(as|do)$/i.test(tokens[index - 1]?.text)) {
      reading.bodies.push(span);
      scan(library, text.slice(start + tag, end - tag), start + tag, reading);
    } else if (kind !== undefined) reading.spans.push(span);
  }
}
