import fs, { type BigIntStats, statSync } from "node:fs";
import { IoError, UsageError } from "../../base/errors.ts";
import { fileChanged, ioFailure, isFolder } from "../../bytes/failures.ts";
import type { ByteReadOptions, FileWriter, LocalFile, RawSource } from "../../bytes/source.ts";
import { allocate, Descriptor } from "./descriptor.ts";
import { exclusively } from "./lock.ts";
import { descriptorOf, realPath } from "./paths.ts";

/** Opens a regular file, whose reads fail once another program has written to it. */
export async function openFile(path: string, name: string): Promise<RawSource> {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  const file = await Descriptor.open(path, name, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const stats = file.stat();
    if (stats.isDirectory()) throw isFolder(name);
    if (!stats.isFile())
      throw new IoError("not-a-file", "it is a pipe or device, not a file", { file: name });
    const hasPath = descriptorOf(path) === undefined;
    return fileSource(file, new WatchedFile(hasPath ? realPath(path) : path, name, stats), hasPath);
  } catch (error) {
    await file.close();
    throw error;
  }
}

function fileSource(file: Descriptor, watched: WatchedFile, hasPath: boolean): RawSource {
  const check = (): void => watched.assertSameContents(file.stat());
  return {
    local: hasPath ? watched : undefined,
    get size(): number {
      return watched.size;
    },
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      const bytes = options.into ?? allocate(length);
      await file.read(offset, bytes, options.signal, check);
      return bytes;
    },
    close: (): Promise<void> => file.close(),
  };
}

/** The contents of a pipe or device, or `undefined` if the path is neither. */
export function openPipe(path: string): AsyncIterable<Uint8Array> | undefined {
  const stats = fs.statSync(path);
  if (stats.isFile() || stats.isDirectory()) return undefined;
  // Standard input is often a socket, which cannot be opened again by name.
  return descriptorOf(path) === 0 ? process.stdin : fs.createReadStream(path);
}

/** The system's clock for files ticks in milliseconds, so a quick change could otherwise go unnoticed by others. */
function advanceTime(file: Descriptor, before: BigIntStats): BigIntStats {
  const { atimeNs, mtimeNs } = file.stat();
  const latest = Math.max(Number(mtimeNs), Number(before.mtimeNs));
  try {
    fs.futimesSync(file.fd, Number(atimeNs) / 1e9, latest / 1e9 + 1e-5);
  } catch {
    // Only a file's owner may set its times.
  }
  return file.stat();
}

/** A file on disk, and the state in which we last knew it. It holds no handle. */
class WatchedFile implements LocalFile {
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

  writeAt(offset: number, bytes: Uint8Array): Promise<void> {
    return this.change(async (file) => {
      if (Number.isSafeInteger(offset) && offset >= 0 && offset <= this.size)
        return file.write(offset, bytes);
      const reason = `cannot write at offset ${offset} of a file of ${this.size} bytes`;
      throw new UsageError("invalid-range", reason, { file: this.#name });
    });
  }

  change(work: (file: FileWriter) => Promise<void>): Promise<void> {
    const changed = this.#writes.then(() => exclusively(this.path, this.#name, () => this.#change(work)));
    this.#writes = changed.catch(() => {});
    return changed;
  }

  async #change(work: (file: FileWriter) => Promise<void>): Promise<void> {
    const fail = (error: unknown): Promise<never> => Promise.reject(ioFailure(error, "write", this.#name));
    const file = await Descriptor.open(this.path, this.#name, "r+").catch(fail);
    const { size } = this;
    try {
      this.#assertSameFile(file.stat());
      this.#writing = true;
      await work({
        write: (offset, bytes) => file.write(offset, bytes).catch(fail),
        truncate: (length) => file.truncate(length).catch(fail),
      });
      await file.sync().catch(fail);
    } catch (error) {
      if (this.#writing) await file.truncate(size).catch(() => {});
      throw error;
    } finally {
      // Even a write that failed half way was ours, and leaves the rest of the file readable.
      if (this.#writing) this.#known = advanceTime(file, this.#known);
      this.#writing = false;
      await file.close();
    }
  }
}
