import { join } from "@std/path";
import { runExamples } from "../../tests/support/examples.ts";
import type { Setup } from "../setup.ts";
import type { Row } from "../table.ts";

/** The README's commands print what it shows. */
export async function* readme({ part }: Setup): AsyncGenerator<Row> {
  const commands = await runExamples("README.md", join(part, "java/time"));
  yield { work: "The README's examples", ours: `${commands} as shown`, targets: [] };
}
