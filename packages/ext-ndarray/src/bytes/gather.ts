import type { Block, TaskOptions } from "@asdf-ts/core";
import { CHUNK_BYTES, MemoryBlock } from "./blocks.ts";
import { allocate, ChunkCursor, returnScratch, takeScratch } from "./buffers.ts";
import { countOf, extentOf, isPacked, type Layout, partsOf } from "./layout.ts";
import { type Copy, planCopy, runCopy, spanOf } from "./strided-copy.ts";
import { TiledBlock } from "./tiles.ts";

/** Elements in a block, whose bounds have been checked. */
export interface Region {
  readonly block: Block;
  readonly layout: Layout;
  readonly itemSize: number;
  /** Whether reaching a byte means decoding all before it. */
  readonly isSequential: boolean;
}

/** The most source bytes held at once while elements are picked out of them. */
const WINDOW_BYTES = 16 * 2 ** 20;
const PARALLEL_READS = 16;
/** Transposed or reversed data may be passed over once for each chunk, so its chunks are large. */
const REORDERED_CHUNK_BYTES = 64 * 2 ** 20;

/** A region's elements, packed in C order, in `into` or in bytes that start their buffer. */
export async function gather(region: Region, options: TaskOptions, into?: Uint8Array): Promise<Uint8Array> {
  const { block, layout, itemSize } = region;
  const length = countOf(layout.shape) * itemSize;
  if (length === 0) return into ?? new Uint8Array(0);
  if (TiledBlock.is(block))
    return block.gather(layout, itemSize, into ?? allocate(Uint8Array, length), options);
  if (isPacked(layout, itemSize)) return block.read({ ...options, offset: layout.offset, length, into });
  const reader = new WindowReader(region, options.signal);
  try {
    const bytes = await reader.gather(layout, into ?? allocate(Uint8Array, length), options.onProgress);
    await reader.finish();
    return bytes;
  } finally {
    await reader.close();
  }
}

/** Like `gather`, without waiting, for data in memory. */
export function gatherNow(block: MemoryBlock, layout: Layout, itemSize: number): Uint8Array {
  const bytes = allocate(Uint8Array, countOf(layout.shape) * itemSize);
  if (bytes.length === 0) return bytes;
  const copy = planCopy(layout, itemSize);
  runCopy(copy, block.view(copy.from, spanOf(copy)), bytes);
  return bytes;
}

/** The bytes of `gather`, in bounded memory. Chunks may be cut anywhere, and must not be changed. */
export async function* gatherChunks(region: Region, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const { block, layout, itemSize } = region;
  const length = countOf(layout.shape) * itemSize;
  if (length === 0) return;
  if (TiledBlock.is(block)) return yield* block.bands(layout, itemSize, signal);
  if (isPacked(layout, itemSize)) {
    const { offset } = layout;
    yield* MemoryBlock.is(block) ? block.views(offset, length) : block.chunks({ offset, length, signal });
    return;
  }
  const inOrder = MemoryBlock.is(block) || planCopy(layout, itemSize).axes.every(isInOrder);
  const reader = new WindowReader(region, signal);
  try {
    for (const part of partsOf(layout, itemSize, inOrder ? CHUNK_BYTES : REORDERED_CHUNK_BYTES)) {
      yield await reader.gather(part, allocate(Uint8Array, countOf(part.shape) * itemSize));
    }
    await reader.finish();
  } finally {
    await reader.close();
  }
}

function isInOrder({ to }: { to: number }, depth: number, axes: readonly { to: number }[]): boolean {
  return depth > 0 ? Math.abs(to) < Math.abs(axes[depth - 1].to) : to > 0;
}

/**
 * Whether `count` gaps of this many bytes are worth a request each. A gap within a row is read unless it
 * is huge; a gap of whole rows is skipped unless that means very many small requests.
 */
function isWorthSkipping(gap: number, count: number, pitch: number): boolean {
  return gap >= (gap < pitch ? 2 ** 20 : Math.min(4096 + 128 * count, 2 ** 18));
}

