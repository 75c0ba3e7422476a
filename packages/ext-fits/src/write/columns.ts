import { type ArrayData, NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, Table } from "@asdf-ts/ext-table";
import type { Card, CardInit } from "../header/card.ts";
import { Header } from "../header/header.ts";
import { copyCells } from "../layout/bytes.ts";
import { columnNames, uniqueNames } from "../layout/fields.ts";
import { splitColumnKeyword, textOf } from "../layout/keywords.ts";
import { stepFor } from "../read/units.ts";
import { cannotWrite, declared, restructure, structureOf } from "./encoded.ts";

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

/** A copy of `header` in which each column's keywords have followed it, by name, to its present place. */
export function followColumns(header: Header, table: Table): Header {
  const names = table.columns.map(({ name }) => name);
  if (names.length > 999) throw cannotWrite(`a table can have 999 columns, not ${names.length}`);
  const oldNames = declared(() => columnNames(header)) ?? names;
  const move = (card: Card): CardInit[] => {
    const [stem, from] = splitColumnKeyword(card.keyword) ?? [];
    if (from === undefined) return [card];
    const to = names.indexOf(oldNames[from - 1]) + 1;
    if (to === 0) return [];
    return [to === from ? card : { ...card, keyword: `${stem}${to}` }];
  };
  return new Header(header.cards.flatMap(move));
}

/** Gives a function that sets one column's name, unit and description. */
export function columnLabeller(header: Header, table: Table): (column: AnyColumn, number: number) => void {
  const known = uniqueNames(table.columns.map((_, index) => textOf(header, `TTYPE${index + 1}`)));
  return ({ name, unit, description }, number) => {
    if (known[number - 1] !== name || !header.has(`TFORM${number}`)) header.set(`TTYPE${number}`, name);
    if (String(unit ?? "") !== "") header.set(`TUNIT${number}`, String(unit));
    if (description) header.set(`TCOMM${number}`, description);
  };
}

/** A remark for each column of times, which FITS gets as plain numbers or text. */
export function timesLosingMeaning(data: unknown): string[] {
  return (Table.is(data) ? data.columns : []).flatMap(({ name, content }) => {
    const { format, scale } = content as { format?: unknown; scale?: unknown };
    const meaning = [format, scale].filter(Boolean).join(", ");
    return meaning
      ? [`the column ${name} is written without the format and scale of its times (${meaning})`]
      : [];
  });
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
        const bytes: Uint8Array = (await columns[index].next()).value;
        const size = bytes.length / rows;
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
