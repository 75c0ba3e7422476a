import type { NDArray } from "@asdf-ts/ext-ndarray";
import type { Table } from "@asdf-ts/ext-table";
import { parseAsciiNumber } from "../layout/ascii-numbers.ts";
import { decodeLatin1, viewOf } from "../layout/bytes.ts";
import { type AsciiField, asciiField, columnNumbers } from "../layout/fields.ts";
import { sizeOf, writeNumbers } from "../layout/numbers.ts";
import { unscaled } from "../layout/scaling.ts";
import { lazyArray, numberArray, stringArray } from "./arrays.ts";
import { tableOf } from "./binary-table.ts";
import { type Rows, tableRows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { mapUnits, type Units } from "./units.ts";

export function readAsciiTable(hdu: StoredHdu, scaled: boolean): Table {
  const rows = tableRows(hdu);
  const fields = columnNumbers(hdu.header).map((number) => asciiField(hdu.header, number));
  return tableOf(
    hdu.header,
    fields.map((field) => readColumn(hdu, rows, field, scaled)),
  );
}

function readColumn(hdu: StoredHdu, rows: Rows, field: AsciiField, scaled: boolean): NDArray {
  const cells = rows.cells(field.offset, field.size);
  const frame = { shape: [rows.count], hdu };
  // An integer has no NaN to stand for a blank cell.
  const isNull = (text: string): boolean => text === field.blank || (text === "" && field.code === "I");
  const nulls = mapUnits(cells, 1, (from, to) =>
    to.set(textsOf(from, field).map((text) => Number(isNull(text)))),
  );
  const mask = field.blank !== undefined || field.code === "I" ? lazyArray(nulls, "bool8", frame) : undefined;
  if (field.code === "A") return stringArray(cells, field.size, frame, mask);
  return numberArray(
    parseCells(hdu, cells, field),
    scaled ? field.scaling : unscaled(field.scaling.stored),
    frame,
    mask,
  );
}

function textsOf(cells: Uint8Array, { size }: AsciiField): string[] {
  const text = decodeLatin1(cells).replaceAll("\0", " ");
  return Array.from({ length: cells.length / size }, (_, row) =>
    text.slice(row * size, (row + 1) * size).trim(),
  );
}

/** The cells as binary numbers, a null as zero. */
function parseCells(hdu: StoredHdu, cells: Units, field: AsciiField): Units {
  const { stored } = field.scaling;
  const parse = (text: string, row: number): number | bigint => {
    const value = parseAsciiNumber(text === field.blank ? "0" : text, field);
    if (typeof value === "number" || (value !== undefined && BigInt.asIntN(64, value) === value))
      return value;
    const reason = `row ${row} of column ${field.number} holds ${JSON.stringify(text)}, which is not a valid ${stored}`;
    throw hdu.error("fits-bad-number", reason);
  };
  return mapUnits(cells, sizeOf(stored), (from, to, start) => {
    const values = textsOf(from, field).map((text, row) => parse(text, start + row));
    if (stored !== "int64") return writeNumbers(values.map(Number), stored, to);
    const view = viewOf(to);
    for (const [row, value] of values.entries()) view.setBigInt64(8 * row, BigInt(value));
    return to;
  });
}
