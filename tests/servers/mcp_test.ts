import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { Folder } from "../support/cli.ts";
import { Peer } from "../support/rpc.ts";
import {
  documented,
  filler,
  installIn,
  LATE,
  MAY_LIMIT_WATCHES,
  OWED,
  RANGE,
  sleep,
  spawnWithWatches,
  until,
  workerOf,
} from "./support.ts";

const options = { sanitizeOps: false, sanitizeResources: false };

/** The official client, on the server that the documented entry starts. */
async function connect(folder, settings) {
  const bin = new Folder(), { command, args } = JSON.parse(documented("json")).mcpServers.pmatch;
  const client = new Client({ name: "test", version: "1" }, settings);
  await client.connect(
    new StdioClientTransport({
      command,
      args: args.with(1, folder.path),
      env: { ...Deno.env.toObject(), PATH: installIn(bin) },
      cwd: bin.path,
    }),
  );
  const call = async (name, query, isError = false) => {
    const result = await client.callTool({ name, arguments: query });
    assertEquals(result.isError ?? false, isError, result.content[0].text);
    return result.content[0].text;
  };
  return Object.assign(client, {
    call,
    refuses: async (name, query, message) => assertMatch(await call(name, query, true), message),
    [Symbol.asyncDispose]: () => client.close().finally(() => bin[Symbol.dispose]()),
  });
}

for (const [era, mode] of [["2025", "legacy"], ["2026", { pin: "2026-07-28" }]]) {
  Deno.test(`the official client drives every tool, as of ${era}`, options, async () => {
    const files = { "a/late.js": LATE, "b/owed.js": OWED, "range.js": RANGE, "x.py": "print(1)" };
    using folder = new Folder(files);
    await using client = await connect(folder, { versionNegotiation: { mode } });
    assert(client.getNegotiatedProtocolVersion().startsWith(era));
    const { tools } = await client.listTools();
    assertEquals(tools.map(({ name }) => name), ["find", "similar", "slips"]);
    // Each example that a model is shown must be a pattern.
    const examples = tools[0].description.match(/(?<=^ {2})\S.*/gm);
    assert(examples.length >= 4);
    for (const pattern of examples) {
      assertMatch(await client.call("find", { pattern }), /^No match/);
    }

    assertEquals(
      await client.call("find", { pattern: "list.push(x)", paths: ["b"] }),
      "1 match in 1 file. Names kept: push. Wildcards: list, x.\n" +
        "b/owed.js:7:26: overdue.push(order.id)  [list → overdue, x → order.id]",
    );
    assertMatch(
      await client.call("similar", { code: OWED.replace("30", "45") }),
      /^2 places like this code.*\n(.*\n)*a\/late.js:1:1: late \(.*\n.*sum → total\n.*45 → 30/,
    );
    assertMatch(
      await client.call("similar", {}),
      /^1 group of .*\n2 copies.*\na\/late.js.*\nb\/owed.js/,
    );
    assertMatch(
      await client.call("slips", { language: "js" }),
      /^1 likely slip in 3 files.\nrange.js:3:71: `minSize` should probably be `maxSize`/,
    );
    const lines = LATE.trimEnd().split("\n").map((line) =>
      line.includes("> 30") ? `-${line}\n+${line.replace(">", ">=")}` : ` ${line}`
    );
    const patch = `--- a/a/late.js\n+++ b/a/late.js\n@@ -1,10 +1,10 @@\n${lines.join("\n")}\n`;
    folder.write({ "a/late.js": LATE.replace("> 30", ">= 30") });
    assertMatch(
      await client.call("slips", { patch }),
      /^1 unfixed place.*\nb\/owed.js:7:[^]*\+ .*>= 30/,
    );
    assertEquals(Array.from(Deno.readDirSync(folder.path)).length, 4);
  });
}

Deno.test("answers are bounded, and their pages hold every match once", options, async () => {
  const text = (file) =>
    Array.from({ length: 50 }, (_, n) => `f("${"é".repeat(500)}", ${file}, ${n});`).join("\n");
  using folder = new Folder(Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`${n}.js`, text(n)])));
  await using client = await connect(folder);
  const places = [];
  for (let offset = 0; !Number.isNaN(offset);) {
    const page = await client.call("find", { pattern: "f(...)", limit: 100, offset });
    assert(page.length < 12_500);
    assertMatch(page, /^250 matches in 5 files/);
    places.push(...page.match(/^\d\.js:\d+/gm));
    offset = Number(/with offset (\d+)\.$/.exec(page)?.[1]);
  }
  assertEquals(
    places,
    (await folder.json(["find", "f(...)"])).map((m) => `${m.path}:${m.start.line}`),
  );
  assertMatch(
    await client.call("find", { pattern: "f(...)", offset: 250 }),
    /none from offset 250/,
  );
});

