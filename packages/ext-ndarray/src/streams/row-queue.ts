import { IoError, joinBytes, UsageError } from "@asdf-ts/core";

/** How far appends may run ahead of the file. */
const AHEAD_BYTES = 4 * 2 ** 20;

/**
 * How long an append that is too far ahead waits for a write to start. It cannot wait for good, because
 * the caller may be meaning to start the write after this append.
 */
const PATIENCE_MS = 50;

/** Carries bytes from a caller who pushes them to the write that pulls them. */
export class RowQueue {
  #chunks: Uint8Array[] = [];
  #waiting = 0;
  #waitingAtLastPause = 0;
  #phase: "unwritten" | "writing" | "written" | "failed" = "unwritten";
  /** Whether the write runs until `end`. */
  #isLive: boolean;
  #isEnded = false;
  #hadRows = false;
  #listeners: (() => void)[] = [];

  constructor(isLive: boolean) {
    this.#isLive = isLive;
  }

  /** Takes over `bytes`, and settles once there is room for more. */
  async push(bytes: Uint8Array): Promise<void> {
    this.#assertOpen();
    this.#isLive = this.#hadRows = true;
    this.#chunks.push(bytes);
    this.#waiting += bytes.length;
    this.#notify();
    if (this.#phase === "unwritten" && this.#waiting - this.#waitingAtLastPause > 4 * AHEAD_BYTES) {
      this.#waitingAtLastPause = this.#waiting;
      await this.#changed(PATIENCE_MS);
    }
    while (this.#phase === "writing" && this.#waiting > AHEAD_BYTES) await this.#changed();
    if (this.#phase === "failed") this.#assertOpen();
  }

  end(): void {
    this.#isEnded = true;
    this.#notify();
  }

  /** The bytes, for one write. */
  async *drain(signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
    if (this.#phase === "writing" || (this.#phase !== "unwritten" && this.#hadRows)) {
      throw new UsageError("rows-used-up", "the rows appended to this Stream have gone to another write");
    }
    const wake = (): void => this.#notify();
    signal?.addEventListener("abort", wake);
    this.#phase = "writing";
    try {
      while (this.#chunks.length > 0 || (this.#isLive && !this.#isEnded)) {
        signal?.throwIfAborted();
        if (this.#chunks.length === 0) await this.#changed();
        else yield* this.#takeAll();
      }
      this.#phase = "written";
    } finally {
      signal?.removeEventListener("abort", wake);
      if (this.#phase === "writing") this.#phase = "failed";
      this.#chunks = [];
      this.#notify();
    }
  }

  *#takeAll(): Generator<Uint8Array> {
    for (const chunk of joinSmall(this.#chunks.splice(0))) {
      yield chunk;
      this.#waiting -= chunk.length;
      this.#notify();
    }
  }

  #assertOpen(): void {
    if (this.#phase === "failed")
      throw new IoError("write-failed", "the write of this Stream has failed or was aborted");
    if (this.#isEnded)
      throw new UsageError("stream-ended", "rows cannot be appended to a Stream after end()");
    if (this.#phase !== "written") return;
    const advice =
      "make it with { live: true } so that the write waits for rows, or use appendRows on the file";
    throw new UsageError("stream-ended", `this Stream has been written already, with no rows; ${advice}`);
  }

  #changed(timeout?: number): Promise<void> {
    return new Promise((resolve) => {
      this.#listeners.push(resolve);
      if (timeout !== undefined) setTimeout(resolve, timeout);
    });
  }

  #notify(): void {
    for (const listener of this.#listeners.splice(0)) listener();
  }
}

/** Rows that were appended one at a time are written many at a time. */
function* joinSmall(chunks: Uint8Array[]): Generator<Uint8Array> {
  for (let start = 0, end = 0; start < chunks.length; start = end) {
    let length = chunks[end++].length;
    while (end < chunks.length && length + chunks[end].length <= AHEAD_BYTES / 4)
      length += chunks[end++].length;
    yield end - start === 1 ? chunks[start] : joinBytes(chunks.slice(start, end));
  }
}
