import { FormatError, isAsdfError, isPlainMap, type SerializationContext } from "@asdf-ts/core";
import { type ArrayReader, type Box, type BoxOptions, NDArray } from "@asdf-ts/ext-ndarray";
import { createDecoder, type Decode, labelOf } from "../zarr/codecs.ts";
import { badMetadata, gridOf, type Metadata, product } from "../zarr/metadata.ts";
import { copyBox, overlapOf, type Packed } from "./boxes.ts";
import { type ChunkStore, openBlocks, openFolder, type StoredChunk } from "./stores.ts";

type Node = Record<string, unknown>;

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
  readonly store: ChunkStore;
  readonly #ctx: SerializationContext;
  readonly #patches: readonly Packed[];
  readonly #decoders = new Map<boolean, Decode>();

  constructor(node: Node, store: ChunkStore, ctx: SerializationContext, patches: readonly Packed[] = []) {
    this.node = node;
    this.store = store;
    this.#ctx = ctx;
    this.#patches = patches;
  }

  get tile(): readonly number[] {
    return this.store.metadata.chunks;
  }

  get compression(): string | null {
    return labelOf(this.store.metadata.codecs);
  }

  get isEdited(): boolean {
    return this.#patches.length > 0;
  }

  /** Whether an edit has touched a box. */
  isEditedIn(box: Box): boolean {
    return this.#patches.some((patch) => overlapOf(patch.box, box));
  }

  edit(box: Box, bytes: Uint8Array): ChunkReader {
    return new ChunkReader(this.node, this.store, this.#ctx, [...this.#patches, { box, bytes }]);
  }

  async read(box: Box, { signal, scratch }: BoxOptions): Promise<NDArray | Uint8Array> {
    const { metadata } = this.store;
    const { datatype, byteorder, chunks, fill } = metadata;
    const position = box.map(([start], axis) => start / chunks[axis]);
    const number = gridOf(metadata).reduce((sum, length, axis) => sum * length + position[axis], 0);
    const stored = await this.store.read(number, signal);
    const shape = box.map(([start, stop]) => stop - start);
    const chunk = stored
      ? NDArray.fromBlock(await this.#decode(stored, position, scratch), {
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
    return this.isEditedIn(box) ? this.#patch(await ownBytes(chunk, metadata), box) : chunk;
  }

  async #decode(
    { bytes, isGunzipped = false }: StoredChunk,
    position: number[],
    scratch: () => Uint8Array,
  ): Promise<Uint8Array> {
    const { codecs, chunks, fill } = this.store.metadata;
    let decode = this.#decoders.get(isGunzipped);
    if (!decode) {
      const left = isGunzipped && codecs.at(-1)?.id === "gzip" ? codecs.slice(0, -1) : codecs;
      const { extensionManager, settings } = this.#ctx;
      decode = createDecoder(left, product(chunks) * fill.itemSize, extensionManager, settings.limits);
      this.#decoders.set(isGunzipped, decode);
    }
    try {
      return await decode(bytes, scratch);
    } catch (cause) {
      if (!isAsdfError(cause) || cause.name !== "FormatError") throw cause;
      throw new FormatError(cause.code, `in the chunk ${position.join(".")}, ${cause.reason}`, { cause });
    }
  }

  #patch(bytes: Uint8Array, box: Box): Uint8Array {
    const { itemSize } = this.store.metadata.fill;
    for (const patch of this.#patches) {
      const overlap = overlapOf(patch.box, box);
      if (overlap) copyBox(overlap, patch, { box, bytes }, itemSize);
    }
    return bytes;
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
