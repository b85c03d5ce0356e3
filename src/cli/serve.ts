/**
 * Starts a server. Deno fetches every package in its lockfile before it runs any command, so the
 * servers' packages have a lockfile of their own, and Deno is started again with that.
 *
 * @module
 */

import { attempt, checkPath, quote } from "../errors.ts";
import { printable } from "../report/text.ts";
import type { Host } from "../servers/workspace.ts";
import { real } from "../sources/paths.ts";
import type { Arguments, Flags } from "./command.ts";
import { DATABASE_FLAGS } from "./database_flags.ts";
import { note } from "./output.ts";
import { SOURCE_FLAGS, sourceOptions, THREADS_FLAG } from "./source_flags.ts";

const PROTOCOLS = new URL("../servers/protocols/", import.meta.url);
const { "list-skipped": _, ...FILE_FLAGS } = SOURCE_FLAGS;

export const SERVER_FLAGS: Flags = { ...DATABASE_FLAGS, ...FILE_FLAGS, ...THREADS_FLAG };

export async function serve(name: "mcp" | "lsp", args: Arguments): Promise<number> {
  const given = { source: sourceOptions(args), threads: args.whole("threads", 1) };
  const database = args.has("db") ? real(args.text("db")!) : undefined;
  const [folder = "."] = args.operands;
  attempt(`serve ${quote(folder)}`, () => Deno.readDirSync(folder));
  if (!hasPackages()) return await restart();
  Deno.chdir(folder);
  const host: Host = {
    setupFor: (roots) => ({ ...given, roots, database, similar: {}, slips: {} }),
    note: (line) => note(`pmatch: ${printable(line)}`),
  };
  // Deno would read a module whose name it can see at the start of every command.
  return await (await import(new URL(`${name}.ts`, PROTOCOLS).href)).serve(host);
}

function hasPackages(): boolean {
  try {
    return Boolean(import.meta.resolve("vscode-languageserver"));
  } catch {
    return false;
  }
}

/** The server ends when its input does, so it cannot outlive its client, whatever ends this process. */
async function restart(): Promise<number> {
  const config = checkPath("The servers' configuration", new URL("deno.json", PROTOCOLS));
  const flags = ["--quiet", "--allow-all", "--frozen", "--config", config];
  const args = ["run", ...flags, new URL("../../cli.ts", import.meta.url).href, ...Deno.args];
  const server = attempt(
    "start the server",
    () => new Deno.Command(Deno.execPath(), { args }).spawn(),
  );
  for (
    const signal of Deno.build.os === "windows" ? [] : ["SIGINT", "SIGTERM", "SIGHUP"] as const
  ) {
    Deno.addSignalListener(signal, () => server.kill(signal));
  }
  return (await server.status).code;
}
