import {
  type Access,
  type ByteSink,
  checkOptions,
  isPlainMap,
  type Target,
  type TaskOptions,
  UsageError,
  writeToTarget,
} from "@asdf-ts/core";
import type { Datatype, NDArray } from "@asdf-ts/ext-ndarray";
import { cellBatches, checkCellsFit } from "./columns/cells.ts";
import { type AnyColumn, becomesFloat, Column, lockFields, opaqueColumn } from "./columns/column.ts";
import { componentsOf, isAngle, isQuantity, type RowRange, sliceContent } from "./columns/content.ts";
import { contentOfCells } from "./columns/from-cells.ts";
import type { RaggedArray } from "./columns/ragged-array.ts";
import { type ArrowTable, toArrow } from "./export/arrow.ts";
import { type CsvOptions, csvChunks, csvText } from "./export/csv.ts";
import type { ParquetOptions } from "./export/parquet.ts";

const BRAND = Symbol.for("asdf-ts.table");

/** One row, by column name. A masked cell is null, and a vector cell is a list. */
// biome-ignore lint/suspicious/noExplicitAny: the columns' types are known only at run time
export type Row = Record<string, any>;

/** What describes a table. */
export interface TableOptions {
  meta?: Record<string, unknown>;
  /** Whether astropy reads it as a QTable. By default it does if a column is a Quantity, and no integers would turn into floats. */
  qtable?: boolean;
}

/**
 * Named columns of equal length. Their values stay unread until they are asked for.
 *
 * A new one is written as astropy's `table/table-1.3.0` under standard 1.6.0, and from 1.1.0 to 1.5.0 as its
 * `table/table-1.0.0`, which every release of asdf-astropy reads.
 *
 * @example
 * const stars = new Table({ name: ["Vega", "Deneb"], flux: [1.5, null] });
 * for await (const row of stars) console.log(row); // { name: "Vega", flux: 1.5 }, …
 */
export class Table {
  readonly columns: readonly AnyColumn[];
  readonly rowCount: number;
  readonly qtable: boolean;
  meta: Record<string, unknown>;
  readonly #byName = new Map<string, AnyColumn>();