/** Cuts a copy, in the order of the source, into copies that are each read in one request. */
function* windowsOf(copy: Copy, pitch: number): Generator<Copy> {
  const [outer, ...axes] = copy.axes;
  if (!outer) {
    for (let at = 0; at < copy.run; at += WINDOW_BYTES) {
      yield { from: copy.from + at, to: copy.to + at, axes, run: Math.min(WINDOW_BYTES, copy.run - at) };
    }
    return;
  }
  const span = spanOf({ axes, run: copy.run });
  const alone = span > WINDOW_BYTES || isWorthSkipping(outer.from - span, outer.count, pitch);
  const together = alone
    ? 1
    : Math.min(Math.floor((WINDOW_BYTES - span) / (outer.from || 1)) + 1, outer.count);
  for (let turn = 0; turn < outer.count; turn += together) {
    const part = { from: copy.from + turn * outer.from, to: copy.to + turn * outer.to, axes, run: copy.run };
    if (alone) yield* windowsOf(part, pitch);
    else yield { ...part, axes: [{ ...outer, count: Math.min(together, outer.count - turn) }, ...axes] };
  }
}

/** Groups windows that can be read at the same time without holding more than one large window. */
function* batchesOf(windows: Iterable<Copy>, most: number): Generator<Copy[]> {
  let [batch, bytes]: [Copy[], number] = [[], 0];
  for (const window of windows) {
    if (batch.length === most || (batch.length > 0 && bytes + spanOf(window) > WINDOW_BYTES)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(window);
    bytes += spanOf(window);
  }
  yield batch;
}

/** Picks elements out of a block, a window at a time. A sequential block is decoded once, as far as can be. */
class WindowReader {
  readonly #region: Region;
  readonly #signal: AbortSignal | undefined;
  #scratch: Uint8Array = new Uint8Array(0);
  #cursor: ChunkCursor | undefined;
  #position = 0;

  constructor(region: Region, signal: AbortSignal | undefined) {
    this.#region = region;
    this.#signal = signal;
  }

  async gather(
    layout: Layout,
    into: Uint8Array,
    onProgress?: TaskOptions["onProgress"],
  ): Promise<Uint8Array> {
    const { block, itemSize, isSequential } = this.#region;
    const windows = windowsOf(planCopy(layout, itemSize), layout.pitch);
    let done = 0;
    for (const batch of batchesOf(windows, isSequential ? 1 : PARALLEL_READS)) {
      this.#signal?.throwIfAborted();
      const sources = MemoryBlock.is(block)
        ? batch.map((window) => block.view(window.from, spanOf(window)))
        : await this.#readAll(batch);
      for (const [index, window] of batch.entries()) {
        runCopy(window, sources[index], into);
        done += window.axes.reduce((bytes, { count }) => bytes * count, window.run);
      }
      onProgress?.({ done, total: into.length });
    }
    return into;
  }

  /** After a success only: then no read can still be writing to the scratch buffer. */
  async finish(): Promise<void> {
    await this.#cursor?.finish();
    returnScratch(this.#scratch);
  }

  async close(): Promise<void> {
    await this.#cursor?.close();
  }

  #readAll(batch: Copy[]): Promise<Uint8Array[]> {
    const spans = batch.map(spanOf);
    const total = spans.reduce((sum, span) => sum + span);
    if (this.#scratch.length < total) this.#scratch = takeScratch(total);
    let end = 0;
    return Promise.all(
      batch.map(({ from }, index) => {
        end += spans[index];
        return this.#read(from, this.#scratch.subarray(end - spans[index], end));
      }),
    );
  }

  async #read(offset: number, into: Uint8Array): Promise<Uint8Array> {
    const { block, layout, itemSize, isSequential } = this.#region;
    const signal = this.#signal;
    if (!isSequential) return block.read({ offset, length: into.length, into, signal });
    if (!this.#cursor || offset < this.#position) {
      await this.close();
      this.#cursor = new ChunkCursor(
        block.chunks({ offset, length: extentOf(layout, itemSize)[1] - offset, signal }),
      );
      this.#position = offset;
    }
    await this.#cursor.skip(offset - this.#position);
    this.#position = offset + into.length;
    return this.#cursor.take(into.length, into);
  }
}
