/** Runs `cli.ts` as a real process, in a temporary folder. */

import { assert, assertEquals, assertMatch } from "@std/assert";
import { dirname, fromFileUrl, join } from "@std/path";

const CLI = fromFileUrl(new URL("../../cli.ts", import.meta.url));

/** The arguments that make Deno run the command line. */
export function denoArguments(args, permissions = ["-A"]) {
  return ["run", "--quiet", "--no-check", "--no-prompt", ...permissions, CLI, ...args];
}

/** A temporary folder, which is removed at the end of a `using` block. */
export class Folder {
  path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "pmatch-test-" }));

  /** `files` maps relative paths to text or bytes. */
  constructor(files = {}) {
    this.write(files);
  }

  /** The absolute path of something in the folder. */
  at(...names) {
    return join(this.path, ...names);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(dirname(this.at(name)), { recursive: true });
      const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
      Deno.writeFileSync(this.at(name), bytes);
    }
  }

  read(name) {
    return Deno.readTextFileSync(this.at(name));
  }

  /** Starts pmatch with piped streams. `cwd` is relative to the folder. */
  spawn(args, { cwd = ".", env, permissions } = {}) {
    return new Deno.Command(Deno.execPath(), {
      args: denoArguments(args, permissions),
      cwd: this.at(cwd),
      env,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  /** Runs pmatch to its end, and returns `{ status, stdout, stderr }`. `stdin` is text or bytes. */
  async run(args, { stdin = "", ...options } = {}) {
    const child = this.spawn(args, options);
    const [{ code, stdout, stderr }] = await Promise.all([
      child.output(),
      // The process may end without reading its input.
      new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {}),
    ]);
    const decoder = new TextDecoder();
    return { status: code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  }

  /** The standard output of a run that must end with status 0. */
  async ok(args, options) {
    const { status, stdout, stderr } = await this.run(args, options);
    assertEquals(status, 0, `pmatch ${args.join(" ")}: ${stderr}`);
    return stdout;
  }

  /** As `ok`, with `--format json`, parsed. */
  async json([command, ...args], options) {
    return jsonLines(await this.ok([command, "--format", "json", ...args], options));
  }

  /** Checks that a run gives status 2, no output, and one line that matches `message`. */
  async fails(args, message, options) {
    const { status, stdout, stderr } = await this.run(args, options);
    const context = `pmatch ${args.join(" ")}: ${stderr}`;
    assertEquals([status, stdout], [2, ""], context);
    assert(/^pmatch: (?!Unexpected \w*Error)[^\n]+\n$/.test(stderr), context);
    assertMatch(stderr, message);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.path, { recursive: true });
  }
}

/** Parses one JSON value a line. */
export function jsonLines(text) {
  return text.split("\n").filter(Boolean).map((line) => JSON.parse(line));
}
