import {
  type Block,
  type BlockContent,
  type BlockMaker,
  type BlockOptions,
  type CompressionOptions,
  ConversionError,
  checkLimit,
  isAsdfError,
  type SerializationContext,
} from "@asdf-ts/core";
import { type ChunkRequest, NDArray } from "@asdf-ts/ext-ndarray";
import { createEncoder, type Encoder, MAX_CHUNK_BYTES } from "../zarr/codecs.ts";
import { mapAhead } from "../zarr/map-ahead.ts";
import { formatDtype, formatFill, gridOf, product } from "../zarr/metadata.ts";
import { boxOf } from "./boxes.ts";
import { cutChunks } from "./cut.ts";
import { ChunkReader } from "./reader.ts";
import { MISSING } from "./stores.ts";

type Node = Record<string, unknown>;

/** Makes every chunk in C order, with undefined for each that is not stored. */
type Chunks = (signal: AbortSignal | undefined) => AsyncIterable<BlockContent | undefined>;

interface Compression {
  label: string | null;
  options: CompressionOptions | undefined;
}

/** Chunks being compressed at once, if they are small. Only zlib has threads to do that on. */
const CHUNKS_AHEAD = 16;
const BYTES_AHEAD = 2 ** 27;

/** The zarr node for an array, with its chunks and their map added as blocks. */
export async function writeNode(request: ChunkRequest, ctx: SerializationContext): Promise<Node> {
  const { array, chunks } = request;
  if (array.hasMask) throw unwritable("Zarr has no masks; use withMask(null), or setChunks(null)");
  if (array.itemSize === 0) throw unwritable("its elements hold no bytes");
  const compression = await compressionOf(request, ctx);
  const reader = array.reader instanceof ChunkReader ? array.reader : undefined;
  const kept = reader && isAsRead(reader, request, compression) ? keptNode(reader, request, ctx) : undefined;
  if (kept) return kept;

  if (product(chunks) * array.itemSize > MAX_CHUNK_BYTES) throw unwritable("one chunk would be over 1 GiB");
  const fill = await portableFill(fillOf(request, reader), ctx);
  const { label, options } = compression;
  const encoder =
    label === null ? undefined : createEncoder(label, options ?? {}, array.itemSize, ctx.extensionManager);
  const zarray = {
    chunks: [...chunks],
    compressor: encoder?.config ?? null,
    dtype: formatDtype({ datatype: array.datatype, byteorder: "little" }, true),
    fill_value: await formatFill(fill),
    filters: null,
    order: "C",
    shape: array.shape,
    zarr_format: 2,
  };
  // A codec that Zarr has no name for compresses the chunks' blocks instead.
  const blocks = {
    encoded: true,
    itemSize: array.itemSize,
    ...(!encoder && { compression: label, compressionOptions: options }),
  };
  const map = addChunks(
    request,
    (signal) => encodedChunks(array, chunks, fill, encoder, { ctx, signal }),
    blocks,
    ctx,
  );
  return { ...reader?.node, store: undefined, ".zarray": zarray, chunk_block_map: map };
}

function unwritable(reason: string): ConversionError {
  return new ConversionError("cannot-chunk", `the array cannot be written in chunks: ${reason}`);
}

/** The whole file's compression overrides the array's, and an array's options are for its own codec. */
async function compressionOf(
  request: ChunkRequest,
  { settings }: SerializationContext,
): Promise<Compression> {
  const own = await request.array.getCompression();
  const label = settings.compression === undefined ? own : settings.compression;
  const candidates = [
    settings.compression === undefined ? undefined : settings.compressionOptions,
    label === own ? request.compressionOptions : undefined,
    settings.compressionOptions,
  ];
  const options = candidates.find((one) => Object.values(one ?? {}).some((value) => value !== undefined));
  return { label, options: label === null ? undefined : options };
}

function isAsRead(
  reader: ChunkReader,
  { chunks, fillValue }: ChunkRequest,
  { label, options }: Compression,
): boolean {
  const isSameForm = String(chunks) === String(reader.tile) && fillValue === undefined;
  return isSameForm && label === reader.compression && options === undefined;
}

