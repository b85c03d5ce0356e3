import { existsSync } from "@std/fs";
import { fromFileUrl, join } from "@std/path";
import { Corpus } from "./corpus.ts";
import { run } from "./fetch.ts";
import { inTurn, type Job, pmatch, type Sample } from "./measure.ts";
import { jscpd } from "./peers.ts";

/** What the suites share: the corpus, a scratch folder, and results that several compare with. */
export class Setup {
  /** The main corpus, and a part of it for the dictionary to scan. */
  readonly folder: string;
  readonly part: string;
  readonly scratch: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "pmatch-" }));
  /** The snippet for whole-process searches. */
  readonly snippet: string;
  /** How often a long job runs. Short ones run more often. */
  readonly runs: number;
  #corpus: Corpus | undefined;
  #installed: Promise<string> | undefined;
  #rescans: Promise<Sample[]> | undefined;

  constructor(folder: string, part: string, snippet: string, runs: number) {
    this.folder = folder;
    this.part = part;
    this.snippet = snippet;
    this.runs = runs;
  }

  get corpus(): Corpus {
    return this.#corpus ??= new Corpus(this.folder, this.scratch);
  }

  time(jobs: (Job | string[])[], runs: number = this.runs): Promise<Sample[]> {
    return inTurn(
      jobs.map((job) => Array.isArray(job) ? { command: job } : job),
      runs,
      this.scratch,
    );
  }

  /** The command that the README's install with npm makes, after its first run. */
  installed(): Promise<string> {
    return this.#installed ??= (async () => {
      const root = fromFileUrl(new URL("..", import.meta.url)), prefix = join(this.scratch, "npm");
      await run([Deno.execPath(), "task", "bundle"], root);
      await run(["npm", "install", "-g", "--install-links", "--prefix", prefix, "."], root);
      await run([join(prefix, "bin/pmatch"), "--version"], root);
      return join(prefix, "bin/pmatch");
    })();
  }

  /** A job that builds the database `name` from nothing. */
  build(name: string, ...args: string[]): Job {
    const path = join(this.scratch, name);
    return {
      command: pmatch("build", "--db", name, ...args),
      before: () => existsSync(path) && Deno.removeSync(path, { recursive: true }),
    };
  }

  /** The path of a database, which is built if it is not there yet. */
  async database(name: string, ...args: string[]): Promise<string> {
    const path = join(this.scratch, name);
    if (!existsSync(path)) await this.time([this.build(name, ...args)], 1);
    return path;
  }

  /** The database of the main corpus with default settings, or in the `small` profile. */
  main(profile: "fast" | "small" = "fast"): Promise<string> {
    return this.database(profile, this.folder, "--profile", profile);
  }

  /** jscpd, and the installed `build` and `clones`, on the main corpus, in turn. */
  rescans(): Promise<Sample[]> {
    return this.#rescans ??= (async () => {
      const installed = await this.installed(), { folder } = this;
      return this.time([
        await jscpd(folder),
        { ...this.build("fast"), command: [installed, "build", "--db", "fast", folder] },
        [installed, "clones", folder, "--out", "clones.txt"],
      ]);
    })();
  }
}
