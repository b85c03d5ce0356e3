/** GitLab's Code Quality report: one JSON array, with each finding on a line of its own. */

import { safeJson } from "./json.ts";
import { messageWithPlaces, type Report, type Repository, uniqueNames } from "./model.ts";
import { printable } from "./text.ts";

/** The rules that report likely faults. The others report a cost of upkeep. */
const MAJOR: readonly Report["rule"][] = ["slip", "unfixed", "snippet"];

export function* gitlab({ rule, findings }: Report, repository?: Repository): Generator<string> {
  // GitLab shows findings with one fingerprint as one.
  const unique = uniqueNames(), pathOf = (path: string): string => repository?.pathOf(path) ?? path;
  yield "[";
  let separator = "\n";
  for (const finding of findings) {
    const { at: { path, start, end }, fingerprint, role } = finding;
    yield separator + safeJson({
      check_name: `pmatch/${rule}`,
      description: messageWithPlaces(
        finding,
        printable,
        ({ path, start }) => `${printable(pathOf(path))}:${start.line}`,
      ),
      fingerprint: unique(`${rule}-${fingerprint}`),
      severity: MAJOR.includes(rule) ? "major" : role === undefined ? "minor" : "info",
      location: { path: pathOf(path), lines: { begin: start.line, end: end.line } },
    });
    separator = ",\n";
  }
  yield "\n]\n";
}
