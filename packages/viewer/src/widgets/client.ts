import type { AnswerOf, FromWorker, Problem, Question, RequestOf, ToWorker } from "../protocol.ts";

interface Waiter {
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

/** Starts a worker that holds one file, and sends it the page's questions. */
export class Client {
  onProblems: (problems: Problem[]) => void = () => {};
  readonly #worker = new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
  readonly #waiters = new Map<number, Waiter>();
  #calls = 0;

  constructor() {
    this.#worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if ("problems" in data) this.onProblems(data.problems);
      else if ("failure" in data) this.#waiters.get(data.call)?.reject(new Error(data.failure));
      else this.#waiters.get(data.call)?.resolve(data.answer);
    });
    this.#worker.addEventListener("error", ({ message = "its code could not be loaded" }) => {
      for (const { reject } of this.#waiters.values()) reject(new Error(`The reader stopped: ${message}`));
    });
  }

  /** An abort rejects at once, and stops the worker's reading. */
  async ask<Q extends Question>(
    question: Q,
    request: RequestOf<Q>,
    signal?: AbortSignal,
  ): Promise<AnswerOf<Q>> {
    signal?.throwIfAborted();
    const call = this.#calls++;
    const cancel = (): void => {
      this.#worker.postMessage({ cancel: call } satisfies ToWorker);
      this.#waiters.get(call)?.reject(signal?.reason);
    };
    signal?.addEventListener("abort", cancel);
    try {
      return (await new Promise((resolve, reject) => {
        this.#waiters.set(call, { resolve, reject });
        this.#worker.postMessage({ call, question, request } satisfies ToWorker);
      })) as AnswerOf<Q>;
    } finally {
      this.#waiters.delete(call);
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Ends the worker, which closes the file. Questions that are still open get no answer. */
  close(): void {
    this.#worker.terminate();
  }
}

/** Gives out signals, each of which aborts the one before. */
export class Latest {
  #controller = new AbortController();

  next(): AbortSignal {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}

/**
 * Makes a function that starts `task`, which must not reject. Calls during a run lead to one more run, so
 * that a dragged slider shows frames as fast as they come, builds up no queue, and ends on the right one.
 */
export function coalesced(task: () => Promise<void>): () => Promise<void> {
  let [isRunning, isWanted] = [false, false];
  return async (): Promise<void> => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task();
    }
    isRunning = false;
  };
}
