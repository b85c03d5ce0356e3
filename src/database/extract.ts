import { checkWhole, PmatchError, quote } from "../errors.ts";
import { Kind } from "../languages/token_list.ts";
import { checkLimit } from "../limits.ts";
import { STATIC } from "../pbwt/encoding.ts";
import {
  excerptAt,
  joined,
  type Place,
  placeIn,
  recordsOf,
  withOwnText,
} from "../segment/places.ts";
import type { Document } from "../tokens/alphabet.ts";
import { KIND_BYTE } from "../tokens/encoder.ts";
import { Interner } from "../tokens/interner.ts";
import { withoutPlaces } from "../tokens/fragment.ts";
import { toText } from "../utf8.ts";
import type { TokenRange } from "./options.ts";
import type { Snapshot } from "./snapshot.ts";

/** The stored text of a file, a record, or some tokens of either. */
export function storedText(snapshot: Snapshot, path: string, range: TokenRange): string {
  const places = select(snapshot, path, range);
  if (range.from === undefined && range.to === undefined) {
    return withOwnText(places).flatMap(piecesOf)
      .map(({ segment, document }) => toText(withoutPlaces(segment.document(document).text))).join(
        "",
      );
  }
  const [place, length] = spanOf(places, range);
  return length === 0 ? "" : toText(excerptAt(place, length).text);
}

/**
 * The `prev` encoding of some tokens, from the pBWT and the inverse samples alone. No one index
 * holds tokens that run into another piece of their record, so those come from the text.
 */
export function encodingOf(
  snapshot: Snapshot,
  path: string,
  range: TokenRange,
): (number | string)[] {
  const [place, length] = spanOf(select(snapshot, path, range), range);
  const { segment: { index, vocabulary, documents }, document, offset, next } = place;
  const from = documents.starts[document] + offset - documents.offset(document);
  checkLimit("documentTokens", length, "The range");
  const own = next !== undefined && offset + length > next.offset ? new Interner() : undefined;
  const encoded = own
    ? snapshot.encoder.encode(excerptAt(place, length), own)
    : index.extract(from, from + length);
  return Array.from(encoded, (symbol) => {
    if (symbol < STATIC) return symbol;
    const spelling = (own ?? vocabulary).spelling(symbol - STATIC);
    const kind = Object.keys(Kind)[spelling[0] - KIND_BYTE];
    return kind === undefined ? toText(spelling) : `<${kind.toLowerCase()}>`;
  });
}

/** The file or record that starts at a place, with all its pieces. */
export function wholeDocument(start: Place): Document {
  if (start.next === undefined) return start.segment.document(start.document);
  checkLimit("documentTokens", tokensIn(start), `Record ${quote(start.record!)}`);
  const pieces = piecesOf(start).map(({ segment, document }) => segment.document(document));
  return { ...pieces[0], ...joined(pieces) };
}

function piecesOf(start: Place): Place[] {
  const pieces = [start];
  for (let piece = start.next; piece !== undefined; piece = piece.next) pieces.push(piece);
  return pieces;
}

function tokensIn(start: Place): number {
  const { segment, document, offset } = piecesOf(start).at(-1)!;
  return offset + segment.documents.tokens(document);
}

/**
 * `name#2` is the second record of that name, unless some record is called just that. In code, a
 * record is one of a file's languages.
 */
function select(snapshot: Snapshot, path: string, { record }: TokenRange): Place[] {
  const all = recordsOf(snapshot.documents(path));
  let places = all.filter((place) =>
    record === undefined || record === (place.record ?? place.segment.family)
  );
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

function spanOf(places: Place[], range: TokenRange): [start: Place, length: number] {
  const [{ path }] = places;
  if (places.length > 1) {
    const { length } = places, name = places[0].record;
    const remedy = name === undefined
      ? `; name one of ${
        places.map(({ segment }) => segment.family).sort().join(", ")
      } with --record`
      : places.every(({ record }) => record === name)
      ? ` named ${quote(name!)}; pick one by its number, from --record ${quote(`${name}#1`)} to ${
        quote(`${name}#${length}`)
      }`
      : "; name one of them with --record";
    throw new PmatchError("input", `${quote(path)} has ${length} records${remedy}`);
  }
  const tokens = tokensIn(places[0]), { from = 0, to = tokens } = range;
  if (
    checkWhole("The first offset", from, 0) > Math.min(tokens, checkWhole("The last offset", to, 0))
  ) {
    throw new PmatchError(
      "input",
      `The range ${from}-${to} is not in ${quote(path)}; give offsets from 0 to ${tokens}`,
    );
  }
  return [placeIn(places[0], from), Math.min(to, tokens) - from];
}
