import { fieldsOf } from "@asdf-ts/ext-formats/tools";
import { NDArray, type TypedArray } from "@asdf-ts/ext-ndarray";
import { RaggedArray, Table } from "@asdf-ts/ext-table";
import { pixelValues, type Range } from "../image/index.ts";
import type { Envelope, PlotColumn, Points, RequestOf } from "../protocol.ts";
import { type Data, dataIn } from "./data.ts";
import { oneLine } from "./text.ts";

/** Scattered points are thinned to one in each cell of a grid of this size. */
const CELLS = { across: 400, up: 250 };

/** Reduces part of a row to the least and greatest value of at most `bins` runs, in bounded memory. Unlike sampling, it loses no spike. */
export async function envelopeOf(
  array: NDArray,
  { index, span, bins }: RequestOf<"envelope">,
  signal: AbortSignal,
): Promise<Envelope> {
  const length = span[1] - span[0];
  const step = Math.max(1, Math.ceil(length / bins));
  const lows = new Float64Array(Math.ceil(length / step)).fill(Number.NaN);
  const highs = lows.slice();
  for await (const { data, mask, start } of array.slice([...index, span]).pieces({ signal })) {
    const values = pixelValues(data as TypedArray, array.datatype as string);
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (mask?.[at] || !Number.isFinite(value)) continue;
      const bin = Math.floor((start + at) / step);
      // These tests are negated so that they also hold for an empty bin, which is NaN.
      if (!(value >= lows[bin])) lows[bin] = value;
      if (!(value <= highs[bin])) highs[bin] = value;
    }
  }
  return { start: span[0], step, lows, highs };
}

/** The columns of numbers, or of lists of numbers, in a table or in records. A ragged array is one such column. */
export function plotColumnsOf(data: Data, unit = ""): PlotColumn[] {
  return numericColumns(data, unit).map(({ array, ...column }) => column);
}

function numericColumns(data: Data, unit = ""): (PlotColumn & { array: NDArray | RaggedArray })[] {
  const fields = NDArray.is(data) && data.ndim === 1 ? fieldsOf(data.datatype) : undefined;
  const columns = Table.is(data)
    ? data.expand().columns.map((column) => ({
        name: column.name,
        unit: String(column.unit ?? ""),
        array: dataIn(column),
      }))
    : (fields?.map(({ name }) => ({ name, unit: "", array: (data as NDArray).field(name) })) ?? [
        { name: "value", unit, array: data },
      ]);
  return columns.flatMap(({ name, unit, array }) => {
    if (!array || Table.is(array) || typeof array.datatype !== "string" || array.shape.length > 2) return [];
    return {
      name: oneLine(name),
      unit: oneLine(unit),
      isVector: RaggedArray.is(array) || array.ndim === 2,
      array,
    };
  });
}

/** Gives the points of one column against another. It keeps the last pair of columns, so that zooming reads nothing. */
export class ColumnPoints {
  #kept: { key: string; xs: Float64Array; ys: Float64Array } | undefined;

  async of(
    data: Data,
    { id, x, y, row, range, bins }: RequestOf<"points">,
    signal: AbortSignal,
  ): Promise<Points> {
    const key = JSON.stringify([id, x, y, row]);
    let kept = this.#kept;
    if (kept?.key !== key) {
      const ys = await readColumn(data, y, row, signal);
      const xs = x ? await readColumn(data, x, row, signal) : ys.map((_, index) => index);
      kept = this.#kept = { key, xs, ys };
    }
    const { xs, ys } = kept;
    const placed = Uint32Array.from(xs.keys()).filter((at) => at < ys.length && Number.isFinite(xs[at]));
    const goes = (sign: number): boolean =>
      placed.every((at, n) => n === 0 || sign * (xs[at] - xs[placed[n - 1]]) > 0);
    const isJoined = goes(1) || goes(-1);
    const extent = extentOf(xs, placed);
    const [low, high] = range ?? extent;
    const inRange = placed.filter((at) => xs[at] >= low && xs[at] <= high);
    const valid = inRange.filter((at) => Number.isFinite(ys[at]));
    const indices = isJoined ? extremes(ys, inRange, bins) : thinned(xs, ys, valid);
    return {
      xs: indices.map((at) => xs[at]),
      ys: indices.map((at) => ys[at]),
      indices,
      isJoined,
      count: valid.length,
      extent,
    };
  }
}

/** A column's numbers, or those of one of its cells. Masked ones are NaN. */
async function readColumn(data: Data, name: string, row: number, signal: AbortSignal): Promise<Float64Array> {
  const column = numericColumns(data).find((one) => one.name === name);
  if (!column) return new Float64Array();
  const { array, isVector } = column;
  const part = RaggedArray.is(array)
    ? (await array.rows(row, row + 1))[0]
    : array.slice(isVector ? [row] : []);
  const { data: values, mask } = await part.read({ signal });
  return Float64Array.from(pixelValues(values as TypedArray, part.datatype as string), (value, at) =>
    mask?.[at] ? Number.NaN : value,
  );
}

function extentOf(values: Float64Array, indices: Uint32Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const at of indices) [low, high] = [Math.min(low, values[at]), Math.max(high, values[at])];
  return indices.length > 0 ? [low, high] : [0, 1];
}

/** The lowest and the highest point of each of `bins` runs, so that a line through them loses no spike. */
function extremes(ys: Float64Array, indices: Uint32Array, bins: number): number[] {
  const step = Math.ceil(indices.length / bins);
  const kept: number[] = [];
  for (let start = 0; start < indices.length; start += step) {
    let [lowest, highest] = [indices[start], indices[start]];
    for (const at of indices.subarray(start, start + step)) {
      if (!Number.isFinite(ys[at])) continue;
      if (!Number.isFinite(ys[lowest])) lowest = highest = at;
      if (ys[at] < ys[lowest]) lowest = at;
      if (ys[at] > ys[highest]) highest = at;
    }
    kept.push(...new Set([Math.min(lowest, highest), Math.max(lowest, highest)]));
  }
  return kept;
}

function thinned(xs: Float64Array, ys: Float64Array, indices: Uint32Array): number[] {
  const [xRange, yRange] = [extentOf(xs, indices), extentOf(ys, indices)];
  const cell = (value: number, [low, high]: Range, count: number): number =>
    Math.round((count * (value - low)) / (high - low)) || 0;
  const kept = new Map<number, number>();
  for (const at of indices)
    kept.set(cell(xs[at], xRange, CELLS.across) * (CELLS.up + 1) + cell(ys[at], yRange, CELLS.up), at);
  return [...kept.values()];
}
