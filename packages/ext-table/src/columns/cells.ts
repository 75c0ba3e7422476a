import { Complex, type TaskOptions } from "@asdf-ts/core";
import type { ArrayPiece, Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import type { AnyColumn } from "./column.ts";
import { RaggedArray } from "./ragged-array.ts";

/** About how many values are in memory at once. */
const BATCH_VALUES = 2 ** 18;

/** Reads columns side by side, a batch of rows at a time. Each batch has the cells of each column. */
export async function* cellBatches(
  columns: readonly AnyColumn[],
  rowCount: number,
  { signal, onProgress }: TaskOptions,
): AsyncGenerator<unknown[][]> {
  const arrays = columns.map(({ data }) => data);
  const width = arrays.reduce((sum, { shape }) => sum + shape.slice(1).reduce((a, b) => a * b, 1), 0);
  const rows = Math.max(1, Math.floor(BATCH_VALUES / Math.max(1, width)));
  const readers = arrays.map((array) => readCells(array, rows, signal));
  try {
    for (let done = 0; done < rowCount; ) {
      signal?.throwIfAborted();
      const batch = await Promise.all(
        readers.map(async (reader) => (await reader.next()).value as unknown[]),
      );
      done = Math.min(rowCount, done + rows);
      onProgress?.({ done, total: rowCount });
      yield batch;
    }
  } finally {
    await Promise.all(readers.map((reader) => reader.return(undefined)));
  }
}

/** One pass over a column, which a compressed block needs: it cannot seek. */
async function* readCells(
  array: NDArray | RaggedArray,
  rows: number,
  signal?: AbortSignal,
): AsyncGenerator<unknown[]> {
  if (!RaggedArray.is(array)) {
    for await (const piece of array.pieces({ rows, signal })) yield cellsOf(piece, array.datatype);
    return;
  }
  for (let start = 0; start < array.length; start += rows) {
    const batch = await array.rows(start, Math.min(array.length, start + rows));
    yield await Promise.all(batch.map((row) => row.toList()));
  }
}

function cellsOf({ data, shape, mask }: ArrayPiece, datatype: Datatype): unknown[] {
  const isComplex = datatype === "complex64" || datatype === "complex128";
  let next = 0;
  const value = (): unknown => {
    const index = next++;
    if (mask?.[index]) return null;
    if (isComplex) return new Complex(data[2 * index] as number, data[2 * index + 1] as number);
    return datatype === "bool8" ? data[index] !== 0 : data[index];
  };
  const list = (axis: number): unknown[] =>
    Array.from({ length: shape[axis] }, axis === shape.length - 1 ? value : () => list(axis + 1));
  return list(0);
}
