import type { Tokenized } from "../../languages/token_list.ts";
import { TokenList } from "../../languages/token_list.ts";
import { patternOf } from "../../pbwt/values.ts";
import type { Segment } from "../../segment/segment.ts";
import type { SourceFile } from "../../sources/load.ts";
import type { Document } from "../../tokens/alphabet.ts";
import { Encoder } from "../../tokens/encoder.ts";
import { byPath, countLineFeeds, toText } from "../../utf8.ts";
import type { View } from "../workspace.ts";

/** A probe is searched backwards for at least and at most so many tokens, until it is rare. */
const [SHORTEST, LONGEST, RARE] = [10, 32, 4];
/** The least and the most tokens from one probe to the next. */
const [CLOSEST, FURTHEST] = [5, 16];
/** Two hits are of one copy if they are this close here, and as far apart there but for `DRIFT`. */
const [GAP, DRIFT] = [120, 40];
/** A copy has hits of so many probes, and each probe brings in at most so many files. */
const [LEAST_HITS, MOST_COPIES] = [2, 4];

/** A run of tokens that ends at `end`, which is most often the end of a line. */
interface Probe {
  end: number;
  text: string;
}

/** Hits in one file that lie as their probes do. */
interface Chain {
  file: SourceFile;
  probes: Probe[];
  /** How far the last hit lies from its probe. */
  shift: number;
}

/**
 * Chooses the files that most likely share code with a text that is being edited. The index is
 * asked about each line, and after an edit only about the lines that changed.
 */
export class Neighbours {
  /** For each segment's checksum and each probe's text: the positions where it ends. */
  #known = new Map<number, Map<string, number[]>>();

  /** The files, best first. */
  of(document: Document, view: View): SourceFile[] {
    const probes = probesOf(document), encoder = new Encoder(view.alphabet);
    const known = new Map<number, Map<string, number[]>>(), chains: Chain[] = [];
    for (const live of view.segments) {
      const { segment } = live, { documents, container: { checksum } } = segment;
      if (segment.family !== document.dialect.family) continue;
      const before = this.#known.get(checksum), now = new Map<string, number[]>();
      const hits = new Map<number, [Probe, number][]>();
      known.set(checksum, now);
      for (const probe of probes) {
        const ends = before?.get(probe.text) ?? search(segment, encoder, document, probe.end);
        now.set(probe.text, ends);
        for (const end of ends) {
          const holder = documents.holding(end - 1);
          if (!hits.get(holder)?.push([probe, end])) hits.set(holder, [[probe, end]]);
        }
      }
      for (const [holder, list] of hits) {
        if (list.length < LEAST_HITS || !live.hasDocument(holder)) continue;
        const file = view.resolve(documents.path(holder))?.file;
        if (file !== undefined && file.path !== document.path) chains.push(...chained(file, list));
      }
    }
    this.#known = known;
    return chosen(chains);
  }
}

function probesOf({ text, tokens: { length, starts, ends } }: Tokenized): Probe[] {
  const probes: Probe[] = [];
  for (let end = SHORTEST, last = 0; end <= length; end++) {
    const endsLine = end === length || countLineFeeds(text, ends[end - 1], starts[end]) > 0;
    if (end - last < (endsLine ? CLOSEST : FURTHEST)) continue;
    probes.push({ end, text: toText(text, starts[Math.max(0, end - LONGEST)], ends[end - 1]) });
    last = end;
  }
  return probes;
}

/** Where some of the places end that match the tokens before `end`. */
function search(segment: Segment, encoder: Encoder, source: Tokenized, end: number): number[] {
  const { starts, ends, kinds } = source.tokens, tokens = new TokenList(LONGEST);
  for (let at = Math.max(0, end - LONGEST); at < end; at++) {
    tokens.push(kinds[at], starts[at], ends[at]);
  }
  const pattern = patternOf(encoder.encode({ text: source.text, tokens }, segment.vocabulary));
  let length = 0, rows = Infinity;
  const { lo, hi } = segment.index.search(pattern, 0, tokens.length, (lo, hi) => {
    // One place may be the text's own file, which says nothing of its copies.
    if (length >= SHORTEST && (rows <= RARE || hi - lo === 1)) return false;
    [length, rows] = [length + 1, hi - lo];
    return true;
  });
  if (length < SHORTEST || (rows > 2 * RARE && length < tokens.length)) return [];
  return Array.from(
    { length: Math.min(hi - lo, 2 * RARE) },
    (_, row) => segment.index.position(lo + row) + length,
  );
}

function chained(file: SourceFile, hits: [Probe, number][]): Chain[] {
  const chains: Chain[] = [];
  let open: Chain[] = [];
  for (const [probe, end] of hits) {
    const shift = end - probe.end;
    open = open.filter(({ probes }) => probe.end - probes.at(-1)!.end <= GAP);
    const chain = open.find((chain) => Math.abs(chain.shift - shift) <= DRIFT);
    if (chain === undefined) chains.push(open[open.length] = { file, probes: [probe], shift });
    else if (chain.probes.at(-1) !== probe) [chain.shift] = [shift, chain.probes.push(probe)];
  }
  return chains.filter(({ probes }) => probes.length >= LEAST_HITS);
}

/** Each piece of the text gets its best copy before any gets its second. */
function chosen(chains: Chain[]): SourceFile[] {
  const copies = new Map<Probe, number>(), files = new Set<SourceFile>();
  chains.sort((a, b) => b.probes.length - a.probes.length || byPath(a.file, b.file));
  for (let round = 1; round <= MOST_COPIES; round++) {
    chains = chains.filter(({ file, probes }) => {
      const wanting = probes.filter((probe) => (copies.get(probe) ?? 0) < round).length;
      if (2 * wanting <= probes.length) return true;
      files.add(file);
      for (const probe of probes) copies.set(probe, (copies.get(probe) ?? 0) + 1);
    });
  }
  return [...files];
}
