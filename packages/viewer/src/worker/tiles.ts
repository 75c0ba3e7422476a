import { elementAt } from "@asdf-ts/ext-formats/tools";
import type { ArrayData, NDArray, TypedArray } from "@asdf-ts/ext-ndarray";
import { type Image, percentileLimits, pixelValues, type Range, renderImage } from "../image/index.ts";
import type { Position, RequestOf, Sampling, Tile } from "../protocol.ts";
import { FLAG_COLOR } from "../protocol.ts";
import type { ImageFlags } from "./flags.ts";
import { cellText } from "./text.ts";

/** The opacity of the tint. */
const TINT = 0.6;
/** A preview reads at most one row in `share`, and at most `rows` rows that each need a request of their own. */
const PREVIEW = { leastBytes: 2 ** 23, share: 32, rows: 96, columns: 512 };

interface Samples extends Image {
  key: string;
  plane: string;
  x: Sampling;
  y: Sampling;
  /** The exact values. `values` has lost the low bits of large integers, and the phase of complex numbers. */
  read: ArrayData;
}

/** Reads and colours parts of planes. It keeps the last part of each layer, so that a change of colours reads nothing. */
export class Tiles {
  readonly #kept = new Map<string, Samples>();

  /** `flags` are tinted, if they are given. */
  async render(
    array: NDArray,
    request: RequestOf<"tile">,
    signal: AbortSignal,
    flags?: ImageFlags,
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
      const flagged = await this.#read(
        flags.array,
        { id: flags.id, index, x, y },
        `${request.layer} flags`,
        signal,
      );
      hasFlagged = tint(rgba, flagged, style.tint?.bits ?? []);
    }
    return { x, y, width, height, rgba, limits, hasNan, hasMasked: mask?.includes(1) ?? false, hasFlagged };
  }

  /** The text of one element, which is read only if no tile holds it. */
  async element(array: NDArray, { id, index }: Position, signal: AbortSignal): Promise<string | null> {
    const plane = String([id, ...index.slice(0, -2)]);
    for (const samples of index.length < 2 ? [] : this.#kept.values()) {
      const [row, column] = [positionIn(samples.y, index.at(-2)), positionIn(samples.x, index.at(-1))];
      if (samples.plane !== plane || row === undefined || column === undefined) continue;
      return cellText(elementAt(samples.read, row * samples.width + column, array.datatype), array.datatype);
    }
    return cellText(await array.slice(index).toList({ signal }), array.datatype);
  }

  async #read(
    array: NDArray,
    { id, index, x, y }: Position & { x: Sampling; y: Sampling },
    layer: string,
    signal: AbortSignal,
  ): Promise<Samples> {
    const plane = String([id, ...index]);
    const key = String([plane, x, y]);
    let samples = this.#kept.get(layer);
    if (samples?.key !== key) {
      const read = await array.read({ slice: [...index, y, x], signal });
      const [height, width] = read.shape;
      const values = pixelValues(read.data as TypedArray, array.datatype as string);
      samples = { key, plane, x, y, read, values, width, height, mask: read.mask };
    }
    this.#kept.set(layer, samples);
    return samples;
  }
}

/** Tints the pixels that have one of `bits` set, or any bit if that list is empty. Says whether there was one. */
function tint(rgba: Uint8ClampedArray, { read, width, height }: Samples, bits: number[]): boolean {
  const wide = bits.length > 0 ? bits.reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n) : -1n;
  const narrow = Number(BigInt.asIntN(32, wide));
  let hasFlagged = false;
  for (let at = 0; at < width * height; at++) {
    const value = read.data[at] as number | bigint;
    if (!(typeof value === "bigint" ? value & wide : value & narrow)) continue;
    hasFlagged = true;
    const pixel = 4 * ((height - 1 - Math.floor(at / width)) * width + (at % width));
    for (let part = 0; part < 3; part++) rgba[pixel + part] += TINT * (FLAG_COLOR[part] - rgba[pixel + part]);
  }
  return hasFlagged;
}

/** Whether a plane has so many bytes that a remote one gets a preview, and is not fetched whole for a close-up. */
export function isLarge({ shape, itemSize }: NDArray): boolean {
  const [height, width] = shape.slice(-2);
  return height * width * itemSize >= PREVIEW.leastBytes && height >= PREVIEW.share;
}

/**
 * The pixels of a large plane's preview. If rows can be fetched singly, they are taken from all over the plane.
 * Otherwise they are its first rows.
 */
export async function previewOf(array: NDArray, isTiled: boolean): Promise<{ x: Sampling; y: Sampling }> {
  const [height, width] = array.shape.slice(-2);
  const x: Sampling = [0, width, Math.ceil(width / PREVIEW.columns)];
  if (array.chunks) {
    // A chunk is fetched whole, so the preview has as many whole chunks as its share allows.
    const [rows, columns] = array.chunks.slice(-2);
    const allowed = Math.max(1, Math.floor((height * width) / PREVIEW.share / (rows * columns)));
    const across = Math.min(allowed, Math.ceil(width / columns));
    x[1] = Math.min(width, across * columns);
    return { x, y: [0, Math.min(height, Math.floor(allowed / across) * rows), x[2]] };
  }
  if (isTiled || array.reader || (await array.getCompression()))
    return { x, y: [0, Math.ceil(height / PREVIEW.share), x[2]] };
  return { x, y: [0, height, Math.max(PREVIEW.share, Math.ceil(height / PREVIEW.rows))] };
}

function limitsOf(image: Image, percent: number): Range {
  const tail = (100 - percent) / 2;
  return percentileLimits(image, [tail, 100 - tail]) ?? [0, 1];
}

function positionIn([start, stop, step]: Sampling, pixel = -1): number | undefined {
  return pixel >= start && pixel < stop && (pixel - start) % step === 0 ? (pixel - start) / step : undefined;
}
