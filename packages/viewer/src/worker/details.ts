import { formatPath, getTag } from "@asdf-ts/core";
import { FitsFile, Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import type { Details, View } from "../protocol.ts";
import type { Contents, NodeData } from "./contents.ts";
import { type Data, dataIn, isNumeric, timeLabelsOf } from "./data.ts";
import { describeNode, type Node, pathOf } from "./outline.ts";
import { plotColumnsOf } from "./plots.ts";
import { contentsTable, dataTable, hduTable, headerTable, type PagedTable } from "./tables.ts";
import { datatypeText, manyLines, oneLine } from "./text.ts";
import { isLarge } from "./tiles.ts";

export async function detailsOf(contents: Contents, node: Node, isRemote: boolean): Promise<Details> {
  const data = await contents.dataAt(node);
  const views = picturesOf(data.array, isRemote);
  for (const [title, { axes, rowCount, columnCount }] of await tablesOf(contents, node)) {
    views.push({ kind: "table", title, axes, rowCount, columnCount });
    const columns = title === "Table" && data.array ? plotColumnsOf(data.array, data.unit) : [];
    if (columns.length > 0 && rowCount > 0) views.push({ kind: "columns", title: "Plot", columns, rowCount });
  }
  if (views.length === 0) {
    const { type, summary = type === "null" ? "null" : `an empty ${type}` } = describeNode(node);
    views.push({ kind: "text", title: "Value", text: manyLines(summary) });
  }
  // The file's own summary stands at the top of the page.
  const summary = contents.modelAt(node)?.summary;
  return {
    id: node.id,
    path: node.parent ? oneLine(formatPath(pathOf(node)), 1000) : "root",
    keys: pathOf(node).map(String),
    facts: factsOf(node, data, summary === contents.summary ? undefined : summary),
    unit: oneLine(data.unit ?? ""),
    views,
  };
}

/** The tables that show a node, by title. */
export async function tablesOf(contents: Contents, node: Node): Promise<Map<string, PagedTable>> {
  const { outline } = contents;
  const { value, parent, key } = node;
  const tables = new Map<string, PagedTable>();
  // A column of sky coordinates has no one array, and is shown as a table of its components.
  const { array: data = Column.is(value) && value.length !== undefined ? new Table([value]) : undefined } =
    await contents.dataAt(node);
  const hdu = key === "header" && Hdu.is(parent?.value) ? parent.value : value;
  if (data) tables.set(isNumeric(data) ? "Values" : "Table", dataTable(data));
  if (Hdu.is(hdu) && hdu.kind === "compressed" && data)
    tables.set("Image header", headerTable(hdu.imageHeader));
  if (Hdu.is(hdu)) tables.set("Header", headerTable(hdu.header));
  else if (FitsFile.is(value)) tables.set("HDUs", hduTable(value, [...outline.children(node).values()]));
  else if (describeNode(node).children?.size) tables.set("Contents", contentsTable(outline, node));
  return tables;
}

/** The node of a variable-length cell of the table that `start` shows. */
export async function cellNode(
  contents: Contents,
  start: Node,
  cell: { column: number; row: number },
): Promise<Node> {
  const { outline } = contents;
  const { array: data } = await contents.dataAt(start);
  const cells = Table.is(data) ? dataIn(data.expand().columns[cell.column]) : data;
  const queue = [start];
  for (const node of queue) {
    const own = dataIn(node.value);
    if (own === cells) return outline.children(node).get(cell.row) ?? node;
    if (node === start || own === data) queue.push(...outline.children(node).values());
  }
  return start;
}

function picturesOf(data: Data | undefined, isRemote: boolean): View[] {
  if (!isNumeric(data) || data.ndim === 0 || data.size === 0) return [];
  const { shape } = data;
  const [width, height = 1] = shape.toReversed();
  const plot: View = { kind: "plot", title: "Plot", axes: shape.slice(0, -1), length: width };
  if (data.ndim === 1) return [plot];
  const isCostly = isRemote && isLarge(data);
  const image: View = { kind: "image", title: "Image", axes: shape.slice(0, -2), width, height, isCostly };
  return height > 1 ? [image, plot] : [plot, image];
}

function factsOf(node: Node, { array: data, unit }: NodeData, summary: string | undefined): Details["facts"] {
  const { value, key, parent } = node;
  const array = NDArray.is(data) ? data : undefined;
  const { format, scale } = timeLabelsOf(value);
  const hdu = parent?.key === "header" && parent.parent?.value;
  const facts = {
    Model: summary,
    Type: describeNode(node).type,
    Name: Hdu.is(value) ? value.name : "",
    Datatype: array && datatypeText(array.datatype) + (array.hasMask ? ", masked" : ""),
    Shape: array && `[${array.shape.join(", ")}]`,
    Shown: isNumeric(array) && array.datatype.startsWith("complex") ? "magnitude, in images and plots" : "",
    Rows: Table.is(data) ? String(data.rowCount) : "",
    Unit: unit,
    Format: format,
    Scale: scale,
    Description: Column.is(value) ? value.description : "",
    Comment: Hdu.is(hdu) ? hdu.header.card(String(key))?.comment : "",
    Tag: getTag(value),
  };
  return Object.entries(facts).flatMap(([label, text]) => (text ? [[label, oneLine(String(text))]] : []));
}
