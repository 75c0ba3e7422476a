import { type BigIntStats, statSync } from "node:fs";
import { UsageError } from "../../errors.ts";
import type { LocalFile } from "../../io/byte-source.ts";
import { fileChanged, ioFailure } from "../../io/failures.ts";
import { Descriptor } from "./descriptor.ts";

/** A file on disk, and the state in which we last knew it. It holds no handle. */
export class WatchedFile implements LocalFile {
  readonly path: string;
  readonly #name: string;
  #known: BigIntStats;
  #writes: Promise<unknown> = Promise.resolve();
  #writing = false;

  constructor(path: string, name: string, stats: BigIntStats) {
    this.path = path;
    this.#name = name;
    this.#known = stats;
  }

  get size(): number {
    return Number(this.#known.size);
  }

  /** Throws if `now` shows a write that was not ours. The change time is no guide: a rename moves it too. */
  assertSameContents(now: BigIntStats): void {
    if (this.#writing || (now.size === this.#known.size && now.mtimeNs === this.#known.mtimeNs)) return;
    throw fileChanged(this.#name, "it was modified");
  }

  async assertUnchanged(): Promise<void> {
    await this.#writes;
    try {
      this.#assertSameFile(statSync(this.path, { bigint: true, throwIfNoEntry: false }));
    } catch (error) {
      throw ioFailure(error, "read", this.#name);
    }
  }

  #assertSameFile(now: BigIntStats | undefined): void {
    if (!now) throw fileChanged(this.#name, "it was removed");
    const replaced = now.ino !== this.#known.ino || now.dev !== this.#known.dev;
    if (replaced) throw fileChanged(this.#name, "it was replaced");
    this.assertSameContents(now);
  }

  async writeAt(offset: number, bytes: Uint8Array): Promise<void> {
    const written = this.#writes.then(() => this.#write(offset, bytes));
    this.#writes = written.catch(() => {});
    try {
      await written;
    } catch (error) {
      throw ioFailure(error, "write", this.#name);
    }
  }

  async #write(offset: number, bytes: Uint8Array): Promise<void> {
    if (!Number.isSafeInteger(offset) || offset < 0 || offset > this.size) {
      const reason = `cannot write at offset ${offset} of a file of ${this.size} bytes`;
      throw new UsageError("invalid-range", reason, { file: this.#name });
    }
    const file = await Descriptor.open(this.path, this.#name, "r+");
    try {
      this.#assertSameFile(file.stat());
      this.#writing = true;
      await file.write(offset, bytes);
      await file.sync();
    } finally {
      // Even a write that failed half way was ours, and leaves the rest of the file readable.
      if (this.#writing) this.#known = file.stat();
      this.#writing = false;
      await file.close();
    }
  }
}
