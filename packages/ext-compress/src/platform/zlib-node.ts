import { promisify } from "node:util";
import {
  constants,
  createInflate,
  deflateRaw,
  deflateSync,
  deflate as deflateWhole,
  type Inflate,
  inflateSync,
  inflate as inflateWhole,
} from "node:zlib";
import { plain, uint32BigEndian } from "../stream/bytes.ts";
import { damaged, tooLong, trailing, truncated } from "../stream/errors.ts";
import { type ByteReader, type Input, mapAhead, slices } from "../stream/input.ts";

/** Node's zlib at this level is within 1% of the size that stock zlib reaches at its default, 6, and far quicker. */
export const DEFAULT_LEVEL = 5;

const SLICE = 2 ** 20;
const WINDOW = 2 ** 15;
/** The size of Node's thread pool, unless the user has changed it. */
const THREADS = 4;
/** Up to these sizes, the trip to another thread costs more than it is worth. */
const QUICK_TO_DEFLATE = 2 ** 13;
const QUICK_TO_INFLATE = 2 ** 15;
const EMPTY_LAST_BLOCK = [0x03, 0x00];

const deflateOnThread = promisify(deflateWhole);
const deflateRawOnThread = promisify(deflateRaw);
const inflateOnThread = promisify(inflateWhole);

/**
 * Deflates slices on several threads. Each starts with the window that the one before left, and ends on
 * a byte boundary with no last block, so that together they are one ordinary stream.
 */
export async function* deflate(input: Input, level: number): AsyncIterable<Uint8Array> {
  if (ArrayBuffer.isView(input) && input.length <= SLICE) {
    const options = { level, chunkSize: input.length + 1024 };
    const isQuick = input.length <= QUICK_TO_DEFLATE;
    yield new Uint8Array(isQuick ? deflateSync(input, options) : await deflateOnThread(input, options));
    return;
  }
  let checksum = 1;
  let dictionary: Uint8Array | undefined;
  yield streamHeader(level);
  yield* mapAhead(slices(input, SLICE), THREADS, async (slice) => {
    // With room for incompressible data, a slice needs only one trip to its thread.
    const chunkSize = slice.length + 1024;
    const options = { level, dictionary, chunkSize, finishFlush: constants.Z_SYNC_FLUSH };
    const deflated = deflateRawOnThread(slice, options);
    dictionary = slice.subarray(-WINDOW);
    checksum = adler32(checksum, slice);
    return plain(await deflated);
  });
  yield Uint8Array.of(...EMPTY_LAST_BLOCK, ...uint32BigEndian(checksum));
}

/** Deflate with a 32 KiB window; then a hint of the level, with check bits. */
function streamHeader(level: number): Uint8Array {
  return Uint8Array.of(0x78, level < 2 ? 0x01 : level < 6 ? 0x5e : level === 6 ? 0x9c : 0xda);
}

/** Inflates on another thread, unless there is little to do. */
export async function* inflate(reader: ByteReader, size: number): AsyncIterable<Uint8Array> {
  const whole = size <= SLICE ? await inflateAtOnce(reader, size) : undefined;
  if (whole) yield whole;
  else yield* inflateLarge(reader);
}

/** A small stream mostly comes in one piece. If it has not, this gives undefined and consumes nothing. */
async function inflateAtOnce(reader: ByteReader, size: number): Promise<Uint8Array | undefined> {
  const stored = await reader.peekSome(2 * SLICE);
  const options = { info: true, maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
  try {
    const inflating =
      size <= QUICK_TO_INFLATE ? inflateSync(stored, options) : inflateOnThread(stored, options);
    const { buffer, engine } = (await inflating) as unknown as { buffer: Uint8Array; engine: Inflate };
    reader.advance(engine.bytesWritten);
    return buffer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "Z_BUF_ERROR") return undefined;
    throw error instanceof RangeError ? tooLong(size) : translate(error);
  }
}

async function* inflateLarge(reader: ByteReader): AsyncIterable<Uint8Array> {
  const inflater = createInflate({ chunkSize: SLICE });
  const feeding = feed(reader, inflater).catch((error: unknown) => {
    inflater.destroy();
    return { error };
  });
  try {
    yield* inflater;
  } catch (error) {
    // A failure to read the input is the cause, and must reach the caller unchanged.
    throw ((await feeding) ?? { error: translate(error) }).error;
  } finally {
    inflater.destroy();
    await feeding;
  }
  const failure = await feeding;
  if (failure) throw failure.error;
  // Node stops quietly at the end of the stream.
  if (inflater.bytesWritten < reader.position) throw trailing();
}

/** Writes one piece at a time, because the reader may reuse a piece's memory for the next. */
async function feed(reader: ByteReader, inflater: Inflate): Promise<undefined> {
  while (inflater.bytesWritten === reader.position) {
    const piece = await reader.readSome(16 * SLICE);
    if (piece.length === 0 || inflater.destroyed) break;
    await new Promise<void>((resolve) => {
      inflater.once("close", resolve).write(piece, () => {
        inflater.off("close", resolve);
        resolve();
      });
    });
  }
  if (!inflater.destroyed) inflater.end();
}

function translate(error: unknown): Error {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "Z_BUF_ERROR" ? truncated() : damaged(message, error);
}

const MODULUS = 65521;
/** The sums stay below 2^31 for this many bytes. */
const RUN = 3800;

/** Extends zlib's checksum, which starts at 1, over `bytes`. */
export function adler32(checksum: number, bytes: Uint8Array): number {
  let low = checksum & 0xffff;
  let high = checksum >>> 16;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(at + RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return (high << 16) | low;
}
