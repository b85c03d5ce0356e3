import { Handle } from "../database/handle.ts";
import { MANIFEST } from "../database/manifest.ts";
import type { Plan } from "../database/roots.ts";
import { FolderStorage } from "../database/storage.ts";
import { CLOCK_STEP_MILLISECONDS } from "../database/write/stamp_editor.ts";
import { absolute } from "../sources/paths.ts";
import type { Alphabet } from "../tokens/alphabet.ts";
import { type Listing, lookOf, Tree } from "./tree.ts";

const TICK_MILLISECONDS = 100;
/** Changes that never pause are taken in batches of this length. */
const LONGEST_BATCH_MILLISECONDS = 2000;

/** A database and the files that it is about, both of which others may change at any time. */
export class LiveDatabase implements Disposable {
  readonly tree: Tree;
  readonly #storage: FolderStorage;
  #handle: Handle | undefined;
  /** How the manifest looked when it was last opened. */
  #opened: string | undefined;
  /** When the files that were last changed will have settled. */
  #settles = Infinity;

  /** Listed paths start from `base`, which by default holds the database. */
  constructor(path: string, note: (line: string) => void, base?: string) {
    const { folder } = this.#storage = new FolderStorage(path);
    this.tree = new Tree({ base: base ?? absolute("..", folder), folder }, note);
  }

  /** Whether `open` has yet to see the last commit, or that the database came or went. */
  get isBehind(): boolean {
    return this.#manifestLook() !== this.#opened;
  }

  /** The latest commit. The files of the one before are released, even if this throws. */
  open(): Handle {
    this.#handle?.close();
    this.#opened = this.#manifestLook();
    return this.#handle = new Handle(this.#storage, {});
  }

  /** The files as they are now. */
  list(plan: Plan, alphabet: Alphabet): Listing {
    const listing = this.tree.list(plan, alphabet);
    const young = listing.files.find((file) => !this.tree.isSettled(file));
    if (young === undefined) this.#settles = Infinity;
    else this.#settles = Math.min(this.#settles, Date.now() + CLOCK_STEP_MILLISECONDS);
    return listing;
  }

  /**
   * Waits for a reason to look again: changes that have paused, files that have settled, another
   * writer's commit, or one of the caller's own.
   */
  async news(isDue: () => boolean = () => false): Promise<void> {
    let first = Infinity;
    while (Date.now() - first < LONGEST_BATCH_MILLISECONDS) {
      await new Promise((resolve) => setTimeout(resolve, TICK_MILLISECONDS));
      if (this.tree.stirred()) first = Math.min(first, Date.now());
      else if (first < Infinity || Date.now() > this.#settles || this.isBehind || isDue()) break;
    }
    this.#settles = Infinity;
  }

  [Symbol.dispose](): void {
    this.tree[Symbol.dispose]();
    this.#handle?.close();
  }

  #manifestLook(): string {
    return lookOf(`${this.#storage.folder}/${MANIFEST}`);
  }
}
