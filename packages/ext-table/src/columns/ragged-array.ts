import { type Access, checkOptions, DEFAULT_LIMITS, type Limits, UsageError } from "@asdf-ts/core";
import { checkListsFit, type Datatype, NDArray } from "@asdf-ts/ext-ndarray";

const TEXT: Datatype = ["ucs4", 1];
const WHAT = "the memory for the rows (which rows(start, stop) can read in parts)";
const BRAND = Symbol.for("asdf-ts.ragged-array");
/** How many rows are held as NDArrays at once. Each takes far more memory than a short list. */
const BATCH = 2048;

/** Where the rows of a RaggedArray come from. */
export interface RaggedSource {
  length: number;
  /** The datatype of every row. */
  datatype: Datatype;
  /** The limits that apply when rows are gathered in memory. By default `DEFAULT_LIMITS`. */
  limits?: Limits;
  readRows(start: number, stop: number): Promise<NDArray[]>;
}

/**
 * Rows of differing lengths, as in a variable-length column of FITS. They are read when asked for.
 *
 * @example
 * new Table({ peaks: RaggedArray.from([[1.5, 2], [], [4]]), note: RaggedArray.from(["double", "", "faint"]) });
 */
export class RaggedArray {
  readonly length: number;
  readonly datatype: Datatype;
  /** The limits that apply to reading this array: those that its file was opened with. */
  readonly limits: Limits;
  readonly #source: RaggedSource;

  constructor(source: RaggedSource) {
    this.length = source.length;
    this.datatype = source.datatype;
    this.limits = source.limits ?? DEFAULT_LIMITS;
    this.#source = source;
  }

