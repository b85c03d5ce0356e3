/** Passes each limit, and prints the refusal and how long it took. */

import { assertEquals, assertRejects } from "@std/assert";
import { OVER_LIMIT } from "../../tests/database/trials/limits.ts";

for (const call of Object.values(OVER_LIMIT)) {
  const start = performance.now(), error = await assertRejects(() => Promise.try(call));
  assertEquals(error.code, "limit");
  console.log(`${((performance.now() - start) / 1000).toFixed(2)} s  ${error.message}`);
}
