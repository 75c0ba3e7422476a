import type { Descriptor } from "./descriptor.ts";

const STEP_BYTES = 16 * 2 ** 20;

/** Has the disk work on what is written while more is being made, so that little is left for the last sync. */
export class SyncBehind {
  readonly #file: Pick<Descriptor, "sync">;
  #unsynced = 0;
  /** The sync in flight. One that failed stays, since the system reports a failure only once. */
  #running: Promise<void> | undefined;

  constructor(file: Pick<Descriptor, "sync">) {
    this.#file = file;
  }

  wrote(length: number): void {
    this.#unsynced += length;
    if (this.#running || this.#unsynced < STEP_BYTES) return;
    this.#unsynced = 0;
    this.#running = this.#file.sync().then(() => {
      this.#running = undefined;
    });
    this.#running.catch(() => {});
  }

  /** Resolves once everything is on the disk. */
  async finish(): Promise<void> {
    await this.#running;
    await this.#file.sync();
  }
}
