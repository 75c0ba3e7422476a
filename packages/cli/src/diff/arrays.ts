import type { TaskOptions } from "@asdf-ts/core";
import { elementAt, flatten, pieceLength, product } from "@asdf-ts/ext-formats/tools";
import type { ArrayPiece, NDArray } from "@asdf-ts/ext-ndarray";
import { type RaggedArray, Table } from "@asdf-ts/ext-table";
import { distance, isSameValue, type Tolerance } from "./values.ts";

/** The elements in which two arrays of one shape differ. */
export class Mismatches {
  count = 0;
  /** The greatest distance between two numbers, or 0 if none of the pairs has one. */
  greatest = 0;
  first: { index: number[]; values: [unknown, unknown] } | undefined;
  readonly total: number;
  readonly #shape: number[];
  readonly #tolerance: Tolerance;

  constructor(shape: number[], tolerance: Tolerance) {
    this.total = product(shape);
    this.#shape = shape;
    this.#tolerance = tolerance;
  }

  /** `position` counts elements in C order. */
  compare(position: number, a: unknown, b: unknown): void {
    if (isSameValue(a, b, this.#tolerance)) return;
    const shape = this.#shape;
    this.count++;
    this.greatest = Math.max(this.greatest, distance(a, b) || 0);
    this.first ??= {
      index: shape.map((length, axis) => Math.floor(position / product(shape.slice(axis + 1))) % length),
      values: [a, b],
    };
  }
}

/** Takes from two sources of the same length in step, and reads both to their ends. */
async function* inStep<T>(first: AsyncGenerator<T>, second: AsyncGenerator<T>): AsyncGenerator<[T, T]> {
  try {
    for await (const item of first) yield [item, (await second.next()).value];
    await second.next();
  } finally {
    await second.return(undefined);
  }
}

/** Compares two arrays of one shape by value, a piece at a time. What lies under two masks plays no part. */
export async function compareArrays(
  a: NDArray,
  b: NDArray,
  tolerance: Tolerance,
  task: TaskOptions,
): Promise<Mismatches> {
  const mismatches = new Mismatches(a.shape, tolerance);
  const rows = pieceLength(a, b);
  const [typeA, typeB] = [a.datatype, b.datatype];
  const pairs = inStep((await flatten(a)).pieces({ ...task, rows }), (await flatten(b)).pieces({ rows }));
  for await (const [x, y] of pairs) {
    if (typeof typeA === "string" && typeA === typeB && isIdentical(x, y)) continue;
    for (let index = 0; index < x.shape[0]; index++)
      mismatches.compare(x.start + index, elementAt(x, index, typeA), elementAt(y, index, typeB));
  }
  return mismatches;
}

/** Most pieces of most pairs of files are the same to the bit, which is far quicker to find out. */
function isIdentical(x: ArrayPiece, y: ArrayPiece): boolean {
  const bytesOf = (data: unknown = new Uint8Array()): Uint8Array => {
    const { buffer, byteOffset, byteLength } = data as ArrayBufferView;
    return new Uint8Array(buffer, byteOffset, byteLength);
  };
  return (
    Buffer.compare(bytesOf(x.data), bytesOf(y.data)) === 0 &&
    Buffer.compare(bytesOf(x.mask), bytesOf(y.mask)) === 0
  );
}

/** Compares two ragged arrays of one length, a row at a time. */
export async function compareRagged(
  a: RaggedArray,
  b: RaggedArray,
  tolerance: Tolerance,
): Promise<Mismatches> {
  const mismatches = new Mismatches(a.shape, tolerance);
  let position = 0;
  for await (const [x, y] of inStep(new Table({ row: a }).rows(), new Table({ row: b }).rows()))
    mismatches.compare(position++, x.row, y.row);
  return mismatches;
}
