import { cpus, totalmem } from "node:os";
import { median, type Sample } from "./measure.ts";

/** A measured value and the bound that it must not pass. */
export interface Target {
  /** What the value is, as in "of jscpd's time". */
  of: string;
  value: number;
  most?: number;
}

/** One line of the table. */
export interface Row {
  work: string;
  ours: Sample | string;
  peer?: [name: string, sample: Sample | string];
  targets: Target[];
}

/** A target on the ratio of two median times. */
export function timeRatio(ours: Sample, theirs: Sample, of: string, most?: number): Target {
  return { of, value: median(ours) / median(theirs), most };
}

/** A target on peak memory, in GB. */
export function memoryTarget({ peak }: Sample, most: number): Target {
  return { of: "GB", value: peak! / 1e9, most };
}

export function megabytes(bytes: number): string {
  return `${figure(bytes / 1e6)} MB`;
}

/** The machine, and the head of a Markdown table. */
export function heading(): string {
  return `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
    `${Deno.build.os}, Deno ${Deno.version.deno}.\n\n` +
    "| Work | pmatch | Beside | Result | Target |\n| --- | --- | --- | --- | --- |";
}

export function rowText({ work, ours, peer, targets }: Row): string {
  const bounds = targets.flatMap(({ value, most }) =>
    most === undefined ? [] : `${figure(most)}: ${value <= most ? "met" : "**missed**"}`
  );
  const cells = [
    work,
    sampleText(ours),
    peer === undefined ? "" : `${peer[0]}: ${sampleText(peer[1])}`,
    targets.map(({ value, of }) => `${figure(value)} ${of}`).join("; "),
    bounds.join("; "),
  ];
  return `| ${cells.join(" | ")} |`;
}

/** The median, the least and the most, and peak memory. */
function sampleText(sample: Sample | string): string {
  if (typeof sample === "string") return sample;
  const middle = median(sample), { seconds, peak } = sample;
  const [unit, scale] = middle >= 1 ? ["s", 1] : middle >= 1e-3 ? ["ms", 1e3] : ["µs", 1e6];
  const ends = [Math.min(...seconds), Math.max(...seconds)].map((end) => figure(end * scale));
  const spread = seconds.length > 1 ? ` (${ends.join("–")})` : "";
  return `${figure(middle * scale)} ${unit}${spread}${peak ? `, ${megabytes(peak)}` : ""}`;
}

function figure(value: number): string {
  return String(Number(value.toPrecision(3)));
}
