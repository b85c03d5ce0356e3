import { assertEquals, assertMatch } from "@std/assert";
import { Folder } from "../support/cli.ts";

const code = (at) =>
  `function f${at}(a, b) {\n  for (let i = 0; i < a.length; i++) b.push(a[i] * ${at % 2});\n` +
  "  return JSON.parse(JSON.stringify(b));\n}\n";

Deno.test("shares answer as one build does, merged or not", async () => {
  using folder = new Folder();
  for (let at = 0; at < 6; at++) folder.write({ [`src/f${at}.js`]: code(at) });
  await Promise.all([
    folder.ok(["build", "src", "--db", "one"]),
    folder.ok(["build", "src", "--db", "a", "--shard", "0/2", "--memory", "1g"]),
    folder.ok(["build", "src", "--db", "deep/b", "--shard", "1/2"]),
  ]);
  await folder.fails(["merge", "a", "--db", "all"], /share 1\/2 is missing/);
  for (
    const query of [
      ["find", "JSON.parse(JSON.stringify(x))"],
      ["search", "x.push(y[k]"],
    ]
  ) {
    const [one, both] = await Promise.all([
      folder.run([...query, "--db", "one"]),
      folder.run(["--db", "a", "--db=deep/b", ...query]),
    ]);
    assertMatch(one.stdout, /f1\.js[^]*f5\.js/);
    assertEquals(both, one);
  }
});

Deno.test("a share that cannot be, and too little memory, get one line", async () => {
  using folder = new Folder({ "a.js": "a" });
  await Promise.all([
    folder.fails(["build", "--shard", "4/4"], /no share 4\/4.*from 0\/4 to 3\/4/),
    folder.fails(["build", "--memory", "10m"], /too little/),
  ]);
});
