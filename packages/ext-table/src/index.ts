export { type AnyColumn, Column, type ColumnOptions, type ColumnUnit } from "./column.ts";
export type { ArrowTable } from "./export/arrow.ts";
export type { CsvOptions } from "./export/csv.ts";
export { extensions as default } from "./extensions.ts";
export { RaggedArray, type RaggedSource } from "./ragged-array.ts";
export { type Row, Table, type TableOptions } from "./table.ts";
