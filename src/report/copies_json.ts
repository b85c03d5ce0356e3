import type { CheckedFile } from "../clones/check/check_report.ts";
import type { CloneReport } from "../clones/clone_report.ts";
import { fragmentFields, jsonLine, matchFields, safeJson } from "./json.ts";

/** One line of JSON for each group. A line comes in pieces, since it can outgrow a string. */
export function* clonesJson({ groups }: CloneReport): Generator<string> {
  for (const { tokens, fingerprint, fragments } of groups) {
    yield `{"tokens":${tokens},"fingerprint":"${fingerprint}","fragments":[`;
    for (const [index, fragment] of fragments.entries()) {
      yield (index === 0 ? "" : ",") + safeJson(matchFields(fragment));
    }
    yield "]}\n";
  }
}

/** One line of JSON for each copied stretch. */
export function* checkJson(files: readonly CheckedFile[]): Generator<string> {
  for (const copy of files.flatMap(({ copies }) => copies)) {
    const { fingerprint, total, sources } = copy;
    yield jsonLine({
      ...fragmentFields(copy),
      fingerprint,
      total,
      sources: sources.map(matchFields),
    });
  }
}
