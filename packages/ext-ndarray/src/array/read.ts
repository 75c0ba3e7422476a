import { FormatError, isAsdfError, type TaskOptions, UsageError } from "@asdf-ts/core";
import { GeneratedBlock } from "../bytes/blocks.ts";
import { allocate, bytesOf, classOf, formatValue } from "../bytes/buffers.ts";
import { gather, type Region } from "../bytes/gather.ts";
import { countOf, extentOf, formatShape, isPacked, type Layout } from "../bytes/layout.ts";
import { TiledBlock } from "../bytes/tiles.ts";
import { HOST_ORDER, reorder } from "../elements/byte-order.ts";
import { type DataOf, type Datatype, formatDatatype, type TypedArray } from "../elements/datatype.ts";
import { decodeValues, nest } from "../elements/decode.ts";
import { type Element, type NumberElement, parseElement, valuesIn } from "../elements/element.ts";
import { widenHalves } from "../elements/float16.ts";
import { checkSize } from "./budget.ts";
import { maskOf, matchSentinel, normalizeFlags } from "./mask.ts";
import { type ArrayState, isState } from "./state.ts";

/** An array's values, which the caller owns. */
export interface ArrayData<D extends Datatype = Datatype> {
  /** The elements in C order and the host's byte order. Masked ones are as they were stored. */
  data: DataOf<D>;
  shape: number[];
  /** One flag for each element, 1 where it is missing. Undefined if the array has no mask. */
  mask: Uint8Array | undefined;
}

/** Adds an array's file and path to an error of ours. */
export function placed(error: unknown, { place }: ArrayState, signal?: AbortSignal): unknown {
  return isAsdfError(error) && error !== signal?.reason ? error.at(place) : error;
}

/** Throws unless every element lies in a block of this size. */
export function checkBounds(element: Element, layout: Layout, blockSize: number): void {
  const [start, end] = extentOf(layout, element.size);
  if (start >= 0 && end <= blockSize) return;
  const array = [
    `the shape ${formatShape(layout.shape)} of ${formatDatatype(element.datatype)}`,
    layout.offset !== 0 || start < 0 ? ` at offset ${layout.offset}` : "",
    isPacked(layout, element.size) ? "" : ` with strides ${formatShape(layout.strides)}`,
  ].join("");
  const fault = start < 0 ? `reaches ${-start} bytes before the start of its block` : `needs ${end} bytes`;
  throw new FormatError(
    "out-of-bounds",
    `${array} is out of bounds: it ${fault}, and the block holds ${blockSize}`,
  );
}

/** An array's elements, once they are known to lie in its block. */
export async function regionOf(
  { block, element, layout }: ArrayState,
  signal?: AbortSignal,
): Promise<Region> {
  signal?.throwIfAborted();
  const { dataSize, compression } = await block.describe();
  checkBounds(element, layout, dataSize);
  const isSequential = compression !== null || GeneratedBlock.is(block);
  return { block, layout, itemSize: element.size, isSequential };
}

/** Throws if the stored data behind an array's elements fails its checksum. */
export async function verifyData(state: ArrayState, signal?: AbortSignal): Promise<void> {
  const { block, layout, element } = state;
  const size = countOf(layout.shape) * element.size;
  if (size === 0 || !(block.verify || TiledBlock.is(block))) return;
  try {
    await regionOf(state, signal);
    if (TiledBlock.is(block)) return await block.verifyView(layout, signal);
    const [start, end] = extentOf(layout, element.size);
    await block.verify?.({ offset: start, length: end - start, signal });
  } catch (error) {
    throw placed(error, state, signal);
  }
}

/** The JavaScript values that `read` makes for elements of this shape. */
export function valuesRead(element: Element, shape: readonly number[]): number {
  return element.kind === "number" ? 0 : countOf(shape) * element.values;
}

/** The elements, packed, in the byte order that they are stored in. */
export async function readStored(state: ArrayState, options: TaskOptions, values = 0): Promise<Uint8Array> {
  try {
    const region = await regionOf(state, options.signal);
    checkSize(state, state.layout.shape, values);
    return await gather(region, options);
  } catch (error) {
    throw placed(error, state, options.signal);
  }
}

