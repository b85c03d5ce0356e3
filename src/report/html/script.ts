/** The page's script. It reads the data that `page.ts` embeds. */
export const SCRIPT: string = String.raw`
"use strict";
const FINDINGS_AT_A_TIME = 20, FILES_AT_A_TIME = 100, MOST_CHOICES = 1000;
const FIRST_ROWS = 24, SHORTEST_FOLD = 4;
const GOLDEN_ANGLE = 137.5;
const SIDES = ["left", "right"];
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const byId = (id) => document.getElementById(id);
const { paths, ranked, index, blockSize } = JSON.parse(byId("data").textContent);
const blocks = document.querySelectorAll(".block"), parsed = [];
const grouped = (count) => count.toLocaleString("en-US");
const visible = (text) =>
  text.replace(UNSAFE, (found) => "\\u" + found.charCodeAt(0).toString(16).padStart(4, "0"));

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.map((child) => typeof child === "string" ? visible(child) : child));
  return element;
}

function unpack({ type, textContent }) {
  if (type === "application/json") return JSON.parse(textContent);
  const binary = atob(textContent), bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

async function fragmentsOf(finding) {
  const block = Math.floor(finding / blockSize);
  const findings = await (parsed[block] ??= unpack(blocks[block]));
  return findings[finding % blockSize].map(([line, column, text, record, steps], place) => {
    const path = paths[index[finding][2 + place]];
    const label = path + ":" + line + (record === null ? "" : " " + record);
    return { path, label, line, column, text, steps };
  });
}

// Cuts a fragment into lines of pieces. A piece of a name has the number of its occurrence.
function layOut({ line, column, text, steps }) {
  const lines = [{ number: line, pieces: [] }], names = [];
  const add = (part, occurrence) =>
    part.split("\n").forEach((piece, at) => {
      if (at > 0) lines.push({ number: ++line, pieces: [] });
      if (piece !== "") lines.at(-1).pieces.push({ text: piece, occurrence });
      lines.at(-1).anchor ??= occurrence;
    });
  let at = 0;
  for (let step = 0; step < steps.length; step += 2) {
    add(text.slice(at, at += steps[step]));
    names.push(text.slice(at, at += steps[step + 1]));
    add(names.at(-1), step / 2);
  }
  add(text.slice(at));
  const indented = lines.slice(1).filter(({ pieces }) => pieces.some(({ text }) => text.trim()));
  const margin = indented.reduce(
    (least, { pieces }) => Math.min(least, pieces[0].text.search(/\S|$/)),
    column - 1,
  );
  for (const { pieces } of indented) pieces[0].text = pieces[0].text.slice(margin);
  lines[0].pieces.unshift({ text: " ".repeat(Math.min(column - 1 - margin, 24)) });
  return { lines, names };
}

// Pairs up lines that start with the same occurrence, so that comments do not shift one side.
function align(left, right) {
  const rows = [];
  for (let l = 0, r = 0; l < left.length || r < right.length;) {
    const a = left[l] ? left[l].anchor ?? -1 : Infinity;
    const b = right[r] ? right[r].anchor ?? -1 : Infinity;
    rows.push([a <= b ? left[l++] : undefined, b <= a ? right[r++] : undefined]);
  }
  return rows;
}

function marked(text, hue) {
  const mark = make("mark", {}, text);
  mark.style.setProperty("--hue", hue);
  return mark;
}

function comparison(pair) {
  const [left, right] = pair.map(layOut), hues = new Map();
  const renaming = make("div", { className: "renaming" });
  left.names.forEach((name, occurrence) => {
    if (name === right.names[occurrence] || hues.has(name)) return;
    hues.set(name, (45 + hues.size * GOLDEN_ANGLE) % 360);
    renaming.append(marked(name + " → " + right.names[occurrence], hues.get(name)));
  });
  if (hues.size === 0) renaming.append(make("small", {}, "No name differs."));
  const cellsOf = (row) =>
    row.flatMap((line, side) => {
      const cell = make("div", {});
      for (const { text, occurrence } of line?.pieces ?? []) {
        const hue = hues.get(left.names[occurrence]);
        cell.append(hue === undefined ? visible(text) : marked(text, hue));
      }
      return [make("div", { className: "number " + SIDES[side] }, String(line?.number ?? "")), cell];
    });
  const code = make("div", { className: "code" });
  code.append(folded(align(left.lines, right.lines), FIRST_ROWS, cellsOf));
  return { renaming, code };
}

// Draws rows, with a button for each long run with no name, and one for all after the first few.
function folded(rows, most, cellsOf) {
  const drawn = document.createDocumentFragment();
  const isPlain = (row) => row?.every((line) => line?.anchor === undefined);
  const draw = (some, into) => some.forEach((row) => into.append(...cellsOf(row)));
  const fold = (label, unfold) => {
    const button = make("button", { onclick: () => button.replaceWith(unfold()) }, label);
    drawn.append(button);
  };
  let at = 0;
  for (let shown = 0; at < rows.length && shown < most; shown++) {
    let end = at;
    while (isPlain(rows[end])) end++;
    const hidden = rows.slice(at + 2, Math.max(at, end - 1));
    if (hidden.length < SHORTEST_FOLD) {
      draw([rows[at++]], drawn);
      continue;
    }
    draw(rows.slice(at, at + 2), drawn);
    fold("⋯ " + grouped(hidden.length) + " lines with no names", () => {
      const cells = document.createDocumentFragment();
      draw(hidden, cells);
      return cells;
    });
    at = end - 1;
  }
  const rest = rows.slice(at);
  if (rest.length > 0) {
    fold("⋯ " + grouped(rest.length) + " more lines", () => folded(rest, Infinity, cellsOf));
  }
  return drawn;
}

async function card(finding, isWanted) {
  const [tokens, copies] = index[finding], fragments = await fragmentsOf(finding);
  const title = "#" + (finding + 1) + " · " + grouped(copies) + " copies of " + grouped(tokens) +
    " tokens";
  const article = make("article", {});
  const chosen = [0, Math.max(1, fragments.findIndex((_, at) => isWanted(index[finding][2 + at])))];
  const chooser = (side) => {
    const first = Math.max(0, chosen[side] - MOST_CHOICES / 2);
    const select = make("select", {
      ariaLabel: "The fragment on the " + SIDES[side],
      onchange() {
        chosen[side] = Number(select.value);
        draw();
        article.querySelectorAll("select")[side].focus();
      },
    });
    fragments.slice(first, first + MOST_CHOICES).forEach(({ label }, at) => {
      const value = first + at, name = label.slice(label.lastIndexOf("/") + 1);
      const text = value + 1 + " of " + fragments.length + ": " + name;
      select.append(make("option", { value, selected: value === chosen[side] }, text));
    });
    return select;
  };
  const draw = () => {
    const pair = chosen.map((place) => fragments[place] ?? fragments[0]);
    const { renaming, code } = comparison(pair);
    const places = pair.map(({ label }, side) =>
      make("div", {}, label, fragments.length > 2 ? chooser(side) : "")
    );
    const heading = make("h3", {}, title);
    article.replaceChildren(heading, renaming, make("div", { className: "places" }, ...places));
    article.append(code);
  };
  draw();
  return article;
}

function fileRow([path, tokens, found]) {
  const share = (100 * found / tokens).toFixed(1) + "%";
  const bar = make("span", { className: "bar" });
  bar.style.setProperty("--share", share);
  const figures = make("small", {}, grouped(found) + " tokens, " + share);
  const onclick = () => {
    byId("path").value = paths[path].replace(/[\r\n]/g, "");
    refresh();
  };
  return make("li", {}, make("button", { onclick }, paths[path], figures, bar));
}

// Shows the first few items, and more at each press of the list's button.
function list(id, items, step, render) {
  const more = byId("more-" + id);
  let shown = 0;
  const show = more.onclick = async () => {
    const from = shown;
    byId(id).ariaBusy = more.disabled = true;
    const elements = await Promise.all(items.slice(from, shown += step).map(render));
    // A newer filter may have taken over meanwhile.
    if (more.onclick !== show) return;
    byId(id)[from === 0 ? "replaceChildren" : "append"](...elements);
    byId(id).ariaBusy = more.disabled = false;
    more.hidden = shown >= items.length;
  };
  show();
}

const WEIGHTS = {
  copies: ([, copies]) => copies,
  waste: ([tokens, copies]) => tokens * (copies - 1),
};
// An input cannot hold a line break.
const searchable = paths.map((path) => path.toLowerCase().replace(/[\r\n]/g, ""));

function refresh() {
  const needle = byId("path").value.toLowerCase();
  const wanted = searchable.map((path) => path.includes(needle));
  const [tokens, copies] = ["tokens", "copies"].map((id) => Number(byId(id).value));
  const findings = [...index.keys()].filter((finding) => {
    const entry = index[finding];
    return entry[0] >= tokens && entry[1] >= copies && entry.some((id, at) => at > 1 && wanted[id]);
  });
  const weight = WEIGHTS[byId("order").value];
  if (weight) findings.sort((a, b) => weight(index[b]) - weight(index[a]));
  byId("count").textContent =
    grouped(findings.length) + " of " + grouped(index.length) + " findings";
  list("findings", findings, FINDINGS_AT_A_TIME, (finding) => card(finding, (id) => wanted[id]));
  list("files", ranked.filter(([path]) => wanted[path]), FILES_AT_A_TIME, fileRow);
  document.querySelector("main").scrollTop = 0;
}

byId("filters").oninput = refresh;
byId("filters").onsubmit = (event) => event.preventDefault();
refresh();
`;
