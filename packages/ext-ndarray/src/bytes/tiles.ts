import type { Block, TaskOptions } from "@asdf-ts/core";
import { CHUNK_BYTES, GeneratedBlock, type MemoryBlock } from "./blocks.ts";
import { allocate, returnScratch, takeScratch } from "./buffers.ts";
import { countOf, createLayout, type Layout, packedStrides, partsOf, sliceLayout } from "./layout.ts";
import { planCopy, runCopy, spanOf } from "./strided-copy.ts";

/** A part of an array: for each axis, its first index and the one after its last. */
export type Box = readonly (readonly [start: number, stop: number])[];

/** What comes with a request for a box. */
export interface BoxOptions {
  signal?: AbortSignal;
  /** Lends a buffer for one whole tile. It is not zeroed. Decoding into it is much faster than into new memory. */
  scratch(): Uint8Array;
}

/** An array that is read a box at a time. */
export interface Tiles {
  readonly shape: readonly number[];
  readonly itemSize: number;
  /** The shape of the boxes that it is read in, if it cannot read just any. */
  readonly tile: readonly number[] | undefined;
  read(box: Box, options: BoxOptions): Promise<{ block: MemoryBlock; layout: Layout }>;
  verify?(box: Box, options: TaskOptions): Promise<void>;
}

/** What a view takes of one of the array's axes. `viewAxis` is -1 if that is a single index. */
interface Selection {
  first: number;
  step: number;
  count: number;
  viewAxis: number;
}

/** The part of a selection that lies in one tile: `count` indexes, from its `from`th on. */
interface Run {
  from: number;
  count: number;
}

const BRAND = Symbol.for("asdf-ts.tiled-block");

/** Tiles that are asked for together, so that a remote file can serve neighbours in one request. */
const BATCH_BYTES = 2 * 2 ** 20;
const BATCH_TILES = 512;
/** Some batches are fetched while others are decoded. */
const BATCHES_AT_ONCE = 4;

/** A pass in order holds a band of whole tiles, unless that is more than this. It then reads tiles again. */
const MAX_BAND_BYTES = 128 * 2 ** 20;

/**
 * The packed bytes of an array that is stored in some other way. Views address them as they would any block's,
 * and a view's offset and strides are turned back into indexes, so only the tiles that it touches are read.
 */
export class TiledBlock extends GeneratedBlock {
  readonly [BRAND] = true;
  readonly #tiles: Tiles;
  readonly #tile: readonly number[];

  constructor(tiles: Tiles) {
    const { shape, itemSize } = tiles;
    super(countOf(shape) * itemSize, (signal) => this.bands(createLayout(shape, itemSize), itemSize, signal));
    this.#tiles = tiles;
    this.#tile = tiles.tile ?? defaultTile(shape, itemSize);
  }

  static override is(block: Block): block is TiledBlock {
    return BRAND in block;
  }