/** The node with its stored chunks copied and only edited ones made anew, if they can be made to match. */
function keptNode(reader: ChunkReader, request: ChunkRequest, ctx: SerializationContext): Node | undefined {
  const { node, store, compression: label, isEdited } = reader;
  const { metadata, folder } = store;
  if (folder) {
    const [before, after] = [folder.base, ctx.url].map((base) =>
      base ? new URL(".", base).href : undefined,
    );
    // From another folder, the store might be out of reach or out of bounds.
    return !isEdited && before === after ? node : undefined;
  }
  // A view keeps its values if the array is set again while it is being written.
  const array = request.array.slice([]);
  const encoder =
    isEdited && label ? createEncoder(label, {}, array.itemSize, ctx.extensionManager) : undefined;
  const dtypes = [formatDtype(metadata), formatDtype({ ...metadata, byteorder: "little" }, true)].map(String);
  const isAsWeWrite = metadata.order === "C" && dtypes[0] === dtypes[1];
  const isSameCodec = String(metadata.codecs.map(({ id }) => id)) === (encoder?.config.id ?? "");
  if (isEdited && !(isAsWeWrite && isSameCodec)) return undefined;

  const edited = new Set(
    isEdited ? [...(store.blocks?.().keys() ?? [])].filter((at) => reader.isEditedIn(at)) : [],
  );
  async function* copied(signal: AbortSignal | undefined): AsyncGenerator<BlockContent | undefined> {
    for (const [number, block] of store.blocks?.().entries() ?? []) {
      if (!edited.has(number)) yield block;
      else
        yield* encodedChunks(array.slice(boxOf(number, metadata)), metadata.chunks, metadata.fill, encoder, {
          ctx,
          signal,
        });
    }
  }
  const blocks = { encoded: label !== null, compression: label === null ? request.compression : undefined };
  return { ...node, chunk_block_map: addChunks(request, copied, blocks, ctx, isEdited ? reader : undefined) };
}

function fillOf({ array, fillValue }: ChunkRequest, reader: ChunkReader | undefined): NDArray {
  const { datatype, itemSize } = array;
  if (fillValue !== undefined) return NDArray.from([fillValue], [], { datatype });
  return (
    reader?.store.metadata.fill ??
    NDArray.fromBlock(new Uint8Array(itemSize), { shape: [], datatype, byteorder: "little" })
  );
}

/** YAML has no literal for the most extreme 64-bit integers, and asdf-zarr reads no tagged one. */
async function portableFill(fill: NDArray, ctx: SerializationContext): Promise<NDArray> {
  const value = await fill.get();
  if (typeof value !== "bigint" || (value >= 2n - 2n ** 63n && value < 2n ** 63n)) return fill;
  ctx.warn(
    "python-differs",
    `Python cannot read the fill value ${value}, so the chunks that hold it are stored`,
  );
  return NDArray.from([0], [], { datatype: fill.datatype });
}

async function* encodedChunks(
  array: NDArray,
  chunks: readonly number[],
  fill: NDArray,
  encoder: Encoder | undefined,
  { ctx, signal }: { ctx: SerializationContext; signal: AbortSignal | undefined },
): AsyncGenerator<Uint8Array | undefined> {
  if (ctx.settings.checksums !== false) await array.verifyChecksums({ signal });
  const most = encoder?.config.id === "zlib" || encoder?.config.cname === "zlib" ? CHUNKS_AHEAD : 1;
  const width = Math.min(Math.ceil(BYTES_AHEAD / (product(chunks) * array.itemSize)), most);
  const plain = cutChunks(array, chunks, await fill.bytes(), encoder ? width : 0, signal);
  yield* encoder ? mapAhead(plain, width, async (chunk) => chunk && encoder.encode(chunk)) : plain;
}

/** Adds the chunks that are stored, and then the map of them, which it returns. After an update, `edited` reads the new blocks. */
function addChunks(
  request: ChunkRequest,
  chunks: Chunks,
  options: BlockOptions,
  ctx: SerializationContext,
  edited?: ChunkReader,
): unknown {
  const count = product(gridOf({ shape: request.array.shape, chunks: request.chunks }));
  checkLimit(ctx.settings.limits, "maxDecodedBytes", 4 * count, "the size of the chunk map");
  const isStored = new Uint8Array(count);
  const make: BlockMaker = async function* ({ signal }) {
    let number = 0;
    try {
      for await (const chunk of chunks(signal)) {
        signal?.throwIfAborted();
        isStored[number++] = chunk ? 1 : 0;
        if (chunk) yield chunk;
      }
    } catch (error) {
      throw isAsdfError(error) && error !== signal?.reason ? error.at(ctx.place) : error;
    }
  };
  const saved: Block[] = [];
  const series = ctx.addBlocks(make, { ...options, onSaved: edited && ((block) => saved.push(block)) });
  // The map is added after the chunks, so its `onSaved` runs after all of theirs.
  function onSaved(): void {
    const blocks = saved.values();
    edited?.savedAs(Array.from(isStored, (stored) => (stored ? blocks.next().value : undefined)));
  }
  function* map(): Generator<Uint8Array> {
    const [view, sources] = [new DataView(new ArrayBuffer(4 * count)), series.sources().values()];
    for (const [number, stored] of isStored.entries()) {
      view.setInt32(4 * number, stored ? (sources.next().value as number) : MISSING, true);
    }
    yield new Uint8Array(view.buffer);
  }
  return ctx.addBlock({ size: 4 * count, chunks: map }, { encoded: true, onSaved: edited && onSaved });
}
