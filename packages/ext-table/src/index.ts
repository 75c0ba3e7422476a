export { type AnyColumn, Column, type ColumnOptions } from "./columns/column.ts";
export type { ColumnUnit } from "./columns/content.ts";
export { RaggedArray, type RaggedSource } from "./columns/ragged-array.ts";
export type { ArrowTable } from "./export/arrow.ts";
export type { CsvOptions } from "./export/csv.ts";
export type { ParquetOptions } from "./export/parquet.ts";
export { extensions as default } from "./extensions.ts";
export { type Row, Table, type TableOptions } from "./table.ts";
