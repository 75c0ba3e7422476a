import { type ArrayData, NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Table } from "@asdf-ts/ext-table";
import type { Header } from "../header/header.ts";
import { copyCells } from "../layout/bytes.ts";
import { stepFor } from "../read/units.ts";
import { cannotWrite, restructure, structureOf, type Writing } from "./encoded.ts";

/** What the writing of a table goes by. */
export interface TableWriting extends Writing {
  /** The columns that the header was made for. */
  before: readonly AnyColumn[];
}

/** One column's part of every row. */
export interface CellWriter {
  /** The bytes that it takes in a row. */
  size: number;
  offset: number;
  /** Its cells, packed, for `rows` rows at a time. A cell may be shorter than `size`. */
  batches(rows: number): AsyncIterable<Uint8Array>;
}

/** An array of records, as a table of its fields. */
export function asTable(data: Table | NDArray): Table {
  if (!NDArray.is(data)) return data;
  if (data.ndim !== 1)
    throw cannotWrite(`an array of records must have one axis to be a table, but has ${data.ndim}`);
  return Table.fromRecords(data);
}

/** A copy of `header` with a table's structure, and without what only an image or the old heap had. */
export function tableHeader(
  header: Header,
  type: string,
  table: Table,
  rowSize: number,
  heapSize = 0,
): Header {
  const structure = structureOf(type, 8, [rowSize, table.rowCount], heapSize);
  const outOfPlace = header.has("TFIELDS")
    ? /^THEAP$/
    : /^(?:THEAP|EXTEND|BSCALE|BZERO|BLANK|P(?:TYPE|SCAL|ZERO)\d+)$/;
  return restructure(header, [...structure, ["TFIELDS", table.columns.length]], (keyword) =>
    outOfPlace.test(keyword),
  );
}

/** The `batches` of a column whose cells can be encoded a piece at a time. */
export function batchesOf(
  array: NDArray,
  encode: (piece: ArrayData) => Uint8Array,
  signal?: AbortSignal,
): CellWriter["batches"] {
  return async function* (rows) {
    for await (const piece of array.pieces({ rows, signal })) yield encode(piece);
  };
}

/** Reads all columns in step, and lays their cells out as rows. */
export async function* interleave(
  writers: CellWriter[],
  rowSize: number,
  rowCount: number,
  padding: number,
): AsyncIterable<Uint8Array> {
  if (rowSize === 0) return;
  const step = stepFor(rowSize);
  const columns = writers.map((writer) => writer.batches(step)[Symbol.asyncIterator]());
  const buffer = new Uint8Array(Math.min(step, rowCount) * rowSize).fill(padding);
  try {
    for (let start = 0; start < rowCount; start += step) {
      const rows = Math.min(step, rowCount - start);
      for (const [index, { offset }] of writers.entries()) {
        const bytes: Uint8Array | undefined = (await columns[index].next()).value;
        const size = (bytes?.length ?? Number.NaN) / rows;
        if (!bytes || !Number.isInteger(size) || size > writers[index].size) {
          throw cannotWrite(`column ${index + 1} did not give rows ${start} to ${start + rows}`);
        }
        copyCells({ bytes, offset: 0, stride: size }, { bytes: buffer, offset, stride: rowSize }, rows, size);
      }
      yield buffer.subarray(0, rows * rowSize);
    }
    // A source checks its checksum after its last piece.
    for (const column of columns) await column.next();
  } finally {
    await Promise.all(columns.map((column) => column.return?.()));
  }
}

/** Points a cell of 8 or 16 bytes to `count` elements at `position` in the heap. */
export function writeDescriptor(
  view: DataView,
  at: number,
  size: number,
  count: number,
  position: number,
): void {
  if (size === 8) {
    view.setUint32(at, count);
    view.setUint32(at + 4, position);
  } else {
    view.setBigUint64(at, BigInt(count));
    view.setBigUint64(at + 8, BigInt(position));
  }
}
