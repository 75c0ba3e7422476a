import { type Storage, UsageError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { classOf, formatValue } from "../bytes/buffers.ts";
import { checkShape, countOf, createLayout, formatShape } from "../bytes/layout.ts";
import { HOST_ORDER } from "../elements/byte-order.ts";
import {
  type Datatype,
  datatypeOf,
  formatDatatype,
  isTypedArray,
  type TypedArray,
} from "../elements/datatype.ts";
import { type Element, parseElement } from "../elements/element.ts";
import { type Encoded, encodeLists, isList } from "../elements/encode.ts";
import { inferCallerDatatype, inferShape } from "../elements/infer.ts";
import { faultInMask, isSentinel } from "./mask.ts";
import { type ArrayState, createState, derive, type StorageOptions, stateOf } from "./state.ts";

const STORAGES: readonly Storage[] = ["internal", "external", "inline", "streamed"];

/** An array over packed elements in memory. */
export function inMemory(
  { bytes, nulls }: { bytes: ArrayBufferView; nulls?: Encoded["nulls"] },
  element: Element,
  shape: readonly number[],
  rest?: Partial<ArrayState>,
): ArrayState {
  const flags = nulls && inMemory({ bytes: nulls }, parseElement("bool8", HOST_ORDER), shape);
  const layout = createLayout(shape, element.size);
  return createState(new MemoryBlock(bytes), element, layout, flags ? { ...rest, nulls: flags } : rest);
}

/** An array of a caller's values: a typed array, nested lists, one scalar, or another array. */
export function fromValues(values: unknown, shape?: readonly number[], datatype?: Datatype): ArrayState {
  const other = stateOf(values);
  if (other) return fromArray(other, shape, datatype);
  if (isTypedArray(values)) {
    return fromTypedArray(values, parseElement(datatype ?? datatypeOf(values), HOST_ORDER), shape);
  }
  return fromLists(values, parseElement(datatype ?? inferCallerDatatype(values), HOST_ORDER), shape);
}

export function fromLists(values: unknown, element: Element, shape?: readonly number[]): ArrayState {
  const found = checkShape(inferShape(values, element));
  return inMemory(encodeLists(values, found, element), element, reshape(found, shape));
}

export function fromTypedArray(values: TypedArray, element: Element, shape?: readonly number[]): ArrayState {
  if (!isStoredForm(values, element)) return fromLists(values, element, shape);
  const count = element.size === 0 && shape ? countOf(shape) : values.byteLength / element.size;
  if (Number.isInteger(count) && count * element.size === values.byteLength) {
    return inMemory({ bytes: values }, element, reshape([count], shape));
  }
  const reason = `${values.byteLength} bytes are not whole elements of ${formatDatatype(element.datatype)}`;
  throw new UsageError("shape-mismatch", reason);
}

/** Whether a typed array's bytes are the elements as they stand. Strings and records can be given as bytes. */
function isStoredForm(values: TypedArray, element: Element): boolean {
  if (element.kind !== "number") return classOf(values) === "Uint8Array";
  if (element.datatype !== "float16" && classOf(values) === element.type.Data.name) {
    return element.byteorder === HOST_ORDER || element.size === 1;
  }
  return element.byteorder === HOST_ORDER && datatypeOf(values) === element.datatype;
}

function reshape(found: readonly number[], shape: readonly number[] | undefined): readonly number[] {
  if (shape === undefined || countOf(checkShape(shape)) === countOf(found)) return shape ?? found;
  const reason = `the shape ${formatShape(shape)} has ${countOf(shape)} elements, but the data has ${countOf(found)}`;
  throw new UsageError("shape-mismatch", reason);
}

function fromArray(state: ArrayState, shape?: readonly number[], datatype?: Datatype): ArrayState {
  const spell = (element: Element): string => formatDatatype(element.datatype);
  const isSameShape = shape === undefined || String(shape) === String(state.layout.shape);
  if (isSameShape && (!datatype || spell(parseElement(datatype, HOST_ORDER)) === spell(state.element)))
    return state;
  throw new UsageError("cannot-convert", "an NDArray cannot change its shape or datatype; read() it first");
}

/** The same array under another mask. Null and undefined take the mask away. */
export function withMask(state: ArrayState, given: unknown): ArrayState {
  if (given == null) {
    const isView = state.isView || state.nulls !== undefined;
    return derive(state, { mask: undefined, nulls: undefined, maskFault: undefined, isView });
  }
  const mask = isSentinel(given) ? given : flagsFrom(given, state.layout.shape);
  const fault = faultInMask(mask, state.element, state.layout);
  if (fault) throw new UsageError("bad-mask", fault);
  return derive(state, { mask, maskFault: undefined });
}

/** Flags with one entry for each element take the array's shape. Others keep theirs, and are broadcast. */
function flagsFrom(given: unknown, shape: readonly number[]): ArrayState {
  const bool8 = parseElement("bool8", HOST_ORDER);
  const state = stateOf(given);
  if (state)
    return state.element.datatype === "uint8" ? derive(state, { element: bool8, isView: true }) : state;
  const isFlat = isList(given) && given.length === countOf(shape) && !isList(given[0]);
  return fromValues(given, isFlat ? shape : undefined, "bool8");
}

/** Adds storage options, once checked, to those that an array has. */
export function setWriting(
  state: ArrayState,
  { storage, compression, compressionOptions, chunks, fillValue }: StorageOptions,
): void {
  if (chunks && (storage ?? "internal") !== "internal") {
    throw new UsageError(
      "bad-storage",
      `chunks are blocks of the file, so their storage cannot be ${storage}`,
    );
  }
  if (chunks !== undefined) {
    state.writing = { ...state.writing, chunks: chunks && checkTile(chunks, state.layout.shape, "chunks") };
  }
  if (fillValue !== undefined) {
    if (!state.writing.chunks) throw new UsageError("bad-chunks", "a fillValue is for an array with chunks");
    state.writing = { ...state.writing, fillValue };
  }
  if (storage !== undefined) {
    if (!STORAGES.includes(storage)) {
      throw new UsageError(
        "bad-storage",
        `storage is one of ${STORAGES.join(", ")}, not ${formatValue(storage)}`,
      );
    }
    state.writing = { ...state.writing, storage };
  }
  if (compression !== undefined) {
    if (compression !== null && (typeof compression !== "string" || !/^[ -~]{1,4}$/.test(compression))) {
      const reason = `a compression is null or a label of 1 to 4 ASCII characters, not ${formatValue(compression)}`;
      throw new UsageError("bad-compression", reason);
    }
    state.writing = {
      ...state.writing,
      compression: compression === "none" ? null : compression,
      compressionOptions,
    };
  } else if (compressionOptions) state.writing = { ...state.writing, compressionOptions };
}

/** A checked copy of the shape of an array's tiles or chunks. */
export function checkTile(lengths: unknown, shape: readonly number[], name: string): number[] {
  const isLength = (length: number): boolean => Number.isSafeInteger(length) && length > 0;
  if (Array.isArray(lengths) && lengths.length === shape.length && lengths.every(isLength))
    return [...lengths];
  const found = Array.isArray(lengths) ? formatShape(lengths) : formatValue(lengths);
  const reason = `${name} needs a length above 0 for each axis of the shape ${formatShape(shape)}, not ${found}`;
  throw new UsageError("bad-chunks", reason);
}
