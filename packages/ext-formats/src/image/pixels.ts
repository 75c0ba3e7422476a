/** A plane of values, row by row. */
export interface Image {
  values: ArrayLike<number>;
  width: number;
  height: number;
  /** 1 where a pixel is missing. */
  mask?: Uint8Array;
}

/** One real number for each element that `NDArray.read` gave. A complex element gives its magnitude. */
export function pixelValues(
  data: ArrayLike<number> | ArrayLike<bigint>,
  datatype: string,
): ArrayLike<number> {
  if (datatype === "int64" || datatype === "uint64")
    return Float64Array.from(data as ArrayLike<bigint>, Number);
  const parts = data as ArrayLike<number>;
  if (!datatype.startsWith("complex")) return parts;
  return new Float64Array(parts.length / 2).map((_, index) =>
    Math.hypot(parts[2 * index], parts[2 * index + 1]),
  );
}

/** Shrinks an image that arrives in pieces, and holds only the small one. */
export class Downsampler {
  /** How many pixels of the image, across and down, make one of the result. */
  readonly factor: number;
  readonly #sourceWidth: number;
  readonly #width: number;
  readonly #height: number;
  readonly #sums: Float64Array;
  readonly #counts: Uint32Array;
  /** 1 until an unmasked pixel falls in the bin. */
  readonly #mask: Uint8Array;
  #position = 0;

  /** The result has at most `maxSide` pixels on a side. */
  constructor(width: number, height: number, maxSide: number) {
    this.factor = Math.max(1, Math.ceil(Math.max(width, height) / maxSide));
    this.#sourceWidth = width;
    this.#width = Math.ceil(width / this.factor);
    this.#height = Math.ceil(height / this.factor);
    this.#sums = new Float64Array(this.#width * this.#height);
    this.#counts = new Uint32Array(this.#sums.length);
    this.#mask = new Uint8Array(this.#sums.length).fill(1);
  }

  /** Takes the next pixels, in the order of the rows. They need not be whole rows. */
  add(values: ArrayLike<number>, mask?: Uint8Array): void {
    const [factor, sums, counts, binMask] = [this.factor, this.#sums, this.#counts, this.#mask];
    for (let index = 0; index < values.length; ) {
      let column = this.#position % this.#sourceWidth;
      const firstBin = Math.floor(this.#position / this.#sourceWidth / factor) * this.#width;
      const end = Math.min(values.length, index + this.#sourceWidth - column);
      this.#position += end - index;
      for (; index < end; index++, column++) {
        if (mask?.[index]) continue;
        const bin = firstBin + Math.floor(column / factor);
        binMask[bin] = 0;
        if (Number.isNaN(values[index])) continue;
        sums[bin] += values[index];
        counts[bin]++;
      }
    }
  }

  /** Each pixel is the mean of its bin's good pixels. A bin that has none is NaN, or masked if all of it is. */
  finish(): Image {
    const values = this.#sums.map((sum, bin) => sum / this.#counts[bin]);
    return { values, width: this.#width, height: this.#height, mask: this.#mask };
  }
}
