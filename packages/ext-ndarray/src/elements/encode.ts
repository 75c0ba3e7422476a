import { Complex, isFloat, isPlainMap, UsageError } from "@asdf-ts/core";
import { allocate, formatValue, viewOf } from "../bytes/buffers.ts";
import { countOf, formatShape } from "../bytes/layout.ts";
import { formatDatatype, isTypedArray } from "./datatype.ts";
import type { Element, NumberElement, RecordElement, StringElement } from "./element.ts";
import { halfValues, numberToHalf } from "./float16.ts";

/** A list, or a typed array that stands for one. */
export type List = ArrayLike<unknown>;

export function isList(value: unknown): value is List {
  return Array.isArray(value) || isTypedArray(value);
}

/** Packed elements, and which of them were null, if any was. */
export interface Encoded {
  bytes: Uint8Array;
  nulls: Uint8Array | undefined;
}

/** Where packed elements go, and whether text may stand for a number, as it may in a file. */
interface Target {
  readonly view: DataView;
  readonly readsText: boolean;
}

/** Packs nested lists of this shape. A value that the datatype cannot hold is an error, never wrapped or cut. */
export function encodeLists(
  data: unknown,
  shape: readonly number[],
  element: Element,
  readsText = false,
): Encoded {
  const count = countOf(shape);
  const bytes = allocate(Uint8Array, count * element.size);
  const target = { view: viewOf(bytes), readsText };
  let nulls: Uint8Array | undefined;
  let index = 0;
  eachItem([data], 0, shape, (list, key) => {
    if (!encode(target, index * element.size, list, key, element)) {
      nulls ??= allocate(Uint8Array, count);
      nulls[index] = 1;
    }
    index++;
  });
  return { bytes, nulls };
}

/** Visits the items of `parent[key]`, which must be lists nested to this shape. */
function eachItem(
  parent: List,
  key: number,
  shape: readonly number[],
  visit: (list: List, key: number) => void,
  axis = 0,
): void {
  if (axis === shape.length) {
    visit(parent, key);
    return;
  }
  const list = parent[key];
  if (!isList(list) || list.length !== shape[axis]) {
    const found = `axis ${axis} needs a list of ${shape[axis]}, but has ${formatValue(list)}`;
    throw new UsageError(
      "shape-mismatch",
      `the data does not have the shape ${formatShape(shape)}: ${found}`,
    );
  }
  for (let index = 0; index < list.length; index++) eachItem(list, index, shape, visit, axis + 1);
}

/** Stores `list[key]`. Returns false if it, or any part of it, is null, which is stored as zeros. */
function encode(target: Target, at: number, list: List, key: number, element: Element): boolean {
  const { view, readsText } = target;
  const value = list[key];
  if (value === null) return false;
  if (element.kind === "record") return encodeRecord(target, at, value, element);
  if (element.kind === "string") encodeString(view, at, textOf(list, key) ?? refuse(value, element), element);
  else
    encodeNumber(
      view,
      at,
      readsText && typeof value === "string" ? numberIn(value, element) : value,
      element,
    );
  return true;
}

/** YAML 1.1 takes `1e-05`, `nan` and `08` for text, but the datatype says that they are numbers. */
function numberIn(text: string, element: NumberElement): number | bigint | Complex {
  const { family } = element.type;
  const word = text.trim().toLowerCase();
  if (family === "int" || family === "uint") {
    return /^[+-]?\d{1,30}$/.test(word) ? BigInt(word) : refuse(text, element);
  }
  if (family === "bool") return refuse(text, element);
  if (/^[+-]?nan$/.test(word)) return Number.NaN;
  if (/^[+-]?inf(inity)?$/.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(word)) return Number(word);
  return family === "complex" ? Complex.parse(word) : refuse(text, element);
}

function refuse(value: unknown, { datatype }: Element, why = ""): never {
  throw new UsageError(
    "bad-value",
    `the datatype ${formatDatatype(datatype)} cannot hold ${formatValue(value)}${why}`,
  );
}

