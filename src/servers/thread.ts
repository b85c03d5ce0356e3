/** Calls into a worker, so that the thread that speaks a protocol is never busy. */

import { type ErrorCode, PmatchError } from "../errors.ts";
import { collectGarbage } from "../format/garbage.ts";

/** Left to itself, V8 lets the garbage of thousands of calls pile up before it collects any. */
const CALLS_A_COLLECTION = 500;

/** Throws if the call is no longer wanted. Long work calls it now and then. */
export type Check = () => void;

/** A worker's functions. Their arguments and results are plain data. */
export type Calls = Record<string, (argument: never, check: Check) => unknown>;

/** What a worker says unasked: a line for the user, or that earlier answers may be out of date. */
export type Word = { note: string } | { changed: true };

interface Request {
  id: number;
  name: string;
  argument: unknown;
  /** Shared memory, since a busy thread reads no messages. */
  cancelled: Int32Array;
}

type Reply =
  | { ready: true }
  | Word
  | { id: number; result: unknown }
  | { id: number; failure: string; code?: ErrorCode };

export class Thread<T extends Calls> implements Disposable {
  readonly #worker: Worker;
  readonly #ready = Promise.withResolvers<void>();
  readonly #pending = new Map<number, PromiseWithResolvers<unknown>>();
  #nextId = 0;

  /** `module` passes its functions to `serveCalls`. */
  constructor(module: URL, hear: (word: Word) => void = () => {}) {
    this.#worker = new Worker(module, { type: "module" });
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("ready" in data) this.#ready.resolve();
      else if (!("id" in data)) hear(data);
      else if ("result" in data) this.#pending.get(data.id)?.resolve(data.result);
      else {
        const { code, failure } = data;
        this.#pending.get(data.id)?.reject(
          code === undefined ? new Error(failure) : new PmatchError(code, failure),
        );
      }
    };
  }

  /** Calls start in order. One that is aborted fails at once, and stops at its next check. */
  async call<Name extends keyof T & string>(
    name: Name,
    argument: Parameters<T[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<T[Name]>>> {
    signal?.throwIfAborted();
    const id = this.#nextId++, reply = Promise.withResolvers<unknown>();
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      reply.reject(signal!.reason);
    };
    this.#pending.set(id, reply);
    signal?.addEventListener("abort", cancel);
    this.#ready.promise.then(() => this.#worker.postMessage({ id, name, argument, cancelled }))
      .catch(reply.reject);
    try {
      return await reply.promise as Awaited<ReturnType<T[Name]>>;
    } finally {
      this.#pending.delete(id);
      signal?.removeEventListener("abort", cancel);
      tidyAfter(id);
    }
  }

  [Symbol.dispose](): void {
    this.#worker.terminate();
  }
}

const scope = self as unknown as {
  onmessage: (event: MessageEvent<Request>) => void;
  postMessage(reply: Reply): void;
};

/** The body of a worker module. */
export function serveCalls(calls: Calls): void {
  scope.onmessage = async ({ data: { id, name, argument, cancelled } }) => {
    const check = (): void => {
      if (Atomics.load(cancelled, 0) === 1) throw new Error("Cancelled");
    };
    try {
      check();
      scope.postMessage({ id, result: await calls[name](argument as never, check) });
    } catch (error) {
      const code = error instanceof PmatchError ? error.code : undefined;
      scope.postMessage({ id, failure: messageOf(error), code });
    }
    tidyAfter(id);
  };
  scope.postMessage({ ready: true });
}

function tidyAfter(id: number): void {
  if ((id + 1) % CALLS_A_COLLECTION === 0) setTimeout(collectGarbage);
}

/** Speaks from a worker to whoever started it. */
export function tell(word: Word): void {
  scope.postMessage(word);
}

/** One line for any failure. */
export function messageOf(error: unknown): string {
  return error instanceof PmatchError ? error.message : `Unexpected ${error}; please report this`;
}
