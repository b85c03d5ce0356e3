import type { Sketch } from "../sketch/sketch.ts";
import type { Span } from "../span.ts";

/** The tokens that lie in some spans. */
export class Coverage {
  readonly #files = new Map<Sketch, Uint8Array>();

  add({ sketch, from, to }: Span): void {
    if (!this.#files.has(sketch)) this.#files.set(sketch, new Uint8Array(sketch.starts.length));
    this.#files.get(sketch)!.fill(1, from, to);
  }

  /** 1 for each of a file's tokens that is covered. Undefined if none is. */
  of(sketch: Sketch): Uint8Array | undefined {
    return this.#files.get(sketch);
  }

  /** The share of a span that is covered. */
  shareOf({ sketch, from, to }: Span): number {
    const covered = this.#files.get(sketch);
    let count = 0;
    for (let at = from; covered !== undefined && at < to; at++) count += covered[at];
    return count / (to - from);
  }
}
