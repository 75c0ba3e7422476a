import { type Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { swapBytes } from "#platform";
import { flagEqual, integerBytes, partOf, type StoredType, sizeOf } from "../layout/numbers.ts";
import { applyScaling, type Scaling } from "../layout/scaling.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { mapUnits, UnitBlock, type Units } from "./units.ts";
import { warnOfDamage } from "./verify.ts";

/** The shape of an array, and the HDU that it belongs to. */
export interface Frame {
  shape: number[];
  hdu: StoredHdu;
}

const sources = new WeakMap<NDArray, Units>();

/** The big-endian bytes behind an array that was made here. */
export function unitsOf(array: NDArray): Units | undefined {
  return sources.get(array);
}

/** A lazy array over big-endian units. */
export function lazyArray(units: Units, datatype: Datatype, frame: Frame, mask?: NDArray | number): NDArray {
  const { shape, hdu } = frame;
  // NDArray could swap too, but only once everything has been read.
  const wordSize = typeof datatype === "string" ? sizeOf(partOf(datatype as StoredType)) : 1;
  const little = wordSize === 1 ? units : mapUnits(units, units.size, (bytes) => swapBytes(bytes, wordSize));
  const block = new UnitBlock(
    little,
    (bytes) => hdu.checkSize(bytes, "the size of the data"),
    ({ length, signal } = {}) =>
      warnOfDamage(hdu, length === undefined ? 1 : length / (units.count * units.size), signal),
  );
  const array = NDArray.fromBlock(block, {
    shape,
    datatype,
    byteorder: "little",
    mask,
    place: hdu.place,
    limits: hdu.reading.limits,
  });
  sources.set(array, units);
  return array;
}

/** The physical values of stored numbers, with blanks masked or NaN. */
export function numberArray(stored: Units, scaling: Scaling, frame: Frame, mask?: NDArray): NDArray {
  const size = (stored.size / sizeOf(scaling.stored)) * sizeOf(scaling.physical);
  const physical =
    scaling.method === "none"
      ? stored
      : mapUnits(stored, size, (from, to) => applyScaling(scaling, from, to));
  return lazyArray(physical, scaling.physical, frame, mask ?? maskOfBlanks(stored, scaling, frame));
}

function maskOfBlanks(stored: Units, scaling: Scaling, frame: Frame): NDArray | number | undefined {
  if (scaling.blank === undefined || scaling.blanksAreNaN) return undefined;
  // A sentinel saves reading the data twice, but has to be exact.
  const sentinel = scaling.method === "linear" ? Number.NaN : Number(scaling.blank + BigInt(scaling.zero));
  return Number.isSafeInteger(sentinel)
    ? sentinel
    : maskOf(stored, integerBytes(scaling.blank, scaling.stored), frame);
}

/** True where the stored bytes are those of `item`. */
function maskOf(stored: Units, item: Uint8Array, frame: Frame): NDArray {
  return lazyArray(
    mapUnits(stored, stored.size / item.length, (from, to) => flagEqual(from, item, to)),
    "bool8",
    frame,
  );
}

/** NUL is masked. T is true, and so is 1, which older astropy writes in a heap. */
export function logicalArray(stored: Units, frame: Frame): NDArray {
  const values = mapUnits(stored, stored.size, (bytes) => {
    for (let index = 0; index < bytes.length; index++)
      bytes[index] = Number(bytes[index] === 0x54 || bytes[index] === 1);
  });
  return lazyArray(values, "bool8", frame, maskOf(stored, Uint8Array.of(0), frame));
}

/** Units of `count` bits each, most significant first, as booleans. */
export function bitArray(stored: Units, count: number, frame: Frame): NDArray {
  const unpack = (from: Uint8Array, to: Uint8Array): void => {
    // Backwards, so that it also works in place.
    for (let index = to.length - 1; index >= 0; index--) {
      const bit = index % count;
      to[index] = (from[Math.floor(index / count) * stored.size + (bit >> 3)] >> (7 - (bit & 7))) & 1;
    }
  };
  return lazyArray(mapUnits(stored, count, unpack), "bool8", frame);
}

/** Strings of `width` bytes. Each ends at its first NUL, and trailing spaces do not count. */
export function stringArray(stored: Units, width: number, frame: Frame, mask?: NDArray): NDArray {
  if (width === 0) return lazyArray(stored, ["ascii", 1], { ...frame, shape: [...frame.shape, 0] });
  const trim = (bytes: Uint8Array): void => {
    for (let start = 0; start < bytes.length; start += width) {
      let end = start;
      while (end < start + width && bytes[end] !== 0) end++;
      while (end > start && bytes[end - 1] === 0x20) end--;
      for (; end < start + width; end++) bytes[end] = 0;
    }
  };
  return lazyArray(mapUnits(stored, stored.size, trim), ["ascii", width], frame, mask);
}
