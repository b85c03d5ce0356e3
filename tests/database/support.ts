import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { ensureDirSync } from "@std/fs";
import { dirname, fromFileUrl } from "@std/path";
import { Database, PmatchError } from "../../mod.ts";

export const CONFIG = fromFileUrl(new URL("../../deno.json", import.meta.url));
export const ON_LINUX = Deno.build.os === "linux";

/** A temporary folder for a `using` block. `db` is a place in it for a database. */
export function scratch(files = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "pmatch-" }));
  const write = (files) => {
    for (const [name, content] of Object.entries(files)) {
      ensureDirSync(dirname(`${path}/${name}`));
      Deno.writeTextFileSync(`${path}/${name}`, content);
    }
  };
  write(files);
  return {
    path,
    db: `${path}/.pmatch`,
    write,
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export function namesIn(folder) {
  return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();
}

/** Commits an object of paths and texts. `null` deletes. */
export function put(db, files) {
  return db.update((batch) => {
    for (const [path, text] of Object.entries(files)) {
      if (text === null) batch.delete(path);
      else batch.put(path, text);
    }
  });
}

/** Every path with its stored text. */
export function contentsOf(db) {
  return Object.fromEntries(db.paths().map((path) => [path, db.text(path)]));
}

/** The JSON of a folder's manifest, read without the container's help. */
export function manifestOf(folder) {
  const text = Deno.readTextFileSync(`${folder}/manifest`);
  return JSON.parse(text.slice(text.lastIndexOf('{"rules"')));
}

/** Checks that a folder holds the files of its commit, and no others. */
export function assertTidy(folder) {
  const { segments, partialStamps, stamps = partialStamps } = manifestOf(folder);
  const named = [...segments.flatMap(Object.values), stamps].flatMap((file) => file?.name ?? []);
  assertEquals(namesIn(folder), [...named, "lock", "manifest"].sort());
}

/** Opens a database, or gives undefined if there is none. */
export async function openIfThere(folder) {
  try {
    return await Database.open(folder);
  } catch (error) {
    if (error.code !== "not-found") throw error;
  }
}

function assertError(error, code, message = /./) {
  assertEquals(error.code, code, error.message);
  assertMatch(error.message, message);
  assert(!error.message.includes("\n"));
}

export function throwsWith(code, call, message) {
  assertError(assertThrows(call, PmatchError), code, message);
}

export async function rejectsWith(code, call, message) {
  assertError(await assertRejects(call, PmatchError), code, message);
}

/** Starts a script of `children/`. `through` is a command to run Deno by. */
export function start(script, args, { flags = ["-A"], through = [] } = {}) {
  const module = fromFileUrl(new URL(`./children/${script}.ts`, import.meta.url));
  const deno = [Deno.execPath(), "run", "-q", "--no-prompt", `--config=${CONFIG}`, ...flags];
  const [command, ...rest] = [...through, ...deno, module, ...args.map(String)];
  const child = new Deno.Command(command, { args: rest, stdin: "piped", stdout: "piped" }).spawn();
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  /** The next line of JSON that it prints, or undefined at the end. */
  const next = async () => {
    while (!pending.includes("\n")) {
      const { done, value } = await reader.read();
      if (done) return undefined;
      pending += value;
    }
    const [line] = pending.split("\n", 1);
    pending = pending.slice(line.length + 1);
    return JSON.parse(line);
  };
  let ending;
  /** Closes its input, and waits for its remaining lines and its status. */
  const end = () =>
    ending ??= (async () => {
      await child.stdin.close().catch(() => {});
      const lines = [];
      for (let line; (line = await next()) !== undefined;) lines.push(line);
      return { lines, ...await child.status };
    })();
  const kill = () => {
    if (ending === undefined) child.kill("SIGKILL");
    return end();
  };
  return { pid: child.pid, next, end, kill, [Symbol.asyncDispose]: () => kill().catch(() => {}) };
}

/** Waits for a child to succeed, and returns the last line that it printed. */
export async function resultOf(child) {
  const { lines, code, signal } = await child.end();
  assertEquals({ code, signal }, { code: 0, signal: null });
  return lines.at(-1);
}

/** How many files of a folder this process has mapped. Linux only. */
export function mappingsIn(folder) {
  return Deno.readTextFileSync("/proc/self/maps").split("\n").filter((line) =>
    line.includes(`${folder}/`)
  ).length;
}
