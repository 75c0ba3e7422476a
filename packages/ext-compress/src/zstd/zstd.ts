import { type Decode, decodeFrames, type Encode } from "../codec/codec.ts";
import { readOptions } from "../codec/options.ts";
import { damaged, truncated, unsupported } from "../stream/errors.ts";
import { ByteReader, type Input, slices } from "../stream/input.ts";
import type { Output } from "../stream/output.ts";
import { FORMAT, MAX_BLOCK_SIZE, readFrameHeader, writeFrameHeader } from "./frame-header.ts";
import { type Library, loadLibrary, outOfMemory } from "./library.ts";

/** Room for all that one call can give: a block that was waiting, a new one, and headers. */
const ROOM = 3 * MAX_BLOCK_SIZE;

/** Writes one frame. It states its content size unless the input comes in pieces. */
export const encode: Encode = async function* (input, options) {
  const { level = 3 } = readOptions("zstd", options, { level: { min: -(2 ** 17), max: 22 } });
  const library = await loadLibrary();
  const size = ArrayBuffer.isView(input) ? input.length : undefined;
  if (ArrayBuffer.isView(input) && input.length <= MAX_BLOCK_SIZE) {
    // Told the size, the library makes its tables no larger than the data needs.
    yield owned(library.run(input, ROOM, (...args) => library.zstd.compress(...args, level)));
    return;
  }
  let started = false;
  for await (const piece of compressPieces(input, level, library)) {
    if (started || piece.length === 0) yield piece;
    else yield* withContentSize(piece, size);
    started ||= piece.length > 0;
  }
};

async function* compressPieces(input: Input, level: number, library: Library): AsyncIterable<Uint8Array> {
  const context = new library.zstd();
  try {
    context.setCompressionLevel(level);
    for await (const slice of slices(input, MAX_BLOCK_SIZE)) {
      yield owned(library.run(slice, ROOM, (...args) => context.compressChunk(...args)));
    }
    const end = owned(library.run(new Uint8Array(0), ROOM, (out, room) => context.compressEnd(out, room)));
    if (end.length === 0) throw outOfMemory();
    yield end;
  } finally {
    context.delete();
  }
}

/** The bindings cannot be told a stream's size, and readers that decode in one call need it. */
async function* withContentSize(
  start: Uint8Array,
  contentSize: number | undefined,
): AsyncIterable<Uint8Array> {
  const reader = new ByteReader(start);
  await reader.skip(4);
  yield writeFrameHeader({ ...(await readFrameHeader(reader)), contentSize });
  yield start.subarray(reader.position);
}

function owned(result: Uint8Array | undefined): Uint8Array {
  if (!result) throw outOfMemory();
  return result.slice();
}

/** Reads one or more frames, with or without a content size. */
export const decode: Decode = async function* (reader, output) {
  const library = await loadLibrary();
  yield* decodeFrames(reader, FORMAT, () => readFrame(reader, output, library));
};

const MAX_WINDOW_SIZE = 2 ** 27;
const BLOCK_TYPE = { raw: 0, repeated: 1, compressed: 2 };
/** A whole frame of one raw byte. */
const PROBE = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 0x01, 0x09, 0x00, 0x00, 0x00];

/**
 * Decodes a frame, from just after its magic. The bindings report a failure only by giving no bytes, so
 * we feed them one block at a time, and end with a frame of our own, which decodes only if all went well.
 */
export async function* readFrame(
  reader: ByteReader,
  output: Output,
  library: Library,
): AsyncIterable<Uint8Array> {
  const header = await readFrameHeader(reader);
  output.expect(header.contentSize ?? 0);
  // No match reaches back past the start, so a damaged header cannot make us allocate more than the data.
  const windowSize = Math.min(header.windowSize, Math.max(output.remaining, MAX_BLOCK_SIZE));
  if (windowSize > MAX_WINDOW_SIZE) throw unsupported("a Zstandard window above 128 MiB");

  const context = new library.zstd();
  const feed = (bytes: Uint8Array): Uint8Array =>
    library.run(bytes, MAX_BLOCK_SIZE, (...args) => context.decompressChunk(...args)) ?? new Uint8Array(0);
  try {
    const before = output.taken;
    feed(writeFrameHeader({ ...header, windowSize }));
    for (let last = false; !last; ) {
      const block = await readBlock(reader);
      const piece = feed(block.stored);
      if (block.size === undefined ? piece.length === 0 : piece.length !== block.size) {
        throw damaged("a Zstandard block is invalid");
      }
      yield output.copy(piece);
      last = block.last;
    }
    if (header.hasChecksum) feed(await reader.read(4));
    const complete = header.contentSize === undefined || header.contentSize === output.taken - before;
    if (!complete) throw damaged("a Zstandard frame is shorter than its header says");
    if (feed(Uint8Array.from(PROBE)).length !== 1) throw damaged("a Zstandard frame fails its checksum");
  } finally {
    context.delete();
  }
}

/** A block with its header, and its decoded size if the header gives that. */
async function readBlock(reader: ByteReader): Promise<{ stored: Uint8Array; size?: number; last: boolean }> {
  const header = await reader.peek(3);
  if (header.length < 3) throw truncated();
  const word = header[0] | (header[1] << 8) | (header[2] << 16);
  const [last, type, size] = [(word & 1) === 1, (word >> 1) & 3, word >> 3];
  if (type > BLOCK_TYPE.compressed || size > MAX_BLOCK_SIZE)
    throw damaged("a Zstandard block has an invalid header");
  const stored = await reader.read(3 + (type === BLOCK_TYPE.repeated ? 1 : size));
  return { stored, size: type === BLOCK_TYPE.compressed ? undefined : size, last };
}
