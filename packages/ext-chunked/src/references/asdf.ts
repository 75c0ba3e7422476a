import {
  type AsdfFile,
  type BlockHeader,
  getExtensionManager,
  getTag,
  isAsdfError,
  isPlainMap,
  iterTree,
  type OpenOptions,
  type OpenSource,
  open,
  taggedTreeToCustomTree,
} from "@asdf-ts/core";
import ndarrayExtensions, { type BlockArrayOptions, NDArray } from "@asdf-ts/ext-ndarray";
import { MISSING, readChunkMap } from "../chunks/stores.ts";
import { ASDF_LZ4, createEncoder, labelOf } from "../zarr/codecs.ts";
import type { Metadata } from "../zarr/metadata.ts";
import { type CodecConfig, formatFill, parseMetadata, product } from "../zarr/metadata.ts";
import { ZARR_TAG } from "../zarr/tag.ts";
import {
  addressOf,
  type Findings,
  type FindOptions,
  inRanges,
  type Located,
  type Wanted,
} from "./located.ts";

type Node = Record<string, unknown>;

/** A missing chunk is spelt out in the index if it is this small, or if all that are missing are together. */
const MAX_BLANK_BYTES = 2 ** 13;
const MAX_TOTAL_BLANK_BYTES = 2 ** 21;

const LZ4_FRAME_MAGIC = "4,34,77,24";

/** A block, and the file that holds it. */
interface Place {
  source: OpenSource;
  header: BlockHeader;
}

/** Finds the arrays of an ASDF file in its tree as it is written, so that none is hidden by a converter. */
export async function findInAsdf(
  source: OpenSource,
  wanted: Wanted,
  options: FindOptions,
): Promise<Findings> {
  const file = await open(source, { validate: false, ...options, raw: true });
  const findings: Findings = new Map();
  const arrays = new Set<unknown>();
  try {
    for (const entry of iterTree(file.tree)) {
      const { value, parent } = entry;
      const tag = getTag(value);
      const isArray = tag === ZARR_TAG || tag?.startsWith("tag:stsci.edu:asdf/core/ndarray-");
      // What lies within an array is its mask, which says nothing without it.
      if (!isArray || arrays.add(value).has(parent)) continue;
      const path = entry.path.map(String);
      if (!wanted(path.join("/"))) continue;
      const found = path.some((key) => /^$|^\.|[/\\]/.test(key))
        ? "a key in its path is empty, starts with a dot or has a slash"
        : await locate(value as Node, file, source, options);
      findings.set(path.join("/"), typeof found === "string" ? found : { ...found, unit: unitOf(parent) });
    }
    return findings;
  } finally {
    await file.close();
  }
}

/** The unit of the quantity or the column that holds an array. */
function unitOf(parent: unknown): string | undefined {
  const unit = getTag(parent) && isPlainMap(parent) ? parent.unit : undefined;
  return unit == null || isPlainMap(unit) ? undefined : String(unit);
}

async function locate(
  node: Node,
  file: AsdfFile,
  source: OpenSource,
  options: FindOptions,
): Promise<Located | string> {
  try {
    if (getTag(node) === ZARR_TAG) return await locateChunks(node, file, source, options);
    if (node.mask != null) return "it has a mask";
    if (node.source === undefined) return await embed(node, options);
    if (typeof node.source !== "string")
      return await locateBlock(node, await placeOf(node.source as number, file, source), options);
    const part = await source.openRelative(node.source);
    try {
      if (part.gzipped) return "its block is in a gzipped file";
      const external = await open(part, { ...options, raw: true, validate: false });
      return await locateBlock(node, await placeOf(0, external, part), options).finally(() =>
        external.close(),
      );
    } finally {
      await part.close();
    }
  } catch (error) {
    // Damage is an error, but a node that makes no array is only left out.
    if (isAsdfError(error) && (error.name === "UsageError" || error.code === "bad-zarr-metadata"))
      return error.reason;
    throw error;
  }
}

