import {
  type Block,
  BlockEdits,
  FormatError,
  isAsdfError,
  isPlainMap,
  type SerializationContext,
  type TaskOptions,
} from "@asdf-ts/core";
import { type ArrayReader, type Box, type BoxOptions, NDArray } from "@asdf-ts/ext-ndarray";
import { createDecoder, type Decode, isCompressor, labelOf } from "../zarr/codecs.ts";
import { mapAhead } from "../zarr/map-ahead.ts";
import { badMetadata, gridOf, type Metadata, product } from "../zarr/metadata.ts";
import { boxOf, chunksIn, copyBox, editsOf } from "./boxes.ts";
import { ChunkCache } from "./cache.ts";
import { blockStore, type ChunkStore, openBlocks, openFolder } from "./stores.ts";

type Node = Record<string, unknown>;

/** Buffers for compressed chunks that are not in use. */
const spares: WeakRef<Uint8Array>[] = [];
const MAX_SPARES = 128;

/** The array that a zarr node stands for. A node that cannot be one stays in the tree, with a warning. */
export async function readNode(node: unknown, ctx: SerializationContext): Promise<unknown> {
  try {
    if (!isPlainMap(node)) throw badMetadata("its node is not a map");
    const store = await ("store" in node ? openFolder(node.store, ctx) : openBlocks(node, ctx));
    const { shape, datatype, byteorder, chunks } = store.metadata;
    const options = { shape, datatype, byteorder, chunks, place: ctx.place, limits: ctx.settings.limits };
    const array = NDArray.fromReader(new ChunkReader(node, store, ctx), options);
    // Programs that were written when this was a plain node still find its keys.
    return Object.assign(array, Object.fromEntries(Object.entries(node).filter(([key]) => !(key in array))));
  } catch (error) {
    if (!isAsdfError(error) || !isOfNodeAlone(error.code, error.name)) throw error;
    ctx.warn("unconverted-node", `this Zarr array is left as a tagged node: ${error.reason}`);
    return node;
  }
}

/** Whether a failure says only that this array cannot be had, and not that the file or the network is failing. */
function isOfNodeAlone(code: string, name: string): boolean {
  return (
    name === "UsageError" || ["bad-zarr-metadata", "outside-file", "not-found", "invalid-url"].includes(code)
  );
}

/** Reads a Zarr array a chunk at a time. */
export class ChunkReader implements ArrayReader {
  readonly node: Node;
  store: ChunkStore;
  readonly #ctx: SerializationContext;
  /** The values that `set` has changed, as `editsOf` addresses them. */
  #edits: BlockEdits;
  readonly #cache: ChunkCache | undefined;
  #decoder: Decode | undefined;

  constructor(
    node: Node,
    store: ChunkStore,
    ctx: SerializationContext,
    edits: BlockEdits = new BlockEdits(),
  ) {
    this.node = node;
    this.store = store;
    this.#ctx = ctx;
    this.#cache = ChunkCache.of(ctx);
    this.#edits = edits;
  }

  get tile(): readonly number[] {
    return this.store.metadata.chunks;
  }

  get compression(): string | null {
    return labelOf(this.store.metadata.codecs);
  }

  get isEdited(): boolean {
    return this.#edits.end > 0;
  }

  /** Whether an edit has touched the chunk with this number. */
  isEditedIn(number: number): boolean {
    return this.isEdited && this.#edits.touches(number * this.#chunkBytes, this.#chunkBytes);
  }