/** The elements, packed and little-endian: the bytes that NumPy gives after the same conversion. */
export async function readBytes(state: ArrayState, options: TaskOptions): Promise<Uint8Array> {
  const { element, layout } = state;
  const bytes = await readStored(state, options);
  reorder(bytes, element, "little");
  if (element.kind !== "string" || element.byteorder === "little" || String(element.datatype) !== "ucs4,0") {
    return bytes;
  }
  // NumPy widens these empty strings to one NUL each as it swaps them. So do we, or digests would differ.
  checkSize({ ...state, element: parseElement(["ucs4", 1], "little") }, layout.shape);
  return allocate(Uint8Array, 4 * countOf(layout.shape));
}

/** Turns `count` stored elements into what `read` gives, reusing their bytes where it can. */
export function toData(bytes: Uint8Array, element: Element, count: number): DataOf<Datatype> {
  if (element.kind !== "number") return decodeValues(bytes, element, count) as string[];
  const length = lengthOf(element, count);
  if (element.datatype !== "float16") {
    return finish(new element.type.Data(bytes.buffer as ArrayBuffer, bytes.byteOffset, length), element);
  }
  const data = allocate(Float32Array, length);
  storedPart(data, element).set(bytes);
  return finish(data, element);
}

function lengthOf({ type }: NumberElement, count: number): number {
  return type.family === "complex" ? 2 * count : count;
}

/** Where the stored bytes go in the array that they become. Halves take only the second half of it. */
function storedPart(data: TypedArray, { datatype }: NumberElement): Uint8Array {
  return bytesOf(data).subarray(datatype === "float16" ? data.byteLength / 2 : 0);
}

function finish(data: TypedArray, element: NumberElement): TypedArray {
  reorder(storedPart(data, element), element, HOST_ORDER);
  if (element.datatype === "float16") widenHalves(data as Float32Array);
  if (element.datatype === "bool8") normalizeFlags(data as Uint8Array);
  return data;
}

function checkInto(into: TypedArray, element: Element, count: number): TypedArray {
  if (element.kind !== "number") throw new UsageError("bad-into", "only numbers can be read into a buffer");
  const [{ name }, length] = [element.type.Data, lengthOf(element, count)];
  if (classOf(into) === name && into.length >= length)
    return into.length > length ? into.subarray(0, length) : into;
  const found = classOf(into) ? `${formatValue(into)} of ${into.length}` : formatValue(into);
  throw new UsageError("bad-into", `into must be a ${name} of at least ${length} items, not ${found}`);
}

async function readData(
  state: ArrayState,
  options: TaskOptions,
  into?: TypedArray,
): Promise<DataOf<Datatype>> {
  const { element, layout } = state;
  const count = countOf(layout.shape);
  if (into === undefined && element.datatype !== "float16") {
    return toData(await readStored(state, options, valuesRead(element, layout.shape)), element, count);
  }
  const region = await regionOf(state, options.signal);
  if (into === undefined) checkSize(state, [...layout.shape, 2]);
  const data = into === undefined ? allocate(Float32Array, count) : checkInto(into, element, count);
  await gather(region, options, storedPart(data, element as NumberElement));
  return finish(data, element as NumberElement);
}

export async function readArray(
  state: ArrayState,
  options: TaskOptions,
  into?: TypedArray,
): Promise<ArrayData> {
  try {
    const [source, shape] = [maskOf(state), [...state.layout.shape]];
    const data = await readData(state, options, into);
    if (source === undefined) return { data, shape, mask: undefined };
    const mask = isState(source)
      ? normalizeFlags(await readStored(source, { signal: options.signal }))
      : matchSentinel(data as TypedArray, state.element as NumberElement, source);
    return { data, shape, mask };
  } catch (error) {
    throw placed(error, state, options.signal);
  }
}

/** Nested lists of stored elements, with null for those that the sentinel or the flags mark. */
export function toLists(state: ArrayState, bytes: Uint8Array, flags: Uint8Array | undefined): unknown {
  const { element, layout, mask } = state;
  const count = countOf(layout.shape);
  const values = decodeValues(bytes, element, count);
  const missing =
    mask === undefined || isState(mask)
      ? flags
      : matchSentinel(toData(bytes, element, count) as TypedArray, element as NumberElement, mask);
  for (let index = 0; missing && index < count; index++) if (missing[index]) values[index] = null;
  return nest(values, layout.shape);
}

export async function readLists(state: ArrayState, options: TaskOptions): Promise<unknown> {
  try {
    const source = maskOf(state);
    const bytes = await readStored(state, options, valuesIn(state.layout.shape, state.element));
    return toLists(
      state,
      bytes,
      isState(source) ? await readStored(source, { signal: options.signal }) : undefined,
    );
  } catch (error) {
    throw placed(error, state, options.signal);
  }
}
