/** What waits on each signal. They share one listener, since Node warns of a signal with more than ten. */
const waiters = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

function waitersOn(signal: AbortSignal): Set<(reason: unknown) => void> {
  const known = waiters.get(signal);
  if (known) return known;
  const rejecters = new Set<(reason: unknown) => void>();
  waiters.set(signal, rejecters);
  signal.addEventListener("abort", () => {
    for (const reject of rejecters) reject(signal.reason);
  });
  return rejecters;
}

/** Settles as `work` does, or rejects as soon as `signal` aborts, for work that may not heed it. */
export function abortable<T>(work: Promise<T> | T, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const rejecters = waitersOn(signal).add(reject);
    if (signal.aborted) reject(signal.reason);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => rejecters.delete(reject));
  });
}

/** Runs tasks one after another. A task's failure, such as its caller's abort, does not touch the next. */
export class TaskQueue {
  #last: Promise<unknown> = Promise.resolve();

  /** `signal` ends the wait for earlier tasks. */
  run<Result>(task: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const earlier = this.#last;
    const result = abortable(earlier, signal).then(task);
    this.#last = result.then(ignore, () => earlier);
    return result;
  }
}

/** For the outcome of a promise that nobody needs. */
export function ignore(): void {}
