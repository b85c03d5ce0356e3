import { checkWhole, PmatchError, quote } from "../errors.ts";
import { Kind } from "../languages/token_list.ts";
import { STATIC } from "../pbwt/encoding.ts";
import type { Place } from "../segment/places.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { toText } from "../utf8.ts";
import type { TokenRange } from "./options.ts";
import type { Snapshot } from "./snapshot.ts";

/** The stored text of a file, a record, or some tokens of either. */
export function storedText(snapshot: Snapshot, path: string, range: TokenRange): string {
  const places = select(snapshot, path, range);
  if (range.from === undefined && range.to === undefined) {
    return places.map(({ segment, document }) => toText(segment.document(document).text)).join("");
  }
  const [from, to] = positionsOf(places, range);
  return from === to ? "" : toText(places[0].segment.text.excerpt(from, to).text);
}

/** The `prev` encoding of some tokens, from the pBWT and the inverse samples alone. */
export function encodingOf(
  snapshot: Snapshot,
  path: string,
  range: TokenRange,
): (number | string)[] {
  const places = select(snapshot, path, range), { index, vocabulary } = places[0].segment;
  return Array.from(index.extract(...positionsOf(places, range)), (symbol) => {
    if (symbol < STATIC) return symbol;
    const spelling = vocabulary.spelling(symbol - STATIC);
    const kind = Object.keys(Kind)[spelling[0] - KIND_BYTE];
    return kind === undefined ? toText(spelling) : `<${kind.toLowerCase()}>`;
  });
}

/** `name#2` is the second record of that name, unless some record is called just that. */
function select(snapshot: Snapshot, path: string, { record }: TokenRange): Place[] {
  const all = snapshot.documents(path);
  let places = all.filter((place) => (record ?? place.record) === place.record);
  const [, name, number] = /^(.*)#([1-9]\d*)$/s.exec(record ?? "") ?? [];
  if (places.length === 0 && name !== undefined) {
    places = all.filter((place) => place.record === name).slice(Number(number) - 1, Number(number));
  }
  if (places.length > 0) return places;
  const what = record === undefined ? "file" : `record ${quote(record)} in`;
  throw new PmatchError(
    "not-found",
    `The database has no ${what} ${quote(path)}; check the name, or build it first`,
  );
}

function positionsOf(places: Place[], range: TokenRange): [number, number] {
  const [{ segment: { documents }, document, path }] = places;
  if (places.length > 1) {
    const { length } = places, name = places[0].record;
    const remedy = places.every(({ record }) => record === name)
      ? ` named ${quote(name!)}; pick one by its number, from --record ${quote(`${name}#1`)} to ${
        quote(`${name}#${length}`)
      }`
      : "; name one of them with --record";
    throw new PmatchError("input", `${quote(path)} has ${length} records${remedy}`);
  }
  const tokens = documents.tokens(document), { from = 0, to = tokens } = range;
  if (
    checkWhole("The first offset", from, 0) > Math.min(tokens, checkWhole("The last offset", to, 0))
  ) {
    throw new PmatchError(
      "input",
      `The range ${from}-${to} is not in ${quote(path)}; give offsets from 0 to ${tokens}`,
    );
  }
  return [documents.starts[document] + from, documents.starts[document] + Math.min(to, tokens)];
}
