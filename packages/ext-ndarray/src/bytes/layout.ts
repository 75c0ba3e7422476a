import { type Place, UsageError } from "@asdf-ts/core";
import { formatValue } from "./buffers.ts";

/** Where an array's elements lie in a block. Offsets and strides count bytes. */
export interface Layout {
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
  /** The distance between rows in the array that this one is a view of. */
  readonly pitch: number;
}

/**
 * What to take of one axis: an index, which drops the axis; `[start, stop]` or `[start, stop, step]`, where
 * null is the end; or null for all. Negative numbers count from the end, and a step may be negative. A range
 * is cut to the axis, but an index outside it is an error.
 */
export type AxisSlice = number | null | readonly (number | null | undefined)[];

/** One entry for each leading axis. The other axes are taken whole. */
export type Slice = readonly AxisSlice[];

/** As many as NumPy allows. */
export const MAX_AXES = 64;

export function countOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((count, length) => count * length, 1);
}

export function formatShape(shape: readonly unknown[]): string {
  return `[${shape.map((item) => (item === "*" ? item : formatValue(item))).join(", ")}]`;
}

/** A checked copy of a shape. */
export function checkShape(shape: unknown): number[] {
  if (!Array.isArray(shape) || shape.length > MAX_AXES) {
    throw new UsageError(
      "bad-shape",
      `a shape is a list of at most ${MAX_AXES} lengths, not ${formatValue(shape)}`,
    );
  }
  let count = 1;
  for (const length of shape) {
    if (!Number.isSafeInteger(length) || length < 0) {
      throw new UsageError("bad-shape", `the shape ${formatShape(shape)} must hold whole lengths, 0 to 2^53`);
    }
    count *= length || 1;
  }
  if (Number.isSafeInteger(count)) return shape.slice();
  throw new UsageError("bad-shape", `the shape ${formatShape(shape)} has too many elements to address`);
}

export function packedStrides(shape: readonly number[], itemSize: number): number[] {
  const strides = shape.slice();
  for (let axis = shape.length - 1, step = itemSize; axis >= 0; step *= shape[axis--]) strides[axis] = step;
  return strides;
}

/** Checks a layout as a file or a caller gives it. Without strides it is packed in C order. */
export function createLayout(
  lengths: unknown,
  itemSize: number,
  offset: unknown = 0,
  steps?: unknown,
): Layout {
  const shape = checkShape(lengths);
  if (typeof offset !== "number" || !Number.isSafeInteger(offset) || offset < 0) {
    throw new UsageError("bad-layout", `the offset must be a count of bytes, not ${formatValue(offset)}`);
  }
  const strides = steps === undefined ? packedStrides(shape, itemSize) : checkStrides(steps, shape);
  return { shape, strides, offset, pitch: Math.abs(strides[0] ?? 0) };
}

function checkStrides(strides: unknown, shape: readonly number[]): number[] {
  if (Array.isArray(strides) && strides.length === shape.length && strides.every(Number.isSafeInteger)) {
    return strides.slice();
  }
  const reason = `strides must hold one whole number for each axis of the shape ${formatShape(shape)}`;
  throw new UsageError("bad-layout", reason);
}

/** The first byte that the elements reach, and the one after the last. */
export function extentOf({ shape, strides, offset }: Layout, itemSize: number): [start: number, end: number] {
  if (itemSize === 0 || shape.includes(0)) return [0, 0];
  let [start, end] = [offset, offset + itemSize];
  for (const [axis, stride] of strides.entries()) {
    if (stride < 0) start += stride * (shape[axis] - 1);
    else end += stride * (shape[axis] - 1);
  }
  return [start, end];
}

/** Whether the elements follow one another in C order, with no gaps. */
export function isPacked({ shape, strides }: Layout, itemSize: number): boolean {
  for (let axis = shape.length - 1, step = itemSize; axis >= 0; step *= shape[axis--]) {
    if (shape[axis] > 1 && strides[axis] !== step) return false;
  }
  return true;
}

