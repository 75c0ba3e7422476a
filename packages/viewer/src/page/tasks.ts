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
