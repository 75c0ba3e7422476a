import { type Block, type BlockRange, UsageError } from "@asdf-ts/core";
import { STEP_BYTES } from "../layout/bytes.ts";

/** Items of one size, such as pixels or the cells of a column, that are read or computed when asked for. */
export interface Units {
  readonly count: number;
  /** The bytes of one. */
  readonly size: number;
  /** How many are best made at once. Runs end at multiples of it. */
  readonly step: number;
  /** A shorter step for those who read a piece at a time, and may be reading other units beside these. */
  readonly streamStep?: number;
  /** How many runs are best made at the same time, so that one is converted while the next is read. By default 1. */
  readonly lanes?: number;
  /** Writes `count` of them, from number `start` on, to `into`. */
  fill(start: number, count: number, into: Uint8Array, signal?: AbortSignal): Promise<void>;
}

/** How many units of `size` bytes make a step. */
export function stepFor(size: number, bytes = STEP_BYTES): number {
  return Math.max(1, Math.floor(bytes / Math.max(size, 1)));
}

/** Units of `size` bytes, each made from one of `source`. If the sizes agree, `from` is `to`. */
export function mapUnits(
  source: Units,
  size: number,
  convert: (from: Uint8Array, to: Uint8Array, start: number) => unknown,
): Units {
  // Small batches keep a conversion's temporary arrays in the processor's cache.
  const batch = stepFor(Math.max(size, source.size), 2 ** 18);
  return {
    count: source.count,
    step: source.step,
    streamStep: source.streamStep,
    lanes: source.lanes,
    size,
    async fill(start, count, into, signal) {
      const bytes = size === source.size ? into : new Uint8Array(count * source.size);
      await source.fill(start, count, bytes, signal);
      for (let first = 0; first < count; first += batch) {
        const to = into.subarray(first * size, (first + batch) * size);
        const from = bytes === into ? to : bytes.subarray(first * source.size, (first + batch) * source.size);
        convert(from, to, start + first);
      }
    },
  };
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

/** Units of `size` bytes that are already in memory. */
export function unitsIn(bytes: Uint8Array, size: number): Units {
  return {
    count: size === 0 ? 1 : bytes.length / size,
    size,
    step: stepFor(size),
    fill: async (start, count, into) => into.set(bytes.subarray(start * size, (start + count) * size)),
  };
}

/** Runs `work` several times at once. All have stopped before a failure is thrown, as they may share a buffer. */
export async function inLanes(lanes: number, work: () => Promise<void>): Promise<void> {
  for (const result of await Promise.allSettled(Array.from({ length: lanes }, work))) {
    if (result.status === "rejected") throw result.reason;
  }
}

/** Units as one of core's Blocks: a range of bytes costs only the units that it touches. */
export class UnitBlock implements Block {
  readonly #units: Units;
  readonly #checkSize: ((bytes: number) => void) | undefined;
  readonly verify: Block["verify"];

  /** `checkSize` may refuse to allocate so many bytes. */
  constructor(units: Units, checkSize?: (bytes: number) => void, verify?: Block["verify"]) {
    this.verify = verify;
    this.#units = units;
    this.#checkSize = checkSize;
  }

  async describe(): ReturnType<Block["describe"]> {
    return { dataSize: this.#units.count * this.#units.size, compression: null, streamed: false };
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const [offset, length] = this.#resolve(options);
    if (!options.into) this.#checkSize?.(length);
    const { into = new Uint8Array(length), signal, onProgress } = options;
    const runs = this.#runs(offset, length, this.#units.step);
    let done = 0;
    // The lanes share one iterator, so a failure in one also ends the others.
    await inLanes(this.#units.lanes ?? 1, async () => {
      for (const [start, end] of runs) {
        await this.#fill(start, into.subarray(start - offset, end - offset), signal);
        done += end - start;
        onProgress?.({ done, total: length });
      }
    });
    return into;
  }

  async *chunks(options: BlockRange = {}): AsyncIterable<Uint8Array> {
    const [offset, length] = this.#resolve(options);
    const { step, streamStep = step } = this.#units;
    for (const [start, end] of this.#runs(offset, length, streamStep)) {
      const chunk = new Uint8Array(end - start);
      await this.#fill(start, chunk, options.signal);
      options.onProgress?.({ done: end - offset, total: length });
      yield chunk;
    }
  }

  #resolve({ offset = 0, length }: BlockRange): [offset: number, length: number] {
    const left = this.#units.count * this.#units.size - offset;
    if (offset < 0 || (length ?? 0) > left) {
      throw new UsageError(
        "out-of-range",
        `bytes ${offset} to ${offset + (length ?? 0)} are outside the HDU's data`,
      );
    }
    return [offset, length ?? left];
  }

  *#runs(offset: number, length: number, step: number): Iterable<[number, number]> {
    const stepBytes = step * this.#units.size;
    for (let start = offset; start < offset + length; ) {
      const end = Math.min(offset + length, (Math.floor(start / stepBytes) + 1) * stepBytes);
      yield [start, end];
      start = end;
    }
  }

  async #fill(offset: number, into: Uint8Array, signal: AbortSignal | undefined): Promise<void> {
    signal?.throwIfAborted();
    const { size } = this.#units;
    const first = Math.floor(offset / size);
    const count = Math.ceil((offset + into.length) / size) - first;
    const whole = count * size === into.length ? into : new Uint8Array(count * size);
    await this.#units.fill(first, count, whole, signal);
    if (whole !== into) into.set(whole.subarray(offset % size, (offset % size) + into.length));
  }
}
