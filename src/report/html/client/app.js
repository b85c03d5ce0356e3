/** Shows what the address asks for, and listens to the keyboard. */

import { cohortView } from "./cohort.js";
import { address, amend, isOfSlips, loadReport, report, route, toggleDone } from "./data.js";
import { find, grouped, make } from "./dom.js";
import { FilePair } from "./file_pair.js";
import { drawFilters, FILTERS, selection, updateFilters } from "./filters.js";
import { findingView } from "./finding.js";
import { FindingList } from "./list.js";
import { overview } from "./overview.js";

/** What is on the screen. It all follows from the address, and is kept only to be used again. */
export const shown = { turn: 0 };

export const KEYS = [
  ["j, k", "The next or the previous finding; in two files, shared part"],
  ["l, h", "The next or the previous copy"],
  ["e", "Unfold more code"],
  ["f", "The two whole files, and back"],
  ["x", "Mark the finding as done, in this browser"],
  ["o", "The overview, and back"],
  ["/", "Filter by path"],
  ["?", "These keys"],
];

export async function start() {
  await loadReport();
  drawFilters();
  document.body.append(
    make(
      "dialog",
      { onclick: ({ currentTarget }) => currentTarget.close() },
      make("h2", "Keys"),
      make("dl", KEYS.map(([keys, what]) => [make("dt", keys), make("dd", what)])),
    ),
  );
  addEventListener("hashchange", show);
  addEventListener("keydown", onKey);
  await show();
}

export function currentView() {
  const { view, id } = route(), hasFew = report.findings.length < 5 && !report.cohort;
  return view ?? (id || hasFew || isOfSlips() || report.rule === "copy" ? "findings" : "overview");
}

export async function show() {
  const state = route(), view = currentView(), main = find("main"), turn = ++shown.turn;
  const filters = JSON.stringify(FILTERS.map((name) => state[name]));
  if (filters !== shown.filters) {
    Object.assign(shown, { filters, selection: selection(), list: undefined });
  }
  const { findings } = shown.selection;
  main.ariaBusy = true;
  document.body.dataset.view = view;
  updateFilters();
  drawTabs(view, findings.length);
  // A link shows its finding even if the filters hide it.
  shown.index = state.id ? findings.findIndex(({ id }) => id === state.id) : 0;
  shown.finding = findings[shown.index] ?? report.findings.find(({ id }) => id === state.id);
  const files = view === "files" ? await FilePair.open(findings) : undefined;
  const detail = view === "findings" && shown.finding && await findingView(shown.finding, markDone);
  if (turn !== shown.turn) return;
  shown.files = files;
  const focused = document.activeElement.id;
  if (view === "findings") showFindings(detail);
  else if (view === "files") {
    main.replaceChildren(files?.element ?? note("This page does not hold those two files."));
  } else {main.replaceChildren(
      report.cohort
        ? cohortView(shown.selection)
        : findings.length > 0
        ? overview(shown.selection)
        : emptyNote(),
    );}
  files?.step(0);
  document.getElementById(focused)?.focus();
  main.ariaBusy = false;
}

export function showFindings(article) {
  const { findings } = shown.selection,
    detail = make("div.detail", { tabindex: -1 }, article || emptyNote());
  const list = shown.list ??= new FindingList(findings), wasOnPlaces = find(".places")?.scrollTop;
  if (list.element.isConnected) find(".detail").replaceWith(detail);
  else {find("main").replaceChildren(
      make("div.findings", findings.length > 0 && list.element, detail),
    );}
  list.select(shown.index);
  const places = find(".places"), current = places?.querySelector("[aria-current]");
  if (current) {
    const top = current.offsetTop;
    places.scrollTop = Math.min(
      top,
      Math.max(wasOnPlaces ?? 0, top + current.offsetHeight + 2 - places.clientHeight),
    );
  }
  // The arrow keys then scroll the code.
  if (document.activeElement === document.body) detail.focus({ preventScroll: true });
}

export function note(text) {
  return make("p.note", text);
}

export function emptyNote() {
  if (report.findings.length === 0) return note("Nothing was found.");
  return note(
    route().id
      ? "This report has no such finding."
      : ["No finding passes the filters. ", make("a", { href: "#" }, "Clear them")],
  );
}

export function drawTabs(current, count) {
  const total = report.findings.length;
  const tab = (view, label) =>
    make(
      "a",
      { href: address({ view, a: "", b: "" }), "aria-current": view === current && "page" },
      label,
    );
  find("nav").replaceChildren(
    tab("overview", "Overview"),
    tab("findings", [
      report.cohort ? "Pairs " : "Findings ",
      make(
        "span.tag",
        { id: "count" },
        grouped(count) + (count < total ? ` of ${grouped(total)}` : ""),
      ),
    ]),
    make("button.button", { onclick: () => find("dialog").showModal() }, "Keys"),
  );
}

export function markDone() {
  toggleDone(shown.finding);
  const { findings } = shown.selection,
    next = findings[shown.index + 1] ?? findings[shown.index - 1];
  if (!route().open) return shown.list.select(shown.index);
  shown.filters = undefined;
  history.replaceState(null, "", address({ id: next?.id, copy: "" }));
  show();
}

export function stepFinding(by) {
  if (shown.files) return shown.files.step(by);
  const isListed = currentView() === "findings", { id } = route(), { findings } = shown.selection;
  const next = findings[
    Math.max(0, id ? findings.findIndex((each) => each.id === id) : 0) + (isListed ? by : 0)
  ];
  if (next) amend({ view: "findings", id: next.id, copy: "" });
}

export function stepCopy(by) {
  const current = find(".places [aria-current]")?.parentElement;
  const href = current?.[by > 0 ? "nextElementSibling" : "previousElementSibling"]?.querySelector(
    "[href]",
  )?.href;
  if (href) location.replace(href);
}

export function onKey(event) {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey || find("dialog").open) return;
  if (target.matches("select, input:not([type=checkbox], [type=range])")) {
    if (key === "Enter" || key === "Escape") target.blur();
    return;
  }
  const turnTo = (view) => location.assign(address({ view, a: "", b: "" }));
  const action = {
    j: () => stepFinding(1),
    k: () => stepFinding(-1),
    l: () => stepCopy(1),
    h: () => stepCopy(-1),
    e: () => document.querySelectorAll(".code .fold").forEach((button) => button.click()),
    f: () => shown.files ? turnTo("findings") : find("a.files")?.click(),
    x: () => find("#done")?.click(),
    o: () => turnTo(currentView() === "overview" ? "findings" : "overview"),
    "/": () => find("[name=path]").select(),
    "?": () => find("dialog").showModal(),
  }[key];
  if (action === undefined) return;
  event.preventDefault();
  action();
}
