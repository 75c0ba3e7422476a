import { platform } from "#platform";
import { FormatError, isAsdfError, messageOf } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { Pieces } from "../bytes/bytes.ts";
import { chunksOf, sourcePieces } from "../bytes/chunks.ts";
import type { Output } from "../bytes/sink.ts";
import type { OpenSource, RawSource } from "../bytes/source.ts";
import { streamOutput } from "../bytes/stream-output.ts";
import { spool } from "../platform/spool.ts";

async function* gunzipPieces(pieces: Pieces, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const { writable, readable } = await platform.createGzip("decompress");
  const decoder = streamOutput(writable, { signal });
  const feed = async (): Promise<void> => {
    for await (const piece of pieces) await decoder.write(piece);
    await decoder.commit(async () => {});
  };
  // A failure to feed the decoder comes out at its other end.
  feed().catch((error) => decoder.discard(error));
  yield* chunksOf(readable, signal);
}

/**
 * Decodes gzip into `output`, and gives the decoded length. It stops as soon as `output` is too short, and then
 * gives a length greater than that of `output`. Damaged input throws the runtime's own error.
 */
export async function gunzipInto(input: Uint8Array, output: Uint8Array): Promise<number> {
  let length = 0;
  for await (const piece of gunzipPieces([input])) {
    if (length + piece.length > output.length) return length + piece.length;
    output.set(piece, length);
    length += piece.length;
  }
  return length;
}

/** Decodes a source that is gzipped whole. */
export async function gunzip(source: OpenSource, limits: Limits, signal?: AbortSignal): Promise<RawSource> {
  try {
    return await spool(gunzipPieces(sourcePieces(source, signal), signal), {
      name: source.name,
      what: "the gunzipped file",
      limits,
    });
  } catch (cause) {
    signal?.throwIfAborted();
    if (isAsdfError(cause)) throw cause;
    const reason = `the file is gzipped, but damaged or truncated (${messageOf(cause)})`;
    throw new FormatError("damaged-gzip", reason, { file: source.name, cause });
  }
}

/** An output that gzips what it is given on the way to `output`. */
export async function gzipOutput(output: Output, signal?: AbortSignal): Promise<Output> {
  const { writable, readable } = await platform.createGzip("compress");
  const encoder = streamOutput(writable, { signal });
  let failure: unknown;
  const drain = async (): Promise<void> => {
    for await (const chunk of chunksOf(readable, signal)) await output.write(chunk);
  };
  const drained = drain().catch((error) => {
    failure = error ?? new Error("the stream was aborted");
  });
  // When the output fails, the encoder says only that it was cancelled.
  const explain = async (error: unknown): Promise<never> => {
    await drained;
    throw failure ?? error;
  };
  return {
    write: (bytes: Uint8Array): Promise<void> => encoder.write(bytes).catch(explain),
    async commit(approve: () => Promise<void>): Promise<void> {
      await encoder.commit(async () => {}).catch(explain);
      await drained;
      if (failure !== undefined) throw failure;
      await output.commit(approve);
    },
    async discard(reason: unknown): Promise<void> {
      await encoder.discard(reason);
      await output.discard(reason);
    },
  };
}