async function placeOf(number: number, file: AsdfFile, source: OpenSource): Promise<Place> {
  const block = await file.getBlock(number);
  const { header } = await (block as Required<typeof block>).location();
  return { source, header };
}

async function embed(node: Node, { limits }: OpenOptions): Promise<Located | string> {
  const array = (await taggedTreeToCustomTree(node, { extensions: ndarrayExtensions, limits })) as NDArray;
  if (array.hasMask) return "it has missing values";
  const { shape, datatype } = array;
  const bytes = await array.bytes();
  const chunks = shape.map((length) => length || 1);
  const uniform = { datatype: withoutByteOrders(datatype), byteorder: "little" } as const;
  return { ...uniform, shape, chunks, order: "C", codecs: [], extents: array.size > 0 ? [bytes] : [] };
}

function withoutByteOrders(datatype: NDArray["datatype"]): NDArray["datatype"] {
  if (typeof datatype === "string" || typeof datatype[0] === "string") return datatype;
  return (datatype as Extract<typeof datatype, readonly object[]>).map(({ name, shape, datatype }) => {
    return { name, shape, datatype: withoutByteOrders(datatype) };
  });
}

async function locateBlock(node: Node, place: Place, options: FindOptions): Promise<Located | string> {
  const { header, source } = place;
  const { byteorder, offset = 0, strides, ...rest } = node as unknown as BlockArrayOptions;
  // This array only checks the node and measures it. It is never read.
  const measure = (shape: readonly number[]): NDArray =>
    NDArray.fromBlock({} as never, { shape, datatype: rest.datatype, byteorder, offset, strides });
  const isOpenEnded = Array.isArray(rest.shape) && (rest.shape as unknown[])[0] === "*";
  const { shape, datatype, itemSize } = measure(isOpenEnded ? rest.shape.with(0, 0) : rest.shape);
  if (itemSize === 0) return "its elements hold no bytes";
  const packed = shape.map((_, axis) => product(shape.slice(axis + 1)) * itemSize);
  if (isOpenEnded && packed[0] > 0)
    shape[0] = Math.max(Math.floor((header.dataSize - offset) / packed[0]), 0);
  if (strides?.some((stride, axis) => stride !== packed[axis] && (shape[axis] > 1 || isOpenEnded))) {
    return "it is a strided view of its block";
  }
  const size = product(shape) * itemSize;
  if (size > 0 && offset + size > header.dataSize) return "it reaches past the end of its block";
  const url = addressOf(source);
  if (header.compression === null || size === 0)
    return inRanges({ datatype, byteorder }, shape, url, header.dataOffset + offset);
  if (size !== header.dataSize) return "it is only a part of a compressed block";
  const codec = await codecOf(place, options);
  if (typeof codec === "string") return codec;
  const extents = [{ url, offset: header.dataOffset, length: header.usedSize }];
  return { datatype, byteorder, shape, chunks: shape, order: "C", codecs: [codec], extents };
}

/** Zarr's name for how a block is compressed, or why it has none. Two labels allow forms that Zarr cannot read. */
async function codecOf({ header, source }: Place, { lz4 }: FindOptions): Promise<CodecConfig | string> {
  const { compression: label, dataOffset, usedSize, dataSize } = header;
  if (label === "zlib") return { id: "zlib", level: 6 };
  if (label === "bzp2") return { id: "bz2", level: 9 };
  if (label === "lz4") {
    if (!lz4)
      return "ASDF's lz4 framing is not Zarr's; the option lz4 (--lz4) describes it under a codec of our own";
    const magic = await source.read(dataOffset, Math.min(usedSize, 4));
    return String(magic) === LZ4_FRAME_MAGIC ? "it is an LZ4 frame, not ASDF's lz4 chunks" : { id: ASDF_LZ4 };
  }
  if (label !== "zstd" && label !== "blsc") return `Zarr has no codec for the compression ${label}`;
  const start = new Uint8Array(16);
  start.set(await source.read(dataOffset, Math.min(usedSize, start.length)));
  const view = new DataView(start.buffer);
  if (label === "zstd") {
    return zstdContentSize(view) === dataSize
      ? { id: "zstd", level: 3 }
      : "its Zstandard frame does not state the whole size";
  }
  const isBare =
    view.getUint32(4, true) === dataSize && view.getUint32(12, true) === usedSize && start[0] <= 2;
  return isBare
    ? { id: "blosc", cname: "lz4", clevel: 5, shuffle: 1, blocksize: 0 }
    : "it is not one Blosc 1 chunk";
}

