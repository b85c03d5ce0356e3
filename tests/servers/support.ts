import { denoArguments } from "../support/cli.ts";

export const LATE = `function late(orders, rate) {
  let total = 0;
  const overdue = [];
  for (const order of orders) {
    if (order.paid || order.waived) continue;
    total += order.amount + Math.round(order.amount * rate) / 100;
    if (order.days > 30) overdue.push(order.id);
  }
  return { total, overdue: overdue.sort((p, q) => p - q) };
}
`;
export const OWED = LATE.replace("late", "owed").replaceAll("total", "sum");
/** A copy of `LATE` that left one `order` behind, at the end of its line 7. */
export const SLIPPED = LATE.replace("late", "unpaid").replaceAll("order", "invoice")
  .replace("invoice.id", "order.id");

export const RANGE = `function check(minSize, maxSize) {
  if (minSize < 0 || minSize > 99) throw new RangeError("größe 😀 " + minSize);
  if (maxSize < 0 || maxSize > 99) throw new RangeError("größe 😀 " + minSize);
  return maxSize - minSize;
}
`;
export const MENDED = RANGE.replace(/minSize(?=\);\n {2}return)/, "maxSize");

/** Files of code that is like nothing else, about 20 kB each. */
export function filler(count) {
  const text = (file) =>
    Array.from({ length: 500 }, (_, n) => `export const f${n} = g(${file}, "n${n}") + ${n};\n`);
  return Object.fromEntries(
    Array.from({ length: count }, (_, file) => [`filler/${file}.js`, text(file).join("")]),
  );
}

export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Waits until something holds. The limit only keeps a failure from hanging. */
export async function until(holds, what = holds) {
  for (const start = Date.now(); !await holds(); await sleep(50)) {
    if (Date.now() - start > 120_000) throw new Error(`Never came true: ${what}`);
  }
}

/** The first block of code in a language on the page about the servers. */
export function documented(language) {
  const page = Deno.readTextFileSync(new URL("../../docs/servers.md", import.meta.url));
  return new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "m").exec(page)[1];
}

/** Writes a `pmatch` command into a folder, and returns a PATH that has it. */
export function installIn(folder) {
  const words = [Deno.execPath(), ...denoArguments([])].map((word) => `'${word}'`);
  folder.write({ pmatch: `#!/bin/sh\nexec ${words.join(" ")} "$@"\n` });
  Deno.chmodSync(folder.at("pmatch"), 0o755);
  return `${folder.path}:${Deno.env.get("PATH")}`;
}

/** The process that does the work, which for a server is the one that the command started. */
export function workerOf(pid) {
  const children = Array.from(
    Deno.readDirSync(`/proc/${pid}/task`),
    ({ name }) => Deno.readTextFileSync(`/proc/${pid}/task/${name}/children`),
  ).join(" ").split(" ").filter(Boolean);
  return Number(children[0] ?? pid);
}

/** Starts pmatch in a namespace of its own, in which it may have only so many watches. */
export function spawnWithWatches(folder, count, args) {
  const script = `echo ${count} > /proc/sys/user/max_inotify_watches && exec "$@"`;
  return new Deno.Command("unshare", {
    args: ["-Ur", "sh", "-c", script, "sh", Deno.execPath(), ...denoArguments(args)],
    cwd: folder.path,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export const MAY_LIMIT_WATCHES = Deno.build.os === "linux" &&
  new Deno.Command("sh", {
    args: ["-c", "unshare -Ur sh -c 'echo 1 > /proc/sys/user/max_inotify_watches'"],
  }).outputSync().success;
