import { copyCells, STEP_BYTES } from "../layout/bytes.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { inLanes, stepFor, type Units } from "./units.ts";

/** Past this gap between a column's cells, it is quicker to read each by itself. */
const SEEK_GAP = 2 ** 18;

/** The rows of a table, or the groups of a random-groups HDU. */
export class Rows {
  readonly count: number;
  readonly #hdu: StoredHdu;
  readonly #size: number;
  /** The last short run of rows, as the other columns are likely to be asked for the same. */
  #recent: { start: number; count: number; bytes: Uint8Array } | undefined;

  constructor(hdu: StoredHdu, count: number, size: number) {
    if (count * size > hdu.dataSize) throw hdu.error("fits-bad-header", "the rows are larger than the data");
    this.count = count;
    this.#hdu = hdu;
    this.#size = size;
  }

  /** The `size` bytes at `offset` in each row. */
  cells(offset: number, size: number): Units {
    return {
      count: this.count,
      size,
      step: Math.min(stepFor(this.#size, 64 * STEP_BYTES), stepFor(size, 8 * STEP_BYTES)),
      fill: (start, count, into, signal) => this.#gather(offset, size, start, count, into, signal),
    };
  }

  async #gather(
    offset: number,
    size: number,
    start: number,
    count: number,
    into: Uint8Array,
    signal?: AbortSignal,
  ): Promise<void> {
    const stride = this.#size;
    const take = (bytes: Uint8Array, first: number, rows: number): void =>
      copyCells({ bytes, offset, stride }, { bytes: into, offset: first * size, stride: size }, rows, size);
    if (size === stride) {
      await this.#hdu.read(start * stride, into.length, { into, signal });
    } else if (stride - size > SEEK_GAP) {
      for (let row = 0; row < count; row++) {
        const cell = into.subarray(row * size, (row + 1) * size);
        await this.#hdu.read((start + row) * stride + offset, size, { into: cell, signal });
      }
    } else if (count * stride <= 2 * STEP_BYTES) {
      take(await this.#readShortRun(start, count, signal), 0, count);
    } else {
      await this.#readLongRun(start, count, take, signal);
    }
  }

  async #readShortRun(start: number, count: number, signal?: AbortSignal): Promise<Uint8Array> {
    const recent = this.#recent;
    if (recent?.start === start && recent.count === count && !this.#hdu.reading.source.closed)
      return recent.bytes;
    const bytes = await this.#hdu.read(start * this.#size, count * this.#size, { signal });
    this.#recent = { start, count, bytes };
    return bytes;
  }

  /** Two readers share the work, each with a buffer that it reuses: fresh memory costs more than the read. */
  async #readLongRun(
    start: number,
    count: number,
    take: (bytes: Uint8Array, first: number, rows: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    const step = stepFor(this.#size, 2 * STEP_BYTES);
    let next = 0;
    const work = async (): Promise<void> => {
      const buffer = new Uint8Array(step * this.#size);
      while (next < count) {
        const first = next;
        next += step;
        const rows = Math.min(step, count - first);
        const into = buffer.subarray(0, rows * this.#size);
        take(await this.#hdu.read((start + first) * this.#size, into.length, { into, signal }), first, rows);
      }
    };
    await inLanes(2, work);
  }
}

/** Reads a run of units into new bytes. */
export async function readUnits(
  units: Units,
  start: number,
  count: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(count * units.size);
  if (bytes.length > 0) await units.fill(start, count, bytes, signal);
  return bytes;
}
