/** The one place that runs git. Whatever calls it must also cope without. */

import { toText } from "../utf8.ts";

/** The variables that point git at a repository other than the one that it is run in. */
const REDIRECTIONS = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE"];
/** A repository's settings may name a monitor to start, and reading files must start nothing. */
const SETTINGS = ["--no-optional-locks", "-c", "core.fsmonitor=false"];

/** How a run of git ended. */
export interface GitResult {
  status: number;
  stdout: Uint8Array;
  stderr: string;
}

/**
 * Runs git in the repository at `folder`. Without one, it runs here with the user's variables, as
 * their own git would. Undefined if git is missing, or Deno may not run it without asking.
 */
export function runGit(args: readonly string[], folder?: string): GitResult | undefined {
  if (Deno.permissions.querySync({ name: "run", command: "git" }).state !== "granted") return;
  try {
    const { code, stdout, stderr } = commandOf(args, folder, "null").outputSync();
    return { status: code, stdout, stderr: toText(stderr) };
  } catch {
    return undefined;
  }
}

/** As `runGit`, for the text of a run that succeeds. */
export function askGit(args: readonly string[], folder?: string): string | undefined {
  const result = runGit(args, folder);
  return result?.status === 0 ? toText(result.stdout) : undefined;
}

/** As `runGit`, with standard input. Call it only once git is known to run. */
export async function feedGit(
  args: readonly string[],
  input: string,
  folder?: string,
): Promise<GitResult> {
  const child = commandOf(args, folder, "piped").spawn();
  const [{ code, stdout, stderr }] = await Promise.all([
    child.output(),
    // If git ends early, its status says why.
    new Blob([input]).stream().pipeTo(child.stdin).catch(() => {}),
  ]);
  return { status: code, stdout, stderr: toText(stderr) };
}

function commandOf(
  args: readonly string[],
  folder: string | undefined,
  stdin: "null" | "piped",
): Deno.Command {
  return new Deno.Command("git", {
    args: [...SETTINGS, ...args],
    cwd: folder,
    stdin,
    stdout: "piped",
    stderr: "piped",
    ...(folder !== undefined && withoutRedirections()),
  });
}

/** A variable of the environment, if it is set and Deno may read it without asking. */
export function environment(variable: string): string | undefined {
  const granted = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
  return granted ? Deno.env.get(variable) : undefined;
}

function withoutRedirections(): Deno.CommandOptions {
  const mayList = Deno.permissions.querySync({ name: "env" }).state === "granted";
  if (!mayList || !REDIRECTIONS.some(environment)) return {};
  const env = Deno.env.toObject();
  for (const variable of REDIRECTIONS) delete env[variable];
  return { clearEnv: true, env };
}
