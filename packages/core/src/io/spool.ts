import { platform } from "#platform";
import { checkLimit, type Limits } from "../limits.ts";
import type { RawSource, Store } from "../platform/platform.ts";
import { MemoryStore } from "./memory-store.ts";

/** Past this many bytes, a spool moves to a temporary file, where there is a file system. */
const MEMORY_BYTES = 32 * 2 ** 20;

/** What a spool is for. */
export interface SpoolOptions {
  name: string;
  /** What the limit's message calls the bytes, such as "the stream". */
  what: string;
  limits: Limits;
}

/** Keeps chunks that come only once, so that they can be read at any offset. */
export async function spool(
  chunks: AsyncIterable<Uint8Array>,
  { name, what, limits }: SpoolOptions,
): Promise<RawSource> {
  const memory = new MemoryStore();
  let disk: Store | undefined;
  let size = 0;
  // Once on disk, small chunks still gather in memory, to spare system calls.
  const flush = async (file: Store): Promise<void> => {
    for (const part of memory.parts()) await file.append(part);
    memory.size = 0;
  };
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      checkLimit(limits, "maxDecodedBytes", size, `the size of ${what}`, { file: name });
      memory.append(chunk);
      if (size > MEMORY_BYTES) disk ??= await platform.files?.createTemporary(name);
      if (disk && memory.size >= 64 * 1024) await flush(disk);
    }
    if (disk) await flush(disk);
    return disk ?? memory;
  } catch (error) {
    await disk?.close?.();
    throw error;
  }
}