/** The size in the header of a frame that has no dictionary (RFC 8878, 3.1.1.1). */
function zstdContentSize(frame: DataView): number | undefined {
  const flags = frame.getUint8(4);
  if (frame.getUint32(0, true) !== 0xfd2fb528 || flags & 3) return undefined;
  const hasWindow = (flags & 0x20) === 0;
  const at = hasWindow ? 6 : 5;
  const sizes = [
    hasWindow ? undefined : frame.getUint8(at),
    frame.getUint16(at, true) + 256,
    frame.getUint32(at, true),
  ];
  return flags >> 6 === 3 ? Number(frame.getBigUint64(at, true)) : sizes[flags >> 6];
}

async function locateChunks(
  node: Node,
  file: AsdfFile,
  source: OpenSource,
  options: FindOptions,
): Promise<Located | string> {
  if (!Number.isInteger(node.chunk_block_map)) return "it names a Zarr store, which needs no index";
  // The fill value may be a tagged integer.
  const zarray = await taggedTreeToCustomTree(node[".zarray"], {
    extensions: ndarrayExtensions,
    limits: options.limits,
  });
  const metadata = parseMetadata(zarray);
  const numbers = await readChunkMap(await file.getBlock(node.chunk_block_map as number), metadata);
  const url = addressOf(source);
  const extents = [];
  const outer = new Set<string>();
  for (const number of numbers) {
    options.signal?.throwIfAborted();
    const place = number === MISSING ? undefined : await placeOf(number, file, source);
    extents.push(place && { url, offset: place.header.dataOffset, length: place.header.usedSize });
    if (!place) continue;
    const codec = place.header.compression === null ? [] : await codecOf(place, options);
    if (typeof codec === "string") return codec;
    outer.add(JSON.stringify(codec));
  }
  if (outer.size > 1) return "its chunks' blocks are compressed in different ways";
  // A block's own compression comes after Zarr's codecs.
  const codecs = metadata.codecs.concat(JSON.parse([...outer][0] ?? "[]"));
  const fill = (zarray as Node).fill_value ?? (await formatFill(metadata.fill));
  const missing = extents.filter((extent) => !extent).length;
  const most = Math.max(MAX_BLANK_BYTES, MAX_TOTAL_BLANK_BYTES / missing);
  const blank = missing > 0 ? await blankChunk({ ...metadata, codecs }, most, options) : undefined;
  return { ...metadata, codecs, fill, extents: extents.map((extent) => extent ?? blank) };
}

/**
 * A chunk of the fill value, to stand in the index for each missing one, if it can be made small. Older fsspec
 * fails on a missing chunk, and xarray turns every element that equals a declared fill value into NaN.
 */
async function blankChunk(
  metadata: Metadata,
  most: number,
  options: FindOptions,
): Promise<Uint8Array | undefined> {
  const { chunks, datatype, byteorder, fill, codecs } = metadata;
  if (product(chunks) * fill.itemSize > 2 ** 24) return undefined;
  const manager = await getExtensionManager(options);
  // Reading little-endian bytes in the array's own order swaps them into that order.
  const layout = { shape: chunks, datatype, byteorder, strides: chunks.map(() => 0) };
  let bytes = await NDArray.fromBlock(await fill.bytes(), layout).bytes();
  for (const codec of codecs) {
    const label = labelOf([codec]);
    const encoder =
      label && manager.getCompressor(label) ? createEncoder(label, {}, fill.itemSize, manager) : undefined;
    if (encoder?.config.id !== codec.id) return undefined;
    bytes = await encoder.encode(bytes);
  }
  return bytes.length <= most ? bytes : undefined;
}
