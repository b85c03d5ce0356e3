/** The bodies of `db.slips` and `db.unfixed`, which are loaded when first called. */

import type { SlipOptions, SlipReport, UnfixedReport } from "../slips/slip_report.ts";
import type { SourceOptions, WorkOptions } from "../sources/options.ts";
import type { Handle } from "./handle.ts";
import type { AskOptions } from "./options.ts";
import { scopeIn } from "./scopes.ts";

type Options = SlipOptions & AskOptions & SourceOptions & WorkOptions;

export async function slipsIn(handle: Handle, options: Options): Promise<SlipReport> {
  const { slipsInScope } = await import("../slips/copies/pipeline.ts");
  return await slipsInScope(scopeIn(handle, options), options);
}

export async function unfixedIn(
  handle: Handle,
  patch: unknown,
  options: Options,
): Promise<UnfixedReport> {
  const { readPatch, unfixedInScope } = await import("../slips/patch/pipeline.ts");
  return await unfixedInScope(readPatch(patch, options), scopeIn(handle, options), options);
}
