import { checkWhole, type ErrorCode, PmatchError } from "../errors.ts";
import { type Doubt, onDoubt, reportDoubt } from "./doubts.ts";
import { mayRead } from "./paths.ts";

const MOST_DEFAULT_THREADS = 8;
/** Below this much source, starting a worker costs more than it saves. */
const LEAST_BYTES_A_THREAD = 2 ** 20;
const PROGRESS_STEP = 2 ** 20;

/**
 * Does one job, calling `advance` with each amount of work done. Jobs and results are plain data.
 * `emit` hands over an early result, so that the job need not hold it.
 */
export type Run<Job, Result> = (
  job: Job,
  advance: (amount: number) => void,
  emit: (early: Result) => void,
) => Result;

/**
 * A function, and its own module, which passes it to `serveJobs` if `import.meta.main`. A module
 * that only workers load would be unknown to `deno cache`.
 */
export interface Task<Job, Result> {
  run: Run<Job, Result>;
  worker: URL;
}

type Message<Result> =
  | { ready: true }
  | { advanced: number }
  | { doubt: Doubt }
  | { early: Result }
  | { result: Result }
  | { failure: unknown; code?: ErrorCode };

/**
 * How many threads to use for `bytes` of source, given the user's limit. Each worker compiles its
 * code again, which on few cores takes their time from the work. So unless the user names a number,
 * a thread needs `warming` MB divided by the cores.
 */
export function threadsFor(bytes: number, limit?: number, warming: number = 0): number {
  const most = limit ?? Math.min(navigator.hardwareConcurrency, MOST_DEFAULT_THREADS);
  checkWhole("The number of threads", most, 1);
  const cold = limit === undefined ? Math.max(1, warming / navigator.hardwareConcurrency) : 1;
  return Math.max(1, Math.min(most, Math.floor(bytes / cold / LEAST_BYTES_A_THREAD)));
}

/**
 * Runs every job and hands each result to `receive`, in any order. Uses `threads` workers, and this
 * thread where there is one job or thread, or workers cannot start.
 */
export async function runJobs<Job, Result>(
  task: Task<Job, Result>,
  jobs: readonly Job[],
  options: {
    threads: number;
    receive: (result: Result, index: number) => void;
    advance?: (amount: number) => void;
    /** Whether the jobs that have not begun are no longer wanted. */
    isDone?: () => boolean;
  },
): Promise<void> {
  const { receive, advance = (): void => {}, isDone } = options;
  const threads = Math.min(options.threads, jobs.length);
  const workers: Worker[] = [];
  let next = 0;
  const serve = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const worker = new Worker(task.worker, { type: "module" });
      workers.push(worker);
      let index = -1;
      worker.onerror = (event) => {
        event.preventDefault();
        // A worker that fails before its first job leaves the jobs to this thread.
        if (index < 0) resolve();
        else reject(new Error(event.message));
      };
      worker.onmessage = ({ data }: MessageEvent<Message<Result>>) => {
        try {
          if ("advanced" in data) return advance(data.advanced);
          if ("doubt" in data) return reportDoubt(data.doubt);
          if ("early" in data) return receive(data.early, index);
          if ("failure" in data) {
            throw data.code ? new PmatchError(data.code, String(data.failure)) : data.failure;
          }
          // The worker gets its next job first, so that it does not wait for `receive`.
          const done = index, idle = next === jobs.length || isDone?.();
          if (idle) worker.terminate();
          else worker.postMessage(jobs[index = next++]);
          if ("result" in data) receive(data.result, done);
          if (idle) resolve();
        } catch (error) {
          reject(error);
        }
      };
    });
  try {
    if (threads > 1 && mayStart(task.worker)) {
      await Promise.all(Array.from({ length: threads }, serve));
    }
  } finally {
    for (const worker of workers) worker.terminate();
  }
  const emit = (result: Result): void => receive(result, next);
  for (; next < jobs.length && !isDone?.(); next++) emit(task.run(jobs[next], advance, emit));
}

/**
 * Starts one job on a worker at once, so that it runs while this thread is busy. If the worker
 * cannot start or fails, this thread does the job.
 */
export function runAside<Job, Result>(task: Task<Job, Result>, job: Job): Promise<Result> {
  const here = (): Result => task.run(job, () => {}, () => {});
  if (!mayStart(task.worker) || navigator.hardwareConcurrency < 2) return Promise.try(here);
  const worker = new Worker(task.worker, { type: "module" });
  worker.postMessage(job);
  return new Promise<Result>((resolve, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      reject(event.error);
    };
    worker.onmessage = ({ data }: MessageEvent<Message<Result>>) => {
      if ("result" in data) resolve(data.result);
      else if ("failure" in data) reject(data.failure);
    };
  }).finally(() => worker.terminate()).catch(here);
}

function mayStart(module: URL): boolean {
  return module.protocol !== "file:" || mayRead(module);
}

/**
 * The body of a worker module. The buffers of typed arrays in a result are moved, unless it
 * `copies` them: once a buffer has been moved, V8 compiles all code again, and with more checks.
 */
export function serveJobs<Job, Result>(
  run: Run<Job, Result>,
  { copies = false }: { copies?: boolean } = {},
): void {
  const scope = self as unknown as {
    onmessage: (event: MessageEvent<Job>) => void;
    postMessage(message: Message<Result>, transfer?: Transferable[]): void;
  };
  const moved = (result: Result): ArrayBuffer[] => copies ? [] : [...buffersOf(result, new Set())];
  onDoubt((doubt) => scope.postMessage({ doubt }));
  scope.onmessage = ({ data }) => {
    let unreported = 0;
    try {
      const result = run(data, (amount) => {
        if ((unreported += amount) < PROGRESS_STEP) return;
        scope.postMessage({ advanced: unreported });
        unreported = 0;
      }, (early) => scope.postMessage({ early }, moved(early)));
      scope.postMessage({ advanced: unreported });
      scope.postMessage({ result }, moved(result));
    } catch (error) {
      const expected = error instanceof PmatchError;
      scope.postMessage(
        expected ? { failure: error.message, code: error.code } : { failure: error },
      );
    }
  };
  scope.postMessage({ ready: true });
}

function buffersOf(value: unknown, buffers: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) buffers.add(value.buffer);
  } else if (typeof value === "object" && value !== null) {
    for (const part of Object.values(value)) buffersOf(part, buffers);
  }
  return buffers;
}

/** Adapts a user's progress callback to `advance`. */
export function progressOf(
  total: number,
  onProgress?: (done: number, total: number) => void,
): (amount: number) => void {
  let done = 0;
  return (amount) => onProgress?.(done += amount, total);
}
