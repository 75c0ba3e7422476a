import { type TaskOptions, UsageError } from "@asdf-ts/core";
import { CHUNK_BYTES } from "../bytes/blocks.ts";
import { ChunkCursor, classOf, formatValue } from "../bytes/buffers.ts";
import { gatherChunks } from "../bytes/gather.ts";
import { countOf, isPacked } from "../bytes/layout.ts";
import { reorder } from "../elements/byte-order.ts";
import type { ByteOrder, Datatype, TypedArray } from "../elements/datatype.ts";
import type { NumberElement } from "../elements/element.ts";
import { checkRepeats, checkSize } from "./budget.ts";
import { maskOf, matchSentinel, normalizeFlags } from "./mask.ts";
import { type ArrayData, placed, regionOf, toData, valuesRead } from "./read.ts";
import { type ArrayState, isState } from "./state.ts";

/** Some whole rows of an array. */
export interface ArrayPiece<D extends Datatype = Datatype> extends ArrayData<D> {
  /** The index of its first row. */
  start: number;
}

type Cursor = Pick<ChunkCursor, "take" | "finish" | "close">;

/** How many strings or fields a piece holds by default. */
const VALUES_PER_PIECE = 2 ** 18;

/** A piece this large is worth a read of its own, which saves copying it out of chunks. */
const DIRECT_BYTES = 2 ** 20;

/** The elements, packed and in their stored byte order, in chunks that must not be changed. */
export async function* storedChunks(state: ArrayState, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of gatherChunks(await regionOf(state, signal), signal)) {
      signal?.throwIfAborted();
      yield chunk;
    }
  } catch (error) {
    throw placed(error, state, signal);
  }
}

/** Takes an array's stored bytes in order, about `step` at a time. */
async function openCursor(state: ArrayState, step: number, signal: AbortSignal | undefined): Promise<Cursor> {
  const { block, layout, itemSize, isSequential } = await regionOf(state, signal);
  if (isSequential || step < DIRECT_BYTES || !isPacked(layout, itemSize)) {
    return new ChunkCursor(storedChunks(state, signal));
  }
  let end = layout.offset;
  const take = (length: number, into?: Uint8Array): Promise<Uint8Array> => {
    end += length;
    return block.read({ offset: end - length, length, into, signal });
  };
  return { take, finish: async () => {}, close: async () => {} };
}

/** Chunks of whole elements in one byte order, which the caller owns. With `into`, each is a view of that. */
export async function* orderedChunks(
  state: ArrayState,
  order: ByteOrder,
  { signal, onProgress, into }: TaskOptions & { into?: Uint8Array },
): AsyncGenerator<Uint8Array> {
  const { element, layout } = state;
  const total = countOf(layout.shape) * element.size;
  const step = Math.min(into?.length ?? (Math.ceil(CHUNK_BYTES / element.size) * element.size || 0), total);
  let cursor: Cursor | undefined;
  try {
    if (order !== "big" && order !== "little")
      throw new UsageError("bad-datatype", 'byteorder is "big" or "little"');
    if (into && total > 0 && (classOf(into) !== "Uint8Array" || step === 0 || step % element.size !== 0))
      throw new UsageError(
        "bad-into",
        `into must be a Uint8Array of whole elements, of ${element.size} bytes each`,
      );
    cursor = await openCursor(state, step, signal);
    checkSize(state, []);
    if (total > 0) checkRepeats(state);
    for (let done = 0; done < total; done += step) {
      signal?.throwIfAborted();
      const length = Math.min(step, total - done);
      const chunk = await cursor.take(length, into?.subarray(0, length));
      reorder(chunk, element, order);
      onProgress?.({ done: done + chunk.length, total });
      yield chunk;
    }
    await cursor.finish();
  } catch (error) {
    throw placed(error, state, signal);
  } finally {
    await cursor?.close();
  }
}

function rowsPerPiece({ element, layout }: ArrayState, rows: number | undefined): number {
  if (rows === undefined) {
    const rowShape = layout.shape.slice(1);
    const byBytes = CHUNK_BYTES / (countOf(rowShape) * element.size);
    const fitting = Math.floor(Math.min(byBytes, VALUES_PER_PIECE / valuesRead(element, rowShape)));
    return Math.min(Math.max(fitting, 1), Number.MAX_SAFE_INTEGER);
  }
  if (Number.isSafeInteger(rows) && rows > 0) return rows;
  throw new UsageError("bad-rows", `rows must be a whole number above 0, not ${formatValue(rows)}`);
}

/** Whole rows along the first axis, in one pass over the block. A 0-d array is one piece. */
export async function* readPieces(
  state: ArrayState,
  { rows, signal, onProgress }: TaskOptions & { rows?: number },
): AsyncGenerator<ArrayPiece> {
  const { element, layout } = state;
  const [length = 1, ...rowShape] = layout.shape;
  const [source, rowBytes] = [maskOf(state), countOf(rowShape) * element.size];
  let elements: Cursor | undefined;
  const flags = isState(source) ? new ChunkCursor(storedChunks(source, signal)) : undefined;
  try {
    const step = rowsPerPiece(state, rows);
    elements = await openCursor(state, Math.min(step, length) * rowBytes, signal);
    checkRepeats(state);
    for (let start = 0; start < length; start += step) {
      signal?.throwIfAborted();
      const stop = Math.min(start + step, length);
      const shape = layout.shape.length > 0 ? [stop - start, ...rowShape] : [];
      const count = countOf(shape);
      checkSize(state, shape, valuesRead(element, shape));
      const data = toData(await elements.take(count * element.size), element, count);
      const mask =
        source === undefined || isState(source)
          ? flags && normalizeFlags(await flags.take(count))
          : matchSentinel(data as TypedArray, element as NumberElement, source);
      onProgress?.({ done: stop * rowBytes, total: length * rowBytes });
      yield { data, shape, mask, start };
    }
    await elements.finish();
    await flags?.finish();
  } catch (error) {
    throw placed(error, state, signal);
  } finally {
    await Promise.all([elements?.close(), flags?.close()]);
  }
}
