import fs from "node:fs";
import { closedError, fileChanged } from "../../bytes/failures.ts";

/** Far below the 2^31 bytes at which Node's calls fail, and small enough for an abort to act soon. */
const PIECE = 64 * 2 ** 20;
/** A read this small takes a tenth of the time when it skips the thread pool. */
const SMALL_READ = 64 * 1024;
/** A read this large is mostly copying and page faults, so two of the pool's four threads share it. */
const SHARED_READ = 8 * 2 ** 20;
/** How long small reads may keep the event loop waiting. */
const TURN_MS = 10;

/** Node's `promisify` builds a function each time, and importing `node:util` slows the start. */
function call<T = void>(start: (done: (error: Error | null, result?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result as T))),
  );
}

let forgotten: FinalizationRegistry<number> | undefined;
let turnEnds = 0;

/**
 * An open file. Unlike Node's FileHandle, it takes buffers of any size, makes small reads cheap,
 * and is closed quietly if it is dropped.
 */
export class Descriptor {
  readonly fd: number;
  readonly #name: string;
  readonly #running = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;
  /** How many more bytes may be written without the thread pool. Once it is negative, all calls use the pool. */
  #quickBytes = -1;

  private constructor(fd: number, name: string) {
    this.fd = fd;
    this.#name = name;
    forgotten ??= new FinalizationRegistry((dropped) => fs.close(dropped, () => {}));
    forgotten.register(this, fd, this);
  }

  /** Opens `path`, which errors call `name`. */
  static async open(path: string, name: string, flags: string | number, mode?: number): Promise<Descriptor> {
    return new Descriptor(await call<number>((done) => fs.open(path, flags, mode, done)), name);
  }

  /**
   * Creates a file whose opening, small writes and closing skip the thread pool. For a small file that nobody waits
   * to reach the disk, waking the pool costs more than these calls do.
   */
  static createQuick(path: string, name: string, mode: number): Descriptor {
    const file = new Descriptor(fs.openSync(path, "wx", mode), name);
    file.#quickBytes = SMALL_READ;
    return file;
  }

  stat(): fs.BigIntStats {
    return fs.fstatSync(this.fd, { bigint: true });
  }

  /** Fills `into`, then calls `check` while the file is sure to be open. */
  async read(offset: number, into: Uint8Array, signal?: AbortSignal, check?: () => void): Promise<void> {
    if (this.#closing) throw closedError(this.#name);
    const quick = into.length <= SMALL_READ && performance.now() < turnEnds;
    if (quick && fs.readSync(this.fd, into, 0, into.length, offset) === into.length) return check?.();
    await this.#hold(async () => {
      await (into.length < SHARED_READ
        ? this.#readPieces(offset, into, signal)
        : this.#readHalves(offset, into, signal));
      turnEnds = performance.now() + TURN_MS;
      check?.();
    });
  }

  /** Both halves have stopped before a failure is thrown, as the caller may then reuse `into`. */
  async #readHalves(offset: number, into: Uint8Array, signal?: AbortSignal): Promise<void> {
    const half = Math.floor(into.length / 2);
    const results = await Promise.allSettled([
      this.#readPieces(offset, into.subarray(0, half), signal),
      this.#readPieces(offset + half, into.subarray(half), signal),
    ]);
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  async #readPieces(offset: number, into: Uint8Array, signal?: AbortSignal): Promise<void> {
    for (let done = 0; done < into.length; ) {
      signal?.throwIfAborted();
      const piece = into.subarray(done, done + PIECE);
      const position = offset + done;
      const bytesRead = await call<number>((end) => fs.read(this.fd, piece, 0, piece.length, position, end));
      if (bytesRead === 0) throw fileChanged(this.#name, "it is shorter");
      done += bytesRead;
    }
  }

  /** Writes all of `bytes` at `offset`, or after the last write if that is `null`. */
  write(offset: number | null, bytes: Uint8Array): Promise<void> {
    this.#quickBytes -= bytes.length;
    return this.#hold(async () => {
      let done = this.#quickBytes >= 0 ? fs.writeSync(this.fd, bytes, 0, bytes.length, offset) : 0;
      while (done < bytes.length) {
        const piece = bytes.subarray(done, done + PIECE);
        const position = offset === null ? null : offset + done;
        done += await call<number>((end) => fs.write(this.fd, piece, 0, piece.length, position, end));
      }
    });
  }

  /** Waits for writes in flight, which would make the file longer again. */
  async truncate(size: number): Promise<void> {
    await Promise.allSettled(this.#running);
    await this.#hold(() => call((done) => fs.ftruncate(this.fd, size, done)));
  }

  sync(): Promise<void> {
    return this.#hold(() => call((done) => fs.fsync(this.fd, done)));
  }

  /** Waits for work in flight, which would otherwise reach whatever file gets this number next. */
  close(): Promise<void> {
    forgotten?.unregister(this);
    this.#closing ??= Promise.allSettled(this.#running).then(() =>
      this.#quickBytes >= 0 ? fs.closeSync(this.fd) : call((done) => fs.close(this.fd, done)),
    );
    return this.#closing;
  }

  async #hold(work: () => Promise<void>): Promise<void> {
    if (this.#closing) throw closedError(this.#name);
    const running = work();
    this.#running.add(running);
    try {
      await running;
    } finally {
      this.#running.delete(running);
    }
  }
}

/** Below this, zeroing costs less than the call into Node that avoids it. */
const WORTH_NOT_ZEROING = 16 * 1024;

/** A plain Uint8Array that starts its own ArrayBuffer, and is not zeroed if it is large. */
export function allocate(length: number): Uint8Array {
  if (length < WORTH_NOT_ZEROING) return new Uint8Array(length);
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
}
