/** What the head of a text table says of one column. */
export interface TextColumn {
  /** As it is written. A table with no names has `col1`, `col2` and so on. */
  name: string;
  unit?: string;
  /** One of NumPy's names, such as "float64" or "string", if the format states it. */
  datatype?: string;
  description?: string;
  /** For a part of one of astropy's coordinates in ECSV: its `frame` and `equinox`. */
  meta?: Record<string, unknown>;
}

/** One record of a text table. */
export interface TextRow {
  /** The number of its first line, from 1. */
  readonly line: number;
  /** The record as it is written. */
  readonly text: string;
  /** A cell for each column, trimmed and unquoted, and with a point as the decimal mark. */
  readonly cells: readonly string[];
  /** Why the cells cannot be trusted, such as that there are too many. */
  readonly fault?: string;
}

/** A text table whose head has been read. */
export interface TextTable {
  readonly columns: readonly TextColumn[];
  /** Whether the names are in a row of their own, in a comment above the rows, or missing. */
  readonly names: "row" | "comment" | "none";
  /** A space stands for any run of white space, and for columns of fixed width. */
  readonly delimiter: string;
  /** The keywords of an IPAC table, or the `meta` of ECSV. */
  readonly meta: Record<string, unknown>;
  /** The rows, a batch at a time. They can be read once. */
  readonly batches: AsyncIterable<TextRow[]>;
}

/** How a text table is laid out, as its first lines show. */
export interface Layout extends Omit<TextTable, "batches"> {
  /** The number of the first line that may hold a row. */
  firstLine: number;
  /** The cells of a record, or undefined if it goes on in the next line. */
  split(record: string): string[] | undefined;
}
