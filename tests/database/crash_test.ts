import { assertEquals } from "@std/assert";
import { runFailures, runKills, runPowerLosses } from "./trials/crashes.ts";

const CALLS = ["create", "remove", "rename", "sync", "write"];

Deno.test("a killed writer leaves the old or the new commit, and the next tidies up", async () => {
  await runKills(1, 5);
});

Deno.test("a failure of any one call leaves the old or the new commit", async () => {
  assertEquals(Object.keys(await runFailures(2, { full: false })).sort(), CALLS);
});

Deno.test("a disk that fills at any call leaves the last commit, and is named", async () => {
  assertEquals(Object.keys(await runFailures(2, { full: true })).sort(), CALLS);
});

Deno.test("a power loss at any call loses no acknowledged commit", async () => {
  await runPowerLosses(1, 2, 1);
});
