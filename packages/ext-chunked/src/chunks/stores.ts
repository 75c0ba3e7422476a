// Where an array's chunks lie: in blocks of its file, or in a Zarr folder that its node names.
import {
  type Block,
  checkLimit,
  FormatError,
  isAsdfError,
  isPlainMap,
  type SerializationContext,
} from "@asdf-ts/core";
import { badMetadata, gridOf, type Metadata, parseMetadata, positionOf, product } from "../zarr/metadata.ts";

/** The chunks of one array, by their numbers in C order. */
export interface ChunkStore {
  readonly metadata: Metadata;
  /** Gives undefined for a chunk that is not stored. It may read into what `room` lends. */
  read(
    number: number,
    signal: AbortSignal | undefined,
    room?: (length: number) => Uint8Array | undefined,
  ): Promise<Uint8Array | undefined>;
  /** For chunks in the file itself, each one's block. */
  blocks?(): readonly (Block | undefined)[];
  /** For a folder: its path as the node has it, and the URL of the file that this is relative to. */
  readonly folder?: { uri: string; base: string | undefined };
}

/** In a chunk map, a chunk that is not stored. */
export const MISSING = -1;

/** About what it takes to remember one chunk's block. */
const CLAIM_BYTES = 256;

/** How many of a folder's files are open at once. */
const OPEN_FILES = 32;

/** The block number of each chunk. */
export async function readChunkMap(
  map: Block,
  metadata: Pick<Metadata, "shape" | "chunks">,
): Promise<Int32Array> {
  const count = product(gridOf(metadata));
  const { dataSize } = await map.describe();
  if (dataSize !== 4 * count) {
    throw new FormatError(
      "bad-chunk-map",
      `the chunk map holds ${dataSize} bytes, but there are ${count} chunks`,
    );
  }
  const view = new DataView((await map.read()).buffer);
  const numbers = new Int32Array(count).map((_, index) => view.getInt32(4 * index, true));
  const wrong = numbers.find((number) => number < MISSING);
  if (wrong !== undefined) throw new FormatError("bad-chunk-map", `the chunk map names the block ${wrong}`);
  return numbers;
}

/** The map is read at once, because a block that is not claimed at open would outlive its array in a rewrite. */
export async function openBlocks(
  node: Record<string, unknown>,
  ctx: SerializationContext,
): Promise<ChunkStore> {
  const metadata = parseMetadata(node[".zarray"]);
  const { chunk_block_map: source } = node;
  if (!Number.isInteger(source)) throw badMetadata("its chunk_block_map is not a block number");
  let blocks: () => readonly (Block | undefined)[];
  try {
    const numbers = await readChunkMap(ctx.getBlock(source as number), metadata);
    checkLimit(
      ctx.settings.limits,
      "maxDecodedBytes",
      CLAIM_BYTES * numbers.length,
      "the memory for the list of chunks",
    );
    const claimed = Array.from(numbers, (number) => (number === MISSING ? undefined : ctx.getBlock(number)));
    blocks = () => claimed;
  } catch (error) {
    // As with any damaged block, only its own array is spoilt.
    if (!isAsdfError(error) || error.name !== "FormatError" || !ctx.settings.lazyLoad) throw error;
    blocks = () => {
      throw error;
    };
  }
  return blockStore(metadata, blocks);
}

/** Chunks that are blocks of an ASDF file. */
export function blockStore(metadata: Metadata, blocks: () => readonly (Block | undefined)[]): ChunkStore {
  const read: ChunkStore["read"] = async (number, signal, room) => {
    const block = blocks()[number];
    return block?.read({ signal, into: room?.((await block.describe()).dataSize) });
  };
  return { metadata, blocks, read };
}

export async function openFolder(store: unknown, ctx: SerializationContext): Promise<ChunkStore> {
  const uri = folderUri(store);
  const inTurn = limiter(OPEN_FILES);
  const readFile = async (name: string, signal?: AbortSignal): Promise<Uint8Array> => {
    const source = await ctx.openRelative(`${uri}/${name}`, { gunzip: false });
    try {
      checkLimit(ctx.settings.limits, "maxDecodedBytes", source.size, `the size of ${source.name}`);
      return await source.read(0, source.size, { signal });
    } finally {
      await source.close();
    }
  };
  const metadata = parseMetadata(parseJson(await readFile(".zarray")));
  const grid = gridOf(metadata);
  const read: ChunkStore["read"] = (number, signal) =>
    inTurn(() => readFile(positionOf(number, grid).join(metadata.separator) || "0", signal)).catch(
      (error) => {
        if (isAsdfError(error) && error.code === "not-found") return undefined;
        throw error;
      },
    );
  const folder = { uri, base: ctx.url };
  return { metadata, folder, read: ctx.settings.lazyLoad ? read : await preloaded(read, metadata, ctx) };
}

/** Python gives a path of its file system, or of a server. */
function folderUri(store: unknown): string {
  const { type_string: type, path, fs } = isPlainMap(store) ? store : ({} as Record<string, unknown>);
  const isFolder = /^(Local|(Nested)?Directory)Store$/.test(String(type));
  const isServed = type === "FSStore" && /"protocol":\s*"(file|local|https?)"/.test(String(fs));
  if (typeof path !== "string" || !(isFolder || isServed)) {
    throw badMetadata("its store is not a folder, on a disk or on an HTTP server");
  }
  const uri = /^(https?|file):\/\//i.test(path) ? path : path.split("/").map(encodeURIComponent).join("/");
  return uri.replace(/\/$/, "");
}

function parseJson(bytes: Uint8Array): unknown {
  // The fill value of 64-bit integers can have more digits than a number holds.
  const text = new TextDecoder().decode(bytes);
  const [, digits] = /"fill_value"\s*:\s*(-?\d{16,20})\s*[,}]/.exec(text) ?? [];
  try {
    return { ...JSON.parse(text), ...(digits && { fill_value: BigInt(digits) }) };
  } catch {
    throw badMetadata("its .zarray file is not JSON");
  }
}

/** What `load` gives must stay readable once its file is closed. */
async function preloaded(
  read: ChunkStore["read"],
  metadata: Metadata,
  { settings }: SerializationContext,
): Promise<ChunkStore["read"]> {
  const count = product(gridOf(metadata));
  const bytes = count * Math.max(product(metadata.chunks) * metadata.fill.itemSize, 4 * CLAIM_BYTES);
  checkLimit(settings.limits, "maxDecodedBytes", bytes, "the size of the Zarr folder's chunks");
  const chunks = await Promise.all(Array.from({ length: count }, (_, number) => read(number, undefined)));
  return async (number) => chunks[number];
}

/** Runs tasks, at most `width` at a time. */
function limiter(width: number): <T>(task: () => Promise<T>) => Promise<T> {
  const lanes: Promise<unknown>[] = [];
  let next = 0;
  return (task) => {
    const lane = next++ % width;
    const result = Promise.allSettled([lanes[lane]]).then(task);
    // A lane must not keep its last chunk alive.
    lanes[lane] = Promise.allSettled([result]).then(() => {});
    return result;
  };
}