  /**
   * Whether compressed chunks are read into buffers that are used again, since fresh memory costs more than the read.
   * A remote file is spared the request for a chunk's header that this would take.
   */
  get #reusesMemory(): boolean {
    const isLarge =
      this.#chunkBytes >= 2 ** 16 &&
      this.#chunkBytes <= Math.min(2 ** 24, this.#ctx.settings.limits.maxDecodedBytes);
    return isLarge && this.#cache === undefined && this.store.metadata.codecs.some(isCompressor);
  }

  get #chunkBytes(): number {
    return product(this.tile) * this.store.metadata.fill.itemSize;
  }

  edit(box: Box, bytes: Uint8Array): ChunkReader {
    const edits = this.#edits.with(editsOf({ box, bytes }, this.store.metadata));
    return new ChunkReader(this.node, this.store, this.#ctx, edits);
  }

  /** Drops the edits, because these blocks hold the chunks with them made. */
  savedAs(blocks: readonly (Block | undefined)[]): void {
    this.store = blockStore(this.store.metadata, () => blocks);
    this.#edits = new BlockEdits();
  }

  async verify(box: Box, { signal }: TaskOptions): Promise<void> {
    const blocks = this.store.blocks?.();
    if (!blocks) return;
    const numbers = chunksIn(box, this.store.metadata);
    for await (const _ of mapAhead(numbers, 32, async (number) => blocks[number]?.verify?.({ signal })));
  }

  async read(box: Box, { signal, scratch }: BoxOptions): Promise<NDArray | Uint8Array> {
    // A save may replace both while this read waits.
    const [store, edits] = [this.store, this.isEdited ? this.#edits : undefined];
    const { metadata } = store;
    const { datatype, byteorder, chunks, fill } = metadata;
    const position = box.map(([start], axis) => start / chunks[axis]);
    const number = gridOf(metadata).reduce((sum, length, axis) => sum * length + position[axis], 0);
    const decoded = async (room: () => Uint8Array, until?: AbortSignal): Promise<Uint8Array | undefined> => {
      if (!this.#reusesMemory) {
        const bytes = await store.read(number, until);
        return bytes && this.#decode(bytes, position, room);
      }
      const spare = spares.pop()?.deref();
      const buffer = spare && spare.length >= this.#chunkBytes ? spare : new Uint8Array(this.#chunkBytes);
      const bytes = await store.read(number, until, (length) =>
        length <= buffer.length ? buffer.subarray(0, length) : undefined,
      );
      const chunk = bytes && (await this.#decode(bytes, position, room));
      if (spares.length < MAX_SPARES) spares.push(new WeakRef(buffer));
      return chunk;
    };
    const stored = await (this.#cache
      ? this.#cache.get(
          store,
          number,
          (until) => decoded(() => new Uint8Array(this.#chunkBytes), until),
          signal,
        )
      : decoded(scratch, signal));
    const shape = box.map(([start, stop]) => stop - start);
    const chunk = stored
      ? NDArray.fromBlock(stored, {
          shape,
          datatype,
          byteorder,
          strides: stridesOf(metadata),
        })
      : NDArray.fromBlock(await ownBytes(fill, metadata), {
          shape,
          datatype,
          byteorder,
          strides: shape.map(() => 0),
        });
    const offset = number * this.#chunkBytes;
    if (!edits?.touches(offset, this.#chunkBytes)) return chunk;
    const whole = { box: boxOf(number, metadata), bytes: new Uint8Array(this.#chunkBytes) };
    const part = { box, bytes: await ownBytes(chunk, metadata) };
    copyBox(box, part, whole, fill.itemSize);
    edits.apply(whole.bytes, offset);
    copyBox(box, whole, part, fill.itemSize);
    return part.bytes;
  }

  async #decode(bytes: Uint8Array, position: number[], scratch: () => Uint8Array): Promise<Uint8Array> {
    const { extensionManager, settings } = this.#ctx;
    this.#decoder ??= createDecoder(
      this.store.metadata.codecs,
      this.#chunkBytes,
      extensionManager,
      settings.limits,
    );
    try {
      return await this.#decoder(bytes, scratch);
    } catch (cause) {
      if (!isAsdfError(cause) || cause.name !== "FormatError") throw cause;
      throw new FormatError(cause.code, `in the chunk ${position.join(".")}, ${cause.reason}`, { cause });
    }
  }
}

/** Those of a stored chunk, which is at full size even at the array's edge. */
function stridesOf({ chunks, order, fill }: Metadata): number[] {
  return chunks.map((_, axis) => {
    return fill.itemSize * product(order === "C" ? chunks.slice(axis + 1) : chunks.slice(0, axis));
  });
}

/** An array's elements, packed, in the byte orders that the metadata gives them. Swapping undoes itself. */
async function ownBytes(array: NDArray, { datatype, byteorder }: Metadata): Promise<Uint8Array> {
  return NDArray.fromBlock(await array.bytes(), { shape: array.shape, datatype, byteorder }).bytes();
}
