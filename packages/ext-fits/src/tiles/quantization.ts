const RANDOM_COUNT = 10_000;
/** Under SUBTRACTIVE_DITHER_2, the integer that stands for exactly zero. */
const EXACT_ZERO = -2147483646;

export const QUANTIZE_METHODS = ["NO_DITHER", "SUBTRACTIVE_DITHER_1", "SUBTRACTIVE_DITHER_2"];

/** How one tile's floats were turned into integers. */
export interface Quantization {
  method: string;
  scale: number;
  zero: number;
  /** The integer that stands for NaN, or NaN if none does. */
  blank: number;
  /** The tile's number, from 0, plus ZDITHER0. */
  seed: number;
}

let randoms: Float32Array | undefined;

/** The standard's fixed sequence of numbers between 0 and 1, from the Park-Miller generator. */
export function ditherSequence(): Float32Array {
  if (!randoms) {
    const modulus = 2 ** 31 - 1;
    let state = 1;
    randoms = new Float32Array(RANDOM_COUNT).map(() => {
      state = (state * 16807) % modulus;
      return state / modulus;
    });
  }
  return randoms;
}

/** The numbers that dither a tile's pixels: runs of the sequence, each from a place that the sequence picks. */
function ditherOf(seed: number, count: number): Float32Array {
  const sequence = ditherSequence();
  const dither = new Float32Array(count);
  let round = (((seed - 1) % RANDOM_COUNT) + RANDOM_COUNT) % RANDOM_COUNT;
  for (let filled = 0; filled < count; round++) {
    const start = Math.floor(Math.fround(sequence[round % RANDOM_COUNT] * 500));
    const run = sequence.subarray(start, start + count - filled);
    dither.set(run, filled);
    filled += run.length;
  }
  return dither;
}

/** Turns a tile's integers back into floats. */
export function dequantize(
  integers: Int32Array | Float64Array,
  { method, scale, zero, blank, seed }: Quantization,
): Float64Array {
  const values = new Float64Array(integers.length);
  const dither = method === "NO_DITHER" ? undefined : ditherOf(seed, integers.length);
  const keepsZero = method === "SUBTRACTIVE_DITHER_2";
  for (let index = 0; index < integers.length; index++) {
    const integer = integers[index];
    if (integer === blank) values[index] = Number.NaN;
    else if (keepsZero && integer === EXACT_ZERO) values[index] = 0;
    else values[index] = (dither ? integer - dither[index] + 0.5 : integer) * scale + zero;
  }
  return values;
}

/** The integer that {@link quantize} gives NaN. */
export const QUANTIZED_BLANK = -2147483647;

/**
 * A tile's floats as integers under SUBTRACTIVE_DITHER_1, in steps of its noise divided by `levels`.
 * Gives undefined for a tile that has no noise, or a range that 32 bits cannot span.
 */
export function quantize(
  values: Float64Array,
  levels: number,
  seed: number,
): { integers: Int32Array; scale: number; zero: number } | undefined {
  const valid = values.filter((value) => !Number.isNaN(value));
  const scale = noiseOf(valid) / levels;
  const zero = valid.reduce((least, value) => Math.min(least, value), Infinity);
  const most = valid.reduce((greatest, value) => Math.max(greatest, value), -Infinity);
  if (!(scale > 0 && (most - zero) / scale < 2 ** 31 - 2)) return undefined;
  const dither = ditherOf(seed, values.length);
  const integers = new Int32Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    integers[index] = Number.isNaN(value)
      ? QUANTIZED_BLANK
      : Math.round((value - zero) / scale + dither[index] - 0.5);
  }
  return { integers, scale, zero };
}

/** The deviation of the noise, by a median that stars and slopes hardly move (Pence, White and Seaman 2010). */
export function noiseOf(values: Float64Array): number {
  const curvatures = values
    .slice(4)
    .map((next, index) => Math.abs(2 * values[index + 2] - values[index] - next));
  return curvatures.length === 0 ? 0 : 0.6052697 * curvatures.sort()[curvatures.length >> 1];
}
