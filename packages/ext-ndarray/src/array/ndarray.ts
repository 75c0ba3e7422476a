import {
  type Block,
  type CompressionOptions,
  type Limits,
  type Place,
  type Storage,
  type TaskOptions,
  UsageError,
} from "@asdf-ts/core";
import { GeneratedBlock, MemoryBlock } from "../bytes/blocks.ts";
import { countOf, createLayout, formatShape, type Slice } from "../bytes/layout.ts";
import type { ByteOrder, DataOf, Datatype, DatatypeOf, TypedArray, ValueOf } from "../elements/datatype.ts";
import { parseElement } from "../elements/element.ts";
import { fromValues, setWriting, withMask } from "./create.ts";
import { type Inspect, inspectArray, isMasked, summarize } from "./describe.ts";
import { setValues } from "./edit.ts";
import { type ArrayPiece, orderedChunks, readPieces } from "./pieces.ts";
import { type ArrayData, checkBounds, placed, readArray, readBytes, readLists } from "./read.ts";
import { blockOver } from "./reader.ts";
import { encodeRows, passesOver, type RowSource } from "./rows.ts";
import type { ArrayReader } from "./state.ts";
import {
  type ArrayState,
  createState,
  derive,
  isState,
  type Sentinel,
  STATE,
  type StorageOptions,
  stateOf,
} from "./state.ts";
import { fieldOf, sliceOf } from "./views.ts";

/** Which elements are missing: flags (true or 1 where missing) that broadcast to the shape, or a sentinel. */
export type Mask = NDArray | Uint8Array | readonly unknown[] | Sentinel;

/** Options of a new array. */
export interface NDArrayOptions<D extends Datatype = Datatype> extends StorageOptions {
  datatype?: D;
  mask?: Mask;
}

/** How elements lie in a block. `offset` and `strides` count bytes; without strides they are in C order. */
export interface BlockArrayOptions<D extends Datatype = Datatype> extends NDArrayOptions<D> {
  shape: readonly number[];
  datatype: D;
  byteorder: ByteOrder;
  offset?: number;
  strides?: readonly number[];
  /** The file and path that errors name. */
  place?: Place;
  /** What bounds one read. By default `DEFAULT_LIMITS`. */
  limits?: Limits;
}

/** What an array with a reader is. Its `byteorder` is by default `little`. */
export type ReaderArrayOptions<D extends Datatype = Datatype> = Omit<
  BlockArrayOptions<D>,
  "byteorder" | "offset" | "strides"
> & { byteorder?: ByteOrder };

/** Options of {@link NDArray.read}. */
export interface ReadArrayOptions<D extends Datatype = Datatype> extends TaskOptions {
  slice?: Slice;
  /** A typed array to fill, of the class that `read` gives. If it is too long, its start is used. */
  into?: Extract<DataOf<D>, TypedArray>;
}

/** A value, or lists of them nested to any depth. */
export type Nested<T> = T | Nested<T>[];

/**
 * An n-dimensional array. Its shape and datatype are at hand; its values are read when they are asked for.
 *
 * @example
 * const image = NDArray.from(Float32Array.of(1, 2, 3, 4, 5, 6), [2, 3]);
 * const { data } = await image.read({ slice: [1, [0, 2]] }); // Float32Array [4, 5]
 */
export class NDArray<D extends Datatype = Datatype> {
  /** @internal */
  readonly [STATE]: ArrayState;

  /** @internal Arrays are made by `from` and the other static methods. */
  constructor(state: ArrayState) {
    if (!state?.layout)
      throw new UsageError("bad-array", "an NDArray is made with NDArray.from(values, shape)");
    this[STATE] = state;
    state.owner = this;
  }

  /** Like `instanceof NDArray`, but also true for one from another copy of this package. */
  static is(value: unknown): value is NDArray {
    return stateOf(value) !== undefined;
  }

  /**
   * Wraps a typed array without copying it, or packs nested lists, in which null is a missing element.
   * Values are converted to a `datatype` that is not their own, and one that it cannot hold is an error.
   */
  static from<const D extends Datatype>(
    values: unknown,
    shape: readonly number[] | undefined,
    options: NDArrayOptions<D> & { datatype: D },
  ): NDArray<D>;
  static from<T extends TypedArray | Uint8ClampedArray>(
    values: T,
    shape?: readonly number[],
    options?: NDArrayOptions<never>,
  ): NDArray<DatatypeOf<T>>;
  static from(values: unknown, shape?: readonly number[], options?: NDArrayOptions): NDArray;
  static from(values: unknown, shape?: readonly number[], options: NDArrayOptions = {}): NDArray {
    return create(fromValues(values, shape, options.datatype), options);
  }

