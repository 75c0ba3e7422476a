import { type ArrayData, NDArray } from "@asdf-ts/ext-ndarray";
import type { Table } from "@asdf-ts/ext-table";
import type { Header } from "../header/header.ts";
import { formatAsciiNumber } from "../layout/ascii-numbers.ts";
import { encodeLatin1 } from "../layout/bytes.ts";
import { type AsciiField, asciiField } from "../layout/fields.ts";
import { countOf, declared } from "../layout/keywords.ts";
import { batchesOf, interleave, type TableWriting, tableHeader } from "./columns.ts";
import { checkText, encodeStrings, widthOf } from "./elements.ts";
import type { Encoded, Writing } from "./encoded.ts";
import { columnLabeller } from "./labels.ts";

/** An ASCII table in the formats that `header` declares, or undefined if they cannot hold every value. */
export async function encodeAsciiTable(
  table: Table,
  header: Header,
  writing: TableWriting,
): Promise<Encoded | undefined> {
  const { signal, before } = writing;
  const fields = declared(() => table.columns.map((_, index) => asciiField(header, index + 1)));
  const rowSize = declared(() => countOf(header, "NAXIS1"));
  if (!fields || rowSize === undefined || overlap(fields)) return undefined;
  const arrays: NDArray[] = [];
  for (const [index, { data }] of table.columns.entries()) {
    if (!NDArray.is(data) || !(await fits(data, fields[index], writing))) return undefined;
    arrays.push(data);
  }
  const label = columnLabeller(header, table, before, writing);
  for (const [index, column] of table.columns.entries()) label(column, index + 1);
  const writers = fields.map((field, index) => ({
    ...field,
    batches: batchesOf(arrays[index], (piece) => encodeCells(piece, field) ?? new Uint8Array(0), signal),
  }));
  return {
    header: tableHeader(header, "TABLE", table, rowSize),
    size: rowSize * table.rowCount,
    chunks: () => interleave(writers, rowSize, table.rowCount, 0x20),
  };
}

function overlap(fields: AsciiField[]): boolean {
  const sorted = fields.toSorted((a, b) => a.offset - b.offset);
  return sorted.slice(1).some((field, index) => field.offset < sorted[index].offset + sorted[index].size);
}

async function fits(array: NDArray, field: AsciiField, writing: Writing): Promise<boolean> {
  const isOfKind =
    field.code === "A"
      ? (widthOf(array.datatype) ?? Infinity) <= field.size
      : array.datatype === field.scaling.physical;
  if (array.ndim !== 1 || !isOfKind) return false;
  for await (const piece of array.pieces({ signal: writing.signal })) {
    checkText(piece, array.datatype, writing);
    if (!encodeCells(piece, field)) return false;
  }
  return true;
}

function encodeCells(piece: ArrayData, field: AsciiField): Uint8Array | undefined {
  const { data, mask } = piece;
  const blank = field.blank ?? (field.code === "I" ? "" : undefined);
  if (mask?.includes(1) && blank === undefined) return undefined;
  if (field.code === "A") return encodeStrings(piece, field.size, " ", field.blank);
  const texts = Array.from(data as ArrayLike<number | bigint>, (value, row) =>
    mask?.[row] ? blank?.padEnd(field.size) : formatCell(value, field)?.padStart(field.size),
  );
  return texts.includes(undefined) ? undefined : encodeLatin1(texts.join(""));
}

function formatCell(value: number | bigint, field: AsciiField): string | undefined {
  const { method, scale, zero } = field.scaling;
  if (method === "none" || (Number.isNaN(value) && field.code !== "I"))
    return formatAsciiNumber(value, field);
  const estimate = (Number(value) - zero) / scale;
  // The division leaves noise in the last digits, which the text did not have.
  const stored = field.code === "I" ? Math.round(estimate) : Number(estimate.toPrecision(12));
  return Number.isFinite(stored) && stored * scale + zero === value
    ? formatAsciiNumber(stored, field)
    : undefined;
}
