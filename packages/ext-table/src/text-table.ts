import { checkOptions, createWarning, type Format, FormatError, getConfig, type Source } from "@asdf-ts/core";
import type { Table } from "./table.ts";
import type { TextRow, TextTable } from "./text/layout.ts";
import type { TextTableOptions } from "./text/reader.ts";

function nameOf(source: Source, { name }: TextTableOptions): string {
  return (
    name ??
    (typeof source === "string" || source instanceof URL ? String(source) : (Object(source).name ?? "<text>"))
  );
}

/**
 * Reads the head of a text table, and gives its rows as text, a batch at a time. It takes cells separated by commas,
 * tabs, semicolons, bars or spaces; titles, comments and a row of units; and ECSV, IPAC, VizieR and Source Extractor
 * tables. The content decides, not the name.
 */
export async function openTextTable(source: Source, options: TextTableOptions = {}): Promise<TextTable> {
  options = checkOptions("openTextTable", options, ["delimiter", "name"]);
  return (await import("./text/reader.ts")).readHead(source, options, nameOf(source, options));
}

/**
 * Reads a whole text table, of any kind that {@link openTextTable} takes. An empty cell is masked, and so is `n/a` or
 * the like among numbers. A row with the wrong number of cells is an error, or with `skipBadRows` a warning.
 *
 * @example
 * const stars = await readTable("stars.ecsv");
 */
export async function readTable(
  source: Source,
  options: TextTableOptions & { skipBadRows?: boolean } = {},
): Promise<Table> {
  options = checkOptions("readTable", options, ["delimiter", "name", "skipBadRows"]);
  const { skipBadRows, onWarning = getConfig().settings.onWarning } = options;
  const file = nameOf(source, options);
  const text = await openTextTable(source, options);
  const rows: TextRow[] = [];
  for await (const batch of text.batches) {
    for (const row of batch) {
      const { fault, line } = row;
      if (fault === undefined) rows.push(row);
      else if (skipBadRows)
        onWarning(createWarning("bad-csv", `${fault}, so it is left out`, { file, line }));
      else throw new FormatError("bad-csv", fault, { file, line });
    }
  }
  return (await import("./typed-table.ts")).typedTable(text, rows, file);
}

const textFormat: Format = {
  optionNames: ["delimiter", "skipBadRows"],
  read: async (source, { options }) => ({ table: await readTable(source, options) }),
};

/** The readers of text tables, by the endings that such files have. */
export const textFormats: Record<string, Format> = {
  csv: textFormat,
  tsv: textFormat,
  ecsv: { ...textFormat, recognizes: (head) => String.fromCharCode(...head.subarray(0, 7)) === "# %ECSV" },
  tbl: textFormat,
  ipac: textFormat,
  cat: textFormat,
  dat: textFormat,
  txt: textFormat,
};
