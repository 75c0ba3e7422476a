import { Complex, DEFAULT_LIMITS, type Limits, type TaskOptions } from "@asdf-ts/core";
import { type ArrayPiece, checkListsFit, type Datatype, inOnePass, NDArray } from "@asdf-ts/ext-ndarray";
import type { AnyColumn } from "./column.ts";
import { holdsText, mapRows, measureRows, RaggedArray, textOf } from "./ragged-array.ts";

/** About how many values are in memory at once. */
const BATCH_VALUES = 2 ** 18;
/** What a cell of unknown length counts as. */
const RAGGED_VALUES = 128;

/** Reads columns side by side, a batch of rows at a time. Each batch has the cells of each column. */
export async function* cellBatches(
  columns: readonly AnyColumn[],
  rowCount: number,
  { signal, onProgress }: TaskOptions,
  size: { rows?: number; values: number } = { values: BATCH_VALUES },
): AsyncGenerator<unknown[][]> {
  const arrays = columns.map(({ data }) => data);
  const width = arrays.reduce((sum, array) => sum + valuesInCell(array), 0);
  const rows = size.rows ?? Math.max(1, Math.floor(size.values / Math.max(1, width)));
  const readers = inOnePass(arrays).map((array) => readCells(array, rows, signal));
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

/** Long text counts as many values. */
function valuesInCell(array: NDArray | RaggedArray): number {
  if (RaggedArray.is(array)) return RAGGED_VALUES;
  return array.shape.slice(1).reduce((a, b) => a * b, Math.ceil(array.itemSize / 64) || 1);
}

/** Throws a LimitError unless every cell can be held at once. Only a ragged column is read to find out. */
export async function checkCellsFit(
  columns: readonly AnyColumn[],
  rowCount: number,
  what: string,
): Promise<void> {
  const arrays = columns.map(({ data }) => data);
  const fixed = arrays.filter((array) => NDArray.is(array));
  checkListsFit(fixed, rowCount, what);
  const ragged = await Promise.all(
    arrays.filter((array) => RaggedArray.is(array)).map((array) => measureRows(array, what)),
  );
  if (ragged.length > 0) checkListsFit([...fixed, ...ragged.flatMap((all) => all ?? [])], rowCount, what);
}

/** The strictest limits among the files that these columns come from. */
export function limitsOf(columns: readonly AnyColumn[]): Limits {
  const all = columns.map(({ data }) => data.limits);
  return all.reduce((a, b) => (b.maxDecodedBytes < a.maxDecodedBytes ? b : a), all[0] ?? DEFAULT_LIMITS);
}

/** One pass over a column, which a compressed block needs: it cannot seek. */
async function* readCells(
  array: NDArray | RaggedArray,
  rows: number,
  signal?: AbortSignal,
): AsyncGenerator<unknown[]> {
  if (!RaggedArray.is(array)) {
    checkListsFit([array.slice([[0, 1]])], 0, "the memory for one row of a column");
    for await (const piece of array.pieces({ rows, signal })) yield cellsOf(piece, array.datatype);
    return;
  }
  for (let start = 0; start < array.length; start += rows) {
    const read = (row: NDArray): Promise<unknown> => (holdsText(array) ? textOf(row) : row.toList());
    yield await mapRows(array, read, start, Math.min(array.length, start + rows));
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
