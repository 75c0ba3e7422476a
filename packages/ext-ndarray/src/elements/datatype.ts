import type { Complex } from "@asdf-ts/core";
import { classOf } from "../bytes/buffers.ts";

/** The typed array in which each numeric datatype is read. Complex parts are interleaved. */
interface NumericData {
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float16: Float32Array;
  float32: Float32Array;
  float64: Float64Array;
  complex64: Float32Array;
  complex128: Float64Array;
  bool8: Uint8Array;
}

/** The datatypes that are read into a typed array. */
export type NumericDatatype = keyof NumericData;

/**
 * Text of at most this many characters. Trailing NULs are dropped, and `ascii` bytes above 127 read as
 * Latin-1.
 */
export type StringDatatype = readonly ["ascii" | "ucs4", number];

/** Which end of a number comes first. */
export type ByteOrder = "big" | "little";

/** One field of a record. A field that has no name in the file is called `f0`, `f1` and so on. */
export interface Field {
  readonly name: string;
  readonly datatype: Datatype;
  readonly byteorder?: ByteOrder;
  readonly shape?: readonly number[];
}

/** What an array's elements are: numbers, strings or records. */
export type Datatype = NumericDatatype | StringDatatype | readonly Field[];

/** A datatype without its length or fields. */
export type DatatypeKind = NumericDatatype | "ascii" | "ucs4" | "record";

/** The datatypes of a kind. */
export type OfKind<K extends DatatypeKind> = K extends NumericDatatype
  ? K
  : K extends "record"
    ? readonly Field[]
    : readonly [K, number] & StringDatatype;

export function kindOf(datatype: Datatype): DatatypeKind {
  if (typeof datatype === "string") return datatype;
  return typeof datatype[0] === "string" ? datatype[0] : "record";
}

/** Any typed array that `read` can give. */
export type TypedArray = NumericData[NumericDatatype];

/** An element of a structured array. A field with a shape is a nested list. */
export type RecordValue = Record<string, unknown>;

/** The flat data that `read` gives for a datatype. */
export type DataOf<D extends Datatype> = D extends NumericDatatype
  ? NumericData[D]
  : D extends StringDatatype
    ? string[]
    : RecordValue[];

/** One element, as `get` and `toList` give it. */
export type ValueOf<D extends Datatype> = D extends "int64" | "uint64"
  ? bigint
  : D extends "complex64" | "complex128"
    ? Complex
    : D extends "bool8"
      ? boolean
      : D extends NumericDatatype
        ? number
        : D extends StringDatatype
          ? string
          : RecordValue;

/** The datatype of a typed array's values. */
export type DatatypeOf<T> = T extends Uint8Array | Uint8ClampedArray
  ? "uint8"
  : { [D in NumericDatatype]: T extends NumericData[D] ? D : never }[Exclude<
      NumericDatatype,
      "float16" | "complex64" | "complex128" | "bool8"
    >];

/** What a numeric datatype is made of. */
export interface NumericType {
  readonly family: "bool" | "int" | "uint" | "float" | "complex";
  /** Bytes in one element. */
  readonly size: number;
  readonly Data: {
    new (length: number): TypedArray;
    new (buffer: ArrayBuffer, byteOffset: number, length: number): TypedArray;
    readonly name: string;
  };
}

export const NUMERIC_TYPES: Readonly<Record<NumericDatatype, NumericType>> = {
  int8: { family: "int", size: 1, Data: Int8Array },
  uint8: { family: "uint", size: 1, Data: Uint8Array },
  int16: { family: "int", size: 2, Data: Int16Array },
  uint16: { family: "uint", size: 2, Data: Uint16Array },
  int32: { family: "int", size: 4, Data: Int32Array },
  uint32: { family: "uint", size: 4, Data: Uint32Array },
  int64: { family: "int", size: 8, Data: BigInt64Array },
  uint64: { family: "uint", size: 8, Data: BigUint64Array },
  float16: { family: "float", size: 2, Data: Float32Array },
  float32: { family: "float", size: 4, Data: Float32Array },
  float64: { family: "float", size: 8, Data: Float64Array },
  complex64: { family: "complex", size: 8, Data: Float32Array },
  complex128: { family: "complex", size: 16, Data: Float64Array },
  bool8: { family: "bool", size: 1, Data: Uint8Array },
};

export function isTypedArray(value: unknown): value is TypedArray {
  return classOf(value) !== undefined;
}

export function datatypeOf(data: TypedArray): NumericDatatype {
  return String(classOf(data))
    .replace(/Big|Clamped|Array/g, "")
    .toLowerCase() as NumericDatatype;
}

/** Spells a datatype for people: `float32`, `ascii[3]`, `{id: int16, flux: float64[2]}`. */
export function formatDatatype(datatype: Datatype): string {
  if (typeof datatype === "string") return datatype;
  if (typeof datatype[0] === "string") return `${datatype[0]}[${datatype[1]}]`;
  const fields = (datatype as readonly Field[]).map(
    ({ name, datatype, shape }) => `${name}: ${formatDatatype(datatype)}${shape?.length ? `[${shape}]` : ""}`,
  );
  return `{${fields.join(", ")}}`;
}
