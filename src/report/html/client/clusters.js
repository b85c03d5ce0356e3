/** Groups of submissions that high scores connect, each drawn as a graph. */

import { address, findingAddress } from "./data.js";
import { grouped, make, percent } from "./dom.js";

export const Graph = {
  Labelled: 24,
  Edges: 1500,
  Width: 320,
  Height: 220,
  Margin: 26,
  LabelWidth: 100,
  LabelHeight: 32,
};

/** The connected groups, each with its names and its pairs. The largest comes first. */
export function clustersOf(pairs) {
  const parents = new Map(),
    top = (name) => {
      let root = name;
      while (parents.has(root)) root = parents.get(root);
      if (root !== name) parents.set(name, root);
      return root;
    };
  for (const { between } of pairs) {
    const [a, b] = between.map(top);
    if (a !== b) parents.set(a, b);
  }
  return Array.from(Map.groupBy(pairs, ({ between }) => top(between[0])).values(), (pairs) => (
    { pairs, names: [...new Set(pairs.flatMap(({ between }) => between))] }
  )).sort((a, b) => b.names.length - a.names.length);
}

/** Places the names so that pairs pull together and all push apart. It starts from a circle. */
export function clusterLayout({ names, pairs }) {
  const points = new Map(names.map((name, at) => {
    const angle = 2 * Math.PI * at / names.length;
    return [name, { x: -Math.cos(angle), y: Math.sin(angle) }];
  }));
  const all = [...points.values()],
    spacing = 2 / Math.sqrt(all.length),
    rounds = Math.min(120, 2e7 / all.length ** 2);
  const push = (a, b, forceAt) => {
    const dx = a.x - b.x, dy = a.y - b.y, distance = Math.sqrt(dx * dx + dy * dy) || 1e-3;
    const force = forceAt(distance) / distance;
    [a.dx, a.dy, b.dx, b.dy] = [
      a.dx + dx * force,
      a.dy + dy * force,
      b.dx - dx * force,
      b.dy - dy * force,
    ];
  };
  for (let round = 0; round < rounds; round++) {
    for (const point of all) point.dx = point.dy = 0;
    for (let a = 0; a < all.length; a++) {
      for (let b = 0; b < a; b++) push(all[a], all[b], (distance) => spacing ** 2 / distance);
    }
    for (const { between: [a, b], score } of pairs) {
      push(points.get(a), points.get(b), (distance) => -score * distance ** 2 / spacing);
    }
    for (const point of all) {
      const share = Math.min(1, 0.2 * (1 - round / rounds) / Math.hypot(point.dx, point.dy));
      [point.x, point.y] = [point.x + point.dx * share, point.y + point.dy * share];
    }
  }
  return points;
}

/** Moves apart the points whose labels would overlap, within a box. */
export function separate(points, width, height) {
  const clamp = (value, margin, size) => Math.min(size - margin, Math.max(margin, value));
  for (let round = 0; round < 60; round++) {
    for (const a of points) {
      for (const b of points) {
        const dx = (a.x - b.x) / Graph.LabelWidth, dy = (a.y - b.y) / Graph.LabelHeight;
        if (a === b || Math.max(Math.abs(dx), Math.abs(dy)) >= 1) continue;
        const angle = Math.atan2(dy, dx);
        a.x = clamp(a.x + 4 * Math.cos(angle), Graph.LabelWidth / 2, width);
        a.y = clamp(a.y + 4 * Math.sin(angle), Graph.Margin, height);
      }
    }
  }
}

export function clusterCard(cluster) {
  const { names, pairs } = cluster, points = clusterLayout(cluster), isLarge = names.length > 8;
  const [width, height] = isLarge
    ? [2 * Graph.Width, 2 * Graph.Height]
    : [Graph.Width, names.length > 2 ? Graph.Height : 70];
  for (
    const [axis, size, margin] of [["x", width, 2.5 * Graph.Margin], ["y", height, Graph.Margin]]
  ) {
    const values = Array.from(points.values(), (point) => point[axis]),
      low = Math.min(...values),
      range = Math.max(...values) - low;
    for (const point of points.values()) {
      point[axis] = margin +
        (size - 2 * margin) * (range < 0.01 ? 0.5 : (point[axis] - low) / range);
    }
  }
  if (names.length <= Graph.Labelled) separate([...points.values()], width, height);
  const open = (href) => () => location.assign(href);
  const edges = pairs.slice(0, Graph.Edges).map((pair) => {
    const [a, b] = pair.between.map((name) => points.get(name));
    return make("line", {
      x1: a.x,
      y1: a.y,
      x2: b.x,
      y2: b.y,
      style: { "--heat": pair.score, "stroke-width": pairs.length > 40 ? 1.5 : 5 },
      onclick: open(findingAddress(pair)),
    }, make("title", `${pair.title}: ${percent(pair.score)}`));
  });
  const nodes = Array.from(
    points,
    ([name, { x, y }]) =>
      make(
        "g",
        { onclick: open(address({ view: "findings", in: name, id: "" })) },
        make("title", name),
        make("circle", { cx: x, cy: y, r: 6 }),
        names.length <= Graph.Labelled &&
          make(
            "text",
            { x, y: y - 11 },
            name.length > 20 ? `${name.slice(0, 9)}…${name.slice(-10)}` : name,
          ),
      ),
  );
  const scores = [...new Set([pairs.at(-1).score, pairs[0].score].map(percent))].join("–");
  return make(
    isLarge ? "figure.large" : "figure",
    make(
      "figcaption",
      make(
        "a",
        { href: findingAddress(pairs[0]) },
        `${grouped(names.length)} submissions, ${scores}`,
      ),
    ),
    make(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": names.join(", ") },
      edges.reverse(),
      nodes,
    ),
  );
}
