/** The report's data, the address that says what is shown, and which findings are done. */

import { paintedSource } from "./code.js";
import { percent } from "./dom.js";
import { FINDINGS_A_BLOCK } from "./format.js";

/** The index that `blocks.ts` wrote, once `loadReport` is done. */
export const report = {};

export async function loadReport() {
  Object.assign(report, { unpacked: new Map(), sources: new Map(), done: storedDone() });
  Object.assign(report, await unpack("index", 0));
  report.whole = new Map(report.whole.map((path, block) => [path, block]));
  report.findings.forEach((finding, rank) => {
    finding.rank = rank;
    finding.places = finding.places.map(([file, line, more], at) => (
      { file: report.files[file], line, last: line + more, at }
    ));
  });
}

export function unpack(name, number) {
  const element = document.querySelectorAll(`script[data-holds=${name}]`)[number];
  if (!report.unpacked.has(element)) report.unpacked.set(element, parseBlock(element));
  return report.unpacked.get(element);
}

export function parseBlock({ type, textContent }) {
  if (type === "application/json") return JSON.parse(textContent);
  const binary = atob(textContent), bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** A finding's passages. One whose code was left out is missing. */
export async function passagesOf({ rank }) {
  return (await unpack("findings", Math.floor(rank / FINDINGS_A_BLOCK)))[rank % FINDINGS_A_BLOCK];
}

/** The lines of a file that the page holds whole. */
export async function wholeFile(path) {
  if (!report.sources.has(path)) {
    report.sources.set(path, paintedSource(await unpack("file", report.whole.get(path))));
  }
  return report.sources.get(path);
}

/** Whether its findings are likely mistakes, each in its last place. */
export function isOfSlips() {
  return report.rule === "slip" || report.rule === "unfixed";
}

/** A confidence is no share of anything, so it is no percentage. */
export function scoreFigure(score) {
  return isOfSlips() ? score.toFixed(2) : percent(score);
}

/** The parameters in the address. They are all of the page's state, so a link restores it. */
export function route() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** The present address with some changes. An empty value takes a parameter out. */
export function address(changes) {
  const parameters = Object.entries({ ...route(), ...changes }).filter(([, value]) => value);
  return `#${new URLSearchParams(parameters)}`.replaceAll("%2F", "/");
}

export function findingAddress({ id }, copy) {
  return address({ view: "findings", id, copy, a: "", b: "" });
}

/** Moves without adding to the history. */
export function amend(changes) {
  location.replace(address(changes));
}

export function storedDone() {
  try {
    return new Set(JSON.parse(localStorage.getItem("pmatch-done")));
  } catch {
    return new Set();
  }
}

export function toggleDone({ id }) {
  report.done = new Set([...storedDone(), ...report.done]);
  if (!report.done.delete(id)) report.done.add(id);
  try {
    localStorage.setItem("pmatch-done", JSON.stringify([...report.done]));
  } catch { /* Without storage, it lasts until the page is closed. */ }
}
