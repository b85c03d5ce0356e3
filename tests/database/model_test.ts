import { runModel } from "./trials/model.ts";

Deno.test("random puts, deletes, compactions, merges and reopens equal a model", async () => {
  for (let seed = 0; seed < 4; seed++) await runModel(seed, 12);
});
