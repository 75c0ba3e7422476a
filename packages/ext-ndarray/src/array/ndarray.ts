import {
  type Access,
  type Block,
  type Bytes,
  type CompressionOptions,
  checkOptions,
  type FieldSchema,
  type Limits,
  type Storage,
  type TaskOptions,
  UsageError,
} from "@asdf-ts/core";
import { GeneratedBlock, MemoryBlock } from "../bytes/blocks.ts";
import { checkSliceOption, countOf, createLayout, formatShape, type Slice } from "../bytes/layout.ts";
import {
  type ByteOrder,
  type Datatype,
  type DatatypeKind,
  type DatatypeOf,
  kindOf,
  type OfKind,
  type TypedArray,
  type ValueOf,
} from "../elements/datatype.ts";
import { parseElement } from "../elements/element.ts";
import { fromValues, setWriting, withMask } from "./create.ts";
import { type Inspect, inspectArray, isMasked, summarize } from "./describe.ts";
import { setValues } from "./edit.ts";
import { type ArrayFieldOptions, arrayField } from "./field-schema.ts";
import {
  type BlockArrayOptions,
  type Mask,
  type NDArrayOptions,
  NEW_ARRAY,
  type ReadArrayOptions,
  type ReaderArrayOptions,
  SHAPED,
} from "./options.ts";
import { type ArrayPiece, orderedChunks, readPieces } from "./pieces.ts";
import { type ArrayData, checkBounds, placed, readArray, readBytes, readLists, verifyData } from "./read.ts";
import { blockOver } from "./reader.ts";
import { encodeRows, passesOver, type RowSource } from "./rows.ts";
import type { ArrayReader } from "./state.ts";
import { type ArrayState, createState, derive, isState, type Sentinel, STATE, stateOf } from "./state.ts";
import { fieldOf, sliceOf } from "./views.ts";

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

  /**
   * The schema of a field that holds an array, for `defineTag`. A typed array may be written there too.
   *
   * @example
   * fields: { flux: NDArray.field({ datatype: "float32", ndim: 1 }) }
   */
  static field<const D extends Datatype = Datatype>(
    options: ArrayFieldOptions<D> = {},
  ): FieldSchema<NDArray<D>, NDArray | TypedArray> {
    return arrayField(options);
  }

  /**
   * Whether a value is an NDArray of this datatype, or of one of these. It narrows the type of what `read` gives.
   *
   * @example
   * if (NDArray.is(image, "float32")) pixels = (await image.read()).data; // Float32Array
   */
  static is<K extends DatatypeKind>(value: unknown, datatype: K | readonly K[]): value is NDArray<OfKind<K>>;
  /** Like `instanceof NDArray`, but also true for one from another copy of this package. */
  static is(value: unknown): value is NDArray;
  static is(value: unknown, datatype?: unknown): boolean {
    const state = stateOf(value);
    // `list.filter(NDArray.is)` passes an index.
    if (!state || !(typeof datatype === "string" || Array.isArray(datatype))) return state !== undefined;
    return [datatype].flat().includes(kindOf(state.element.datatype));
  }

  /**
   * Wraps a typed array without copying it, or packs nested lists or a scalar, in which null is a missing
   * element. Values are converted to a `datatype` that is not their own, and one that it cannot hold is an
   * error. With no `datatype`, numbers are `float64`, bigints `int64`, booleans `bool8`, `Complex`
   * `complex128` and strings `ucs4`.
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
    checkOptions("NDArray.from", options, NEW_ARRAY);
    const state = fromValues(values, shape, options.datatype);
    if (!state.nulls || options.mask == null || NDArray.is(values)) return create(state, options);
    // A null has no value, so it stays missing whatever the mask says.
    const mask = eitherMask(arrayOf(state), arrayOf(withMask(state, options.mask)));
    return create(state, { ...options, mask });
  }

  /** An array over bytes, or over a Block, which is not read until the array is. */
  static fromBlock<const D extends Datatype>(
    block: Block | Uint8Array,
    options: BlockArrayOptions<D>,
  ): NDArray<D> {
    checkOptions("NDArray.fromBlock", options, [...SHAPED, "offset", "strides"]);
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
    checkOptions("NDArray.fromChunks", options, SHAPED);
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
    checkOptions("NDArray.fromReader", options, SHAPED);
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

  /**
   * The limits that apply to reading this array: those that its file was opened with. Pass them on to arrays computed
   * from this one.
   */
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

  /**
   * Where the array's data is written: what `setStorage` gave, or else how the array was stored in its file. If it is
   * undefined, the writer chooses.
   */
  get storage(): Storage | undefined {
    const { writing, origin, isView } = this[STATE];
    return writing.storage ?? (isView ? undefined : origin?.storage);
  }

  /**
   * Sets where the array's data is written. A block is used in place of `inline` for what YAML cannot hold: a 0-d
   * array, an empty axis before the last, an integer outside −(2^63 − 2) to 2^63 − 1, or text that is not valid in
   * its encoding. Inline, a NaN loses its payload.
   */
  setStorage(storage: Storage): this {
    setWriting(this[STATE], { storage });
    return this;
  }

  /**
   * The compression label that the array is written with, or null: what `setCompression` gave, or else what it had in
   * its file.
   */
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

  /**
   * The shape of the chunks that the array is written in: what `setChunks` gave, or else what it had in its file. A
   * view has no chunks.
   */
  get chunks(): number[] | undefined {
    return this[STATE].writing.chunks?.slice();
  }

  setChunks(chunks: readonly number[] | null, fillValue?: Sentinel): this {
    setWriting(this[STATE], { chunks, fillValue });
    return this;
  }

  /** The Block that holds its bytes, so that a container can tell its own arrays. A view has none. */
  get block(): Block | undefined {
    return this[STATE].isView ? undefined : this[STATE].block;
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

  /**
   * Reads the values, or a slice of them, into memory that the caller owns: in C order and the host's byte
   * order. A slice reads through gaps that are too small to be worth a request. A stepped, transposed or
   * field view holds at most 16 MiB of the block at a time, besides the result.
   */
  async read(options: ReadArrayOptions<D> = {}): Promise<ArrayData<D>> {
    checkSliceOption("read(", options, this[STATE].place);
    checkOptions("read", options, ["slice", "into"]);
    const { slice, into, signal, onProgress } = options;
    const state = (slice === undefined ? this : this.slice(slice))[STATE];
    return (await readArray(state, { signal, onProgress }, into)) as ArrayData<D>;
  }

  /**
   * Changes the values in a slice of an array that was read from a file. The values are copied at the call. Later
   * reads of this array see the change, but views that were taken earlier do not. `update({ inPlace: true })` writes
   * only the changed bytes.
   */
  async set(values: unknown, options: { slice?: Slice } = {}): Promise<void> {
    checkSliceOption("set(values, ", options, this[STATE].place);
    checkOptions("set", options, ["slice"]);
    const { slice = [] } = options;
    try {
      await setValues(this[STATE], values, slice);
    } catch (error) {
      throw placed(error, this[STATE]);
    }
  }

  /**
   * Throws if the stored data behind the array or its mask fails its checksum. Writers call it before they give the
   * values a new checksum. It skips a block of over 256 MiB if the array spans under a sixteenth of it; or, in a
   * file that is not on disk, one of over 1 MiB if it spans under half. Damaged FITS data gives a warning instead.
   */
  async verifyChecksums(options: TaskOptions = {}): Promise<void> {
    const { signal } = checkOptions("verifyChecksums", options);
    const { mask } = this[STATE];
    await verifyData(this[STATE], signal);
    if (isState(mask)) await verifyData(mask, signal);
  }

  /**
   * The elements in C order, packed and little-endian. Masked ones, and the bits of NaNs, are as they were
   * stored. So that digests agree with NumPy's, a big-endian `["ucs4", 0]` array gives one NUL for each
   * element.
   */
  bytes(options: TaskOptions = {}): Promise<Bytes> {
    const { signal, onProgress } = checkOptions("bytes", options);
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
  async toList(options: TaskOptions = {}): Promise<Nested<ValueOf<D> | null>> {
    const { signal, onProgress } = checkOptions("toList", options);
    return (await readLists(this[STATE], { signal, onProgress })) as Nested<ValueOf<D> | null>;
  }

  /** Reads whole rows along the first axis, `rows` at a time (by default about 4 MiB), in bounded memory. */
  pieces(options: TaskOptions & { rows?: number } = {}): AsyncGenerator<ArrayPiece<D>> {
    checkOptions("pieces", options, ["rows"]);
    return readPieces(this[STATE], options) as AsyncGenerator<ArrayPiece<D>>;
  }

  /** Like `bytes`, in chunks of whole elements and in bounded memory. With `into`, each chunk refills that buffer. */
  byteChunks(
    options: TaskOptions & { byteorder?: ByteOrder; into?: Uint8Array } = {},
  ): AsyncGenerator<Uint8Array> {
    options = checkOptions("byteChunks", options, ["byteorder", "into"]);
    return orderedChunks(this[STATE], options.byteorder ?? "little", options);
  }

  toString(): string {
    return `NDArray(${summarize(this[STATE])})`;
  }

  /** What `JSON.stringify` shows. It cannot wait for the values: `toList` gives those. */
  toJSON(): { datatype: D; shape: readonly number[] } {
    return { datatype: this.datatype, shape: this.shape };
  }

  [Symbol.for("asdf-ts.access")](): Access {
    const find = (name: string): unknown => {
      const { shape, datatype, mask } = this;
      const isField = Array.isArray(datatype) && datatype.some((field) => Object(field).name === name);
      return isField ? this.field(name) : new Map(Object.entries({ shape, datatype, mask })).get(name);
    };
    return { data: this, find };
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

/** Flags for the elements that are missing from either of two masked arrays of one shape. */
function eitherMask(first: NDArray, second: NDArray): NDArray {
  async function read(slice: Slice): Promise<Uint8Array> {
    const [a, b] = await Promise.all(
      [first, second].map(async (one) => (await one.read({ slice })).mask as Uint8Array),
    );
    return a.map((flag, index) => flag | b[index]);
  }
  return NDArray.fromReader({ read }, { shape: first.shape, datatype: "bool8" });
}

function placing<T>(state: ArrayState, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, state);
  }
}