export function sliceLayout(layout: Layout, slice: Slice): Layout {
  if (!Array.isArray(slice) || slice.length > layout.shape.length) {
    const reason = `a slice is a list with at most one entry for each axis of the shape ${formatShape(layout.shape)}`;
    throw new UsageError("bad-slice", `${reason}, not ${formatValue(slice)}`);
  }
  const [shape, strides]: number[][] = [[], []];
  let { offset } = layout;
  for (const [axis, length] of layout.shape.entries()) {
    const [part, stride] = [slice[axis] ?? [], layout.strides[axis]];
    if (!Array.isArray(part)) {
      offset += resolveIndex(part, length, axis) * stride;
      continue;
    }
    const { start, count, step } = resolveRange(part, length);
    if (count > 0) offset += start * stride;
    shape.push(count);
    strides.push(count > 1 ? step * stride : stride);
  }
  return { shape, strides, offset, pitch: layout.pitch };
}

function resolveIndex(index: number, length: number, axis: number): number {
  if (!Number.isInteger(index)) throw new UsageError("bad-slice", `${formatValue(index)} is not an index`);
  if (index >= -length && index < length) return index < 0 ? index + length : index;
  throw new UsageError(
    "index-out-of-range",
    `index ${index} is out of range for axis ${axis}, of length ${length}`,
  );
}

/** As in NumPy, a range is cut to the axis. */
function resolveRange(
  range: (number | null)[],
  length: number,
): { start: number; count: number; step: number } {
  const step = range[2] ?? 1;
  if (range.length > 3 || step === 0 || !range.every((bound) => Number.isInteger(bound ?? 0))) {
    const reason = `a range is [start, stop] or [start, stop, step], whole and with a step other than 0`;
    throw new UsageError("bad-slice", `${reason}, not ${formatShape(range)}`);
  }
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number | null | undefined, end: number): number =>
    bound == null ? end : Math.min(Math.max(bound < 0 ? bound + length : bound, lowest), highest);
  const start = clamp(range[0], step > 0 ? lowest : highest);
  const stop = clamp(range[1], step > 0 ? highest : lowest);
  return { start, count: Math.max(Math.ceil((stop - start) / step), 0), step };
}

/** Repeats a layout to fill a shape, by NumPy's rules. Undefined if it cannot. */
export function broadcast(layout: Layout, shape: readonly number[]): Layout | undefined {
  const added = shape.length - layout.shape.length;
  if (added < 0 || layout.shape.some((length, axis) => length !== 1 && length !== shape[axis + added])) {
    return undefined;
  }
  const strides = shape.map((length, axis) =>
    layout.shape[axis - added] === length ? layout.strides[axis - added] : 0,
  );
  return { ...layout, shape, strides };
}

/** Cuts a layout, in C order, into parts of about `limit` packed bytes. */
export function* partsOf(layout: Layout, itemSize: number, limit: number): Generator<Layout> {
  const [length, ...rowShape] = layout.shape;
  const rows = Math.floor(limit / (countOf(rowShape) * itemSize));
  for (let start = 0; start < length; start += rows || 1) {
    if (rows > 0 || rowShape.length === 0) yield sliceLayout(layout, [[start, start + (rows || 1)]]);
    else yield* partsOf(sliceLayout(layout, [start]), itemSize, limit);
  }
}

/** Refuses a slice that stands in the place of options, where it would be ignored. `call` is the call up to there. */
export function checkSliceOption(call: string, options: unknown, place: Place | undefined): void {
  if (!Array.isArray(options) && typeof options !== "number") return;
  const spell = (axis: unknown): string =>
    Array.isArray(axis) ? `[${axis.map(spell).join(", ")}]` : String(axis);
  const reason = `a slice is given as an option: ${call}{ slice: ${spell([options].flat())} })`;
  throw new UsageError("bad-slice", reason, place);
}
