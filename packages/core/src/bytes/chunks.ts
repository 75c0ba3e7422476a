import { UsageError } from "../base/errors.ts";
import type { ByteSource } from "./source.ts";
import { abortable } from "./tasks.ts";

/** A web stream, a Node stream or any async iterable. */
export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Large, since each piece of a remote file is a request. */
const READ_PIECE = 8 * 2 ** 20;

/** A plain view of any buffer or view, of this realm or another; `undefined` for other values. */
export function asBytes(value: unknown): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(value);
  if (!isView && !/^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value))) return;
  // A buffer that was transferred has no length, and cannot be viewed.
  if ((value as ArrayBuffer).byteLength === 0) return new Uint8Array(0);
  return isView
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value as ArrayBuffer);
}

/** Whether `chunksOf` can read the value. */
export function isByteStream(value: object): value is ByteStream {
  return "getReader" in value || Symbol.asyncIterator in value;
}

/** The chunks of a stream, which is cancelled if the loop ends early or `signal` aborts. */
export async function* chunksOf(stream: ByteStream, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const { next, cancel } = readerOf(stream);
  let ended = false;
  try {
    while (true) {
      const { done, value } = await abortable(next(), signal);
      ended = done === true;
      if (ended) return;
      const bytes = asBytes(value);
      if (!bytes) {
        const hint = typeof value === "string" ? "; open it without an encoding" : "";
        throw new UsageError("invalid-source", `the stream gave a ${typeof value}, not bytes${hint}`);
      }
      yield bytes;
    }
  } finally {
    // Not awaited: a stream that is stuck in a read would never answer.
    if (!ended) cancel().catch(() => {});
  }
}

interface ChunkReader {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(): Promise<unknown>;
}

function readerOf(stream: ByteStream): ChunkReader {
  if ("getReader" in stream) {
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async cancel(): Promise<unknown> {
      (stream as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    },
  };
}

/** All of a source, in pieces that are valid until the next is asked for. */
export async function* sourcePieces(source: ByteSource, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(READ_PIECE, source.size));
  for (let offset = 0; offset < source.size; offset += READ_PIECE) {
    const into = buffer.subarray(0, source.size - offset);
    yield await source.read(offset, into.length, { into, signal });
  }
}
