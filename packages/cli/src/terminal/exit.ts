/** Thrown to end a command with a status, once all there is to say has been said. */
export class Exit extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`exit ${status}`);
    this.status = status;
  }
}

/** Runs work that must clean up after itself: Ctrl-C or a polite kill aborts it, in place of ending the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const handlers = Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 }).map(
    ([name, status]) => [name, (): void => controller.abort(new Exit(status))] as const,
  );
  for (const [name, handler] of handlers) process.once(name, handler);
  try {
    return await work(controller.signal);
  } finally {
    for (const [name, handler] of handlers) process.off(name, handler);
  }
}