  /** An array over bytes, or over a Block, which is not read until the array is. */
  static fromBlock<const D extends Datatype>(
    block: Block | Uint8Array,
    options: BlockArrayOptions<D>,
  ): NDArray<D> {
    const element = parseElement(options.datatype, options.byteorder);
    const layout = createLayout(options.shape, element.size, options.offset, options.strides);
    const state = createState(ArrayBuffer.isView(block) ? new MemoryBlock(block) : block, element, layout, {
      place: options.place,
      limits: options.limits,
    });
    if (MemoryBlock.is(state.block))
      placing(state, () => checkBounds(element, layout, (state.block as MemoryBlock).size));
    return create(state, options);
  }

  /** An array whose values are made, in C order and a batch at a time, while it is written or read. */
  static fromChunks<const D extends Datatype>(
    chunks: RowSource,
    options: NDArrayOptions<D> & { shape: readonly number[]; datatype: D },
  ): NDArray<D> {
    const element = parseElement(options.datatype, "little");
    const layout = createLayout(options.shape, element.size);
    const pass = passesOver(chunks);
    async function* generate(): AsyncGenerator<Uint8Array> {
      for await (const rows of pass()) yield encodeRows(rows, element, layout.shape.slice(1));
    }
    const block = new GeneratedBlock(countOf(layout.shape) * element.size, generate, true);
    return create(createState(block, element, layout), options);
  }

  /**
   * An array whose values a reader gives, a box at a time, for the boxes that a read touches.
   *
   * @example
   * const reader = { read: ([[start, stop]]) => Float64Array.from({ length: stop - start }, (_, i) => start + i) };
   * const ramp = NDArray.fromReader(reader, { shape: [1e12], datatype: "float64" });
   */
  static fromReader<const D extends Datatype>(
    reader: ArrayReader,
    options: ReaderArrayOptions<D>,
  ): NDArray<D> {
    const { place, limits } = options;
    const element = parseElement(options.datatype, options.byteorder ?? "little");
    const layout = createLayout(options.shape, element.size);
    if (!Number.isSafeInteger(countOf(layout.shape) * element.size)) {
      throw new UsageError(
        "bad-shape",
        `the shape ${formatShape(layout.shape)} has too many bytes to address`,
      );
    }
    const block = blockOver(reader, element, layout.shape);
    return create(createState(block, element, layout, { place, limits, reader }), options);
  }

  get shape(): number[] {
    return [...this[STATE].layout.shape];
  }

  get datatype(): D {
    return this[STATE].element.datatype as D;
  }

  get ndim(): number {
    return this[STATE].layout.shape.length;
  }

  /** The number of elements. */
  get size(): number {
    return countOf(this[STATE].layout.shape);
  }

  /** The bytes in one element, as it is stored. */
  get itemSize(): number {
    return this[STATE].element.size;
  }

  /** What bounds its reads: the limits that its file was opened with. Give them to arrays computed from it. */
  get limits(): Limits {
    return this[STATE].limits;
  }

  /** Whether `read` gives a mask. */
  get hasMask(): boolean {
    return isMasked(this[STATE]);
  }

  /** The bool8 array or the sentinel that marks missing elements. Nulls in inline data give an array. */
  get mask(): NDArray<"bool8"> | Sentinel | undefined {
    const mask = this[STATE].mask ?? this[STATE].nulls;
    return isState(mask) ? arrayOf(mask) : mask;
  }

  /** Where its data is written: as it was set, else as it was read. Undefined leaves it to the writer. */
  get storage(): Storage | undefined {
    const { writing, origin, isView } = this[STATE];
    return writing.storage ?? (isView ? undefined : origin?.storage);
  }

  setStorage(storage: Storage): this {
    setWriting(this[STATE], { storage });
    return this;
  }

  /** The label that its block is written with, or null: as it was set, else as it was read. */
  async getCompression(): Promise<string | null> {
    const { writing, origin, isView, block } = this[STATE];
    if (writing.compression !== undefined) return writing.compression;
    if (this.reader && writing.chunks) return this.reader.compression ?? null;
    return origin?.storage && !isView ? (await block.describe()).compression : null;
  }

  setCompression(compression: string | null, compressionOptions?: CompressionOptions): this {
    setWriting(this[STATE], { compression, compressionOptions });
    return this;
  }

  /** The shape of the chunks that it is written in: as it was set, else as it was read. A view has none. */
  get chunks(): number[] | undefined {
    return this[STATE].writing.chunks?.slice();
  }

