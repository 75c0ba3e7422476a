import { UsageError } from "@asdf-ts/core";
import type { MemoryBlock } from "../bytes/blocks.ts";
import { classOf, formatValue } from "../bytes/buffers.ts";
import { countOf, formatShape } from "../bytes/layout.ts";
import { HOST_ORDER, reorder } from "../elements/byte-order.ts";
import { formatDatatype, isTypedArray } from "../elements/datatype.ts";
import { type Element, parseElement } from "../elements/element.ts";
import { fromLists, fromTypedArray } from "./create.ts";
import type { ArrayState } from "./state.ts";

/**
 * Some rows of an array: a typed array of their values, nested lists, or a Uint8Array of their packed bytes
 * as they are to be stored, which for `fromChunks` and `Stream` is little-endian.
 */
export type Rows = ArrayBufferView | readonly unknown[];

/** Rows in batches. A function is called for each pass, so that they can be written more than once. */
export type RowSource = AsyncIterable<Rows> | Iterable<Rows> | (() => AsyncIterable<Rows> | Iterable<Rows>);

/** The stored bytes of some rows. They may be the caller's own, so they must not be changed. */
export function encodeRows(rows: Rows, element: Element, rowShape: readonly number[]): Uint8Array {
  if (classOf(rows) === "Uint8Array") return rows as Uint8Array;
  if (!isTypedArray(rows) && !Array.isArray(rows)) {
    throw new UsageError("bad-rows", `rows are a typed array or a list, not ${formatValue(rows)}`);
  }
  const native = element.kind === "number" ? parseElement(element.datatype, HOST_ORDER) : element;
  const state = isTypedArray(rows) ? fromTypedArray(rows, native) : fromLists(rows, native);
  checkRows(state, rowShape);
  const block = state.block as MemoryBlock;
  if (native === element) return block.view(0, block.size);
  const bytes = block.view(0, block.size).slice();
  reorder(bytes, native, element.byteorder);
  return bytes;
}

/** Lists are flat, one row, or a list of rows. */
function checkRows({ layout: { shape }, nulls }: ArrayState, rowShape: readonly number[]): void {
  if (nulls) throw new UsageError("bad-rows", "rows that are streamed cannot hold null");
  if (shape.length === 1 || [shape, shape.slice(1)].some((part) => String(part) === String(rowShape))) return;
  const reason = `data of shape ${formatShape(shape)} is not rows of shape ${formatShape(rowShape)}`;
  throw new UsageError("shape-mismatch", reason);
}

/** Throws unless this many bytes are whole rows. */
export function checkWholeRows(length: number, element: Element, rowShape: readonly number[]): void {
  const rowBytes = countOf(rowShape) * element.size;
  if (length === 0 || length % rowBytes === 0) return;
  const row = `${formatDatatype(element.datatype)} ${formatShape(rowShape)}, ${rowBytes} bytes each`;
  throw new UsageError("partial-row", `${length} bytes are not whole rows of ${row}`);
}

/** Gives the batches of a source for each pass, and refuses a second pass over one that has only one. */
export function passesOver(source: RowSource): () => AsyncIterable<Rows> | Iterable<Rows> {
  if (typeof source === "function") return source;
  if (Array.isArray(source)) return () => source;
  if (
    isTypedArray(source) ||
    !(Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source))
  ) {
    const reason = `rows come from an iterable of batches, or a function that gives one, not ${formatValue(source)}`;
    throw new UsageError("bad-rows", reason);
  }
  let isUsed = false;
  return () => {
    if (isUsed) {
      const reason =
        "the rows came from an iterable that is used up; pass a function that makes one, to use them again";
      throw new UsageError("rows-used-up", reason);
    }
    isUsed = true;
    return source;
  };
}
