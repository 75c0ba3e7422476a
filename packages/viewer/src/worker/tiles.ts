import { Complex } from "@asdf-ts/core";
import type { NDArray, TypedArray } from "@asdf-ts/ext-ndarray";
import { type Image, percentileLimits, pixelValues, type Range, renderImage } from "../image/index.ts";
import type { Envelope, Part, RequestOf, Sampling, Tile } from "../protocol.ts";
import { FLAG_COLOR } from "../protocol.ts";
import type { Flags } from "./flags.ts";
import { cellText } from "./text.ts";

/** How much of a flagged pixel's colour is the flags'. */
const TINT = 0.6;
/** A sketch takes at most one row in `share`. Each of the `rows` that lie apart is a request. */
const SKETCH = { leastBytes: 2 ** 23, share: 32, rows: 96, columns: 512 };

interface Samples extends Image {
  key: string;
  plane: string;
  x: Sampling;
  y: Sampling;
  /** As read: `values` has lost the low bits of large integers, and the phase of complex numbers. */
  data: TypedArray;
}

/** Reads and colours parts of planes. It keeps each layer's latest, so that a change of colours reads nothing. */
export class Tiles {
  readonly #kept = new Map<string, Samples>();

  /** `flags` are tinted, if they are given. */
  async render(
    array: NDArray,
    request: RequestOf<"tile">,
    signal: AbortSignal,
    flags?: Flags,
  ): Promise<Tile> {
    const samples = await this.#read(array, request, request.layer, signal);
    const { x, y, width, height, values, mask } = samples;
    const { style } = request;
    const limits = typeof style.limits === "number" ? limitsOf(samples, style.limits) : style.limits;
    const rgba = renderImage(samples, { ...style, limits });
    const hasNan = (values as Float64Array).some((value, at) => Number.isNaN(value) && !mask?.[at]);
    let hasFlagged = false;
    if (flags) {
      const index = request.index.slice(array.ndim - flags.array.ndim);
      hasFlagged = tint(
        rgba,
        await this.#read(flags.array, { id: flags.id, index, x, y }, `${request.layer} flags`, signal),
      );
    }
    return { x, y, width, height, rgba, limits, hasNan, hasMasked: mask?.includes(1) ?? false, hasFlagged };
  }

  /** The text of one element, which is read only if no tile holds it. */
  async element(array: NDArray, { id, index }: Part, signal: AbortSignal): Promise<string | null> {
    const plane = String([id, ...index.slice(0, -2)]);
    for (const samples of index.length < 2 ? [] : this.#kept.values()) {
      const [row, column] = [positionIn(samples.y, index.at(-2)), positionIn(samples.x, index.at(-1))];
      if (samples.plane !== plane || row === undefined || column === undefined) continue;
      return cellText(valueAt(samples, row * samples.width + column, array), array.datatype);
    }
    return cellText(await array.slice(index).toList({ signal }), array.datatype);
  }

  async #read(
    array: NDArray,
    { id, index, x, y }: Part & { x: Sampling; y: Sampling },
    layer: string,
    signal: AbortSignal,
  ): Promise<Samples> {
    const plane = String([id, ...index]);
    const key = String([plane, x, y]);
    let samples = this.#kept.get(layer);
    if (samples?.key !== key) {
      const read = await array.read({ slice: [...index, y, x], signal });
      const [data, [height, width]] = [read.data as TypedArray, read.shape];
      const values = pixelValues(data, array.datatype as string);
      samples = { key, plane, x, y, data, values, width, height, mask: read.mask };
    }
    this.#kept.set(layer, samples);
    return samples;
  }
}

/** Mixes the flags' colour into the pixels that have any, and says whether one has. */
function tint(rgba: Uint8ClampedArray, { values, width, height }: Image): boolean {
  let hasFlagged = false;
  for (let at = 0; at < values.length; at++) {
    if (values[at] === 0) continue;
    hasFlagged = true;
    const pixel = 4 * ((height - 1 - Math.floor(at / width)) * width + (at % width));
    for (let part = 0; part < 3; part++) rgba[pixel + part] += TINT * (FLAG_COLOR[part] - rgba[pixel + part]);
  }
  return hasFlagged;
}

/**
 * Which pixels of a remote plane make a first picture, if it is large enough to need one. Rows that can be
 * fetched alone are taken from all over it; where that would fetch everything, just the first rows are.
 */
export async function sketchOf(
  array: NDArray,
  isTiled: boolean,
): Promise<{ x: Sampling; y: Sampling } | undefined> {
  const [height, width] = array.shape.slice(-2);
  if (height * width * array.itemSize < SKETCH.leastBytes || height < SKETCH.share) return undefined;
  const x: Sampling = [0, width, Math.ceil(width / SKETCH.columns)];
  if (array.chunks) {
    // A chunk is fetched whole, so the picture is of as many whole ones as the share allows.
    const [rows, columns] = array.chunks.slice(-2);
    const allowed = Math.max(1, Math.floor((height * width) / SKETCH.share / (rows * columns)));
    const across = Math.min(allowed, Math.ceil(width / columns));
    x[1] = Math.min(width, across * columns);
    return { x, y: [0, Math.min(height, Math.floor(allowed / across) * rows), x[2]] };
  }
  if (isTiled || array.reader || (await array.getCompression()))
    return { x, y: [0, Math.ceil(height / SKETCH.share), x[2]] };
  return { x, y: [0, height, Math.max(SKETCH.share, Math.ceil(height / SKETCH.rows))] };
}

function limitsOf(image: Image, percent: number): Range {
  const tail = (100 - percent) / 2;
  return percentileLimits(image, [tail, 100 - tail]) ?? [0, 1];
}

function positionIn([start, stop, step]: Sampling, pixel = -1): number | undefined {
  return pixel >= start && pixel < stop && (pixel - start) % step === 0 ? (pixel - start) / step : undefined;
}

function valueAt({ data, mask }: Samples, at: number, { datatype }: NDArray): unknown {
  if (mask?.[at]) return null;
  if (String(datatype).startsWith("complex"))
    return new Complex(Number(data[2 * at]), Number(data[2 * at + 1]));
  return datatype === "bool8" ? data[at] !== 0 : data[at];
}

/** Reduces part of a row to at most `bins` pairs, in bounded memory. Unlike sampling, it loses no spike. */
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
      // Negated, so that the NaN of an empty bin gives way.
      if (!(value >= lows[bin])) lows[bin] = value;
      if (!(value <= highs[bin])) highs[bin] = value;
    }
  }
  return { start: span[0], step, lows, highs };
}
