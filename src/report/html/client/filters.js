/** The bar of filters, and the findings that pass them. */

import { address, amend, isOfSlips, report, route } from "./data.js";
import { find, make } from "./dom.js";

export const FILTERS = ["path", "not", "in", "with", "own", "open", "tokens", "score", "order"];

export function drawFilters() {
  const { files, findings, cohort } = report, form = find("#filters");
  const field = (label, name, attributes) =>
    make("label", label, make("input", { name, ...attributes }));
  const box = (label, name) => make("label", make("input", { name, type: "checkbox" }), label);
  const orders = {
    "": "best first",
    tokens: "most tokens",
    copies: "most copies",
    score: "most alike",
    path: "path",
  };
  form.append(...[
    field(cohort ? "Name" : "Path", "path", {
      type: "search",
      placeholder: cohort ? "any part" : "src/, *.tsx",
    }),
    field("Leave out", "not", {
      type: "search",
      placeholder: cohort ? "any part" : "legacy/, *.d.ts",
    }),
    !isOfSlips() && !cohort && field("Tokens ≥", "tokens", { type: "number", min: 0, step: "any" }),
    findings[0]?.score !== undefined &&
    field(`${scoreName()} ≥`, "score", {
      type: "number",
      min: 0,
      max: fullScore(),
      step: "any",
      placeholder: isOfSlips() ? "0–1" : "%",
    }),
    !isOfSlips() && !cohort &&
    make(
      "label",
      "Order",
      make(
        "select",
        { name: "order" },
        Object.entries(orders).filter(([value]) => value !== "score" || report.rule === "similar")
          .map(([value, text]) => make("option", { value }, text)),
      ),
    ),
    files.some(({ role }) => role) && box("Hide tests, vendored code and examples", "own"),
    box("Hide done", "open"),
    make("span.chips"),
  ].filter(Boolean));
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = ({ target: { name, type, checked, value } }) =>
    amend({ [name]: type === "checkbox" ? checked && "1" : value, id: "", copy: "" });
}

export function fullScore() {
  return isOfSlips() ? 1 : 100;
}

export function scoreName() {
  return isOfSlips() ? "Confidence" : report.cohort ? "Score" : "Similarity";
}

/** Makes the bar say what the address does. */
export function updateFilters() {
  const state = route();
  for (const input of find("#filters").elements) {
    const value = state[input.name] ?? "";
    if (input.type === "checkbox") input.checked = value !== "";
    else if (input.value !== value) input.value = value;
  }
  const chip = (label, changes) =>
    make("a.chip", { href: address(changes), title: "Remove this filter" }, `${label} ✕`);
  find(".chips").replaceChildren(...[
    state.in &&
    chip(state.with ? `${state.in} ↔ ${state.with}` : `In ${state.in}`, { in: "", with: "" }),
  ].filter(Boolean));
}

/** A test for any of some parts of paths, which commas separate. `*` stands for anything. */
export function pathTest(text = "") {
  const patterns = text.toLowerCase().split(",").map((part) =>
    part.trim().split("*").filter(Boolean)
  )
    .filter((pieces) => pieces.length > 0);
  const holds = (path, pieces, at = 0) =>
    pieces.every((piece) => (at = path.indexOf(piece, at)) >= 0 && (at += piece.length));
  return patterns.length === 0
    ? undefined
    : (path) => patterns.some((pieces) => holds(path.toLowerCase(), pieces));
}

/** Whether a path lies in `dir/`, lies directly in `dir/*`, or is a file. */
export function isInArea(path, area) {
  if (area === "*" || area.endsWith("/*")) {
    return path.startsWith(area.slice(0, -1)) && !path.includes("/", area.length - 1);
  }
  return area.endsWith("/") ? path.startsWith(area) : path === area;
}

/** The files that are not left out, and the findings that pass, each with its places in those. */
export function selection() {
  const state = route(), isWanted = pathTest(state.path), isUnwanted = pathTest(state.not);
  const files = new Set(
    report.files.filter(({ path, role }) => !(state.own && role) && !isUnwanted?.(path)),
  );
  const wanted = new Set([...files].filter(({ path }) => isWanted?.(path) ?? true));
  const findings = report.findings.flatMap((finding) => {
    const { id, tokens, score = 1, role, between } = finding;
    if (tokens < Number(state.tokens) || fullScore() * score + 1e-9 < Number(state.score)) {
      return [];
    }
    if ((state.own && role) || (state.open && report.done.has(id))) return [];
    const kept = finding.places.filter(({ file }) => files.has(file));
    const passes = between
      ? !between.some((name) => isUnwanted?.(name)) && between.some((name) =>
        isWanted?.(name) ?? true
      ) &&
        (!state.in || between.includes(state.in))
      : isEnough(finding, kept) && kept.some(({ file }) => wanted.has(file)) && liesIn(kept, state);
    return passes ? [{ ...finding, kept }] : [];
  });
  const order = orderOf(state.order);
  return { files: wanted, findings: order ? findings.sort(order) : findings };
}

/** A group needs two places. A slip needs its own, and a checked stretch needs itself too. */
export function isEnough({ places }, kept) {
  if (isOfSlips()) return kept.includes(places.at(-1));
  return kept.length >= Math.min(2, places.length) &&
    (report.rule !== "copy" || kept[0] === places[0]);
}

export function liesIn(places, state) {
  if (!state.in) return true;
  const inArea = (area) => places.filter(({ file }) => isInArea(file.path, area));
  const ours = inArea(state.in);
  if (!state.with) return ours.length > 0;
  return inArea(state.with).some((place) => ours.some((other) => other !== place));
}

export function orderOf(name) {
  if (name === "path") {
    return ({ kept: [a] }, { kept: [b] }) =>
      a.file === b.file ? a.line - b.line : a.file.path < b.file.path ? -1 : 1;
  }
  const key = { tokens: "tokens", copies: "total", score: "score" }[name];
  return key && ((a, b) => b[key] - a[key]);
}
