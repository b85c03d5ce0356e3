/** The folders as a tree, and a map of them in which area is size and colour is duplication. */

import { address } from "./data.js";
import { baseName, grouped, make, percent } from "./dom.js";

/** A smaller folder is drawn as one tile. */
export const Tile = { LeastWidth: 70, LeastHeight: 56, TitlePixels: 18, LeastLabel: 44 };

/** The deepest folder that holds all the items. Each has a `path`, `tokens` and perhaps `found`. */
export function folderTree(items) {
  const root = { path: "", tokens: 0, found: 0, children: new Map() };
  for (const { path, tokens, found = 0 } of items) {
    for (let node = root, end = 0;;) {
      node.tokens += tokens;
      node.found += found;
      if (end >= path.length) break;
      end = path.indexOf("/", end) + 1 || path.length;
      const key = path.slice(0, end);
      if (!node.children.has(key)) {
        node.children.set(key, { path: key, tokens: 0, found: 0, children: new Map() });
      }
      node = node.children.get(key);
    }
  }
  return pastChain(root);
}

/** Skips the folders that hold only another folder. */
export function pastChain(node) {
  const [only] = node.children.values();
  return node.children.size === 1 && only.children.size > 0 ? pastChain(only) : node;
}

/** Cuts a box into nearly square ones, a strip at a time. The nodes come largest first. */
export function squarify(nodes, { x, y, width, height }) {
  const boxes = [];
  let left = nodes.reduce((sum, { tokens }) => sum + tokens, 0);
  for (let from = 0, to; from < nodes.length; from = to) {
    const side = Math.min(width, height), scale = width * height / left;
    const worst = (sum, last) => {
      const depth = sum * scale / side;
      return Math.max(
        nodes[from].tokens * scale / depth ** 2,
        depth ** 2 / (nodes[last].tokens * scale),
      );
    };
    let sum = nodes[from].tokens;
    for (
      to = from + 1;
      to < nodes.length && worst(sum + nodes[to].tokens, to) <= worst(sum, to - 1);
      to++
    ) {
      sum += nodes[to].tokens;
    }
    const depth = sum * scale / side, isWide = width >= height;
    for (let at = from, offset = 0; at < to; at++) {
      const length = side * nodes[at].tokens / sum;
      boxes.push(
        isWide
          ? { x, y: y + offset, width: depth, height: length }
          : { x: x + offset, y, width: length, height: depth },
      );
      offset += length;
    }
    if (isWide) [x, width] = [x + depth, width - depth];
    else [y, height] = [y + depth, height - depth];
    left -= sum;
  }
  return boxes;
}

export function tiles(folder, box) {
  const nodes = [...folder.children.values()].filter(({ tokens }) => tokens > 0).sort((a, b) =>
    b.tokens - a.tokens
  ).map(pastChain);
  return squarify(nodes, box).flatMap(({ x, y, width, height }, at) => {
    if (width < 2 || height < 2) return [];
    const node = nodes[at], { path, tokens, found, children } = node, share = found / tokens;
    const isOpen = children.size > 0 && width > Tile.LeastWidth && height > Tile.LeastHeight;
    const name = isOpen ? `${path.slice(folder.path.length)} ${percent(share)}` : baseName(path);
    const tile = make(isOpen ? "a.folder" : share > 0.6 ? "a.heat.hot" : "a.heat", {
      href: address({
        in: path,
        with: "",
        view: children.size > 0 ? "overview" : "findings",
        id: "",
      }),
      title: `${path}: ${percent(share)} of ${grouped(tokens)} tokens`,
      tabindex: !isOpen && -1,
      style: {
        left: `${x}px`,
        top: `${y}px`,
        width: `${width}px`,
        height: `${height}px`,
        "--heat": share,
      },
    }, width > Tile.LeastLabel && height > Tile.TitlePixels && name);
    const inner = {
      x: x + 2,
      y: y + Tile.TitlePixels,
      width: width - 4,
      height: height - Tile.TitlePixels - 2,
    };
    return isOpen ? [tile, ...tiles(node, inner)] : [tile];
  });
}

export function treemap(root) {
  const element = make("div.treemap");
  new ResizeObserver(([{ contentRect: { width, height } }]) => {
    element.replaceChildren(make("div", tiles(root, { x: 0, y: 0, width, height })));
  }).observe(element);
  return element;
}
