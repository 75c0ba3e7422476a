import type { Image } from "./pixels.ts";

/** A low and a high value. */
export type Range = readonly [low: number, high: number];

/** More pixels than this are sampled, since sorting them all would be slow and change nothing visible. */
const MAX_SAMPLES = 2 ** 19;

/** Samples at multiples of this fraction are evenly spread, and fall in step with no pattern of columns. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/**
 * The values at two percentiles of the finite, unmasked pixels, or undefined if there are none. Where those
 * are equal, as in a sparse image, it gives the least and the greatest value.
 */
export function percentileLimits(
  image: Pick<Image, "values" | "mask">,
  [low, high]: Range = [0.5, 99.5],
): Range | undefined {
  const extremes = extremesOf(image);
  const sorted = sample(image).sort();
  if (!extremes || sorted.length === 0) return extremes;
  const at = (percent: number): number => {
    if (percent <= 0 || percent >= 100) return extremes[percent <= 0 ? 0 : 1];
    const position = (percent / 100) * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below === above ? below : below * (1 - (position % 1)) + above * (position % 1);
  };
  return at(low) < at(high) ? [at(low), at(high)] : extremes;
}

function extremesOf({ values, mask }: Pick<Image, "values" | "mask">): Range | undefined {
  let [least, greatest] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (mask?.[index] || !Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return least <= greatest ? [least, greatest] : undefined;
}

function sample({ values, mask }: Pick<Image, "values" | "mask">): Float64Array {
  const kept = new Float64Array(Math.min(values.length, MAX_SAMPLES));
  const takesAll = kept.length === values.length;
  let count = 0;
  for (let step = 0; step < kept.length; step++) {
    const index = takesAll ? step : Math.floor(((step * GOLDEN_FRACTION) % 1) * values.length);
    if (!mask?.[index] && Number.isFinite(values[index])) kept[count++] = values[index];
  }
  return kept.subarray(0, count);
}
