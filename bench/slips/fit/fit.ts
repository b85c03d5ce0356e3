/** From examples to weights. */

import { type Group, MOST, WEIGHTS } from "../../../src/slips/copies/weights.ts";
import type { Example } from "./examples.ts";
import { improve, type Row } from "./regression.ts";

type Way = Pick<Example, "setting" | "signs">;

/** One word, and the ways to suspect it. As in the product, the best of them counts. */
export interface Trial {
  /** A small case of the tests, a slip that was planted, or a word of real code. */
  source: "case" | "planted" | "code";
  isSlip: boolean;
  ways: Way[];
}

/**
 * What a trial weighs, where a word of real code that is no known slip weighs 1. A planted one weighs
 * by its setting. `BARS` is then taken from each setting's scores. Both were chosen for the density
 * and the recall that the benchmark asks for, and to keep eight known slips of the JDK and Linux.
 */
const WORTH = { real: 6, case: 8, planted: [0.03, 0.02, 0.3] };
const BARS = [0.3, 0.3, 0.1];
/** The penalty on a weight of the first setting, and on what each other setting adds to it. */
const PENALTIES = [1, 5, 5];
const [ROUNDS, STEPS] = [10, 3];
/** A case that is not right by this margin weighs twice as much in the next round. */
const MARGIN = 0.3;
/** Of the words that score below this, one in so many stands for all. */
const [HOPELESS, SAMPLE] = [-8, 20];

const SIGNS = Object.entries(WEIGHTS).flatMap(([group, signs]) =>
  Object.keys(signs).map((name) => ({ name, group: group as Group }))
);

/** The weights of each sign, by name. */
export function fit(trials: readonly Trial[]): Map<string, number[]> {
  const count = SIGNS.length, weights = new Float64Array(PENALTIES.length * count);
  const boosts = new Map<Trial, number>();
  const penalties = PENALTIES.flatMap((penalty) =>
    SIGNS.map(({ name }) => name === "start" ? 0.01 : penalty)
  );
  for (let round = 0; round < ROUNDS; round++) {
    const rows = trials.flatMap((trial, index): Row | [] => {
      const scores = trial.ways.map((way) => scoreOf(way, weights));
      const score = scores.reduce((a, b) => Math.max(a, b)),
        way = trial.ways[scores.indexOf(score)];
      const { source, isSlip } = trial;
      const isSampled = source === "code" && !isSlip && (round === 0 || score < HOPELESS);
      if (isSampled && index % SAMPLE !== 0) return [];
      if (
        source === "case" && round > 2 && (score - BARS[way.setting]) * (isSlip ? 1 : -1) < MARGIN
      ) {
        boosts.set(trial, 2 * (boosts.get(trial) ?? 1));
      }
      const own = [...way.signs.keys()].filter((sign) => way.signs[sign] !== 0);
      const columns = way.setting > 0
        ? own.concat(own.map((sign) => sign + way.setting * count))
        : own;
      return {
        columns,
        values: columns.map((column) => way.signs[column % count]),
        isTrue: isSlip,
        weight: isSampled ? SAMPLE : worthOf(trial, way) * (boosts.get(trial) ?? 1),
      };
    });
    for (let step = 0; step < (round === 0 ? 3 : 1) * STEPS; step++) {
      improve(weights, rows, penalties);
    }
  }
  return new Map(SIGNS.map(({ name }, at) => [
    name,
    BARS.map((bar, setting) => weightOf(weights, at, setting) - (name === "start" ? bar : 0)),
  ]));
}

function weightOf(weights: Float64Array, sign: number, setting: number): number {
  return weights[sign] + (setting > 0 ? weights[sign + setting * SIGNS.length] : 0);
}

function worthOf({ source, isSlip }: Trial, { setting }: Way): number {
  if (source === "code") return isSlip ? WORTH.real : 1;
  return source === "case" ? WORTH.case : WORTH.planted[setting];
}

function scoreOf({ setting, signs }: Way, weights: Float64Array): number {
  let score = 0;
  for (let at = 0, sum = 0; at < SIGNS.length; at++) {
    sum += signs[at] * weightOf(weights, at, setting);
    if (SIGNS[at].group === SIGNS[at + 1]?.group) continue;
    score += Math.min(sum, MOST[SIGNS[at].group]);
    sum = 0;
  }
  return score;
}

/** Groups examples by their word. All that have the name of one known slip count as one. */
export function trialsOf(
  examples: readonly Example[],
  slips: ReadonlySet<string>,
  source: "case" | "code",
): Trial[] {
  const words = Map.groupBy(
    examples,
    ({ name, isPlanted, copy, token }) =>
      !isPlanted && slips.has(name) ? name : `${isPlanted} ${token} ${copy.path}`,
  );
  return [...words].map(([key, ways]) => ({
    source: ways[0].isPlanted ? "planted" : source,
    isSlip: ways[0].isPlanted || slips.has(key),
    ways: ways.map(({ setting, signs }) => ({ setting, signs })),
  }));
}

/** Writes weights into the source, in place of the old ones. */
export function write(weights: Map<string, number[]>): void {
  const file = new URL("../../../src/slips/copies/weights.ts", import.meta.url);
  Deno.writeTextFileSync(
    file,
    Deno.readTextFileSync(file).replace(
      /(\w+): \[[-\d., ]+\]/g,
      (_, name) =>
        `${name}: [${weights.get(name)!.map((weight) => +weight.toFixed(1)).join(", ")}]`,
    ),
  );
}
