import type { CompressionOptions } from "@asdf-ts/core";
import { platform } from "#platform";
import type { Platform } from "../platform/platform.ts";
import { viewOf } from "../stream/bytes.ts";
import { damaged, tooShort, trailing } from "../stream/errors.ts";
import type { Input } from "../stream/input.ts";
import { ByteReader } from "../stream/input.ts";
import type { Output } from "../stream/output.ts";

/** Yields the stored form of `input`, in pieces that the caller owns. */
export type Encode = (
  input: Input,
  options: CompressionOptions,
  platform: Platform,
) => AsyncIterable<Uint8Array>;

/** Reads stored bytes, and yields in order the pieces that it has taken from `output` and filled. */
export type Decode = (reader: ByteReader, output: Output, platform: Platform) => AsyncIterable<Uint8Array>;

/** Runs a decoder, and checks that it used all its input and filled all its output. */
export async function* decodeAll(
  decode: Decode,
  input: Input,
  output: Output,
  platform: Platform,
): AsyncIterable<Uint8Array> {
  const reader = new ByteReader(input);
  try {
    yield* paced(decode(reader, output, platform));
    if (!(await reader.atEnd())) throw trailing();
    if (output.remaining > 0 && output.size !== Infinity) throw tooShort(output.taken, output.size);
  } finally {
    await reader.close();
  }
}

/** Whether these bytes start an LZ4 frame, which some writers put under the label `lz4`. */
export function startsLz4Frame(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getUint32(0) === 0x04224d18;
}

/** LZ4 and Zstandard share sixteen magic numbers for frames that hold no data. */
const SKIPPABLE_MAGIC = 0x184d2a5;

/** Reads one or more frames that start with `magic`, calling `decodeFrame` just after each one's magic. */
export async function* decodeFrames(
  reader: ByteReader,
  format: { name: string; magic: number },
  decodeFrame: () => AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  do {
    const first = reader.position === 0;
    if (!first && (await reader.peek(4)).length < 4) throw trailing();
    const magic = await reader.readUint32("little");
    if (magic === format.magic) yield* decodeFrame();
    else if (magic >>> 4 === SKIPPABLE_MAGIC) await reader.skip(await reader.readUint32("little"));
    else throw first ? damaged(`it does not start as ${format.name} frames do`) : trailing();
    // Even a run of frames with no data gives the caller a chance to pause.
    yield new Uint8Array(0);
  } while (!(await reader.atEnd()));
}

const SLICE_MILLISECONDS = 15;

/** Shared by all codecs, because they share the thread. */
let lastTurn = 0;

/** Lets the event loop run, if it has not done so lately. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastTurn < SLICE_MILLISECONDS) return;
  await platform.nextTurn();
  lastTurn = performance.now();
}

/** Passes on the pieces that are not empty, and lets the event loop run between them. */
export async function* paced(pieces: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const piece of pieces) {
    if (piece.length > 0) yield piece;
    await breathe();
  }
}
