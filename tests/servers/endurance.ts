/**
 * Edits a project many times under the watcher and both servers, while another process writes to
 * its database too. The tests run it briefly, and the benchmark at length.
 */

import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { seeded } from "../support/property.ts";
import { Peer } from "../support/rpc.ts";
import { RANGE, sleep, until, workerOf } from "./support.ts";

const EDITS_A_SAMPLE = 10;
const PATTERNS = ["mark(n)", "if (...) return x;", "a.length"];
/** What the other writer does in turn. The watcher has to put back what it removes. */
const WRITES = [["build"], ["compact"], ["remove", "part"]];

/** Resident bytes, mappings and open files. */
function usageOf(pid) {
  const read = (name) => Deno.readTextFileSync(`/proc/${pid}/${name}`);
  return {
    memory: 1024 * Number(/VmRSS:\s*(\d+)/.exec(read("status"))[1]),
    mappings: read("maps").split("\n").length - 1,
    files: Array.from(Deno.readDirSync(`/proc/${pid}/fd`)).length,
  };
}

/**
 * `files` are texts in a language with braces, by name. Each process's usage is sampled now and
 * then, and returned. A wrong answer throws.
 */
export async function endure(folder, files, edits) {
  const random = seeded(17), texts = new Map(Object.entries(files));
  const [extension] = /\.\w+$/.exec(Object.keys(files)[0]), [open, text] = [...texts][0];
  folder.write({ ...files, [`part/a${extension}`]: "mark(0);" });
  await folder.ok(["build"]);
  const watcher = new Peer(folder.spawn(["build", "--watch", "--format=json"]));
  using _ = { [Symbol.dispose]: () => watcher.child.kill() };
  await using mcp = await Peer.mcp(folder.spawn(["mcp"]));
  await using alone = await Peer.mcp(folder.spawn(["mcp", "--db=.pmatch/none"]));
  await using lsp = await Peer.lsp(folder.spawn(["lsp"]), folder.path);
  const peers = { "build --watch": watcher, mcp, "mcp with no database": alone, lsp };
  const pids = Object.values(peers).map(({ child: { pid } }, at) => at === 0 ? pid : workerOf(pid));
  const uri = toFileUrl(folder.at(open)).href, usage = {};
  await lsp.edit(uri, 1, text);

  let isDone = false, writes = 0;
  const writing = (async () => {
    for (; !isDone; await sleep(1000)) await folder.run(WRITES[writes++ % WRITES.length]);
  })();
  try {
    for (let edit = 1; edit <= edits; edit++) {
      const path = change(folder, texts, random, `mark(${edit})`);
      for (const peer of [mcp, alone]) {
        const answer = await peer.tool("find", { pattern: `mark(${edit})` });
        assertEquals(answer.match(/^\S+(?=:\d+:\d+: mark)/gm), [path], answer);
      }
      await lsp.edit(uri, edit + 1, `${text}\n${RANGE.replace("99", edit)}`);
      for (const [at, [name, peer]] of Object.entries(peers).entries()) {
        if (edit % EDITS_A_SAMPLE === 0) (usage[name] ??= []).push(usageOf(pids[at]));
        peer.unread.length = 0;
      }
    }
  } finally {
    isDone = true;
    await writing;
  }

  await folder.ok(["build", "--db=.pmatch/fresh", "."]);
  const stored = async (db) => {
    const ask = (pattern) => folder.run(["find", pattern, ".", "--stored", "--format=json", db]);
    return (await Promise.all(PATTERNS.map(ask))).map(({ stdout }) => stdout).join("");
  };
  const expected = await stored("--db=.pmatch/fresh");
  await until(
    async () => await stored("--db=.pmatch") === expected,
    "the database is as a fresh one",
  );
  await folder.ok(["verify"]);
  await using fresh = await Peer.mcp(folder.spawn(["mcp", "--db=.pmatch/fresh"]));
  const questions = PATTERNS.map((pattern) => ["find", { pattern, limit: 100 }])
    .concat([["similar", { code: RANGE }], ["similar", {}], ["slips", {}]]);
  for (const question of questions) {
    const answer = await fresh.tool(...question);
    for (const peer of [mcp, alone]) assertEquals(await peer.tool(...question), answer);
  }
  await using newLsp = await Peer.lsp(folder.spawn(["lsp", "--db=.pmatch/fresh"]), folder.path);
  assertEquals(
    await lsp.edit(uri, edits + 2, text + RANGE),
    await newLsp.edit(uri, 1, text + RANGE),
  );
  return { usage, writes };
}

/** Puts `mark` in a file, in place of the last, as an editor or git might. Returns its path. */
function change(folder, texts, random, mark) {
  let path = [...texts.keys()][1 + random(texts.size - 1)];
  const text = texts.get(path),
    kind = random(10),
    edited = `${text}\nclass Edit { { ${mark}; } }\n`;
  if (kind < 2) {
    Deno.removeSync(folder.at(path));
    texts.delete(path);
    path = `moved/${random(5)}/${path.split("/").at(-1)}`;
    texts.set(path, text);
  }
  if (kind < 6) folder.write({ [path]: edited });
  else {
    folder.write({ [`${path}.tmp`]: edited });
    Deno.renameSync(folder.at(`${path}.tmp`), folder.at(path));
  }
  return path;
}
