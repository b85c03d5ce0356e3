/** The overview of submissions: how their scores are spread, and the clusters that high ones form. */

import { clusterCard, clustersOf } from "./clusters.js";
import { address, amend, findingAddress, report, route } from "./data.js";
import { counted, make, panel, percent, ranking, rounded } from "./dom.js";

export const Cohort = { Bins: 20, Clusters: 60, Pairs: 12 };

export function cohortView({ findings }) {
  const { pairs, highest, leftOut } = report.cohort, asked = route().score;
  const least = asked ? asked / 100 : outlyingScore();
  const reasons = leftOut.map(({ name, reason }) => make("p", make("b", name), `: ${reason}.`));
  const best = findings.slice(0, Cohort.Pairs).map((pair) => ({
    label: pair.title,
    href: findingAddress(pair),
    weight: pair.score,
    figure: percent(pair.score),
  }));
  return make(
    "div.overview",
    leftOut.length > 0 && make("div.wide", panel("Not compared", "", reasons)),
    panel(
      "Each submission's highest score",
      "Copies tend to stand apart on the right. Choose a bar to set the least score.",
      histogram(highest, "submission", least),
    ),
    panel(
      "The scores of all pairs",
      "Heights are on a logarithmic scale.",
      histogram(pairs, "pair", least, Math.log1p),
    ),
    make("div.wide", clusterPanel(findings, least)),
    make("div.wide", panel("The highest pairs", "", ranking(best, 1))),
  );
}

/**
 * Where the graph starts: three standard deviations above the mean, within reason, and with no more
 * lines than submissions.
 */
export function outlyingScore() {
  const { pairs, submissions } = report.cohort;
  const moment = (power) => pairs.reduce((sum, count, score) => sum + count * score ** power, 0);
  const mean = moment(1) / moment(0),
    deviation = Math.sqrt(Math.max(0, moment(2) / moment(0) - mean ** 2));
  const crowded = 100 * (report.findings[submissions]?.score ?? 0);
  return Math.ceil(Math.min(60, Math.max(15, mean + 3 * deviation, crowded))) / 100;
}

export function clusterPanel(findings, least) {
  const clusters = clustersOf(findings.filter(({ score }) => score + 1e-9 >= least));
  const figure = make("span.figure", percent(least));
  const slider = make("input", {
    id: "least",
    type: "range",
    value: Math.round(100 * least),
    oninput: () => figure.textContent = `${slider.value}%`,
    onchange: () => amend({ score: slider.value, id: "" }),
  });
  return panel(
    `${counted(clusters.length, "cluster")} at a score of ${percent(least)} or more`,
    [
      make("label", "Least score", slider, figure),
      " A line joins two submissions, and opens their code.",
    ],
    make("div.clusters", clusters.slice(0, Cohort.Clusters).map(clusterCard)),
    clusters.length > Cohort.Clusters &&
      make("p.faint", `These are the largest ${Cohort.Clusters}.`),
  );
}

/** `counts` has one for each whole percentage. */
export function histogram(counts, unit, least, scale = (count) => count) {
  const step = 100 / Cohort.Bins, bins = Array(Cohort.Bins).fill(0);
  counts.forEach((count, score) =>
    bins[Math.min(Cohort.Bins - 1, Math.floor(score / step))] += count
  );
  const most = scale(Math.max(1, ...bins));
  return make(
    "div.histogram",
    bins.map((count, bin) =>
      make(
        (bin + 1) * step > 100 * least + 1e-9 ? "a.above" : "a",
        {
          href: address({ score: `${bin * step}` }),
          title: `${bin * step}–${(bin + 1) * step}%: ${counted(count, unit)}`,
          "data-tick": bin % 4 === 0 && `${bin * step}%`,
        },
        count > 0 &&
          [
            rounded(count),
            make("i", { style: { height: `${85 * scale(count) / most}%` } }),
          ],
      )
    ),
  );
}
