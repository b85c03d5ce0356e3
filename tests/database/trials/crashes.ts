/** Writers that are killed, that meet failing calls, and that lose power. */

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { Database, PmatchError } from "../../../mod.ts";
import { seeded } from "../../support/property.ts";
import { assertTidy, namesIn, openIfThere, scratch, start } from "../support.ts";
import { systemError, watchDisk } from "./disk.ts";
import { advance, checkStep } from "./ledger.ts";

/** Checks that a folder holds one of the `allowed` steps, whole, and returns it. */
async function checkWhole(folder, allowed, where) {
  using db = await openIfThere(folder);
  const step = checkStep(db);
  assert(allowed.includes(step), `${where}: found step ${step}, expected ${allowed.join(" or ")}`);
  return step;
}

/** Checks that the next writer carries on from `step`, and tidies up. */
async function checkRecovery(folder, step) {
  using db = await Database.open(folder, { create: "on-write", lockTimeout: 0 });
  await advance(db);
  assertEquals(checkStep(db), step + 1);
  assertTidy(folder);
}

/** Kills writers at random moments. One in five is making a new database. */
export async function runKills(seed, kills) {
  const random = seeded(seed), tally = { kills, inFirstCommit: 0, withLeftovers: 0 };
  using folder = scratch();
  for (let kill = 0, step = 0; kill < kills; kill++, step++) {
    const first = kill % 5 === 0, path = `${folder.path}/${Math.floor(kill / 5)}/db`;
    if (first) step = 0;
    await using writer = start("writer", [path, Infinity]);
    await writer.next();
    if (!first) step = await writer.next();
    await new Promise((resolve) => setTimeout(resolve, random(first ? 15 : 60)));
    const { lines, signal } = await writer.kill();
    assertEquals(signal, "SIGKILL");
    const acknowledged = lines.at(-1) ?? step;
    step = await checkWhole(path, [acknowledged, acknowledged + 1], `kill ${kill}`);
    if (step === 0) tally.inFirstCommit++;
    try {
      if (step > 0) assertTidy(path);
    } catch {
      tally.withLeftovers++;
    }
    await checkRecovery(path, step);
  }
  return tally;
}

/** Makes a database in new folders and commits `steps`, with a compaction after every second. */
async function script(path, steps, attempt) {
  using db = await Database.open(path, { create: "on-write", lockTimeout: 0 });
  for (let step = 1; step <= steps; step++) {
    if (!await attempt(() => advance(db), step, db)) return;
    if (step % 2 === 0 && !await attempt(() => db.compact(), step, db)) return;
  }
}

/**
 * Fails each call of a script in turn: once, or with `full` from then on, until the write ends. The
 * same handle then makes a write that changes nothing, after which a power loss must change
 * nothing.
 */
export async function runFailures(steps, { full }) {
  const tally = {};
  for (let target = 0;; target++) {
    using folder = scratch();
    const path = `${folder.path}/new/db`, where = `call ${target}`;
    let calls = 0, failed, mended = false, standing = 0;
    using disk = watchDisk(folder.path, (call) => {
      const hit = calls++ === target || (full && failed && !mended && call !== "remove");
      if (!hit) return;
      failed ??= call;
      throw systemError(full ? "ENOSPC" : "EIO");
    });
    await script(path, steps, async (write, step, db) => {
      const error = await write().then(() => undefined, (error) => error);
      if (failed === undefined) {
        if (error) throw error;
        standing = step;
        return true;
      }
      mended = true;
      if (error) {
        assert(error instanceof PmatchError && error.code === "io", error.stack);
        assertEquals(error.message.includes("the disk is full"), full);
      }
      standing = await checkWhole(path, error ? [standing, step] : [step], where);
      if (standing === 0 && !full && failed !== "create") assertEquals(namesIn(folder.path), []);
      await db.update(() => {});
      assertTidy(path);
      using image = scratch();
      disk.powerLoss(() => 0)(image.path);
      assert(existsSync(`${image.path}/new/db/manifest`), where);
      await checkWhole(`${image.path}/new/db`, [standing], where);
      await checkRecovery(path, standing);
    });
    if (failed === undefined) return tally;
    tally[failed] = (tally[failed] ?? 0) + 1;
  }
}

/**
 * Cuts the power before each call of a script and after each write. Of what is not synced, it loses
 * all, then all but the manifest, and `samples` times a random part. The first write is made to
 * fail.
 */
export async function runPowerLosses(seed, steps, samples) {
  const random = seeded(seed), images = [];
  const onlyManifest = (count, path) => path.endsWith("/manifest") ? count - 1 : 0;
  using folder = scratch();
  {
    let allowed = [0], refusing = true;
    const cut = (where) => {
      for (const choose of [() => 0, onlyManifest, ...Array(samples).fill(random)]) {
        images.push({ restore: disk.powerLoss(choose), allowed, where });
      }
    };
    using disk = watchDisk(folder.path, (call, path) => {
      cut(`before ${call} of ${path}`);
      const hasData = () => namesIn(`${folder.path}/new/db`).some((name) => name.endsWith(".seg"));
      if (refusing && call === "rename" && hasData()) throw systemError("EIO");
    });
    await script(`${folder.path}/new/db`, 1, (write) => write().catch(() => refusing = false));
    assertEquals(refusing, false);
    await script(`${folder.path}/new/db`, steps, async (write, step) => {
      allowed = [allowed[0], step];
      await write();
      allowed = [step];
      cut(`after step ${step}`);
      return true;
    });
  }
  for (const { restore, allowed, where } of images) {
    using image = scratch();
    using _quick = watchDisk(image.path, () => {});
    restore(image.path);
    const path = `${image.path}/new/db`;
    await checkRecovery(path, await checkWhole(path, allowed, where));
  }
  return { images: images.length };
}
