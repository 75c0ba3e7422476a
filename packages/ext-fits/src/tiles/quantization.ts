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

/** Turns a tile's integers back into floats. */
export function dequantize(
  integers: Int32Array | Float64Array,
  { method, scale, zero, blank, seed }: Quantization,
): Float64Array {
  const values = new Float64Array(integers.length);
  const dithered = method !== "NO_DITHER";
  const keepsZero = method === "SUBTRACTIVE_DITHER_2";
  const sequence = ditherSequence();
  const startOf = (round: number): number => Math.floor(Math.fround(sequence[round % RANDOM_COUNT] * 500));
  let round = (((seed - 1) % RANDOM_COUNT) + RANDOM_COUNT) % RANDOM_COUNT;
  let next = startOf(round);
  for (let index = 0; index < integers.length; index++) {
    const integer = integers[index];
    if (integer === blank) values[index] = Number.NaN;
    else if (keepsZero && integer === EXACT_ZERO) values[index] = 0;
    else values[index] = (dithered ? integer - sequence[next] + 0.5 : integer) * scale + zero;
    if (++next === RANDOM_COUNT) next = startOf(++round);
  }
  return values;
}
