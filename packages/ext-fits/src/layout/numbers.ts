import type { Header } from "../header/header.ts";
import { viewOf } from "./bytes.ts";
import { badHeader } from "./keywords.ts";

/** The numbers that FITS can store, all big-endian. */
export type StoredType =
  "uint8" | "int16" | "int32" | "int64" | "float32" | "float64" | "complex64" | "complex128";

/** Those, and the integers that it stores shifted. */
export type NumberType = StoredType | "int8" | "uint16" | "uint32" | "uint64";

interface StoredTypeInfo {
  size: number;
  /** Its letter in TFORM. */
  code: string;
  bitpix?: number;
  /** The integer type of the other signedness, and the zero point that stands for it. */
  shifted?: [type: NumberType, zero: bigint];
}

export const STORED_TYPES: Readonly<Record<StoredType, StoredTypeInfo>> = {
  uint8: { size: 1, code: "B", bitpix: 8, shifted: ["int8", -128n] },
  int16: { size: 2, code: "I", bitpix: 16, shifted: ["uint16", 2n ** 15n] },
  int32: { size: 4, code: "J", bitpix: 32, shifted: ["uint32", 2n ** 31n] },
  int64: { size: 8, code: "K", bitpix: 64, shifted: ["uint64", 2n ** 63n] },
  float32: { size: 4, code: "E", bitpix: -32 },
  float64: { size: 8, code: "D", bitpix: -64 },
  complex64: { size: 8, code: "C" },
  complex128: { size: 16, code: "M" },
};

export function findStoredType(
  test: (info: StoredTypeInfo, type: StoredType) => boolean,
): StoredType | undefined {
  return (Object.keys(STORED_TYPES) as StoredType[]).find((type) => test(STORED_TYPES[type], type));
}

/** The type that BITPIX, or ZBITPIX, names. */
export function pixelTypeOf(header: Header, keyword = "BITPIX"): StoredType {
  const bitpix = header.get(keyword) ?? "missing";
  const type = findStoredType((info) => info.bitpix === bitpix);
  if (!type) throw badHeader(`${keyword} must be 8, 16, 32, 64, -32 or -64, but is ${bitpix}`);
  return type;
}

export function isInteger(type: NumberType): boolean {
  return type.includes("int");
}

export function sizeOf(type: NumberType): number {
  return Number(type.replace(/\D+/, "")) / 8;
}

/** The least and the greatest value of an integer type. */
export function rangeOf(type: NumberType): [bigint, bigint] {
  const span = 2n ** BigInt(sizeOf(type) * 8);
  return type.startsWith("u") ? [0n, span - 1n] : [-span / 2n, span / 2n - 1n];
}

/** The type of the real and of the imaginary part. A real type is its own. */
export function partOf(type: StoredType): StoredType {
  return type === "complex64" ? "float32" : type === "complex128" ? "float64" : type;
}

/** Stored numbers as doubles, a complex one as two. */
export function readNumbers(bytes: Uint8Array, type: StoredType): Float64Array {
  const view = viewOf(bytes);
  const part = partOf(type);
  const count = bytes.length / STORED_TYPES[part].size;
  const values = new Float64Array(count);
  if (part === "uint8") values.set(bytes);
  else if (part === "int16") for (let i = 0; i < count; i++) values[i] = view.getInt16(2 * i);
  else if (part === "int32") for (let i = 0; i < count; i++) values[i] = view.getInt32(4 * i);
  else if (part === "int64") for (let i = 0; i < count; i++) values[i] = Number(view.getBigInt64(8 * i));
  else if (part === "float32") for (let i = 0; i < count; i++) values[i] = view.getFloat32(4 * i);
  else for (let i = 0; i < count; i++) values[i] = view.getFloat64(8 * i);
  return values;
}

/** The inverse of {@link readNumbers}. Integers wrap around, and those for int64 must be whole. */
export function writeNumbers(values: ArrayLike<number>, type: StoredType, bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const part = partOf(type);
  const count = values.length;
  if (part === "uint8") bytes.set(values);
  else if (part === "int16") for (let i = 0; i < count; i++) view.setInt16(2 * i, values[i]);
  else if (part === "int32") for (let i = 0; i < count; i++) view.setInt32(4 * i, values[i]);
  else if (part === "int64") for (let i = 0; i < count; i++) view.setBigInt64(8 * i, BigInt(values[i]));
  else if (part === "float32") for (let i = 0; i < count; i++) view.setFloat32(4 * i, values[i]);
  else for (let i = 0; i < count; i++) view.setFloat64(8 * i, values[i]);
  return bytes;
}

/** One stored integer. */
export function integerBytes(value: bigint, type: StoredType): Uint8Array {
  const bytes = new Uint8Array(8);
  viewOf(bytes).setBigInt64(0, value);
  return bytes.subarray(8 - STORED_TYPES[type].size);
}

/** Sets `flags[i]` to whether the i-th item of `bytes` is `item`. */
export function flagEqual(bytes: Uint8Array, item: Uint8Array, flags: Uint8Array): Uint8Array {
  const size = item.length;
  for (let index = 0; index < flags.length; index++) {
    let byte = 0;
    while (byte < size && bytes[index * size + byte] === item[byte]) byte++;
    flags[index] = byte === size ? 1 : 0;
  }
  return flags;
}
