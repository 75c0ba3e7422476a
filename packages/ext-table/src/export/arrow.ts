import { checkLimit, ExtensionError, type TaskOptions } from "@asdf-ts/core";
import { type Datatype, type Field, inOnePass, NDArray, type TypedArray } from "@asdf-ts/ext-ndarray";
import type * as Arrow from "apache-arrow";
import { limitsOf } from "../columns/cells.ts";
import { type AnyColumn, labelsOf } from "../columns/column.ts";
import { holdsText, mapRows, RaggedArray, textOf } from "../columns/ragged-array.ts";

/** A `Table` of apache-arrow. That package is optional, so its types cannot be named here. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type ArrowTable = any;

type Library = typeof Arrow;

/** Converts whole columns. Masks become nulls, and units and descriptions become the fields' metadata. */
export async function toArrow(
  columns: readonly AnyColumn[],
  rowCount: number,
  { signal, onProgress }: TaskOptions,
): Promise<ArrowTable> {
  const arrow = await import("apache-arrow").catch((cause) => {
    throw new ExtensionError(
      "missing-package",
      "exporting to Arrow needs the package apache-arrow; install it",
      { cause },
    );
  });
  const bytes = columns.reduce(
    (sum, { data }) => sum + (NDArray.is(data) ? data.size * data.itemSize : 0),
    0,
  );
  checkLimit(limitsOf(columns), "maxDecodedBytes", bytes, "the memory for the Arrow table");
  const builder = new Builder(arrow, signal);
  const children: Arrow.Data[] = [];
  for (const data of inOnePass(columns.map((column) => column.data))) {
    children.push(await (RaggedArray.is(data) ? builder.ragged(data) : builder.rows(data)));
    onProgress?.({ done: children.length, total: columns.length });
  }
  const fields = columns.map(
    (column, index) => new arrow.Field(column.name, children[index].type, true, labelsOf(column)),
  );
  const data = arrow.makeData({ type: new arrow.Struct(fields), length: rowCount, children });
  return new arrow.Table(new arrow.RecordBatch(new arrow.Schema(fields), data));
}

class Builder {
  readonly #arrow: Library;
  readonly #signal: AbortSignal | undefined;

  constructor(arrow: Library, signal: AbortSignal | undefined) {
    this.#arrow = arrow;
    this.#signal = signal;
  }

  /** One item for each row: every further axis is a list of fixed size. */
  async rows(array: NDArray, axes = 1): Promise<Arrow.Data> {
    const { FixedSizeList, makeData } = this.#arrow;
    const { shape } = array;
    let child = await this.#elements(array);
    for (let axis = shape.length - 1; axis >= axes; axis--) {
      const length = shape.slice(0, axis).reduce((a, b) => a * b, 1);
      child = makeData({ type: new FixedSizeList(shape[axis], this.#field("item", child)), length, child });
    }
    return child;
  }

  async ragged(array: RaggedArray): Promise<Arrow.Data> {
    if (holdsText(array)) return this.#listed(await mapRows(array, textOf), new this.#arrow.Utf8());
    const rows = (await array.toList()).map((row) => [row].flat(Infinity));
    const valueOffsets = new Int32Array(rows.length + 1);
    for (const [index, row] of rows.entries()) valueOffsets[index + 1] = valueOffsets[index] + row.length;
    const values = rows.flat();
    // The rows of a string column each have a width of their own.
    const datatype: Datatype | undefined = typeof values[0] === "string" ? undefined : array.datatype;
    const child = await this.#elements(NDArray.from(values, undefined, { datatype }));
    return this.#arrow.makeData({
      type: new this.#arrow.List(this.#field("item", child)),
      length: rows.length,
      valueOffsets,
      child,
    });
  }

  /** All of an array's elements in one run. */
  async #elements(array: NDArray): Promise<Arrow.Data> {
    const { datatype, size } = array;
    const isRecord = typeof datatype !== "string" && typeof datatype[0] !== "string";
    const { data, mask } =
      isRecord && !array.hasMask ? { data: [], mask: undefined } : await array.read({ signal: this.#signal });
    if (isRecord) {
      const parts = (datatype as Field[]).map(
        async ({ name }) => [name, await this.rows(array.field(name), array.ndim)] as const,
      );
      return this.#struct(await Promise.all(parts), size, mask);
    }
    if (typeof datatype !== "string") return this.#listed(data as string[], new this.#arrow.Utf8(), mask);
    if (datatype === "bool8")
      return this.#listed(Array.from(data as Uint8Array, Boolean), new this.#arrow.Bool(), mask);
    if (!datatype.startsWith("complex")) return this.#numbers(data as TypedArray, mask);
    const part = (which: number): Arrow.Data =>
      this.#numbers((data as Float64Array).filter((_, index) => index % 2 === which));
    return this.#struct(
      [
        ["real", part(0)],
        ["imag", part(1)],
      ],
      size,
      mask,
    );
  }

  #numbers(data: TypedArray, mask?: Uint8Array): Arrow.Data {
    const { type } = this.#arrow.makeVector(data as Float64Array);
    return this.#arrow.makeData({
      type,
      length: data.length,
      data: data as Float64Array,
      ...this.#validity(mask),
    });
  }

  #listed(values: unknown[], type: Arrow.DataType, mask?: Uint8Array): Arrow.Data {
    const builder = this.#arrow.makeBuilder({ type, nullValues: [] });
    for (const value of values) builder.append(value);
    const data = builder.finish().flush();
    const { nullBitmap } = this.#validity(mask);
    return nullBitmap
      ? data.clone(type, 0, values.length, -1, [
          data.valueOffsets,
          data.values,
          nullBitmap,
          undefined,
        ] as never)
      : data;
  }

  #struct(parts: (readonly [string, Arrow.Data])[], length: number, mask?: Uint8Array): Arrow.Data {
    const type = new this.#arrow.Struct(parts.map(([name, data]) => this.#field(name, data)));
    return this.#arrow.makeData({
      type,
      length,
      children: parts.map(([, data]) => data),
      ...this.#validity(mask),
    });
  }

  #field(name: string, { type }: Arrow.Data): Arrow.Field {
    return new this.#arrow.Field(name, type, true);
  }

  #validity(mask: Uint8Array | undefined): { nullBitmap?: Uint8Array } {
    return mask ? { nullBitmap: this.#arrow.util.packBools(mask.map((missing) => Number(!missing))) } : {};
  }
}
