import { platform } from "#platform";
import { IoError, UsageError } from "../errors.ts";
import type { RawSource } from "../platform/platform.ts";
import { abortable } from "./abort.ts";
import type { ByteReadOptions, ByteSource } from "./byte-source.ts";
import { asBytes } from "./chunks.ts";
import { closedError, fileChanged } from "./failures.ts";

const BLOB_PIECE = 16 * 2 ** 20;

/** Reads the caller's bytes where they lie. */
export function bytesSource(bytes: Uint8Array, name: string): RawSource {
  const size = bytes.length;
  return {
    size,
    read(offset: number, length: number, options?: ByteReadOptions): Uint8Array {
      if (bytes.length < size) throw fileChanged(name, "its buffer was transferred or shrunk");
      const copy = options?.into ?? platform.allocate(length);
      copy.set(bytes.subarray(offset, offset + length));
      return copy;
    },
  };
}

/** Reads a Blob or File, in pieces so that a large read needs no second copy of itself. */
export function blobSource(blob: Blob, name: string): RawSource {
  const readPiece = async (offset: number, length: number): Promise<Uint8Array> =>
    exactly(await blob.slice(offset, offset + length).arrayBuffer(), offset, length, name);
  return {
    size: blob.size,
    async read(offset: number, length: number, { into, signal }: ByteReadOptions = {}): Promise<Uint8Array> {
      if (!into && length <= BLOB_PIECE) return readPiece(offset, length);
      const bytes = into ?? platform.allocate(length);
      for (let at = 0; at < length; at += BLOB_PIECE) {
        signal?.throwIfAborted();
        bytes.set(await readPiece(offset + at, Math.min(BLOB_PIECE, length - at)), at);
      }
      return bytes;
    },
  };
}

/** Holds a user's source to its contract. It may ignore `into` and the signal, and lend its own bytes. */
export function customSource(source: ByteSource, name: string): RawSource {
  if (!Number.isSafeInteger(source.size) || source.size < 0) {
    const reason = `a ByteSource's size must be a whole number of bytes, not ${String(source.size)}`;
    throw new UsageError("invalid-source", reason, { file: name });
  }
  let closed = false;
  return {
    size: source.size,
    async read(offset: number, length: number, options: ByteReadOptions = {}): Promise<Uint8Array> {
      const into = options.into ?? platform.allocate(length);
      const pending = source.read(offset, length, { into, signal: options.signal });
      // Bytes that come at once are copied at once, before the source can reuse their buffer.
      const bytes = asBytes(pending) ?? (await abortable(pending, options.signal));
      if (closed) throw closedError(name);
      const checked = exactly(bytes, offset, length, name);
      if (checked.buffer !== into.buffer || checked.byteOffset !== into.byteOffset) into.set(checked);
      return into;
    },
    async close(): Promise<void> {
      closed = true;
      await source.close?.();
    },
  };
}

function exactly(result: unknown, offset: number, length: number, file: string): Uint8Array {
  const bytes = asBytes(result);
  if (bytes?.length === length) return bytes;
  const reason = `asked for ${length} bytes at offset ${offset}, the source gave ${bytes?.length ?? "no bytes"}`;
  throw new IoError("short-read", reason, { file });
}
