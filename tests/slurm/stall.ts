/**
 * Loaded ahead of pmatch. The first try of share 1's build stops for ever with its segments written
 * and not yet committed, and leaves its process id in the file `stalled`.
 */

const { renameSync } = Deno;
const isChosen = Deno.args[0] === "build" && Deno.args.includes("1/4") &&
  Deno.env.get("SLURM_RESTART_COUNT") === undefined;

Deno.renameSync = (from, to) => {
  if (isChosen && [...Deno.readDirSync(Deno.args[2])].some(({ name }) => name.endsWith(".seg"))) {
    Deno.writeTextFileSync("stalling", String(Deno.pid));
    renameSync("stalling", "stalled");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  renameSync(from, to);
};
