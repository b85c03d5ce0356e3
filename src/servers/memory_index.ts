import { type BuildJob, runBuildJob } from "../database/write/build_job.ts";
import { Container } from "../format/container.ts";
import { LiveSegment } from "../segment/live_segment.ts";
import { Segment, type Settings } from "../segment/segment.ts";
import { type SourceFile, splitBySize, totalSize } from "../sources/load.ts";
import { byPath, compareText } from "../utf8.ts";
import { serveCalls, Thread } from "./thread.ts";

/** The most source in one layer, and in all. Files beyond that are read for each question. */
const [LAYER_BYTES, MOST_BYTES] = [56 * 2 ** 20, 2 ** 30];
/** A layer of this size is joined with no other. */
const LARGE_BYTES = 4 * 2 ** 20;
/** So little takes less time than starting a worker. */
const SMALL_BYTES = 2 ** 17;

/** Some files, indexed together. A stored path holds its layer's number, so no two are equal. */
export interface Layer {
  segments: LiveSegment[];
  files: Map<string, SourceFile>;
  bytes: number;
}

/**
 * An index in memory of the files that no database holds as they are. Nothing is deleted from it:
 * a file that changes is another object, which no layer has. Small layers, and those that are
 * mostly out of date, are read again with the next, so there are O(log n) of them.
 */
export class MemoryIndex {
  /** Replaced, never changed. */
  layers: readonly Layer[] = [];
  readonly settings: Settings;
  #made = 0;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Takes a step towards holding just `wanted`, and says whether there was one to take. */
  async advance(wanted: readonly SourceFile[], threads: number): Promise<boolean> {
    const due = new Set(wanted), staying: { layer: Layer; files: SourceFile[] }[] = [];
    for (const layer of this.layers) {
      const files = [...layer.files.values()].filter((file) => due.has(file));
      if (files.length === 0 || 2 * totalSize(files) < layer.bytes) continue;
      staying.push({ layer, files });
      for (const file of files) due.delete(file);
    }
    const held = staying.reduce((sum, { layer }) => sum + layer.bytes, 0);
    let batch = held < MOST_BYTES ? [...due] : [];
    if (batch.length === 0 && staying.length === this.layers.length) return false;

    staying.sort((a, b) => b.layer.bytes - a.layer.bytes);
    const reach = (): number => Math.min(LARGE_BYTES, 2 * totalSize(batch));
    while (batch.length > 0 && (staying.at(-1)?.layer.bytes ?? Infinity) <= reach()) {
      batch = batch.concat(staying.pop()!.files);
    }
    batch.sort((a, b) => compareText(a.language, b.language) || byPath(a, b));
    const bytes = totalSize(batch), sharers = Math.min(threads, Math.ceil(bytes / LARGE_BYTES));
    const parts = splitBySize(batch, Math.max(1, sharers, Math.ceil(bytes / LAYER_BYTES)));
    const added = await Promise.all(parts.slice(0, threads).map((files) => this.#layerOf(files)));
    this.layers = staying.map(({ layer }) => layer).concat(added);
    return true;
  }

  async #layerOf(part: SourceFile[]): Promise<Layer> {
    const number = this.#made++, bytes = totalSize(part);
    const files = new Map(part.map((file) => [`\0${number}/${file.language}/${file.path}`, file]));
    const job = {
      files: Array.from(files, ([path, file]) => ({ ...file, path })),
      settings: this.settings,
      room: Infinity,
    };
    using thread = bytes < SMALL_BYTES
      ? undefined
      : new Thread<typeof calls>(new URL(import.meta.url));
    const built = await thread?.call("index", job) ?? calls.index(job);
    const segments = built.map((bytes) =>
      new LiveSegment(new Segment(new Container(bytes, "segment", "(memory)")))
    );
    return { segments, files, bytes };
  }
}

const calls = {
  index(job: BuildJob): Uint8Array[] {
    const segments: Uint8Array[] = [];
    runBuildJob(job, () => {}, (built) => "segment" in built && segments.push(built.segment));
    return segments;
  },
};

if (import.meta.main) serveCalls(calls);
