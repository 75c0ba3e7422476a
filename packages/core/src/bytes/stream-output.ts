import type { NodeWritable, Output } from "./sink.ts";
import { abortable } from "./tasks.ts";

/** The most that a stream is given at once, and so the most that is copied ahead of a slow reader. */
const STREAM_PIECE = 2 ** 20;

interface StreamOptions {
  signal?: AbortSignal;
  /** Neither ends nor destroys the stream. */
  keepOpen?: boolean;
}

/** What a real Node stream has beyond `NodeWritable`. */
interface NodeStream extends NodeWritable {
  destroyed?: boolean;
  writableEnded?: boolean;
  errored?: unknown;
  on?(event: string, listener: (error?: unknown) => void): unknown;
  off?(event: string, listener: (error?: unknown) => void): unknown;
  destroy?(error: unknown): unknown;
}

/** Writes to a Node or web stream, which is ended on success and aborted on failure. */
export function streamOutput(
  stream: WritableStream<Uint8Array> | NodeWritable,
  options: StreamOptions,
): Output {
  return "getWriter" in stream ? webStreamOutput(stream, options) : nodeStreamOutput(stream, options);
}

/** A stream may keep a chunk after it has taken it, so each gets a copy. */
async function writeCopies(bytes: Uint8Array, write: (copy: Uint8Array) => Promise<void>): Promise<void> {
  for (let at = 0; at < bytes.length; at += STREAM_PIECE) {
    await write(new Uint8Array(bytes.subarray(at, at + STREAM_PIECE)));
  }
}

function webStreamOutput(stream: WritableStream<Uint8Array>, { signal }: StreamOptions): Output {
  const writer = stream.getWriter();
  return {
    write: (bytes: Uint8Array): Promise<void> =>
      writeCopies(bytes, (copy) => abortable(writer.write(copy), signal)),
    async commit(approve: () => Promise<void>): Promise<void> {
      await approve();
      await abortable(writer.close(), signal);
      writer.releaseLock();
    },
    async discard(reason: unknown): Promise<void> {
      // Not awaited: a stream that is stuck in a write would never answer.
      writer.abort(reason).catch(() => {});
      writer.releaseLock();
    },
  };
}

/** `streamOutput` for a Node stream. */
export function nodeStreamOutput(stream: NodeStream, { signal, keepOpen }: StreamOptions): Output {
  let failure: unknown;
  let interrupt: ((error: unknown) => void) | undefined;
  const fail = (error: unknown): void => {
    failure ??= error ?? new Error("the stream was closed before the whole file was written");
    interrupt?.(failure);
  };
  const onClose = (): void => fail(stream.errored);
  const call = (start: (done: (error?: unknown) => void) => void): Promise<void> => {
    const called = new Promise<void>((resolve, reject) => {
      interrupt = reject;
      if (failure || stream.destroyed || stream.writableEnded) onClose();
      else start((error) => (error ? fail(error) : resolve()));
    });
    return abortable(called, signal);
  };
  // After a failure these stay: Node emits the error later, and one with no listener ends the process.
  stream.on?.("error", fail);
  stream.on?.("close", onClose);
  return {
    write: (bytes: Uint8Array): Promise<void> =>
      writeCopies(bytes, (copy) => call((done) => stream.write(copy, done))),
    async commit(approve: () => Promise<void>): Promise<void> {
      await approve();
      if (!keepOpen) return call((done) => stream.end(done));
      stream.off?.("error", fail);
      stream.off?.("close", onClose);
    },
    async discard(reason: unknown): Promise<void> {
      if (!keepOpen) stream.destroy?.(reason);
    },
  };
}
