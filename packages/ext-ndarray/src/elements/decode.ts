import { Complex, FormatError } from "@asdf-ts/core";
import { viewOf } from "../bytes/buffers.ts";
import type { NumericDatatype, RecordValue } from "./datatype.ts";
import type { Element, RecordElement, StringElement } from "./element.ts";
import { halfValues } from "./float16.ts";

/** Gives the value whose bytes start at `at`. */
type Decoder = (view: DataView, at: number) => unknown;

const NUMBERS: Record<NumericDatatype, (view: DataView, at: number, little: boolean) => unknown> = {
  bool8: (view, at) => view.getUint8(at) !== 0,
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  uint16: (view, at, little) => view.getUint16(at, little),
  int32: (view, at, little) => view.getInt32(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  int64: (view, at, little) => view.getBigInt64(at, little),
  uint64: (view, at, little) => view.getBigUint64(at, little),
  float16: (view, at, little) => halfValues()[view.getUint16(at, little)],
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
  complex64: (view, at, little) => new Complex(view.getFloat32(at, little), view.getFloat32(at + 4, little)),
  complex128: (view, at, little) => new Complex(view.getFloat64(at, little), view.getFloat64(at + 8, little)),
};

/** Characters passed to one call of `fromCodePoint`, well below any engine's limit on arguments. */
const CODES_AT_ONCE = 8192;

/** Decodes `count` packed elements, in their own byte order. Records become objects, or with `asLists` lists. */
export function decodeValues(bytes: Uint8Array, element: Element, count: number, asLists = false): unknown[] {
  const [view, decode] = [viewOf(bytes), decoderFor(element, asLists)];
  const values = [];
  for (let index = 0; index < count; index++) values.push(decode(view, index * element.size));
  return values;
}

/** Folds values in C order into nested lists. With no axes, it is the one value. */
export function nest(values: readonly unknown[], shape: readonly number[]): unknown {
  let next = 0;
  const build = (axis: number): unknown => {
    if (axis < shape.length - 1) return Array.from({ length: shape[axis] }, () => build(axis + 1));
    next += shape[axis];
    return values.slice(next - shape[axis], next);
  };
  return shape.length === 0 ? values[0] : build(0);
}

function decoderFor(element: Element, asLists: boolean): Decoder {
  if (element.kind === "record") return recordDecoder(element, asLists);
  if (element.kind === "string") return stringDecoder(element);
  const [decode, little] = [NUMBERS[element.datatype], element.byteorder === "little"];
  return (view, at) => decode(view, at, little);
}

function stringDecoder({ datatype: [encoding, width], byteorder }: StringElement): Decoder {
  const little = byteorder === "little";
  const codeAt = (view: DataView, at: number, index: number): number =>
    encoding === "ascii" ? view.getUint8(at + index) : view.getUint32(at + 4 * index, little);
  return (view, at) => {
    let length = width;
    while (length > 0 && codeAt(view, at, length - 1) === 0) length--;
    let text = "";
    for (let index = 0; index < length; ) {
      const codes = [];
      while (index < length && codes.length < CODES_AT_ONCE) codes.push(checkCode(codeAt(view, at, index++)));
      text += String.fromCodePoint(...codes);
    }
    return text;
  };
}

function checkCode(code: number): number {
  if (code <= 0x10ffff) return code;
  const reason = `a ucs4 string holds 0x${code.toString(16)}, which is no character; its byteorder may be wrong`;
  throw new FormatError("bad-string", reason);
}

function recordDecoder({ members }: RecordElement, asLists: boolean): Decoder {
  const decoders = members.map(({ element, shape }) =>
    shaped(decoderFor(element, asLists), element.size, shape),
  );
  if (asLists) return (view, at) => members.map(({ offset }, index) => decoders[index](view, at + offset));
  // Each record starts as a copy of this, in which even `__proto__` is an own key that can be assigned.
  const blank: RecordValue = Object.fromEntries(members.map(({ name }) => [name, null]));
  return (view, at) => {
    const record = { ...blank };
    for (let index = 0; index < members.length; index++) {
      record[members[index].name] = decoders[index](view, at + members[index].offset);
    }
    return record;
  };
}

function shaped(decode: Decoder, size: number, shape: readonly number[]): Decoder {
  if (shape.length === 0) return decode;
  const length = shape[shape.length - 1];
  const row: Decoder = (view, at) => Array.from({ length }, (_, index) => decode(view, at + index * size));
  return shaped(row, size * length, shape.slice(0, -1));
}
