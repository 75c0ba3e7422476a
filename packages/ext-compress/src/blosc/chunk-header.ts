import { viewOf } from "../stream/bytes.ts";
import { damaged, unsupported } from "../stream/errors.ts";

export const HEADER_SIZE = 16;

const FLAG = { byteShuffle: 1, copied: 2, bitShuffle: 4, reserved: 8, unsplit: 16 };

/** What the header of a Blosc 1 chunk says. */
export interface ChunkHeader {
  /** Bytes once decoded. */
  size: number;
  /** Bytes as stored, with the header. */
  storedSize: number;
  blockSize: number;
  typeSize: number;
  /** Whether the data follows the header as it is. */
  copied: boolean;
  shuffle: "bytes" | "bits" | undefined;
  /** How many separately compressed streams make a whole block. */
  streams: number;
  codec: number;
}

export function parseChunkHeader(bytes: Uint8Array): ChunkHeader {
  const [version, , flags, typeSize] = bytes;
  const [size, blockSize, storedSize] = [4, 8, 12].map((at) => viewOf(bytes).getUint32(at, true));
  if (version >= 3 && version <= 5) throw unsupported("the Blosc 2 format");
  const copied = (flags & FLAG.copied) !== 0 || size === 0;
  const tableSize = 4 * Math.ceil(size / blockSize);
  const fits = copied ? storedSize === HEADER_SIZE + size : HEADER_SIZE + 2 * tableSize <= storedSize;
  if (version < 1 || version > 2 || flags & FLAG.reserved || typeSize === 0 || !fits) {
    throw damaged("a Blosc chunk has an invalid header");
  }
  const splits = !(flags & FLAG.unsplit) && canSplit(blockSize, typeSize);
  const streams = splits ? typeSize : 1;
  return {
    size,
    storedSize,
    blockSize,
    typeSize,
    copied,
    shuffle: shuffleOf(flags, typeSize),
    streams,
    codec: flags >> 5,
  };
}

export function formatChunkHeader(header: ChunkHeader): Uint8Array {
  const { size, blockSize, storedSize, typeSize, copied, shuffle, streams, codec } = header;
  let flags = codec << 5;
  if (copied) flags |= FLAG.copied;
  if (streams === 1) flags |= FLAG.unsplit;
  if (shuffle) flags |= shuffle === "bytes" ? FLAG.byteShuffle : FLAG.bitShuffle;
  const bytes = new Uint8Array(HEADER_SIZE);
  // The versions of the chunk's format and of the inner codec's.
  bytes.set([2, 1, flags, typeSize]);
  for (const [index, value] of [size, blockSize, storedSize].entries()) {
    viewOf(bytes).setUint32(4 + 4 * index, value, true);
  }
  return bytes;
}

/** Whether a whole block may be one stream for each byte of its elements. */
export function canSplit(blockSize: number, typeSize: number): boolean {
  return typeSize <= 16 && blockSize / typeSize >= 128;
}

function shuffleOf(flags: number, typeSize: number): ChunkHeader["shuffle"] {
  if (flags & FLAG.byteShuffle && typeSize > 1) return "bytes";
  return flags & FLAG.bitShuffle ? "bits" : undefined;
}
