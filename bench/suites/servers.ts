import { walkSync } from "@std/fs";
import { basename, join, toFileUrl } from "@std/path";
import { endure } from "../../tests/servers/endurance.ts";
import { Folder } from "../../tests/support/cli.ts";
import { Peer } from "../../tests/support/rpc.ts";
import { expect, median, pmatch, type Sample } from "../measure.ts";
import type { Setup } from "../setup.ts";
import { megabytes, type Row, timeRatio } from "../table.ts";
import { PATTERNS } from "./find.ts";

const PAGE = 20;
const [LEAST_LINES, MOST_LINES, FILES, EDITS_A_FILE] = [1950, 2100, 20, 5];
const EDITS = 2000;
const SLIP = `
  void check(int minSize, int maxSize) {
    if (minSize < 0 || minSize > 99) throw new IllegalArgumentException("bad " + minSize);
    if (maxSize < 0 || maxSize > 99) throw new IllegalArgumentException("bad " + minSize);
  }
`;

function spawn(...words: string[]): Deno.ChildProcess {
  const [program, ...args] = pmatch(...words);
  return new Deno.Command(program, { args, stdin: "piped", stdout: "piped", stderr: "piped" })
    .spawn();
}

async function timed<T>(sample: Sample, work: () => Promise<T>): Promise<T> {
  const start = performance.now(), result = await work();
  sample.seconds.push((performance.now() - start) / 1000);
  return result;
}

/** The servers, beside the commands that they stand in for. Times are from request to answer. */
export async function* servers(setup: Setup): AsyncGenerator<Row> {
  const database = await setup.main(), handshakes: Sample = { seconds: [] };
  for (let run = 0; run < setup.runs; run++) {
    await using _ = await timed(handshakes, () => Peer.mcp(spawn("mcp", setup.folder)));
  }
  yield {
    work: "`mcp`, from its start to its handshake, with no database",
    ours: handshakes,
    targets: [],
  };
  yield await warmFind(setup, database);
  yield* diagnostics(setup, database);
}

async function warmFind(setup: Setup, database: string): Promise<Row> {
  await using mcp = await Peer.mcp(spawn("mcp", setup.folder, "--db", database));
  const ours: Sample = { seconds: [] }, theirs: Sample = { seconds: [] };
  for (const pattern of PATTERNS) await mcp.tool("find", { pattern });
  for (const pattern of PATTERNS) {
    // The command stops where the tool does, so both do the same work.
    const [command] = await setup.time([
      pmatch(
        "find",
        pattern,
        setup.folder,
        "--db",
        database,
        `--limit=${PAGE + 1}`,
        "--format=json",
      ),
    ]);
    const warm: Sample = { seconds: [] };
    const lines = command.output!.trim().split("\n").slice(0, PAGE).map((line) => JSON.parse(line));
    for (let run = 0; run < setup.runs; run++) {
      const page: string = await timed(warm, () => mcp.tool("find", { pattern }));
      const places = lines.map(({ path, start }) => `${basename(path)}:${start.line}`);
      expect(
        `${page.match(/(?<=^\S*?)[^\s/]+:\d+(?=:\d+:)/gm)}` === `${places}`,
        `the page of ${pattern}`,
      );
    }
    console.error(
      `${[command, warm].map((each) => median(each).toFixed(3)).join("\t")}\t${pattern}`,
    );
    ours.seconds.push(median(warm));
    theirs.seconds.push(median(command));
  }
  const ratios = ours.seconds.map((seconds, at) => seconds / theirs.seconds[at]);
  return {
    work: "A warm `find` through MCP, ten patterns",
    ours,
    peer: ["the command, with a database", theirs],
    targets: [
      { of: "of its time, the median", value: median({ seconds: ratios }), most: 1 / 5 },
      { of: "at worst", value: Math.max(...ratios) },
    ],
  };
}

/** Each edit adds a slip to the last class of a file, or moves it down a line. */
async function* diagnostics(setup: Setup, database: string): AsyncGenerator<Row> {
  const long = Array.from(walkSync(setup.folder, { exts: [".java"] }), ({ path }) => path).sort()
    .filter((path) => {
      const { length } = Deno.readTextFileSync(path).split("\n");
      return length >= LEAST_LINES && length <= MOST_LINES;
    });
  await using lsp = await Peer.lsp(spawn("lsp", "--db", database), setup.folder);
  const opening: Sample = { seconds: [] }, ours: Sample = { seconds: [] };
  const theirs: Sample = { seconds: [] };
  for (const path of long.filter((_, at) => at % Math.ceil(long.length / FILES) === 0)) {
    const text = Deno.readTextFileSync(path), uri = toFileUrl(path).href;
    const end = text.lastIndexOf("}"), edits: Sample = { seconds: [] };
    await timed(opening, () => lsp.edit(uri, 1, text));
    for (let edit = 1; edit <= EDITS_A_FILE; edit++) {
      const edited = text.slice(0, end) + "\n".repeat(edit) + SLIP + text.slice(end);
      const found: { message: string }[] = await timed(
        edits,
        () => lsp.edit(uri, edit + 1, edited),
      );
      // A generated file is passed over, and would flatter the figure.
      if (!found.some(({ message }) => message.includes("`maxSize`"))) edits.seconds.length = 0;
    }
    await lsp.notify("textDocument/didClose", { textDocument: { uri } });
    if (edits.seconds.length === 0) continue;
    const [search] = await setup.time([pmatch("search", setup.snippet, "--db", database)], 1);
    ours.seconds.push(median(edits));
    theirs.seconds.push(median(search));
  }
  expect(ours.seconds.length >= opening.seconds.length / 2, "the planted slips");
  yield { work: "Diagnostics on opening a file of 2,000 lines", ours: opening, targets: [] };
  yield {
    work: `Diagnostics after an edit, in ${ours.seconds.length} such files`,
    ours,
    peer: ["one `search`", theirs],
    targets: [
      timeRatio(ours, theirs, "of its time, the median", 1),
      { of: "in the slowest file", value: Math.max(...ours.seconds) / median(theirs) },
    ],
  };
}

/** Each process's usage in the last quarter of many edits, over that in the second. */
export async function* endurance({ part }: Setup): AsyncGenerator<Row> {
  const files = Array.from(walkSync(join(part, "java/util/concurrent"), { exts: [".java"] }))
    .map(({ name, path }) => [name, Deno.readTextFileSync(path)]).sort();
  using folder = new Folder();
  const { usage, writes } = await endure(folder, Object.fromEntries(files), EDITS);
  for (const [name, samples] of Object.entries<Record<string, number>[]>(usage)) {
    const level = (key: string, quarter: number): number =>
      median({
        seconds: samples.slice((quarter - 1) * samples.length / 4, quarter * samples.length / 4)
          .map((each) => each[key]),
      });
    yield {
      work:
        `\`${name}\` after 2,000 edits and ${writes} other writes, with a fresh build's answers`,
      ours: `${megabytes(level("memory", 4))}, ${level("mappings", 4)} mappings, ${
        level("files", 4)
      } open files`,
      targets: ["memory", "mappings", "files"].map((key) => ({
        of: `times the ${key} of edits 501 to 1,000`,
        value: level(key, 4) / level(key, 2),
        most: 1.1,
      })),
    };
  }
}
