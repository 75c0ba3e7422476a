import { formatPath, getTag } from "@asdf-ts/core";
import { FitsFile, Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import { Time, TimeDelta } from "@asdf-ts/ext-units";
import type { Details, Trail, View } from "../protocol.ts";
import { dataIn, isNumeric, unitOf } from "./data.ts";
import { contentsGrid, dataGrid, type Grid, hduGrid, headerGrid } from "./grids.ts";
import { describeNode, type Node, type Outline, pathOf, trailOf } from "./outline.ts";
import { datatypeText, manyLines, oneLine } from "./text.ts";

/** How far the look for a node to show first goes. */
const HIGHLIGHT = { depth: 3, nodes: 2000, minSide: 4 };

export function detailsOf(outline: Outline, node: Node): Details {
  const grids = [...gridsOf(outline, node)].map(
    ([title, { axes, rowCount, columnCount }]): View => ({
      kind: "table",
      title,
      axes,
      rowCount,
      columnCount,
    }),
  );
  const views = [...picturesOf(dataIn(node.value)), ...grids];
  if (views.length === 0) {
    const { type, summary = type === "null" ? "null" : `an empty ${type}` } = describeNode(node);
    views.push({ kind: "text", title: "Value", text: manyLines(summary) });
  }
  const path = node.parent ? oneLine(formatPath(pathOf(node)), 1000) : "root";
  return {
    id: node.id,
    path,
    keys: pathOf(node).map(String),
    facts: factsOf(node),
    unit: oneLine(unitOf(node)),
    views,
  };
}

/** The tables that show a node, by title. */
export function gridsOf(outline: Outline, node: Node): Map<string, Grid> {
  const { value, parent, key } = node;
  const grids = new Map<string, Grid>();
  const data = dataIn(value);
  const hdu = key === "header" && Hdu.is(parent?.value) ? parent.value : value;
  if (data) grids.set(isNumeric(data) ? "Values" : "Table", dataGrid(data));
  if (Hdu.is(hdu) && hdu.kind === "compressed" && data)
    grids.set("Image header", headerGrid(hdu.imageHeader));
  if (Hdu.is(hdu)) grids.set("Header", headerGrid(hdu.header));
  else if (FitsFile.is(value)) grids.set("HDUs", hduGrid(value, [...outline.children(node).values()]));
  else if (outline.children(node).size > 0) grids.set("Contents", contentsGrid(outline, node));
  return grids;
}

function picturesOf(data: unknown): View[] {
  if (!isNumeric(data) || data.ndim === 0 || data.size === 0) return [];
  const { shape } = data;
  const [width, height = 1] = shape.toReversed();
  const plot: View = { kind: "plot", title: "Plot", axes: shape.slice(0, -1), length: width };
  if (data.ndim === 1) return [plot];
  const image: View = { kind: "image", title: "Image", axes: shape.slice(0, -2), width, height };
  return height > 1 ? [image, plot] : [plot, image];
}

function factsOf(node: Node): Details["facts"] {
  const { value } = node;
  const data = dataIn(value);
  const array = NDArray.is(data) ? data : undefined;
  const facts = {
    Type: describeNode(node).type,
    Name: Hdu.is(value) ? value.name : "",
    Datatype: array && datatypeText(array.datatype) + (array.hasMask ? ", masked" : ""),
    Shape: array && `[${array.shape.join(", ")}]`,
    Shown: isNumeric(array) && array.datatype.startsWith("complex") ? "magnitude, in images and plots" : "",
    Rows: Table.is(data) ? String(data.rowCount) : "",
    Unit: unitOf(node),
    Format: Time.is(value) || TimeDelta.is(value) ? value.format : "",
    Scale: Time.is(value) || TimeDelta.is(value) ? value.scale : "",
    Description: Column.is(value) ? value.description : "",
    Tag: getTag(value),
  };
  return Object.entries(facts).flatMap(([label, text]) => (text ? [[label, oneLine(text)]] : []));
}

/** The first image near the root, or else the first table or other array, or else the list of HDUs. */
export function highlightOf(outline: Outline): Trail {
  const queue = [outline.root];
  for (const node of queue) {
    if (dataIn(node.value) || trailOf(node).length > HIGHLIGHT.depth) continue;
    if (queue.length + (describeNode(node).children?.size ?? 0) > HIGHLIGHT.nodes) continue;
    queue.push(...outline.children(node).values());
  }
  const isLarge = (length: number): boolean => length >= HIGHLIGHT.minSide;
  const tests = [
    (data: unknown): boolean => isNumeric(data) && data.ndim > 1 && data.shape.slice(-2).every(isLarge),
    (data: unknown): boolean => Table.is(data) || (NDArray.is(data) && isLarge(data.size)),
  ];
  const best = tests.map((test) => queue.find(({ value }) => test(dataIn(value)))).find(Boolean);
  return trailOf(best ?? queue.find(({ value }) => FitsFile.is(value)) ?? outline.root);
}