function encodeRecord(target: Target, at: number, value: unknown, record: RecordElement): boolean {
  const fields = fieldsOf(value, record);
  let isWhole = true;
  for (const [index, { offset, shape, element }] of record.members.entries()) {
    let next = at + offset;
    eachItem(fields, index, shape, (list, key) => {
      if (!encode(target, next, list, key, element)) isWhole = false;
      next += element.size;
    });
  }
  return isWhole;
}

function fieldsOf(value: unknown, record: RecordElement): List {
  const { members } = record;
  if (isList(value) && value.length === members.length) return value;
  if (!isPlainMap(value)) return refuse(value, record, `: a record has ${members.length} fields`);
  const missing = members.find(({ name }) => !Object.hasOwn(value, name));
  if (missing) refuse(value, record, ` without the field ${formatValue(missing.name)}`);
  if (Object.keys(value).length > members.length) refuse(value, record, " with other keys than its fields");
  return members.map(({ name }) => value[name]);
}

/** An item of a string array. Numbers and booleans among strings are spelled as Python spells them. */
export function textOf(list: List, key: number): string | undefined {
  const value = list[key];
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number" && isFloat(list, key)) return floatText(value);
  return typeof value === "number" || typeof value === "bigint" || Complex.is(value)
    ? String(value)
    : undefined;
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e16) return value.toExponential().replace(/\b\d$/, "0$&");
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

function encodeString(view: DataView, at: number, text: string, element: StringElement): void {
  const [encoding, width] = element.datatype;
  let index = 0;
  for (const character of text) {
    const code = character.codePointAt(0) as number;
    if (index === width) refuse(text, element, ", which is too long");
    if (encoding === "ucs4") view.setUint32(at + 4 * index, code, element.byteorder === "little");
    else if (code < 0x80) view.setUint8(at + index, code);
    else refuse(text, element, ", which is not ASCII");
    index++;
  }
}

function encodeNumber(view: DataView, at: number, value: unknown, element: NumberElement): void {
  const { family, size } = element.type;
  if (family === "complex") {
    const [real, imag] = Complex.is(value) ? [value.real, value.imag] : [realOf(value, element), 0];
    encodeFloat(view, at, real, size / 2, element);
    encodeFloat(view, at + size / 2, imag, size / 2, element);
  } else if (family === "float") encodeFloat(view, at, realOf(value, element), size, element);
  else encodeInteger(view, at, typeof value === "bigint" ? value : realOf(value, element), element);
}

function realOf(value: unknown, element: Element): number {
  if (typeof value === "number") return value;
  const isReal = typeof value === "boolean" || (typeof value === "bigint" && Number.isFinite(Number(value)));
  return isReal || value instanceof Number ? Number(value) : refuse(value, element);
}

function encodeFloat(view: DataView, at: number, value: number, size: number, element: Element): void {
  const little = element.byteorder === "little";
  if (Number.isFinite(value) && !Number.isFinite(roundTo(size, value))) {
    refuse(value, element, ", which is out of range");
  }
  // An engine may store any NaN for NaN, so its bits are spelled out.
  if (size === 2) view.setUint16(at, numberToHalf(value), little);
  else if (size === 4 && Number.isNaN(value)) view.setUint32(at, 0x7fc00000, little);
  else if (size === 4) view.setFloat32(at, value, little);
  else if (Number.isNaN(value)) view.setBigUint64(at, 0x7ff8000000000000n, little);
  else view.setFloat64(at, value, little);
}

/** The nearest float of this many bytes. */
export function roundTo(size: number, value: number): number {
  if (size === 2) return halfValues()[numberToHalf(value)];
  return size === 4 ? Math.fround(value) : value;
}

function encodeInteger(view: DataView, at: number, value: number | bigint, element: NumberElement): void {
  const { family, size } = element.type;
  const little = element.byteorder === "little";
  const end = family === "bool" ? 2 : 2 ** (8 * size - (family === "int" ? 1 : 0));
  if (typeof value === "number" && !Number.isInteger(value)) refuse(value, element, ", which is not whole");
  if (value >= end || value < (family === "int" ? -end : 0))
    refuse(value, element, ", which is out of range");
  if (size === 8) view.setBigUint64(at, BigInt(value), little);
  else if (size === 4) view.setUint32(at, Number(value), little);
  else if (size === 2) view.setUint16(at, Number(value), little);
  else view.setUint8(at, Number(value));
}
