import { Complex, FormatError } from "@asdf-ts/core";
import { allocate } from "../bytes/buffers.ts";
import { broadcast, formatShape, type Layout } from "../bytes/layout.ts";
import { formatDatatype, type TypedArray } from "../elements/datatype.ts";
import type { Element, NumberElement } from "../elements/element.ts";
import { roundTo } from "../elements/encode.ts";
import { type ArrayState, derive, isState, type Sentinel } from "./state.ts";

export function isSentinel(value: unknown): value is Sentinel {
  return typeof value === "number" || typeof value === "bigint" || Complex.is(value);
}

/** Why a mask cannot go with an array, if it cannot. */
export function faultInMask(
  mask: ArrayState | Sentinel,
  element: Element,
  { shape }: Layout,
): string | undefined {
  if (!isState(mask)) {
    return element.kind === "number" ? undefined : `the mask ${mask} is a number, but the elements are not`;
  }
  if (mask.element.kind !== "number" || mask.element.size !== 1) {
    return `a mask must be bool8, not ${formatDatatype(mask.element.datatype)}`;
  }
  if (broadcast(mask.layout, shape)) return undefined;
  return `a mask of shape ${formatShape(mask.layout.shape)} does not fit the shape ${formatShape(shape)}`;
}

/** An array of flags, repeated to fill a shape that it is known to fit. */
export function spread(flags: ArrayState, shape: readonly number[]): ArrayState {
  return derive(flags, { layout: broadcast(flags.layout, shape) as Layout });
}

/** What says which of an array's elements are missing: a sentinel, or flags of its own shape. */
export function maskOf({
  mask,
  nulls,
  maskFault,
  layout,
  place,
}: ArrayState): ArrayState | Sentinel | undefined {
  if (maskFault) throw new FormatError("bad-mask", maskFault, place);
  return isState(mask) ? spread(mask, layout.shape) : (mask ?? nulls);
}

/** Turns every true byte into 1, in place. */
export function normalizeFlags(flags: Uint8Array): Uint8Array {
  for (let index = 0; index < flags.length; index++) if (flags[index] > 1) flags[index] = 1;
  return flags;
}

/** Flags the elements that equal the sentinel, once it is rounded to their datatype. */
export function matchSentinel(data: TypedArray, { type }: NumberElement, sentinel: Sentinel): Uint8Array {
  const [real, imag] = Complex.is(sentinel) ? [sentinel.real, sentinel.imag] : [sentinel, 0];
  if (type.family === "complex") return matchComplex(data as Float64Array, type.size / 2, Number(real), imag);
  const flags = allocate(Uint8Array, data.length);
  if (imag !== 0) return flags;
  const wanted = type.family === "float" ? asFloat(Number(real), type.size) : asInteger(real, type.size);
  if (Number.isNaN(wanted)) {
    for (let index = 0; index < flags.length; index++) if (Number.isNaN(data[index])) flags[index] = 1;
  } else {
    for (let index = 0; index < flags.length; index++) if (data[index] === wanted) flags[index] = 1;
  }
  return flags;
}

/** A sentinel that is out of range must not come to match zero or infinity. */
function asFloat(value: number, size: number): number {
  const rounded = roundTo(size, value);
  return rounded === 0 || !Number.isFinite(rounded) ? value : rounded;
}

function asInteger(value: number | bigint, size: number): number | bigint {
  return size === 8 && (typeof value === "bigint" || Number.isInteger(value)) ? BigInt(value) : Number(value);
}

/** As in NumPy, a complex number is NaN if either of its parts is. */
function matchComplex(parts: Float64Array, size: number, real: number, imag: number): Uint8Array {
  const flags = allocate(Uint8Array, parts.length / 2);
  const [x, y] = [asFloat(real, size), asFloat(imag, size)];
  const wantsNaN = Number.isNaN(x) || Number.isNaN(y);
  for (let index = 0; index < flags.length; index++) {
    const [a, b] = [parts[2 * index], parts[2 * index + 1]];
    if (wantsNaN ? Number.isNaN(a) || Number.isNaN(b) : a === x && b === y) flags[index] = 1;
  }
  return flags;
}