Deno.test("nothing outside the folder is read", options, async () => {
  using folder = new Folder({ "in/a.js": "f(1)", "in-2/b.js": "f(2)", "out/c.js": `f(3);${LATE}` });
  Deno.symlinkSync(folder.at("out"), folder.at("in/link"));
  Deno.symlinkSync(folder.at("out/c.js"), folder.at("in/c.js"));
  await sleep(2100);
  await folder.ok(["build"]);
  await using client = await connect({ path: folder.at("in") });
  const ways = ["..", "../in-2", "/", folder.at("out"), "link", "link/c.js", "c.js", "link/none"];
  for (const [name, query] of [["find", { pattern: "f(x)" }], ["similar", {}], ["slips", {}]]) {
    for (const way of ways) await client.refuses(name, { ...query, paths: [way] }, /leads outside/);
  }
  for (const paths of [undefined, [folder.at("in/a.js")], ["../in"]]) {
    assertMatch(
      await client.call("find", { pattern: "f(x)", paths }),
      /^1 match.*\na.js:1:1: f\(1\)/,
    );
  }
  assertMatch(await client.call("similar", { code: LATE }), /^No code/);
});

Deno.test("a bad request gets the protocol's error, and the server lives on", async () => {
  using folder = new Folder({ "a.js": "f(1)", "ignored.js": "f(2)", ".gitignore": "ignored.js" });
  await using peer = await Peer.mcp(folder.spawn(["mcp"]));
  const errorOf = async (id) => (await peer.replyTo(id)).error.code;
  await peer.write("{ nonsense");
  assertEquals(await errorOf(null), -32700);
  await peer.write('{ "id": 70, "method": 1 }');
  assertEquals(await errorOf(70), -32600);
  const huge = { name: "similar", arguments: { code: "x".repeat(11 << 20) } };
  assertEquals(await errorOf(await peer.send("tools/call", huge)), -32600);
  assertEquals(await errorOf(await peer.send("tools/none")), -32601);
  assertEquals(await errorOf(await peer.send("tools/call", { name: "none" })), -32602);
  for (
    const [name, query, message] of [
      ["find", {}, "pattern"],
      ["find", { pattern: "" }, "pattern"],
      ["find", { pattern: "f(x)", limit: 0 }, "limit"],
      ["find", { pattern: "f(x)", language: "cobol" }, "cobol"],
      ["find", { pattern: "f(x)", language: "go" }, "The folder has javascript"],
      ["find", { pattern: "f(x)", paths: ["b.js"] }, "does not exist"],
      ["find", { pattern: "f(x)", paths: ["a\0"] }, "does not exist"],
      ["find", { pattern: "f(x)", paths: ["ignored.js"] }, "ignored"],
      ["similar", { code: "" }, "no code"],
      ["slips", { patch: "nonsense" }, "diff"],
    ]
  ) await assertRejects(() => peer.tool(name, query), Error, message);
  assertMatch(await peer.tool("find", { pattern: "f(x)" }), /^1 match/);
  await folder.fails(["mcp", "a.js"], /not a folder/);
  await folder.fails(["mcp", "--map=.x=cobol"], /cobol/);
});

