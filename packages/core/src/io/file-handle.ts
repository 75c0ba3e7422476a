import { platform } from "#platform";
import { IoError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { chunksOf } from "../bytes/chunks.ts";
import { fileChanged } from "../bytes/failures.ts";
import type { ByteReadOptions, RawSource } from "../bytes/source.ts";
import { spool } from "../platform/spool.ts";

/** What is used of a FileHandle of `node:fs/promises`. */
export interface NodeFileHandle {
  readonly fd: number;
  stat(): Promise<{ size: number; mtimeMs: number; isFile(): boolean }>;
  read(into: Uint8Array, at: number, length: number, position: number | null): Promise<{ bytesRead: number }>;
}

/** Far below the 2^31 bytes at which Node's calls fail. */
const PIECE = 64 * 2 ** 20;
const PIPE_PIECE = 64 * 1024;

/** Reads through the caller's handle, and neither moves nor closes it. A pipe is read to its end at once. */
export async function openHandle(
  handle: NodeFileHandle,
  name: string,
  { limits, signal }: { limits: Limits; signal?: AbortSignal },
): Promise<RawSource> {
  const assertOpen = (): void => {
    if (handle.fd < 0) throw new IoError("closed", "the FileHandle has been closed", { file: name });
  };
  assertOpen();
  const known = await handle.stat();
  if (!known.isFile()) return spool(chunksOf(restOf(handle), signal), { name, what: "the stream", limits });
  return {
    size: known.size,
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      assertOpen();
      const bytes = options.into ?? platform.allocate(length);
      for (let done = 0; done < length; ) {
        options.signal?.throwIfAborted();
        const piece = bytes.subarray(done, done + PIECE);
        const { bytesRead } = await handle.read(piece, 0, piece.length, offset + done);
        if (bytesRead === 0) throw fileChanged(name, "it is shorter");
        done += bytesRead;
      }
      const { size, mtimeMs } = await handle.stat();
      if (size !== known.size || mtimeMs !== known.mtimeMs) throw fileChanged(name, "it was modified");
      return bytes;
    },
  };
}

async function* restOf(handle: NodeFileHandle): AsyncGenerator<Uint8Array> {
  for (;;) {
    const piece = new Uint8Array(PIPE_PIECE);
    const { bytesRead } = await handle.read(piece, 0, piece.length, null);
    if (bytesRead === 0) return;
    yield piece.subarray(0, bytesRead);
  }
}
