import { type CompressionOptions, UsageError } from "@asdf-ts/core";
import { shuffleBytes } from "@asdf-ts/kernels";
import { breathe, type Encode } from "../codec/codec.ts";
import { readOptions } from "../codec/options.ts";
import { viewOf } from "../stream/bytes.ts";
import { slices } from "../stream/input.ts";
import { type ChunkHeader, canSplit, formatChunkHeader, HEADER_SIZE } from "./chunk-header.ts";
import { INNER_CODECS, type InnerEncoder, loadInnerEncoder } from "./inner-codecs.ts";
import { shuffleBits } from "./shuffle.ts";

/** Blosc's sizes are signed 32-bit integers. */
const MAX_SIZE = 2 ** 31 - 1 - HEADER_SIZE;
const BLOCK_SIZE = 2 ** 18;

/** Writes one bare Blosc 1 chunk. Its table of blocks comes first, so it takes its input whole. */
export const encode: Encode = async function* (input, options, platform) {
  const data = input as Uint8Array;
  if (data.length > MAX_SIZE) {
    throw new UsageError("block-too-large", "blsc holds less than 2 GiB; use chunks, or another compression");
  }
  const { level, cname, ...header } = readSettings(options, data.length);
  const compress = level > 0 && data.length > 0 ? await loadInnerEncoder(cname, level, platform) : undefined;
  const chunk = compress && (await encodeChunk(data, header, compress));
  if (chunk) return yield chunk;
  yield formatChunkHeader({ ...header, storedSize: HEADER_SIZE + data.length, copied: true });
  for await (const slice of slices(data, 16 * BLOCK_SIZE)) yield new Uint8Array(slice);
};

type Plan = Omit<ChunkHeader, "storedSize" | "copied">;

function readSettings(options: CompressionOptions, size: number): Plan & { level: number; cname: string } {
  const given = readOptions("blsc", options, {
    level: { min: 0, max: 9, alias: "clevel" },
    cname: { oneOf: ["lz4", "lz4hc", "zlib", "zstd"] },
    shuffle: { min: 0, max: 2 },
    typesize: { min: 1, max: 255 },
    blocksize: { min: 0, max: 2 ** 28 },
  });
  const { level = 5, cname = "lz4", typesize: typeSize = 8 } = given;
  const shuffle = ([undefined, "bytes", "bits"] as const)[given.shuffle ?? 1];
  // A block holds whole elements, in eights if it can, since bits are shuffled only then.
  const wanted = Math.min(given.blocksize || BLOCK_SIZE, size);
  const unit = wanted >= 8 * typeSize ? 8 * typeSize : 1;
  const blockSize = Math.max(wanted - (wanted % unit), 1);
  // LZ4 does best on each byte of the elements apart, and bytes of noise are then merely copied.
  const splits = cname.startsWith("lz4") && shuffle === "bytes" && canSplit(blockSize, typeSize);
  const codec = INNER_CODECS.indexOf(cname === "lz4hc" ? "lz4" : cname);
  return { level, cname, size, blockSize, typeSize, shuffle, streams: splits ? typeSize : 1, codec };
}

/** A buffer that no call is using. Memory that has been used before is several times as fast as new. */
let spare: Uint8Array | undefined;
const MAX_SPARE_BYTES = 2 ** 23;

/** The header, the offset of each block, and each stream after its length. Undefined if that is no shorter than a copy. */
async function encodeChunk(
  data: Uint8Array,
  plan: Plan,
  compress: InnerEncoder,
): Promise<Uint8Array | undefined> {
  const { blockSize, typeSize, shuffle } = plan;
  const most = HEADER_SIZE + data.length;
  const room = spare && spare.length >= most + blockSize ? spare : new Uint8Array(most + blockSize);
  spare = undefined;
  const view = viewOf(room);
  let end = HEADER_SIZE + 4 * Math.ceil(data.length / blockSize);
  for (let start = 0; start < data.length && end < most; start += blockSize) {
    const slice = data.subarray(start, start + blockSize);
    const block = shuffle ? room.subarray(most, most + slice.length) : slice;
    if (shuffle) (shuffle === "bytes" ? shuffleBytes : shuffleBits)(slice, block, typeSize);
    view.setUint32(HEADER_SIZE + 4 * (start / blockSize), end, true);
    const step = block.length / (block.length === blockSize ? plan.streams : 1);
    for (let at = 0; at < block.length && end < most; at += step) {
      const stream = block.subarray(at, at + step);
      const result = compress(stream);
      const packed = result instanceof Promise ? await result : result;
      const stored = packed.length < stream.length ? packed : stream;
      end += 4 + stored.length;
      if (end >= most) break;
      view.setUint32(end - stored.length - 4, stored.length, true);
      room.set(stored, end - stored.length);
    }
    await breathe();
  }
  room.set(formatChunkHeader({ ...plan, storedSize: end, copied: false }));
  const isKept = room.length <= MAX_SPARE_BYTES;
  if (isKept) spare = room;
  if (end >= most) return undefined;
  return isKept ? room.slice(0, end) : room.subarray(0, end);
}