  /** Like `instanceof RaggedArray`, but also true for one from another copy of this package. */
  static is(value: unknown): value is RaggedArray {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** Takes a list, a typed array or a string for each row. Null is a missing element. */
  static from(rows: readonly ArrayLike<unknown>[], options: { datatype?: Datatype } = {}): RaggedArray {
    const { datatype } = checkOptions("RaggedArray.from", options, ["datatype"]);
    if (
      !Array.isArray(rows) ||
      !rows.every((row) => typeof row === "string" || Array.isArray(row) || ArrayBuffer.isView(row))
    ) {
      throw new UsageError(
        "bad-column",
        "each row of a RaggedArray must be a list, a typed array or a string",
      );
    }
    const lists = rows.map((row) => Array.from(row as ArrayLike<unknown>));
    const types = new Set(
      rows.map((row) =>
        ArrayBuffer.isView(row) ? NDArray.from(row).datatype : typeof row === "string" ? TEXT : undefined,
      ),
    );
    const values = NDArray.from(lists.flat(), undefined, {
      datatype: datatype ?? (types.size === 1 ? [...types][0] : undefined),
    });
    if (values.ndim !== 1) throw new UsageError("bad-column", "the rows of a RaggedArray must be flat");
    return splitRows(
      values,
      lists.map(({ length }) => length),
    );
  }

  /** The number of rows alone, since the second axis has no one length. */
  get shape(): number[] {
    return [this.length];
  }

  /** The rows from `start` up to `stop`. */
  async rows(start = 0, stop: number = this.length): Promise<NDArray[]> {
    if (
      !(
        Number.isInteger(start) &&
        Number.isInteger(stop) &&
        start >= 0 &&
        start <= stop &&
        stop <= this.length
      )
    ) {
      throw new UsageError("bad-slice", `rows ${start} to ${stop} are not among the ${this.length} rows`);
    }
    return this.#source.readRows(start, stop);
  }

  /** Each row as a list. Text is lists of single characters. */
  async toList(): Promise<unknown[]> {
    await measureRows(this, WHAT);
    return mapRows(this, (row) => row.toList());
  }

  /** Each row of a column of text as one string. */
  async toStrings(): Promise<string[]> {
    if (!holdsText(this)) throw new UsageError("bad-column", `rows of ${this.datatype} are not text`);
    await measureRows(this, WHAT);
    return mapRows(this, textOf);
  }

  [Symbol.for("asdf-ts.access")](): Access {
    return { data: this };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    return { type: "RaggedArray", summary: `${this.datatype} [${this.length}, *]` };
  }
}
Object.defineProperty(RaggedArray.prototype, BRAND, { value: true });

/** Whether each row is a string, held as its characters. */
export function holdsText({ datatype }: RaggedArray): boolean {
  return typeof datatype !== "string" && datatype[1] === 1;
}

/** A row of characters as a string. As in FITS, a NUL ends it. */
export async function textOf(row: NDArray): Promise<string> {
  const characters = (await row.read()).data as string[];
  const end = characters.indexOf("");
  return characters.slice(0, end < 0 ? undefined : end).join("");
}

/** Reads some rows, a batch at a time. */
export async function mapRows<T>(
  array: RaggedArray,
  read: (row: NDArray) => T | Promise<T>,
  start = 0,
  stop: number = array.length,
): Promise<T[]> {
  const results: T[] = [];
  for (let first = start; first < stop; first += BATCH) {
    results.push(...(await Promise.all((await array.rows(first, Math.min(first + BATCH, stop))).map(read))));
  }
  return results;
}

/** An array with as many elements as all rows together, and no data. Throws as soon as lists could not hold them. */
export async function measureRows(array: RaggedArray, what: string): Promise<NDArray | undefined> {
  let all: NDArray | undefined;
  for (let first = 0; first < array.length; first += BATCH) {
    const rows = await array.rows(first, Math.min(first + BATCH, array.length));
    const { datatype, itemSize } = rows[0];
    const shape = [rows.reduce((count, { size }) => count + size, all?.size ?? 0)];
    all = NDArray.fromBlock(new Uint8Array(itemSize), {
      shape,
      strides: [0],
      datatype,
      byteorder: "little",
      limits: array.limits,
    });
    checkListsFit([all], array.length, what);
  }
  return all;
}

/** Rows that lie end to end in `values`. */
export function splitRows(values: NDArray, lengths: ArrayLike<number>): RaggedArray {
  const starts = new Float64Array(lengths.length + 1);
  for (let row = 0; row < lengths.length; row++) starts[row + 1] = starts[row] + lengths[row];
  const { datatype, limits } = values;
  return new RaggedArray({
    length: lengths.length,
    datatype,
    limits,
    async readRows(start, stop) {
      // One read for all of them, since a compressed block cannot seek.
      const { data, shape, mask } = await values.read({ slice: [[starts[start], starts[stop]]] });
      const batch = NDArray.from(data, shape, {
        datatype,
        mask: mask && NDArray.from(mask, shape, { datatype: "bool8" }),
      });
      const at = (row: number): number => starts[start + row] - starts[start];
      return Array.from({ length: stop - start }, (_, row) => batch.slice([[at(row), at(row + 1)]]));
    },
  });
}

/** The inverse of {@link splitRows}. The values are read again as they are written. */
export async function joinRows(array: RaggedArray): Promise<{ values: NDArray; lengths: Uint32Array }> {
  const { datatype } = array;
  let hasNulls = false;
  const measure = async (row: NDArray): Promise<number> => {
    if (row.hasMask && (await row.read()).mask?.includes(1)) hasNulls = true;
    return row.size;
  };
  const lengths = Uint32Array.from(await mapRows(array, measure));
  const shape = [lengths.reduce((count, length) => count + length, 0)];
  const joined = <D extends Datatype>(
    type: D,
    bytesOf: (row: NDArray) => Promise<Uint8Array>,
  ): NDArray<D> => {
    async function* chunks(): AsyncIterable<Uint8Array> {
      for (let first = 0; first < array.length; first += BATCH) {
        yield* await mapRows(array, bytesOf, first, Math.min(first + BATCH, array.length));
      }
    }
    return NDArray.fromChunks(chunks, { shape, datatype: type });
  };
  const values = joined(datatype, (row) => row.bytes());
  const mask = joined("bool8", async (row) => (await row.read()).mask ?? new Uint8Array(row.size));
  return { values: hasNulls ? values.withMask(mask) : values, lengths };
}
