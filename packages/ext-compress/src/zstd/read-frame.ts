import { damaged, truncated, unsupported } from "../errors.ts";
import type { ByteReader } from "../stream/byte-reader.ts";
import type { Output } from "../stream/output.ts";
import { MAX_BLOCK_SIZE, readFrameHeader, writeFrameHeader } from "./frame-header.ts";
import type { Library } from "./library.ts";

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
    const before = output.remaining;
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
    const complete = header.contentSize === undefined || header.contentSize === before - output.remaining;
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
