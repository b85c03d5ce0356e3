export const SCRIPT = `function settle(orders, rate) {
  let total = 0;
  const late = [];
  for (const order of orders) {
    if (order.paid) continue;
    total += order.amount + Math.round(order.amount * rate) / 100;
    if (order.days > 30) late.push("é" + order.id);
  }
  return { total, late, mean: total / orders.length };
}
`;

export const PYTHON = `def spread(values, cut):
    kept = [v for v in values if v > cut]
    if not kept:
        raise ValueError("nothing\\tis \\"left\\" — é 😀", cut)
    mean = sum(kept) / len(kept)
    total = 0.0
    for v in kept:
        total += (v - mean) ** 2
    return (total / len(kept)) ** 0.5
`;

export const vue = (code) =>
  `<template>\n  <p a="<script>">It's {{ "<script>" }}</p>\n</template>\n` +
  `<script setup lang="ts">\n${code}</script>\n<style>p { top: 0 }</style>\n`;

/** A notebook as Jupyter saves it. A string is a code cell. */
export function notebook(cells, { language = "python", indent = 1 } = {}) {
  const codeCell = (code) => ({
    cell_type: "code",
    outputs: [{ text: ["total = 0.0\n"], data: { source: ["sum(out)"] } }],
    source: code.split(/(?<=\n)/),
  });
  return JSON.stringify(
    {
      cells: cells.map((cell) => typeof cell === "string" ? codeCell(cell) : cell),
      metadata: { kernelspec: { language } },
      nbformat: 4,
    },
    null,
    indent,
  );
}

export const PROSE = { cell_type: "markdown", source: ["Call `sum(prose)`"] };

/** What a file holds between two positions. */
export function between(text, { start, end }) {
  const lines = text.split(/(?<=\n)/);
  const indexOf = ({ line, column }) => lines.slice(0, line - 1).join("").length + column - 1;
  return text.slice(indexOf(start), indexOf(end));
}

/** The same in a notebook, with the JSON between its lines taken out and its escapes undone. */
export function codeBetween(json, place) {
  return JSON.parse(`["${between(json, place)}"]`).join("");
}
