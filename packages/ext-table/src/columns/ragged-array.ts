import { UsageError } from "@asdf-ts/core";
import { checkListsFit, type Datatype, type NDArray } from "@asdf-ts/ext-ndarray";

const BRAND = Symbol.for("asdf-ts.ragged-array");

/** Where the rows of a RaggedArray come from. */
export interface RaggedSource {
  length: number;
  /** The datatype of every row. */
  datatype: Datatype;
  readRows(start: number, stop: number): Promise<NDArray[]>;
}

/** Rows of differing lengths, as in a variable-length column of FITS. They are read when asked for. */
export class RaggedArray {
  readonly length: number;
  readonly datatype: Datatype;
  readonly #source: RaggedSource;

  constructor(source: RaggedSource) {
    this.length = source.length;
    this.datatype = source.datatype;
    this.#source = source;
  }

  /** Like `instanceof RaggedArray`, but also true for one from another copy of this package. */
  static is(value: unknown): value is RaggedArray {
    return typeof value === "object" && value !== null && BRAND in value;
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

  /** Each row as a list. */
  async toList(): Promise<unknown[]> {
    const rows = await this.rows();
    checkListsFit(rows, 0, "the memory for the rows (which rows(start, stop) can read in parts)");
    return Promise.all(rows.map((row) => row.toList()));
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    return { type: "RaggedArray", summary: `${this.datatype} [${this.length}, *]` };
  }
}
Object.defineProperty(RaggedArray.prototype, BRAND, { value: true });
