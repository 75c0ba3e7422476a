import { type TaskOptions, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { flatten, pieceLength } from "../arrays/elements.ts";
import { COLOR_MAPS, type ColorMap } from "./color-maps.ts";
import { percentileLimits, type Range } from "./limits.ts";
import { Downsampler, pixelValues } from "./pixels.ts";
import { renderImage, STRETCHES, type Stretch } from "./render.ts";

/** How an image is drawn. The defaults are those of the command `preview`. */
export interface DrawOptions extends TaskOptions {
  /** The percentiles at the ends of the colour map. By default 0.5 and 99.5. */
  percentiles?: Range;
  /** The values at the ends of the colour map, in place of the percentiles. */
  min?: number;
  max?: number;
  stretch?: Stretch;
  colormap?: ColorMap;
  origin?: "lower" | "upper";
  /** The longest side, by default 2048. A larger image is averaged down. */
  size?: number;
}

/** A drawn image. */
export interface Picture {
  rgba: Uint8ClampedArray<ArrayBuffer>;
  width: number;
  height: number;
  /** How many of the array's pixels, across and down, make one of the picture's. */
  binning: number;
  limits: Range;
}

export function isImage(value: unknown): value is NDArray {
  return NDArray.is(value) && typeof value.datatype === "string" && value.ndim >= 2 && value.size > 0;
}

/** Draws an image, or the first plane of a cube. It holds only the picture in memory. */
export async function drawPlane(array: NDArray, options: DrawOptions): Promise<Picture> {
  const {
    percentiles,
    min,
    max,
    stretch = "linear",
    colormap = "heat",
    origin = "lower",
    size = 2048,
  } = options;
  const choices = {
    stretch: [stretch, STRETCHES],
    colormap: [colormap, COLOR_MAPS],
    origin: [origin, ["lower", "upper"]],
  };
  for (const [name, [given, allowed]] of Object.entries(choices)) {
    if (!allowed.includes(given as never))
      throw new UsageError("bad-option", `${name} must be one of ${allowed}, not ${given}`);
  }
  if (!(size >= 1)) throw new UsageError("bad-option", `size must be 1 or more, not ${size}`);
  if (min !== undefined && max !== undefined && min >= max)
    throw new UsageError("bad-option", "min must be below max");

  const plane = array.slice(array.shape.slice(2).fill(0));
  const downsampler = new Downsampler(plane.shape[1], plane.shape[0], size);
  const { signal, onProgress } = options;
  for await (const { data, mask } of (await flatten(plane)).pieces({
    rows: pieceLength(plane),
    signal,
    onProgress,
  }))
    downsampler.add(pixelValues(data as Float64Array, String(plane.datatype)), mask);
  const image = downsampler.finish();
  const [low, high] = percentileLimits(image, percentiles) ?? [0, 1];
  const limits: Range = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  const rgba = renderImage(image, { limits, stretch, colorMap: colormap, origin });
  return { rgba, width: image.width, height: image.height, binning: downsampler.factor, limits };
}
