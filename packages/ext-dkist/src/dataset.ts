import {
  compareVersions,
  dataOf,
  getTag,
  isPlainMap,
  iterTree,
  type Model,
  type ModelContext,
  partsOf,
  splitTagVersion,
  type Tree,
  walkAndModify,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { Frames } from "./frames.ts";

const hasFrames = (dataset: Tree | undefined): boolean => dataset?.data?.fileuris !== undefined;

export async function datasetModel(node: Tree, ctx: ModelContext): Promise<Model | undefined> {
  if (!hasFrames(node)) return undefined;
  const frames = new Frames(node.data, ctx);
  const array = frames.array();
  return {
    summary: summaryOf(node, array, `${frames.count} frame${frames.count === 1 ? "" : "s"}`),
    array: NDArray.is(node.mask) ? array.withMask(node.mask as NDArray<"bool8">) : array,
    unit: node.unit == null ? undefined : String(node.unit),
    wcs: await withStokesFromOne(node),
    check: () => frames.check(),
  };
}

/** Each tile is a dataset with its own WCS. The grid stands for its first that is not masked. */
export async function tiledModel(node: Tree, ctx: ModelContext): Promise<Model | undefined> {
  const rows: Tree[][] = Array.isArray(node.datasets) ? node.datasets.map((row) => [row].flat()) : [];
  const mask = [NDArray.is(node.mask) ? await node.mask.toList() : node.mask].flat(2);
  const tile = rows.flat().find((one, index) => hasFrames(one) && !mask[index]);
  const model = tile && (await datasetModel(tile, ctx));
  if (!tile || !model) return undefined;
  const summary = summaryOf(tile, model.array, `${rows[0].length} by ${rows.length} tiles`);
  return { ...model, summary, check: undefined };
}

/** A dataset's `data` gives the same array as the dataset. */
export async function framesModel(node: Tree, ctx: ModelContext): Promise<Model> {
  const { file, place } = ctx;
  const holder = place.path
    .slice(0, -1)
    .reduce((parent: unknown, key) => partsOf(parent)?.get(key), file.tree ?? file);
  const dataset = isPlainMap(holder) && holder.data === node ? holder : { data: node };
  const { array, unit, wcs } = (await datasetModel(dataset, ctx)) ?? {};
  return { array, unit, wcs };
}

function summaryOf({ meta }: Tree, array: NDArray, parts: string): string {
  const {
    instrumentName,
    datasetId,
    wavelengthMin: low,
    wavelengthMax: high,
    exposureTime,
  } = meta?.inventory ?? meta ?? {};
  const rounded = (value: unknown): number => Number(Number(value).toPrecision(6));
  return [
    ["DKIST", instrumentName, "dataset", datasetId].filter(Boolean).join(" "),
    low && `${[...new Set([low, high ?? low].map(rounded))].join(" to ")} nm`,
    exposureTime && `${rounded(exposureTime)} ms`,
    `${array.shape.toReversed().join("×")} pixels`,
    parts,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Before version 1.2.0, a dataset's WCS numbers Stokes I, Q, U and V from 0. This gives a copy that numbers them from 1. */
async function withStokesFromOne(dataset: Tree): Promise<Tree | undefined> {
  const wcs = dataset.wcs ?? undefined;
  if (compareVersions(splitTagVersion(getTag(dataset) ?? "")[1] ?? "1.2.0", "1.2.0") >= 0) return wcs;
  const nodes = Array.from(iterTree(wcs), ({ value }) => value as Tree);
  const tagged = (kind: string): Tree[] => nodes.filter((node) => getTag(node)?.includes(`/${kind}-`));
  const old = new Set<unknown>();
  for (const { lookup_table: table, points } of tagged("stokes_frame").length > 0 ? tagged("tabular") : []) {
    const isPlain = !Quantity.is(table) || String(table.unit) === "";
    if (isPlain && (await countsToThree(table)) && (await countsToThree(points?.[0]))) old.add(table);
  }
  if (old.size === 0) return wcs;
  const stokes = NDArray.from(Float64Array.of(1, 2, 3, 4));
  const renumber = (value: unknown, path: readonly unknown[]): unknown => {
    if (!old.has(value) || path.at(-1) !== "lookup_table") return value;
    return Quantity.is(value) ? new Quantity(stokes, "") : stokes;
  };
  return walkAndModify(wcs, renumber) as Tree;
}

async function countsToThree(value: unknown): Promise<boolean> {
  const numbers = dataOf(value);
  return String(NDArray.is(numbers) && numbers.size === 4 ? await numbers.toList() : numbers) === "0,1,2,3";
}
