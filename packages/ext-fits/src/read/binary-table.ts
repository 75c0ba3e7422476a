import { joinBytes } from "@asdf-ts/core";
import type { Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import type { Header } from "../header/header.ts";
import { product } from "../layout/bytes.ts";
import { decompressedTableHeader, isCompressedTable } from "../layout/compressed-header.ts";
import {
  type BinaryField,
  binaryFields,
  cellShape,
  columnNames,
  type Element,
  sizeOfElements,
} from "../layout/fields.ts";
import { textOf } from "../layout/keywords.ts";
import { unscaled } from "../layout/scaling.ts";
import { bitArray, lazyArray, logicalArray, numberArray, stringArray } from "./arrays.ts";
import { CompressedTable } from "./compressed-table.ts";
import { type HeapCell, HeapColumn } from "./heap.ts";
import { tableRows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { type Units, unitsIn } from "./units.ts";

/** Where the bytes of a binary table's columns come from. */
interface Cells {
  readonly rowCount: number;
  /** The first `size` bytes of each of a column's cells. */
  cells(field: BinaryField, size: number): Units;
  /** A run of a variable-length column's arrays. */
  arrays(field: BinaryField, start: number, count: number): Promise<HeapCell[]>;
}

/** A Table of one array for each column, with the names, units and descriptions of the header. */
export function tableOf(header: Header, arrays: (NDArray | RaggedArray)[]): Table {
  const columns = columnNames(header).map((name, index) => {
    const unit = textOf(header, `TUNIT${index + 1}`) || undefined;
    const description = textOf(header, `TCOMM${index + 1}`) || undefined;
    return new Column(name, arrays[index], { unit, description });
  });
  return new Table(columns);
}

export function readBinaryTable(hdu: StoredHdu, scaled: boolean): Table {
  const isCompressed = isCompressedTable(hdu.header);
  const header = isCompressed ? decompressedTableHeader(hdu.header) : hdu.header;
  const source = isCompressed ? new CompressedTable(hdu, header) : plainCells(hdu);
  const fields = binaryFields(header).map((field) => (scaled ? field : withoutScaling(field)));
  return tableOf(
    header,
    fields.map((field) => (field.descriptorSize ? variableColumn : fixedColumn)(hdu, source, field)),
  );
}

function plainCells(hdu: StoredHdu): Cells {
  const rows = tableRows(hdu);
  return {
    rowCount: rows.count,
    cells: (field, size) => rows.cells(field.offset, size),
    arrays: async (field, start, count) =>
      hdu.explain(() => new HeapColumn(hdu, rows, field)).cells(start, count),
  };
}

function withoutScaling(field: BinaryField): BinaryField {
  const { element } = field;
  return element.kind === "number"
    ? { ...field, element: { kind: "number", scaling: unscaled(element.scaling.stored) } }
    : field;
}

function fixedColumn(hdu: StoredHdu, source: Cells, field: BinaryField): NDArray {
  const { element, dimensions, number, repeat } = field;
  const shape = cellShape(field);
  if (dimensions && product(dimensions) > repeat) {
    hdu.warn("fits-bad-dimensions", `TDIM${number} has more elements than TFORM${number}, and is ignored`);
  } else if (product(shape) < repeat) {
    const reason = `TDIM${number} has ${product(shape)} of the ${repeat} elements of TFORM${number}; the rest is taken for fill, and left out`;
    hdu.warn("fits-bad-dimensions", reason);
  }
  const { rowCount } = source;
  const cells = source.cells(field, sizeOfElements(element, product(shape)));
  if (element.kind !== "character") return elementArray(cells, element, [rowCount, ...shape], hdu);
  return stringArray(cells, shape[shape.length - 1], { shape: [rowCount, ...shape.slice(0, -1)], hdu });
}

function elementArray(cells: Units, element: Element, shape: number[], hdu: StoredHdu): NDArray {
  const frame = { shape, hdu };
  if (element.kind === "number") return numberArray(cells, element.scaling, frame);
  if (element.kind === "logical") return logicalArray(cells, frame);
  if (element.kind === "bit") return bitArray(cells, shape[shape.length - 1], frame);
  return lazyArray(cells, ["ascii", 1], frame);
}

function variableColumn(hdu: StoredHdu, source: Cells, field: BinaryField): RaggedArray {
  return new RaggedArray({
    length: source.rowCount,
    datatype: datatypeOf(field.element),
    limits: hdu.reading.limits,
    readRows: async (start, stop) => rowsOf(await source.arrays(field, start, stop - start), field, hdu),
  });
}

/** Rows are views of one array, which is far lighter than an array for each, unless they need their own form. */
function rowsOf(cells: HeapCell[], { element, dimensions }: BinaryField, hdu: StoredHdu): NDArray[] {
  const alone = (bytes: Uint8Array, shape: number[]): NDArray =>
    elementArray(unitsIn(bytes, bytes.length), element, shape, hdu);
  if (element.kind === "bit") return cells.map(({ count, bytes }) => alone(bytes, [count]));
  const joined = unitsIn(joinBytes(cells.map(({ bytes }) => bytes)), sizeOfElements(element, 1));
  const all = elementArray(joined, element, [joined.count], hdu);
  let end = 0;
  return cells.map(({ count, bytes }) => {
    end += count;
    return dimensions && product(dimensions) === count
      ? alone(bytes, dimensions)
      : all.slice([[end - count, end]]);
  });
}

function datatypeOf(element: Element): Datatype {
  if (element.kind === "number") return element.scaling.physical;
  return element.kind === "character" ? ["ascii", 1] : "bool8";
}
