import { type FormatContext, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { type CsvOptions, Table } from "@asdf-ts/ext-table";
import { fieldsOf, flatten } from "../arrays/elements.ts";
import { arrayOrTable } from "../arrays/tabular.ts";

export async function* writeCsv(value: unknown, { format, options }: FormatContext): AsyncGenerator<string> {
  const {
    delimiter = format === "tsv" ? "\t" : ",",
    header,
    escapeFormulas = true,
    signal,
    onProgress,
  } = options as CsvOptions;
  yield* csvChunks(await arrayOrTable(value, "CSV", options), {
    delimiter,
    header,
    escapeFormulas,
    signal,
    onProgress,
  });
}

/** A table or records, under their names; or an array of up to two axes, a row to a line. */
async function* csvChunks(data: NDArray | Table, options: CsvOptions): AsyncGenerator<string> {
  if (!NDArray.is(data)) return yield* data.csvChunks(options);
  if (fieldsOf(data.datatype) && data.ndim === 1) return yield* Table.fromRecords(data).csvChunks(options);
  if (data.ndim > 2) {
    const reason = `CSV holds two axes, and the shape is [${data.shape.join(", ")}]; end the path in a slice such as [${data.shape.slice(2).fill(0).join(", ")}]`;
    throw new UsageError("too-many-axes", reason);
  }
  // The elements are spelled as one column, whose line ends, outside quotes, become delimiters within a row.
  const column = new Table({ value: await flatten(data) });
  const width = data.shape[1] ?? 1;
  let count = 0;
  const join = (match: string): string =>
    match !== "\n" || ++count % width === 0 ? match : (options.delimiter ?? ",");
  for await (const chunk of column.csvChunks({ ...options, header: false }))
    yield chunk.replace(/"[^"]*"|\n/g, join);
}