  setChunks(chunks: readonly number[] | null, fillValue?: Sentinel): this {
    setWriting(this[STATE], { chunks, fillValue });
    return this;
  }

  /** What `fromReader` was given, so that a converter can tell its own arrays. A view has none. */
  get reader(): ArrayReader | undefined {
    return this[STATE].isView ? undefined : this[STATE].reader;
  }

  /** A view of part of the array. Nothing is read or copied. */
  slice(slice: Slice): NDArray<D> {
    return new NDArray(placing(this[STATE], () => sliceOf(this[STATE], slice)));
  }

  /** A view of one field of every record. Nothing is read or copied. */
  field(name: string): NDArray {
    return new NDArray(placing(this[STATE], () => fieldOf(this[STATE], name)));
  }

  /** The same data under another mask, or under none. */
  withMask(mask: Mask | null | undefined): NDArray<D> {
    return new NDArray(withMask(this[STATE], mask));
  }

  /** Reads the values, or a slice of them, into memory that the caller owns. */
  async read({ slice, into, signal, onProgress }: ReadArrayOptions<D> = {}): Promise<ArrayData<D>> {
    const state = (slice === undefined ? this : this.slice(slice))[STATE];
    return (await readArray(state, { signal, onProgress }, into)) as ArrayData<D>;
  }

  /**
   * Changes the values in a slice of an array that was read from a file. Later reads see the change. The file gets
   * it when it is written, and `update({ inPlace: true })` then writes only these bytes.
   */
  async set(values: unknown, { slice = [] }: { slice?: Slice } = {}): Promise<void> {
    try {
      await setValues(this[STATE], values, slice);
    } catch (error) {
      throw placed(error, this[STATE]);
    }
  }

  /** The elements in C order, packed and little-endian. Masked ones are as they were stored. */
  bytes({ signal, onProgress }: TaskOptions = {}): Promise<Uint8Array> {
    return readBytes(this[STATE], { signal, onProgress });
  }

  /** One element, or null if it is masked. It takes an index for each axis. */
  async get(...index: number[]): Promise<ValueOf<D> | null> {
    if (index.length !== this.ndim || !index.every(Number.isInteger)) {
      const reason = `${formatShape(index)} is not one index for each axis of the shape ${formatShape(this.shape)}`;
      throw new UsageError("bad-slice", reason, this[STATE].place);
    }
    return (await this.slice(index).toList()) as ValueOf<D> | null;
  }

  /** The values as nested lists, with null for masked ones. A 0-d array gives its one value. */
  async toList({ signal, onProgress }: TaskOptions = {}): Promise<Nested<ValueOf<D> | null>> {
    return (await readLists(this[STATE], { signal, onProgress })) as Nested<ValueOf<D> | null>;
  }

  /** Reads whole rows along the first axis, `rows` at a time (by default about 4 MiB), in bounded memory. */
  pieces(options: TaskOptions & { rows?: number } = {}): AsyncGenerator<ArrayPiece<D>> {
    return readPieces(this[STATE], options) as AsyncGenerator<ArrayPiece<D>>;
  }

  /** Like `bytes`, in chunks of whole elements and in bounded memory. */
  byteChunks(options: TaskOptions & { byteorder?: ByteOrder } = {}): AsyncGenerator<Uint8Array> {
    return orderedChunks(this[STATE], options.byteorder ?? "little", options);
  }

  toString(): string {
    return `NDArray(${summarize(this[STATE])})`;
  }

  /** What `JSON.stringify` shows. It cannot wait for the values: `toList` gives those. */
  toJSON(): { datatype: D; shape: readonly number[] } {
    return { datatype: this.datatype, shape: this.shape };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    return { type: "NDArray", summary: summarize(this[STATE]) };
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object, inspect?: Inspect): string {
    return inspectArray(this[STATE], options, inspect);
  }
}

/** The one NDArray in front of a state. */
export function arrayOf<D extends Datatype>(state: ArrayState): NDArray<D> {
  return (state.owner as NDArray<D> | undefined) ?? new NDArray(state);
}

/** Applies options. They go on a copy if the state belongs to an array already. */
function create<D extends Datatype>(state: ArrayState, options: NDArrayOptions): NDArray<D> {
  const { mask, storage, compression, compressionOptions, chunks, fillValue } = options;
  if (
    [mask, storage, compression, compressionOptions, chunks, fillValue].every(
      (option) => option === undefined,
    )
  )
    return arrayOf(state);
  const own = mask === undefined ? derive(state, {}) : withMask(state, mask);
  setWriting(own, options);
  return new NDArray(own);
}

function placing<T>(state: ArrayState, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, state);
  }
}