  /** Takes Columns, or an object that gives each name its values. */
  constructor(columns: readonly AnyColumn[] | Readonly<Record<string, object>>, options: TableOptions = {}) {
    const { meta = {}, qtable } = checkOptions("Table", options, ["meta", "qtable"]);
    this.columns = isPlainMap(columns)
      ? Object.entries(columns).map(([name, data]) => named(name, data))
      : [...(columns as AnyColumn[])];
    this.rowCount = this.columns.find(({ length }) => length !== undefined)?.length ?? 0;
    const hasQuantities = this.columns.some(({ content }) => isQuantity(content) || isAngle(content));
    this.qtable = qtable ?? (hasQuantities && !this.columns.some(becomesFloat));
    this.meta = meta;
    Object.freeze(this.columns);
    lockFields(this, "columns", "rowCount", "qtable");
    for (const column of this.columns) {
      const { name, length = this.rowCount } = column;
      if (this.#byName.has(name)) throw new UsageError("bad-table", `two columns are named ${name}`);
      if (length !== this.rowCount) {
        throw new UsageError(
          "bad-table",
          `the column ${name} has ${length} rows, but the first has ${this.rowCount}`,
        );
      }
      this.#byName.set(name, column);
    }
  }

  /** Like `instanceof Table`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Table {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /**
   * Builds a table from objects. A null or missing value is masked, and datatypes not given are inferred. A column of
   * quantities has the unit of its first, and one of times that time's scale and format. A Date becomes ISO 8601 text.
   */
  static fromRows(
    rows: readonly Readonly<Row>[],
    options: TableOptions & { datatypes?: Readonly<Record<string, Datatype>> } = {},
  ): Table {
    const { datatypes = {}, ...rest } = checkOptions("Table.fromRows", options, [
      "meta",
      "qtable",
      "datatypes",
    ]);
    const names = new Set([...rows.flatMap((row) => Object.keys(row)), ...Object.keys(datatypes)]);
    const own = <T>(from: Readonly<Record<string, T>>, name: string): T | undefined =>
      Object.hasOwn(from, name) ? from[name] : undefined;
    const columns = [...names].map((name) => {
      const values = rows.map((row) => own(row, name) ?? null);
      return new Column(name, contentOfCells(name, values, own(datatypes, name)));
    });
    return new Table(columns, rest);
  }

  /** A table whose columns are views of the fields of a structured array. */
  static fromRecords(records: NDArray, options?: TableOptions): Table {
    options = checkOptions("Table.fromRecords", options, ["meta", "qtable"]);
    const { datatype } = records;
    if (typeof datatype === "string" || typeof datatype[0] === "string") {
      throw new UsageError("bad-table", `a table needs an array of records, not of ${datatype}`);
    }
    const fields = datatype as readonly { name: string }[];
    return new Table(
      fields.map(({ name }) => new Column(name, records.field(name))),
      options,
    );
  }

  get columnNames(): string[] {
    return [...this.#byName.keys()];
  }

  /** The column with this name, or else the only one that has it in another letter case. For a variable-length one, ask for `column<RaggedArray>(name)`. */
  column<Data extends NDArray | RaggedArray = NDArray>(name: string): Column<Data> {
    const column = this.#byName.get(name);
    if (column) return column as Column<Data>;
    const alike = this.columns.filter((one) => one.name.toUpperCase() === String(name).toUpperCase());
    if (alike.length === 1) return alike[0] as Column<Data>;
    throw new UsageError(
      "no-such-column",
      `there is no column ${name}; there are ${this.columnNames.join(", ")}`,
    );
  }

  /** A table of these columns, in this order. */
  select(...names: (string | readonly string[])[]): Table {
    return this.#with(names.flat().map((name) => this.column(name)));
  }

  /** A table with this column added, or put in the place of the one with its name. */
  withColumn(column: AnyColumn): Table {
    return this.#with([...new Map(this.#byName).set(column.name, column).values()]);
  }

  /** A view of some rows. As in `Array.slice`, a negative index counts from the end. */
  slice(start = 0, stop: number = this.rowCount, step = 1): Table {
    if (![start, stop, step].every(Number.isInteger) || step < 1) {
      throw new UsageError("bad-slice", "rows are sliced by whole numbers, with a positive step");
    }
    const clamp = (index: number): number =>
      index < 0 ? Math.max(0, this.rowCount + index) : Math.min(index, this.rowCount);
    const range: RowRange = [clamp(start), Math.max(clamp(start), clamp(stop)), step];
    return this.#with(
      this.columns.map((column) => {
        const content = sliceContent(column.content, range);
        if (!content) throw opaqueColumn(column);
        const { name, unit, description, meta } = column;
        return new Column(name, content, { unit, description, meta: { ...meta } });
      }),
    );
  }

  /**
   * The table with each column of coordinates split into its components, such as `position.ra` and
   * `position.dec`. Rows and exports are of this form.
   */
  expand(): Table {
    const columns = this.columns.flatMap((column) => {
      const parts = componentsOf(column.content).map(
        ([name, part]) => new Column(`${column.name}.${name}`, part),
      );
      return parts.length > 0 ? parts : [column];
    });
    return columns.every((column, index) => column === this.columns[index]) ? this : this.#with(columns);
  }

  /** Reads the rows in order, in bounded memory. Progress counts rows. */
  async *rows(options: TaskOptions = {}): AsyncGenerator<Row> {
    options = checkOptions("rows", options);
    const { columns, columnNames: names } = this.expand();
    for await (const cells of cellBatches(columns, this.rowCount, options)) {
      for (let row = 0; row < cells[0].length; row++) {
        yield Object.fromEntries(names.map((name, index) => [name, cells[index][row]]));
      }
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Row> {
    return this.rows();
  }

  /** Reads all rows, if they fit `limits.maxDecodedBytes` and the heap. */
  async toRows(options?: TaskOptions): Promise<Row[]> {
    options = checkOptions("toRows", options);
    await checkCellsFit(
      this.expand().columns,
      this.rowCount,
      "the memory for the table's rows (which rows() gives one by one)",
    );
    const rows: Row[] = [];
    for await (const row of this.rows(options)) rows.push(row);
    return rows;
  }

  /** The table as CSV, in pieces and in bounded memory. */
  csvChunks(options: CsvOptions = {}): AsyncGenerator<string> {
    options = checkOptions("csvChunks", options, ["delimiter", "header", "escapeFormulas"]);
    return csvChunks(this.expand().columns, this.rowCount, options);
  }

  /** The table as CSV, if that fits `limits.maxDecodedBytes` and one string. */
  toCsv(options: CsvOptions = {}): Promise<string> {
    options = checkOptions("toCsv", options, ["delimiter", "header", "escapeFormulas"]);
    return csvText(this.expand().columns, this.rowCount, options);
  }

  /** The table as a Parquet file, in pieces and in bounded memory. */
  async *parquetChunks(options: ParquetOptions = {}): AsyncGenerator<Uint8Array> {
    options = checkOptions("parquetChunks", options, ["rowGroupSize", "timestamps"]);
    yield* (await import("./export/parquet.ts")).parquetChunks(this.expand().columns, this.rowCount, options);
  }

  /** Writes the table as a Parquet file. A write to a path is atomic, and is gzipped if the path ends in `.gz`. */
  writeParquet(target: Target, options: ParquetOptions = {}): Promise<void> {
    options = checkOptions("writeParquet", options, ["rowGroupSize", "timestamps"]);
    const write = async (sink: ByteSink): Promise<void> => {
      for await (const chunk of this.parquetChunks(options)) await sink.write(chunk);
    };
    return writeToTarget(target, write, { ...options, gzip: /\.gz$/i.test(String(target)) });
  }

  /**
   * The table as an Apache Arrow table. It needs the package `apache-arrow`. Masks become nulls, vectors
   * fixed-size lists, and complex numbers and records structs. Units, descriptions and a time's format and
   * scale go in the fields' metadata.
   */
  toArrow(options: TaskOptions = {}): Promise<ArrowTable> {
    options = checkOptions("toArrow", options);
    return toArrow(this.expand().columns, this.rowCount, options);
  }

  #parts(): Map<string, unknown> {
    const parts = new Map<string, unknown>(this.#byName);
    if (Object.keys(this.meta).length > 0) parts.set(parts.has("meta") ? "(meta)" : "meta", this.meta);
    return parts;
  }

  [Symbol.for("asdf-ts.access")](): Access {
    const find = (name: string): unknown => {
      if (name === "meta" && !this.#byName.has(name)) return this.meta;
      return this.columnNames.some((other) => other.toUpperCase() === name.toUpperCase())
        ? this.column(name)
        : undefined;
    };
    return { data: this, parts: () => this.#parts(), find };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string; children: Map<string, unknown> } {
    return {
      type: "Table",
      summary: `${count(this.rowCount, "row")}, ${count(this.columns.length, "column")}`,
      children: this.#parts(),
    };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Table(${count(this.rowCount, "row")})${this.columns.map((column) => `\n  ${column.name}: ${column}`).join("")}`;
  }

  #with(columns: AnyColumn[]): Table {
    const staysQTable = this.qtable && (this.columns.some(becomesFloat) || !columns.some(becomesFloat));
    return new Table(columns, { meta: { ...this.meta }, qtable: staysQTable || undefined });
  }
}
Object.defineProperty(Table.prototype, BRAND, { value: true });

/** A column under this name: the one given if it has it. */
export function named(name: string, data: object): AnyColumn {
  if (!Column.is(data)) return new Column(name, data);
  return data.name === name ? data : new Column(name, data.content, data);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
