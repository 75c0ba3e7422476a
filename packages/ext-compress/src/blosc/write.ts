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
  const blocks = compress && (await encodeBlocks(data, header, compress));
  const table = new Uint8Array(4 * (blocks?.length ?? 0));
  let storedSize = HEADER_SIZE + table.length;
  for (const [number, streams] of blocks?.entries() ?? []) {
    viewOf(table).setUint32(4 * number, storedSize, true);
    for (const stream of streams) storedSize += stream.length;
  }
  if (blocks && storedSize < HEADER_SIZE + data.length) {
    yield* [formatChunkHeader({ ...header, storedSize, copied: false }), table, ...blocks.flat()];
    return;
  }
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

/** A buffer for shuffled bytes that no call is using. */
let spare: Uint8Array | undefined;

/** For each block, the length and the bytes of each of its streams. */
async function encodeBlocks(data: Uint8Array, plan: Plan, compress: InnerEncoder): Promise<Uint8Array[][]> {
  const { blockSize, typeSize, shuffle } = plan;
  const scratch = spare && spare.length >= blockSize ? spare : new Uint8Array(shuffle ? blockSize : 0);
  spare = undefined;
  const blocks: Uint8Array[][] = [];
  for await (const slice of slices(data, blockSize)) {
    const block = shuffle ? scratch.subarray(0, slice.length) : slice;
    if (shuffle) (shuffle === "bytes" ? shuffleBytes : shuffleBits)(slice, block, typeSize);
    const parts: Uint8Array[] = [];
    for await (const stream of slices(
      block,
      block.length / (block.length === blockSize ? plan.streams : 1),
    )) {
      const packed = await compress(stream);
      const stored = packed.length < stream.length ? packed : new Uint8Array(stream);
      const length = new Uint8Array(4);
      viewOf(length).setUint32(0, stored.length, true);
      parts.push(length, stored);
    }
    blocks.push(parts);
    await breathe();
  }
  if (scratch.length <= BLOCK_SIZE) spare = scratch;
  return blocks;
}
