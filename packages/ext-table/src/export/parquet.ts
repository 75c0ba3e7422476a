import { type TaskOptions, type Tree, UsageError } from "@asdf-ts/core";
import type { Datatype, Field } from "@asdf-ts/ext-ndarray";
import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { cellBatches } from "../columns/cells.ts";
import { type AnyColumn, Column, labelsOf } from "../columns/column.ts";
import { holdsText, RaggedArray } from "../columns/ragged-array.ts";

/** Options of Parquet export. Progress counts rows. */
export interface ParquetOptions extends TaskOptions {
  /** The rows in each row group, which is held in memory. By default as many as make a million values. */
  rowGroupSize?: number;
  /**
   * Writes columns of times as timestamps in microseconds, and not in their own format. They are in UTC, unless their
   * scale cannot be converted to it.
   */
  timestamps?: boolean;
}

type Leaf = Pick<SchemaElement, "type" | "converted_type">;

const VALUES_IN_GROUP = 2 ** 20;
const THRIFT_STRUCT = 12;

const LEAVES: Readonly<Record<string, Leaf>> = {
  bool8: { type: "BOOLEAN" },
  int8: { type: "INT32", converted_type: "INT_8" },
  int16: { type: "INT32", converted_type: "INT_16" },
  int32: { type: "INT32" },
  int64: { type: "INT64" },
  uint8: { type: "INT32", converted_type: "UINT_8" },
  uint16: { type: "INT32", converted_type: "UINT_16" },
  uint32: { type: "INT32", converted_type: "UINT_32" },
  uint64: { type: "INT64", converted_type: "UINT_64" },
  float16: { type: "FLOAT" },
  float32: { type: "FLOAT" },
  float64: { type: "DOUBLE" },
};

/** A Parquet file, a row group at a time. */
export async function* parquetChunks(
  given: readonly AnyColumn[],
  rowCount: number,
  { rowGroupSize, timestamps, signal, onProgress }: ParquetOptions,
): AsyncGenerator<Uint8Array> {
  const stamped = given.map((column) => (timestamps ? asIsoText(column) : undefined));
  const columns = given.map((column, index) => stamped[index] ?? column);
  if (columns.length === 0) throw new UsageError("bad-table", "Parquet needs at least one column");
  if (rowGroupSize !== undefined && !(Number.isSafeInteger(rowGroupSize) && rowGroupSize > 0)) {
    throw new UsageError("bad-option", `rowGroupSize must be a whole number above 0, not ${rowGroupSize}`);
  }
  const bytes = new ByteWriter();
  const schemas = columns.map(({ name, data }, index): SchemaElement[] => {
    if (stamped[index])
      return [{ name, repetition_type: "OPTIONAL", type: "INT64", converted_type: "TIMESTAMP_MICROS" }];
    return schemaOf(name, data.datatype, isList(data) ? 1 : data.shape.length - 1);
  });
  const labels = columns.flatMap((column, index) => {
    const kept = [...labelsOf(column)].filter(([label]) => label !== "format" || !stamped[index]);
    return kept.map(([label, value]) => ({ key: `${column.name}.${label}`, value }));
  });
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "schema", num_children: columns.length }, ...schemas.flat()],
    // The library gives an empty list a type that some readers refuse.
    kvMetadata: labels.length > 0 ? labels : undefined,
  });
  const drain = (): Uint8Array => {
    const written = bytes.getBytes().slice();
    bytes.index = 0;
    return written;
  };
  const size = { rows: rowGroupSize, values: VALUES_IN_GROUP };
  for await (const cells of cellBatches(columns, rowCount, { signal, onProgress }, size)) {
    const columnData = columns.map(({ name, data }, index): ColumnSource => {
      const isFloat = schemas[index].some(({ type }) => type === "FLOAT" || type === "DOUBLE");
      if (stamped[index]) return { name, data: cells[index].map(microsecondsOf) };
      const flat = isList(data) ? cells[index].map((row) => [row].flat(Infinity)) : cells[index];
      // A dictionary would take -0 for 0.
      return { name, data: flat, encoding: isFloat ? "PLAIN" : undefined };
    });
    await writer.write({ columnData, rowGroupSize: cells[0].length });
    yield drain();
  }
  await writer.finish();
  yield rowCount > 0 ? drain() : withTypedRowGroups(drain());
}

/** A variable-length column of characters has one string in each row, and any other a list. */
function isList(data: AnyColumn["data"]): boolean {
  return RaggedArray.is(data) && !holdsText(data);
}

/** A column of times as ISO 8601 text. Undefined for any other column. */
function asIsoText({ name, content, description, data }: AnyColumn): AnyColumn | undefined {
  const time = content as Tree;
  if (typeof time.toScale !== "function" || data.shape.length !== 1) return undefined;
  return new Column(
    name,
    time.toScale(/^(tai|tt|tcg)$/.test(time.scale) ? "utc" : time.scale).toFormat("isot", 6),
    { description },
  );
}

/** A leap second counts as the first second of the next day, as it does in any timestamp. */
function microsecondsOf(text: unknown): bigint | null {
  const [, year, ...rest] =
    /^([-+]?\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+)\.(\d{6})/.exec(String(text))?.map(Number) ?? [];
  if (year === undefined) return null;
  const [month, day, hour, minute, second, microsecond] = rest;
  const midnight = new Date(0).setUTCFullYear(year, month - 1, day);
  return BigInt(midnight + ((hour * 60 + minute) * 60 + second) * 1000) * 1000n + BigInt(microsecond);
}

/** In the footer of an empty table, the empty list of row groups follows the count of rows, and needs its type. */
function withTypedRowGroups(file: Uint8Array): Uint8Array {
  const noRowsThenList = [0x16, 0x00, 0x19, 0x00];
  const at = file.findIndex((_, start) =>
    noRowsThenList.every((byte, index) => file[start + index] === byte),
  );
  return at < 0 ? file : file.with(at + 3, THRIFT_STRUCT);
}

/** A column or a field, then its children. Each of its `depth` axes is a list, and anything may be null. */
function schemaOf(name: string, datatype: Datatype, depth: number): SchemaElement[] {
  const own = { name, repetition_type: "OPTIONAL" } as const;
  if (depth > 0) {
    return [
      { ...own, converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      ...schemaOf("element", datatype, depth - 1),
    ];
  }
  const fields = fieldsOf(datatype);
  if (!fields) {
    const leaf: Leaf =
      typeof datatype === "string" ? LEAVES[datatype] : { type: "BYTE_ARRAY", converted_type: "UTF8" };
    return [{ ...own, ...leaf }];
  }
  const children = fields.flatMap((field) => schemaOf(field.name, field.datatype, field.shape?.length ?? 0));
  return [{ ...own, num_children: fields.length }, ...children];
}

/** A complex number is a record of its two parts. */
function fieldsOf(datatype: Datatype): readonly Field[] | undefined {
  if (typeof datatype !== "string")
    return typeof datatype[0] === "string" ? undefined : (datatype as Field[]);
  if (!datatype.startsWith("complex")) return undefined;
  return ["real", "imag"].map((name) => ({
    name,
    datatype: datatype === "complex64" ? "float32" : "float64",
  }));
}
