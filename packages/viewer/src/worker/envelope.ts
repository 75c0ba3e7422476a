import type { NDArray, TypedArray } from "@asdf-ts/ext-ndarray";
import { pixelValues } from "../image/index.ts";
import type { Envelope, RequestOf } from "../protocol.ts";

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
