import { type ColorMap, colorTable } from "./color-maps.ts";
import type { Range } from "./limits.ts";
import type { Image } from "./pixels.ts";

/** The names of the stretches. */
export const STRETCHES = ["linear", "sqrt", "log", "asinh"] as const;

/** How the values between the limits are spread over the colours. */
export type Stretch = (typeof STRETCHES)[number];

/** The constants are astropy's defaults, so that pictures look as its users expect. */
const FUNCTIONS: Record<Stretch, (fraction: number) => number> = {
  linear: (fraction) => fraction,
  sqrt: Math.sqrt,
  log: (fraction) => Math.log1p(1000 * fraction) / Math.log1p(1000),
  asinh: (fraction) => Math.asinh(10 * fraction) / Math.asinh(10),
};

/** A rising function that takes 0 to 0 and 1 to 1. */
export function stretchFunction(stretch: Stretch): (fraction: number) => number {
  return FUNCTIONS[stretch];
}

/** Magenta, which no colour map has. */
export const NAN_COLOR = [255, 0, 255] as const;

/** Cyan, which no colour map has. */
export const MASKED_COLOR = [0, 255, 255] as const;

/** How values become colours. */
export interface RenderOptions {
  /** The values at the two ends of the colour map. Those beyond get the ends' colours. */
  limits: Range;
  /** By default linear. */
  stretch?: Stretch;
  /** By default gray. */
  colorMap?: ColorMap;
  /** Where the first row is drawn. By default at the bottom, as astronomers have it. */
  origin?: "lower" | "upper";
}

/** Opaque RGBA bytes, from the top row down, as `ImageData` and PNG take them. */
export function renderImage(
  { values, width, height, mask }: Image,
  { limits, stretch = "linear", colorMap = "gray", origin = "lower" }: RenderOptions,
): Uint8ClampedArray<ArrayBuffer> {
  const table = Uint8Array.of(...colorTable(colorMap), ...NAN_COLOR, ...MASKED_COLOR);
  const levelOf = levelFunction(limits, stretch);
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let row = 0, at = 0; row < height; row++) {
    const start = width * (origin === "lower" ? height - 1 - row : row);
    for (let index = start; index < start + width; index++) {
      const entry = 3 * (mask?.[index] ? 257 : Number.isNaN(values[index]) ? 256 : levelOf(values[index]));
      rgba[at++] = table[entry];
      rgba[at++] = table[entry + 1];
      rgba[at++] = table[entry + 2];
      rgba[at++] = 255;
    }
  }
  return rgba;
}

/** Takes a value to a level from 0 to 255. The one value of a flat image gets the middle level. */
function levelFunction([low, high]: Range, stretch: Stretch): (value: number) => number {
  if (low === high) return (value) => (value < low ? 0 : value > high ? 255 : 128);
  const spread = stretchFunction(stretch);
  // Halved where the span of two finite limits would overflow.
  const scale = Number.isFinite(high - low) ? 1 : 0.5;
  const span = high * scale - low * scale;
  return (value) => Math.round(255 * spread(Math.min(1, Math.max(0, (value * scale - low * scale) / span))));
}
