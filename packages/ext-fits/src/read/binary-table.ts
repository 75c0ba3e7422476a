import type { Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { product } from "../layout/bytes.ts";
import {
  type BinaryField,
  binaryFields,
  cellShape,
  columnNames,
  type Element,
  sizeOfElements,
} from "../layout/fields.ts";
import { countOf, textOf } from "../layout/keywords.ts";
import { unscaled } from "../layout/scaling.ts";
import { bitArray, lazyArray, logicalArray, numberArray, stringArray } from "./arrays.ts";
import { HeapColumn } from "./heap.ts";
import { Rows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import type { Units } from "./units.ts";

export function tableRows(hdu: StoredHdu): Rows {
  return new Rows(hdu, countOf(hdu.header, "NAXIS2"), countOf(hdu.header, "NAXIS1"));
}

/** A Table of one array for each column, with the names, units and descriptions of the header. */
export function tableOf({ header }: StoredHdu, arrays: (NDArray | RaggedArray)[]): Table {
  const columns = columnNames(header).map((name, index) => {
    const unit = textOf(header, `TUNIT${index + 1}`) || undefined;
    const description = textOf(header, `TCOMM${index + 1}`) || undefined;
    return new Column(name, arrays[index], { unit, description });
  });
  return new Table(columns);
}

export function readBinaryTable(hdu: StoredHdu, scaled: boolean): Table {
  const rows = tableRows(hdu);
  const fields = binaryFields(hdu.header).map((field) => (scaled ? field : withoutScaling(field)));
  return tableOf(
    hdu,
    fields.map((field) => (field.descriptorSize ? variableColumn : fixedColumn)(hdu, rows, field)),
  );
}

function withoutScaling(field: BinaryField): BinaryField {
  const { element } = field;
  return element.kind === "number"
    ? { ...field, element: { kind: "number", scaling: unscaled(element.scaling.stored) } }
    : field;
}

function fixedColumn(hdu: StoredHdu, rows: Rows, field: BinaryField): NDArray {
  const { element, dimensions, number, repeat } = field;
  if (dimensions && product(dimensions) > repeat) {
    hdu.warn("fits-bad-dimensions", `TDIM${number} has more elements than TFORM${number}, and is ignored`);
  }
  const shape = cellShape(field);
  const cells = rows.cells(field.offset, sizeOfElements(element, product(shape)));
  if (element.kind !== "character") return elementArray(cells, element, [rows.count, ...shape], hdu);
  return stringArray(cells, shape[shape.length - 1], { shape: [rows.count, ...shape.slice(0, -1)], hdu });
}

function elementArray(cells: Units, element: Element, shape: number[], hdu: StoredHdu): NDArray {
  const frame = { shape, hdu };
  if (element.kind === "number") return numberArray(cells, element.scaling, frame);
  if (element.kind === "logical") return logicalArray(cells, frame);
  if (element.kind === "bit") return bitArray(cells, shape[shape.length - 1], frame);
  return lazyArray(cells, ["ascii", 1], frame);
}

function variableColumn(hdu: StoredHdu, rows: Rows, field: BinaryField): RaggedArray {
  const { element, dimensions } = field;
  const heap = new HeapColumn(hdu, rows, field);
  const shapeOf = (count: number): number[] =>
    dimensions && element.kind !== "bit" && product(dimensions) === count ? dimensions : [count];
  return new RaggedArray({
    length: rows.count,
    datatype: datatypeOf(element),
    async readRows(start, stop) {
      const spans = await heap.spans(start, stop - start);
      const arrays = await heap.read(spans);
      return arrays.map((bytes, row) =>
        elementArray(oneUnit(bytes), element, shapeOf(spans[row].count), hdu),
      );
    },
  });
}

function datatypeOf(element: Element): Datatype {
  if (element.kind === "number") return element.scaling.physical;
  return element.kind === "character" ? ["ascii", 1] : "bool8";
}

function oneUnit(bytes: Uint8Array): Units {
  return { count: 1, size: bytes.length, step: 1, fill: async (_start, _count, into) => into.set(bytes) };
}
