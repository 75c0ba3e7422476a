import { copyCells, STEP_BYTES } from "../layout/bytes.ts";
import { countOf } from "../layout/keywords.ts";
import type { Reading, StoredHdu } from "./stored-hdu.ts";
import { inLanes, stepFor, type Units } from "./units.ts";

/** Past this gap between a column's cells, it is quicker to read each by itself. */
const SEEK_GAP = 2 ** 18;
/** How many bytes of rows are read at once. */
const RUN_BYTES = 2 * STEP_BYTES;
/** How many bytes of a file's rows are kept, since its other columns are likely to be asked for the same ones. */
const KEPT_BYTES = 16 * RUN_BYTES;
const KEPT_RUNS = 64;

/** Bytes of a file that have been read, or are being read. */
interface Run {
  start: number;
  length: number;
  bytes: Promise<Uint8Array>;
}

/** For each file, the newest first. */
const recentRuns = new WeakMap<Reading, Run[]>();

/** Reads from an HDU's data, unless another column has just asked for those bytes. */
async function readShared(
  hdu: StoredHdu,
  offset: number,
  length: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const start = hdu.dataOffset + offset;
  const runs = hdu.reading.source.closed ? [] : (recentRuns.get(hdu.reading) ?? []);
  const known = runs.find((run) => run.start <= start && start + length <= run.start + run.length);
  // A failure belongs to the reader that met it, which may just have been aborted.
  const bytes = known && (await known.bytes.catch(() => undefined));
  if (known && bytes) return bytes.subarray(start - known.start, start - known.start + length);
  const fresh = { start, length, bytes: hdu.read(offset, length, { signal }) };
  const kept = [fresh];
  let total = length;
  for (const run of runs.slice(0, KEPT_RUNS)) {
    total += run.length;
    if (total <= KEPT_BYTES) kept.push(run);
  }
  recentRuns.set(hdu.reading, kept);
  return fresh.bytes;
}

/** The rows of a table, or the groups of a random-groups HDU. */
export class Rows {
  readonly count: number;
  readonly #hdu: StoredHdu;
  readonly #size: number;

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
      streamStep: stepFor(this.#size - size > SEEK_GAP ? size : this.#size, RUN_BYTES),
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
    } else if (count * stride <= RUN_BYTES || this.count * stride <= KEPT_BYTES) {
      const step = stepFor(stride, RUN_BYTES);
      for (let row = start; row < start + count; ) {
        const rows = Math.min(step - (row % step), start + count - row);
        take(await readShared(this.#hdu, row * stride, rows * stride, signal), row - start, rows);
        row += rows;
      }
    } else {
      await this.#readLongRun(start, count, take, signal);
    }
  }

  /** Two readers share the work, each with a buffer that it reuses: fresh memory costs more than the read. */
  async #readLongRun(
    start: number,
    count: number,
    take: (bytes: Uint8Array, first: number, rows: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    const step = stepFor(this.#size, RUN_BYTES);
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

/** The rows of a table as it is stored. */
export function tableRows(hdu: StoredHdu): Rows {
  return new Rows(hdu, countOf(hdu.header, "NAXIS2"), countOf(hdu.header, "NAXIS1"));
}
