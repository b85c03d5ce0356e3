/** Times whole processes and calls. */

import { fromFileUrl, join } from "@std/path";
import { debianPackage } from "./fetch.ts";

/** The times of several runs in seconds, the most memory of any in bytes, and the last output. */
export interface Sample {
  seconds: number[];
  peak?: number;
  output?: string;
}

/** A process to time, and what to do before each run. */
export interface Job {
  command: string[];
  before?: () => void;
}

const CLI = fromFileUrl(new URL("../cli.ts", import.meta.url));

/** The command line of pmatch. */
export function pmatch(...args: string[]): string[] {
  return [Deno.execPath(), "run", "-A", CLI, ...args];
}

export function median({ seconds }: Sample): number {
  const sorted = seconds.toSorted((a, b) => a - b), middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Runs the jobs in turn, `runs` times over, so that a drifting machine slows them all alike. */
export async function inTurn(jobs: Job[], runs: number, cwd: string): Promise<Sample[]> {
  const time = join(await debianPackage("time"), "usr/bin/time"), report = join(cwd, "peak.txt");
  const samples = jobs.map((): Sample => ({ seconds: [], peak: 0 }));
  for (let run = 0; run < runs; run++) {
    for (const [index, { command, before }] of jobs.entries()) {
      before?.();
      const args = ["--format=%M", `--output=${report}`, ...command], start = performance.now();
      const { success, stdout, stderr } = new Deno.Command(time, { args, cwd }).outputSync();
      const sample = samples[index];
      sample.seconds.push((performance.now() - start) / 1000);
      if (!success) throw new Error(`${command.join(" ")}:\n${new TextDecoder().decode(stderr)}`);
      sample.peak = Math.max(sample.peak!, 1024 * Number(Deno.readTextFileSync(report)));
      sample.output = new TextDecoder().decode(stdout);
    }
  }
  return samples;
}

/** The seconds that a call takes for each of the things that it says it did. */
export function perItem(call: () => number): number {
  const start = performance.now(), items = call();
  return (performance.now() - start) / 1000 / items;
}

/** Stops the benchmark if an answer is wrong. */
export function expect(holds: boolean, what: string): void {
  if (!holds) throw new Error(`Wrong answer: ${what}`);
}
