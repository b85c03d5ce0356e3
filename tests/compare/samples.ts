/** Small submissions, and a way to compare them. */

import { compareSubmissions } from "../../mod.ts";
import { Folder } from "../support/cli.ts";

export const SETTLE = `export function settle(orders, rate) {
  let total = 0;
  const late = [];
  for (const order of orders) {
    if (order.paid) continue;
    const fee = Math.round(order.amount * rate) / 100;
    total += order.amount + fee;
    if (order.days > 30) late.push(order.id);
  }
  late.sort((p, q) => p - q);
  const mean = orders.length ? total / orders.length : 0;
  return { total, late, mean };
}
`;

export const WRAP = `export function wrap(text, width) {
  const rows = [];
  let row = "";
  for (const word of text.split(" ")) {
    while (row.length + word.length >= width && row !== "") {
      rows.push(row.trimEnd());
      row = "";
    }
    row += word + " ";
  }
  try { rows.push(row.trim()); } catch (e) { throw new Error(e.message); }
  return rows.join("\\n");
}
`;

export const SEARCH = `class Table {
  find(key) {
    let [low, high] = [0, this.keys.length];
    do {
      const middle = (low + high) >>> 1;
      this.keys[middle] < key ? low = middle + 1 : high = middle;
    } while (low < high);
    return this.values[low] ?? null;
  }
}
`;

/** Compares `files` below `class/`. `base` names one of the others. */
export async function compare(files, { base, ...options } = {}) {
  using folder = new Folder(files);
  return await compareSubmissions(folder.at("class"), {
    ...options,
    base: base && folder.at(base),
  });
}

export function scoreOf({ pairs }, a, b) {
  return pairs.find((pair) => pair.a === a && pair.b === b)?.score ?? 0;
}
