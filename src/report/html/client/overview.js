/** Where the findings lie: a map, the folders that share code, and the files that do. */

import { address, isOfSlips, report, route } from "./data.js";
import {
  addTo,
  counted,
  grouped,
  largest,
  make,
  panel,
  pathLabel,
  percent,
  ranking,
  rounded,
} from "./dom.js";
import { isInArea } from "./filters.js";
import { folderTree, pastChain, treemap } from "./treemap.js";

export const Ranked = { Areas: 12, Files: 12 };

export function overview({ files, findings }) {
  const { in: area, with: other } = route();
  const shown = [...files].filter(({ path, tokens }) =>
    tokens > 0 && (!area || other || isInArea(path, area))
  );
  const links = findings.flatMap(linksOf), root = folderTree(shown);
  return make(
    "div.overview",
    shown.length > 1 &&
      make(
        "div.wide",
        panel(
          "Where the copies lie",
          [
            "Area is size, and colour is the share in copies: ",
            make("span.scale", "0%", make("i"), "100%"),
            " Choose a folder to zoom in, or a file for its findings.",
          ],
          breadcrumbs(root.path),
          treemap(root),
        ),
      ),
    links.length > 0 && [folderMatrix(links), filePairs(links)],
    make("div.wide", fileRanking(shown, findings)),
  );
}

/** What joins each copy to the first place: tokens, or for slips a count. */
export function linksOf({ kept: [first, ...others], tokens }) {
  return others.map(({ file }) => ({
    paths: [first.file.path, file.path],
    weight: isOfSlips() ? 1 : tokens,
  }));
}

export function weightText(weight) {
  return counted(weight, isOfSlips() ? "finding" : "token");
}

export function breadcrumbs(path) {
  const crumb = (label, area) => make("a", { href: address({ in: area, with: "" }) }, label);
  return route().in &&
    make(
      "p.crumbs",
      crumb("All", ""),
      " › ",
      Array.from(
        path.matchAll(/[^/]*\//g),
        ({ 0: name, index }) => crumb(name, path.slice(0, index + name.length)),
      ),
    );
}

/** The heaviest folders that do not overlap. The heaviest is split until there are enough. */
export function mainAreas(links) {
  const root = folderTree(
    links.flatMap(({ paths, weight }) => paths.map((path) => ({ path, tokens: weight }))),
  );
  const areas = [root],
    foldersOf = (node) =>
      [...node.children?.values() ?? []].filter(({ children }) => children.size > 0);
  for (;;) {
    areas.sort((a, b) => b.tokens - a.tokens);
    const at = areas.findIndex((node) => foldersOf(node).length > 0);
    if (at < 0 || (areas.length >= Ranked.Areas && areas[at].tokens < root.tokens / 2)) break;
    const [node] = areas.splice(at, 1), folders = foldersOf(node);
    const own = folders.reduce((rest, { tokens }) => rest - tokens, node.tokens);
    areas.push(
      ...folders.map(pastChain),
      ...own > 0 ? [{ path: `${node.path}*`, tokens: own }] : [],
    );
  }
  return {
    top: root.path,
    areas: areas.slice(0, Ranked.Areas).map(({ path }) => path || "*").sort(),
  };
}

export function folderMatrix(links) {
  const { top, areas } = mainAreas(links), totals = new Map(), known = new Map();
  const areaOf = (path) =>
    known.get(path) ?? known.set(path, areas.findIndex((area) => isInArea(path, area))).get(path);
  for (const { paths, weight } of links) {
    const [a, b] = paths.map(areaOf);
    if (a >= 0 && b >= 0) {
      for (const key of new Set([`${a} ${b}`, `${b} ${a}`])) addTo(totals, key, weight);
    }
  }
  // Most copies lie within a folder, and would outshine the rest.
  const isWithin = (key) => /^(\d+) \1$/.test(key);
  const most = Math.max(...[...totals].map(([key, weight]) => isWithin(key) ? 0 : weight));
  const cell = (a, b) => {
    const weight = totals.get(`${a} ${b}`), heat = a === b ? 0 : Math.sqrt(weight / most);
    return make(
      a === b ? "td.own" : "td",
      weight && make(heat > 0.6 ? "a.heat.hot" : "a.heat", {
        href: address({ view: "findings", in: areas[a], with: areas[b], id: "" }),
        title: `${a === b ? `Within ${areas[a]}` : `${areas[a]} ↔ ${areas[b]}`}: ${
          weightText(weight)
        }`,
        style: { "--heat": heat },
      }, rounded(weight)),
    );
  };
  return panel(
    "Folders that share code",
    `${
      isOfSlips() ? "Findings" : "Copied tokens"
    } between two folders, and on the diagonal within one. dir/* is the files directly in dir.`,
    make(
      "div.scrolls",
      make(
        "table.matrix",
        make(
          "tr",
          make("td"),
          areas.map((area, at) => make("th", { title: area }, `${at + 1}`)),
        ),
        areas.map((area, a) =>
          make(
            "tr",
            make(
              "th",
              { scope: "row", title: area },
              make("div", make("bdi", area.slice(top.length) || area)),
              make("span.faint", `${a + 1}`),
            ),
            areas.map((_, b) => cell(a, b)),
          )
        ),
      ),
    ),
  );
}

export function filePairs(links) {
  const totals = new Map();
  for (const { paths, weight } of links) {
    if (paths[0] !== paths[1]) {
      addTo(totals, (report.rule === "copy" ? paths : paths.toSorted()).join("\0"), weight);
    }
  }
  return totals.size > 0 &&
    panel(
      "Files that share most",
      "Choose a pair to see both files.",
      ranking(
        largest(totals, Ranked.Files).map(([key, weight]) => {
          const [a, b] = key.split("\0"), isHeld = report.whole.has(a) && report.whole.has(b);
          const href = address(
            isHeld ? { view: "files", a, b, id: "" } : { view: "findings", in: a, with: b, id: "" },
          );
          return { label: [pathLabel(a), pathLabel(b)], href, weight, figure: weightText(weight) };
        }),
      ),
    );
}

export function fileRanking(files, findings) {
  const totals = new Map(files.filter(({ found }) => found > 0).map((file) => [file, file.found]));
  if (isOfSlips()) { for (const { kept } of findings) addTo(totals, kept.at(-1).file, 1); }
  return totals.size > 0 &&
    panel(
      isOfSlips() ? "Files with most findings" : "Files with most tokens in copies",
      "",
      ranking(
        largest(totals, Ranked.Files).map(([{ path, tokens }, weight]) => ({
          label: pathLabel(path),
          href: address({ view: "findings", in: path, with: "", id: "" }),
          weight,
          figure: tokens
            ? `${grouped(weight)} tokens, ${percent(weight / tokens)}`
            : weightText(weight),
        })),
      ),
    );
}
