import { getTag } from "@asdf-ts/core";
import type { Card, FitsFile, Header } from "@asdf-ts/ext-fits";
import { fieldsOf } from "@asdf-ts/ext-formats/tools";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type AnyColumn, RaggedArray, Table } from "@asdf-ts/ext-table";
import type { Heading, Span, TablePage } from "../protocol.ts";
import { type Data, dataIn, isNumeric, timeLabelsOf } from "./data.ts";
import { idPathOf, type Node, type Outline, raggedIn, rowOf } from "./outline.ts";
import { cellText, datatypeText, oneLine, shortTag } from "./text.ts";

/** How much of a cell that is itself an array is shown, along its last axis and along each other. */
const VECTOR_ITEMS = { last: 8, other: 2 };

/** Anything that is shown as a table, a page at a time. */
export interface PagedTable {
  axes: number[];
  rowCount: number;
  columnCount: number;
  read(page: { index: number[]; rows: Span; columns: Span }, signal: AbortSignal): Promise<TablePage>;
}

type Cells = (string | null)[];

export function dataTable(data: Data): PagedTable {
  if (Table.is(data)) return columnTable(() => data.expand().columns, data.rowCount);
  const fields = NDArray.is(data) && data.ndim > 0 ? fieldsOf(data.datatype) : undefined;
  if (NDArray.is(data) && fields) {
    const columnsAt = (index: number[]): ColumnLike[] =>
      fields.map(({ name }) => ({ name, content: data.slice(index).field(name) }));
    return {
      ...columnTable(columnsAt, data.shape[data.ndim - 1], fields.length),
      axes: data.shape.slice(0, -1),
    };
  }
  if (NDArray.is(data) && data.ndim !== 1) return matrixTable(data);
  return columnTable(() => [{ name: "value", content: data }], data.shape[0]);
}

type ColumnLike = Pick<AnyColumn, "name" | "content"> & Partial<Pick<AnyColumn, "unit">>;

function columnTable(
  columnsAt: (index: number[]) => readonly ColumnLike[],
  rowCount: number,
  columnCount: number = columnsAt([]).length,
): PagedTable {
  const read: PagedTable["read"] = async ({ index, rows, columns }, signal) => {
    const shown = columnsAt(index).slice(...columns);
    const cells = await Promise.all(shown.map((column) => readCells(arrayOf(column), rows, signal)));
    return {
      columns: shown.map((column, at) => headingOf(column, cells[at])),
      rows: Array.from({ length: rows[1] - rows[0] }, (_, row) => cells.map((column) => column[row])),
    };
  };
  return { axes: [], rowCount, columnCount, read };
}

function arrayOf(column: ColumnLike): NDArray | RaggedArray | undefined {
  return (dataIn(column) ?? dataIn(column.content)) as NDArray | RaggedArray | undefined;
}

function headingOf(column: ColumnLike, cells: Cells): Heading {
  const array = arrayOf(column);
  const cell = RaggedArray.is(array) ? ["*"] : (array?.shape.slice(1) ?? []);
  const type = array ? datatypeText(array.datatype) : shortTag(getTag(column.content) ?? "object");
  const unit = oneLine(String(column.unit ?? ""));
  const { scale, format = scale && timeFormatOf(cells.find(Boolean) ?? "") } = timeLabelsOf(column.content);
  const note = [type + (cell.length > 0 ? ` [${cell.join(", ")}]` : ""), unit, format, scale];
  return {
    name: oneLine(column.name),
    note: oneLine(note.filter(Boolean).join(" · ")),
    unit,
    numeric: isNumeric(array) && cell.length === 0,
    isRagged: raggedIn(array) !== undefined,
  };
}

/** A file states no format for times whose text shows it. */
function timeFormatOf(text: string): string | undefined {
  if (/^\d+:\d{3}/.test(text)) return "yday";
  return /^\d+-/.test(text) ? (text.includes("T") ? "isot" : "iso") : undefined;
}

