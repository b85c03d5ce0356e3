/** Ways to hear of changes to files. */

/** Each path that changed, and whether it is a folder that came, went or moved. */
export type Changes = Map<string, boolean>;

export interface Watcher extends Disposable {
  /** Follows a folder's own entries. Returns why it cannot, if so. */
  add(folder: string): string | undefined;
  remove(folder: string): void;
  /** Whether there is news since this was last asked. */
  stirred(): boolean;
  /** Every change that was made before this call and since the last, or undefined if unknown. */
  take(): Changes | undefined;
}

/** Polling spends at most one part in so many of its time on looking. */
const POLLING_SHARE = 10;
const LEAST_POLLING_MILLISECONDS = 500;

/** Knows nothing, so that each listing looks at every file. It says when a look is due. */
export class Poller implements Watcher {
  readonly #cost: () => number;
  #last = performance.now();

  /** `cost` gives the milliseconds of one look. */
  constructor(cost: () => number) {
    this.#cost = cost;
  }

  add(): undefined {}

  remove(): void {}

  stirred(): boolean {
    const interval = Math.max(LEAST_POLLING_MILLISECONDS, POLLING_SHARE * this.#cost());
    if (performance.now() - this.#last < interval) return false;
    this.take();
    return true;
  }

  take(): undefined {
    this.#last = performance.now();
  }

  [Symbol.dispose](): void {}
}

/**
 * Deno's own events. They come late, and nothing tells when all have come, so they only say that a
 * look is due.
 */
export class Alarm implements Watcher {
  readonly #events: Deno.FsWatcher;
  #hasNews = false;
  #failure: string | undefined;

  /** `matters` takes an absolute path. */
  constructor(roots: string[], matters: (path: string) => boolean) {
    this.#events = Deno.watchFs(roots);
    this.#listen(matters).catch((error) => {
      this.#failure = error.message;
      this.#hasNews = true;
    });
  }

  add(): string | undefined {
    return this.#failure;
  }

  remove(): void {}

  stirred(): boolean {
    const hasNews = this.#hasNews;
    this.#hasNews = false;
    return hasNews;
  }

  take(): undefined {}

  [Symbol.dispose](): void {
    if (this.#failure === undefined) this.#events.close();
  }

  async #listen(matters: (path: string) => boolean): Promise<void> {
    for await (const { kind, paths } of this.#events) {
      this.#hasNews ||= kind !== "access" && (paths.length === 0 || paths.some(matters));
    }
  }
}