  /** Packs the elements of a view, which has some, into `into`. */
  async gather(view: Layout, itemSize: number, into: Uint8Array, task: TaskOptions): Promise<Uint8Array> {
    const selections = this.#select(view);
    const runs = selections.map((selection, axis) => [...runsOf(selection, this.#tile[axis])]);
    const tileBytes = countOf(this.#tile) * this.#tiles.itemSize;
    const batchSize = Math.min(Math.ceil(BATCH_BYTES / tileBytes), BATCH_TILES);
    const batches = batchesOf(combinations(runs), batchSize);
    let done = 0;
    const work = async (): Promise<void> => {
      const rooms: Uint8Array[] = [];
      for (const batch of batches) {
        task.signal?.throwIfAborted();
        const copies = batch.map((tile, slot) => {
          const scratch = (): Uint8Array => (rooms[slot] ??= roomFor(tileBytes));
          return this.#copy(view, itemSize, selections, tile, into, { signal: task.signal, scratch });
        });
        for (const bytes of await allSettled(copies)) done += bytes;
        task.onProgress?.({ done, total: into.length });
      }
      for (const room of rooms) if (room) returnScratch(room);
    };
    await allSettled(Array.from({ length: BATCHES_AT_ONCE }, work));
    return into;
  }

  /** Checks the stored data in the smallest box that holds a view. */
  async verifyView(view: Layout, signal: AbortSignal | undefined): Promise<void> {
    const box = this.#select(view).map(({ first, step, count }) => {
      const last = first + (count - 1) * step;
      return [Math.min(first, last), Math.max(first, last) + 1] as const;
    });
    await this.#tiles.verify?.(box, { signal });
  }

  /** The bytes of `gather`, in bounded memory. */
  async *bands(view: Layout, itemSize: number, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
    if (countOf(view.shape) * itemSize === 0) return;
    for (const band of this.#bandsOf(view, itemSize)) {
      yield this.gather(band, itemSize, allocate(Uint8Array, countOf(band.shape) * itemSize), { signal });
    }
  }

  /** Cuts a view's first axis where tiles end. */
  *#bandsOf(view: Layout, itemSize: number): Generator<Layout> {
    if (view.shape.length === 0) return yield view;
    if (view.shape[0] === 1) return yield* this.#bandsOf(sliceLayout(view, [0]), itemSize);
    const selections = this.#select(view);
    const axis = selections.findIndex(({ viewAxis }) => viewAxis === 0);
    if (axis < 0) return yield* partsOf(view, itemSize, CHUNK_BYTES);
    const rowBytes = countOf(view.shape.slice(1)) * itemSize;
    let start = 0;
    for (const { from, count } of runsOf(selections[axis], this.#tile[axis])) {
      const stop = from + count;
      if ((stop - start) * rowBytes < CHUNK_BYTES && stop < view.shape[0]) continue;
      yield* partsOf(sliceLayout(view, [[start, stop]]), itemSize, MAX_BAND_BYTES);
      start = stop;
    }
  }

  /**
   * A step along an axis is at least that axis's stride and less than the one before, which tells the axes apart.
   * Shorter strides stay within an element: they are those of a field, or of a repeat.
   */
  #select(view: Layout): Selection[] {
    const { shape, itemSize } = this.#tiles;
    const packed = packedStrides(shape, itemSize);
    const selections = packed.map((stride, axis) => {
      return { first: Math.floor(view.offset / stride) % shape[axis], step: 1, count: 1, viewAxis: -1 };
    });
    for (const [viewAxis, stride] of view.strides.entries()) {
      const axis = packed.findIndex((own) => own <= Math.abs(stride));
      const count = view.shape[viewAxis];
      if (axis >= 0 && count > 1)
        Object.assign(selections[axis], { step: stride / packed[axis], count, viewAxis });
    }
    return selections;
  }

  /** Reads one tile, copies what the view takes of it, and returns how many bytes that was. */
  async #copy(
    view: Layout,
    itemSize: number,
    selections: Selection[],
    runs: Run[],
    into: Uint8Array,
    options: BoxOptions,
  ): Promise<number> {
    const box = runs.map((run, axis) => this.#boundsOf(run, selections[axis], axis));
    const { block, layout } = await this.#tiles.read(box, options);
    const [shape, strides] = [[...view.shape], [...view.strides]];
    const target = { strides: packedStrides(view.shape, itemSize), offset: 0 };
    let offset = layout.offset + (view.offset % this.#tiles.itemSize);
    for (const [axis, { first, step, viewAxis }] of selections.entries()) {
      const { from, count } = runs[axis];
      offset += (first + from * step - box[axis][0]) * layout.strides[axis];
      if (viewAxis < 0) continue;
      shape[viewAxis] = count;
      strides[viewAxis] = step * layout.strides[axis];
      target.offset += from * target.strides[viewAxis];
    }
    const copy = planCopy({ shape, strides, offset, pitch: 0 }, itemSize, target);
    runCopy(copy, block.view(copy.from, spanOf(copy)), into);
    return countOf(shape) * itemSize;
  }

  /** The whole tile that holds a run; or, if any box will do, no more than the run spans. */
  #boundsOf({ from, count }: Run, { first, step }: Selection, axis: number): Box[0] {
    const ends = [first + from * step, first + (from + count - 1) * step];
    if (!this.#tiles.tile) return [Math.min(...ends), Math.max(...ends) + 1];
    const start = ends[0] - (ends[0] % this.#tile[axis]);
    return [start, Math.min(start + this.#tile[axis], this.#tiles.shape[axis])];
  }
}

/** A reader may view the buffer behind its room, so that is exactly as long. */
function roomFor(length: number): Uint8Array {
  const spare = takeScratch(length);
  return spare.length === length ? spare : allocate(Uint8Array, length);
}

/** As many whole rows as make a few megabytes, or a part of one row. */
function defaultTile(shape: readonly number[], itemSize: number): number[] {
  return packedStrides(shape, itemSize).map((stride, axis) => {
    return Math.max(Math.min(Math.floor(CHUNK_BYTES / stride), shape[axis]), 1);
  });
}

function* runsOf({ first, step, count }: Selection, tileLength: number): Generator<Run> {
  for (let from = 0; from < count; ) {
    const within = (first + from * step) % tileLength;
    const room = step > 0 ? tileLength - 1 - within : within;
    const taken = Math.min(Math.floor(room / Math.abs(step)) + 1, count - from);
    yield { from, count: taken };
    from += taken;
  }
}

/** Every way to take one item of each list, in C order. */
function* combinations<T>(lists: readonly T[][], chosen: T[] = []): Generator<T[]> {
  if (chosen.length === lists.length) return yield chosen;
  for (const item of lists[chosen.length]) yield* combinations(lists, [...chosen, item]);
}

function* batchesOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Like `Promise.all`, but it fails only once nothing is left that could write to the caller's buffer. */
async function allSettled<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
