import type { SimilarFragment, SimilarReport } from "../similar/similar_report.ts";
import { jsonLine, safeJson } from "./json.ts";

/** One line of JSON for each group. A line comes in pieces, since it can outgrow a string. */
export function* similarJson({ groups }: SimilarReport): Generator<string> {
  for (const { similarity, tokens, savings, role, fingerprint, fragments } of groups) {
    const head = safeJson({ similarity, tokens, savings, role, fingerprint });
    yield `${head.slice(0, -1)},"fragments":[`;
    for (const [at, fragment] of fragments.entries()) {
      yield (at === 0 ? "" : ",") + safeJson(fieldsOf(fragment));
    }
    yield "]}\n";
  }
}

/** One line of JSON for each place like a snippet. */
export function* placesJson(fragments: Iterable<SimilarFragment>): Generator<string> {
  for (const fragment of fragments) yield jsonLine(fieldsOf(fragment));
}

function fieldsOf(fragment: SimilarFragment): Omit<SimilarFragment, "parameters"> {
  const { path, start, end, offset, tokens, kind, name, within, role, part, original } = fragment;
  const { similarity, text, renaming, edits } = fragment;
  const place = { path, start, end, offset, tokens, kind, name, within, role };
  return { ...place, part, original, similarity, text, renaming, edits };
}