/** The first few items along each axis of a cell. */
function cornerOf(shape: readonly number[]): Span[] {
  return shape.map((length, axis) => [
    0,
    Math.min(length, axis === shape.length - 1 ? VECTOR_ITEMS.last : VECTOR_ITEMS.other),
  ]);
}

async function readCells(
  array: NDArray | RaggedArray | undefined,
  rows: Span,
  signal: AbortSignal,
): Promise<Cells> {
  if (!array) return Array(rows[1] - rows[0]).fill("…");
  if (RaggedArray.is(array)) {
    if (array.datatype[1] === 1) {
      const records = await new Table({ text: array }).slice(...rows).toRows({ signal });
      return records.map(({ text }) => cellText(text, array.datatype));
    }
    const text = async (row: NDArray): Promise<string | null> =>
      cellText(await row.slice(cornerOf(row.shape)).toList({ signal }), row.datatype, row.shape);
    return Promise.all((await array.rows(...rows)).map(text));
  }
  const shape = array.shape.slice(1);
  const values = (await array.slice([rows, ...cornerOf(shape)]).toList({ signal })) as unknown[];
  return values.map((value) => cellText(value, array.datatype, shape));
}

/** The last two axes of an array. One with no axes is a single cell. */
function matrixTable(array: NDArray): PagedTable {
  const [rowCount = 1, columnCount = 1] = array.shape.slice(-2);
  const read: PagedTable["read"] = async ({ index, rows, columns }, signal) => {
    const values =
      array.ndim === 0
        ? [[await array.toList({ signal })]]
        : ((await array.slice([...index, rows, columns]).toList({ signal })) as unknown[][]);
    return {
      columns: Array.from({ length: columns[1] - columns[0] }, (_, column) => ({
        name: String(columns[0] + column),
        numeric: isNumeric(array),
      })),
      rows: values.map((row) => row.map((value) => cellText(value, array.datatype))),
    };
  };
  return { axes: array.shape.slice(0, -2), rowCount, columnCount, read };
}

/** A table with a row of text for each item of a list. */
function listTable<T>(
  names: string[],
  items: readonly T[],
  cellsOf: (item: T) => string[],
  nodeOf?: (item: T) => Node,
): PagedTable {
  const read: PagedTable["read"] = async ({ rows }) => ({
    columns: names.map((name) => ({ name })),
    rows: items.slice(...rows).map(cellsOf),
    links: nodeOf && items.slice(...rows).map((item) => idPathOf(nodeOf(item))),
  });
  return { axes: [], rowCount: items.length, columnCount: names.length, read };
}

export function headerTable({ cards }: Header): PagedTable {
  return listTable(["Keyword", "Value", "Comment"], cards, (card) =>
    [card.keyword, cardText(card), card.comment].map((text) => oneLine(text, 10_000)),
  );
}

function cardText({ value, type }: Card): string {
  if (typeof value === "boolean") return value ? "T" : "F";
  return type === "float" && Number.isSafeInteger(value) ? `${value}.0` : String(value ?? "");
}

export function hduTable({ hdus }: FitsFile, nodes: Node[]): PagedTable {
  const cellsOf = (node: Node): string[] => {
    const hdu = hdus[node.key as number];
    const data = dataIn(hdu);
    const content = data ? rowOf({ ...node, value: data }).summary : "";
    return [
      oneLine(hdu.name) || "(no name)",
      String(hdu.version),
      hdu.kind,
      String(hdu.header.cards.length),
      content,
    ];
  };
  return listTable(["Name", "Version", "Kind", "Cards", "Data"], nodes, cellsOf, (node) => node);
}

export function contentsTable(outline: Outline, parent: Node): PagedTable {
  const cellsOf = (node: Node): string[] => {
    const { key, type, tag, summary, childCount } = rowOf(node);
    const count = childCount === 1 ? "1 item" : `${childCount} items`;
    return [key, summary || (type === "map" || type === "list" ? count : ""), tag ?? type];
  };
  return listTable(["Key", "Value", "Type"], [...outline.children(parent).values()], cellsOf, (node) => node);
}
