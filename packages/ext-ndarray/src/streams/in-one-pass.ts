import type { Block } from "@asdf-ts/core";
import { NDArray } from "../array/ndarray.ts";
import { storedChunks } from "../array/pieces.ts";
import { type ArrayState, derive, stateOf } from "../array/state.ts";
import { CHUNK_BYTES, GeneratedBlock, MemoryBlock } from "../bytes/blocks.ts";
import { ChunkCursor } from "../bytes/buffers.ts";
import { gatherNow } from "../bytes/gather.ts";
import { countOf, createLayout, extentOf } from "../bytes/layout.ts";
import { TiledBlock } from "../bytes/tiles.ts";
import { parseElement } from "../elements/element.ts";

/** Fields that lie further apart than this are quicker to read one by one. */
const MAX_GAP = 2 ** 20;

/**
 * The same arrays, for reading each once, whole and side by side. Arrays that are fields of the same records then
 * share one pass over their block. Rows stay in memory until every one of those arrays has read them.
 */
export function inOnePass<T>(arrays: readonly T[]): T[] {
  const byBlock = new Map<Block, Map<string, number[]>>();
  for (const [index, array] of arrays.entries()) {
    const state = stateOf(array);
    if (!state || !isField(state)) continue;
    const groups = byBlock.get(state.block) ?? new Map<string, number[]>();
    const rows = `${state.layout.shape[0]} ${state.layout.strides[0]}`;
    const group = groups.get(rows) ?? [];
    group.push(index);
    byBlock.set(state.block, groups.set(rows, group));
  }
  const result = [...arrays];
  for (const group of [...byBlock.values()].flatMap((groups) => [...groups.values()])) {
    const shared = shareRows(group.map((index) => stateOf(arrays[index]) as ArrayState));
    for (const [at, state] of shared.entries()) result[group[at]] = new NDArray(state) as T;
  }
  return result;
}

function widthOf({ layout, element }: ArrayState): number {
  return countOf(layout.shape.slice(1)) * element.size;
}

function isField(state: ArrayState): boolean {
  const { block, layout } = state;
  if (MemoryBlock.is(block) || TiledBlock.is(block)) return false;
  return layout.shape[0] > 1 && widthOf(state) > 0 && layout.strides[0] > widthOf(state);
}

/** The fields over blocks that one reader feeds, or none if they do not lie in the same rows. */
function shareRows(fields: ArrayState[]): ArrayState[] {
  const { shape, strides } = fields[0].layout;
  let [start, end] = [Infinity, 0];
  for (const { layout, element } of fields) {
    const [from, to] = extentOf({ ...layout, shape: layout.shape.with(0, 1) }, element.size);
    [start, end] = [Math.min(start, from), Math.max(end, to)];
  }
  const span = end - start;
  if (fields.length < 2 || start < 0 || span > Math.min(strides[0], MAX_GAP * fields.length)) return [];
  const layout = createLayout([shape[0], span], 1, start, [strides[0], 1]);
  const rows = new SharedRows(
    derive(fields[0], { element: parseElement("uint8", "little"), layout }),
    fields,
  );
  return fields.map((field, index) =>
    derive(field, {
      block: new GeneratedBlock(shape[0] * widthOf(field), (signal) => rows.chunksOf(index, signal)),
      layout: createLayout(field.layout.shape, field.element.size),
      isView: true,
    }),
  );
}

/** Reads rows of bytes once, and deals them out to their fields. */
class SharedRows {
  readonly #rows: ArrayState;
  readonly #fields: readonly ArrayState[];
  /** For each field that is not done, the chunks that it has yet to take. */
  readonly #queues: Map<number, Uint8Array[]>;
  readonly #started = new Set<number>();
  #cursor: ChunkCursor | undefined;
  #rowsDealt = 0;
  #dealing: Promise<void> | undefined;

  constructor(rows: ArrayState, fields: readonly ArrayState[]) {
    this.#rows = rows;
    this.#fields = fields;
    this.#queues = new Map(fields.map((_, index) => [index, []]));
  }

  async *chunksOf(index: number, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
    if (this.#started.has(index)) return yield* storedChunks(this.#fields[index], signal);
    this.#started.add(index);
    const queue = this.#queues.get(index) as Uint8Array[];
    try {
      while (queue.length > 0 || this.#rowsDealt < this.#rows.layout.shape[0]) {
        if (queue.length > 0) {
          yield queue.shift() as Uint8Array;
        } else {
          this.#dealing ??= this.#deal(signal);
          await this.#dealing;
        }
      }
    } finally {
      this.#queues.delete(index);
      if (this.#queues.size === 0) await this.#cursor?.close();
    }
  }

  /** A failure stays in `#dealing`, so that every field meets it. */
  async #deal(signal: AbortSignal | undefined): Promise<void> {
    const { shape, offset: start } = this.#rows.layout;
    const [total, span] = shape;
    const width = this.#fields.reduce((sum, field) => sum + widthOf(field), 0);
    const count = Math.min(Math.ceil(CHUNK_BYTES / Math.max(span, width)), total - this.#rowsDealt);
    this.#cursor ??= new ChunkCursor(storedChunks(this.#rows, signal));
    const block = new MemoryBlock(await this.#cursor.take(count * span));
    if (this.#rowsDealt + count === total) await this.#cursor.finish();
    for (const [index, queue] of this.#queues) {
      const { layout, element } = this.#fields[index];
      const [shape, strides] = [layout.shape.with(0, count), layout.strides.with(0, span)];
      queue.push(
        gatherNow(block, { ...layout, shape, strides, offset: layout.offset - start }, element.size),
      );
    }
    this.#rowsDealt += count;
    this.#dealing = undefined;
  }
}