async function checkFreshness(folder, peer) {
  const found = async () =>
    (await peer.tool("find", { pattern: "mark(n)" })).match(/^\S+ mark\S+/gm);
  for (let n = 10; n < 40; n++) {
    // The same size, within one tick of the clock, or in a folder that is new.
    const path = n % 3 === 0 ? `d${n}/e/a.js` : "a.js";
    folder.write({ [path]: `mark(${n})` });
    assertEquals(await found(), [`${path}:1:1: mark(${n})`]);
    if (path === "a.js") folder.write({ [path]: "gone(10)" });
    else Deno.removeSync(folder.at(`d${n}`), { recursive: true });
    assertEquals(await found(), null);
  }
  for (
    const [name, text] of [[".gitignore", "filler"], [".pmatchignore", "filler"], [
      "pmatch.json",
      '{"exclude":"filler"}',
    ]]
  ) {
    folder.write({ [name]: text });
    assertMatch(await peer.tool("find", { pattern: "g(1, s)" }), /^No match/, name);
    Deno.removeSync(folder.at(name));
    assertMatch(await peer.tool("find", { pattern: "g(1, s)" }), /^500 matches/, name);
  }
}

Deno.test("an edit is in the next answer, whatever becomes of the database", async () => {
  using folder = new Folder({ "a.js": "mark(1)", ...filler(10) });
  await sleep(2100);
  await using peer = await Peer.mcp(folder.spawn(["mcp"]));
  await checkFreshness(folder, peer);
  await folder.ok(["build", "--literals=any"]);
  await checkFreshness(folder, peer);
  if (Deno.build.os === "linux") {
    assertMatch(
      Deno.readTextFileSync(`/proc/${workerOf(peer.child.pid)}/maps`),
      /\.pmatch\/\d+\.seg/,
    );
  }
  folder.write({ ".pmatch/manifest": "nonsense" });
  await checkFreshness(folder, peer);
  assertStringIncludes(peer.stderr, "Reading the files alone");
});

Deno.test("that holds past the limit on watches too", { ignore: !MAY_LIMIT_WATCHES }, async () => {
  using folder = new Folder({ "a.js": "mark(1)", ...filler(2) });
  await using peer = await Peer.mcp(spawnWithWatches(folder, 1, ["mcp"]));
  await checkFreshness(folder, peer);
  assertStringIncludes(peer.stderr, "Polling");
});

Deno.test("a long query holds up no other request, and can be cancelled", async () => {
  using folder = new Folder({ "a.js": "mark(1)", ...filler(1500) });
  await using peer = await Peer.mcp(folder.spawn(["mcp", "--threads=1"]));
  assertMatch(
    await peer.tool("find", { pattern: "g(a, b)", limit: 2 }),
    /^Over 2 matches[^]*Showing 1-2 of 3\+\. For more, call again with offset 2/,
  );
  const long = [["find", { pattern: "a + (b + a)" }], ["similar", {}], ["slips", {}]];
  for (const [name, query] of long) {
    const requestId = await peer.send("tools/call", { name, arguments: query });
    await peer.ask("ping");
    await peer.notify("notifications/cancelled", { requestId });
    // Work that went on would have to end before these could.
    assertMatch(await peer.tool("find", { pattern: "mark(n)", paths: ["a.js"] }), /^1 match/);
    assertMatch(await peer.tool("slips", { paths: ["a.js"] }), /^0 likely/);
    assertEquals(peer.unread, []);
  }
});

Deno.test("a signal ends both processes", { ignore: Deno.build.os !== "linux" }, async () => {
  using folder = new Folder({ "a.js": "f(1)" });
  await using peer = await Peer.mcp(folder.spawn(["mcp"]));
  const worker = workerOf(peer.child.pid);
  peer.child.kill("SIGTERM");
  await peer.done;
  await until(() =>
    !Array.from(Deno.readDirSync("/proc")).some(({ name }) => name === `${worker}`)
  );
});
