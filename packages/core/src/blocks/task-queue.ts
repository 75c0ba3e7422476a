import { abortable } from "../io/abort.ts";

/** Runs tasks one after another. A task's failure, such as its caller's abort, does not touch the next. */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve();

  /** `signal` ends the wait for earlier tasks. */
  run<Result>(task: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const earlier = this.last;
    const result = abortable(earlier, signal).then(task);
    this.last = result.then(ignore, () => earlier);
    return result;
  }
}

/** For the outcome of a promise that nobody needs. */
export function ignore(): void {}
