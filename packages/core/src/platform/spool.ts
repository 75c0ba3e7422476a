import { platform } from "#platform";
import { checkLimit, type Limits } from "../base/limits.ts";
import type { ByteReadOptions, GrowingSource, RawSource } from "../bytes/source.ts";

/** What a spool is for. */
export interface SpoolOptions {
  name: string;
  /** What the limit's message calls the bytes, such as "the stream". */
  what: string;
  limits: Limits;
  /** Where the temporary file goes, if not in the system's folder. */
  folder?: string;
  /** Past this many bytes it moves to that file, where there is a file system. By default 32 MiB. */
  memoryBytes?: number;
}

/** Keeps chunks that come only once, so that they can be read at any offset. */
export async function spool(
  chunks: AsyncIterable<Uint8Array>,
  { name, what, limits, folder, memoryBytes = 32 * 2 ** 20 }: SpoolOptions,
): Promise<RawSource> {
  const memory = new MemoryStore();
  let disk: GrowingSource | undefined;
  let size = 0;
  // Once on disk, small chunks still gather in memory, to spare system calls.
  const flush = async (file: GrowingSource): Promise<void> => {
    for (const part of memory.parts()) await file.append(part);
    memory.size = 0;
  };
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      checkLimit(limits, "maxDecodedBytes", size, `the size of ${what}`, { file: name });
      memory.append(chunk);
      if (size > memoryBytes) disk ??= await platform.files?.createTemporary(name, folder);
      if (disk && memory.size >= 64 * 1024) await flush(disk);
    }
    if (disk) await flush(disk);
    return disk ?? memory;
  } catch (error) {
    await disk?.close?.();
    throw error;
  }
}

const FIRST_PAGE = 4096;
const LARGEST_PAGE = 16 * 2 ** 20;

/** Bytes in memory that can grow. They are kept in pages, so growing copies nothing. */
export class MemoryStore implements GrowingSource {
  size = 0;
  readonly #pages: { start: number; bytes: Uint8Array }[] = [];
  #capacity = 0;

  append(bytes: Uint8Array): void {
    this.write(this.size, bytes);
  }

  /** Overwrites or extends. `offset` is at most `size`. */
  write(offset: number, bytes: Uint8Array): void {
    const end = offset + bytes.length;
    if (end > this.#capacity) this.#addPage(end - this.#capacity);
    this.#visit(offset, bytes.length, (part, at) => part.set(bytes.subarray(at, at + part.length)));
    this.size = Math.max(this.size, end);
  }

  read(offset: number, length: number, options?: ByteReadOptions): Uint8Array {
    const bytes = options?.into ?? platform.allocate(length);
    this.#visit(offset, length, (part, at) => bytes.set(part, at));
    return bytes;
  }

  /** All the bytes, in order, without a copy. */
  parts(): Uint8Array[] {
    const parts: Uint8Array[] = [];
    this.#visit(0, this.size, (part) => parts.push(part));
    return parts;
  }

  close(): void {
    this.#pages.length = 0;
  }

  #addPage(needed: number): void {
    const length = Math.max(needed, FIRST_PAGE, Math.min(this.#capacity, LARGEST_PAGE));
    this.#pages.push({ start: this.#capacity, bytes: platform.allocate(length) });
    this.#capacity += length;
  }

  /** Calls `use` with each page's share of a range, and with where in the range that share starts. */
  #visit(offset: number, length: number, use: (part: Uint8Array, at: number) => void): void {
    let index = this.#pages.findLastIndex((page) => page.start <= offset);
    for (let at = 0; at < length; index++) {
      const { start, bytes } = this.#pages[index];
      const part = bytes.subarray(offset + at - start, offset + length - start);
      use(part, at);
      at += part.length;
    }
  }
}
