import { FormatError, type OpenOptions, type Source } from "@asdf-ts/core";
import { ecsvLayout, ipacLayout, sourceExtractorLayout } from "./astronomical.ts";
import { delimitedLayout, isFiller } from "./delimited.ts";
import type { Layout, TextRow, TextTable } from "./layout.ts";
import { type Line, lineBatches } from "./lines.ts";

/** How many lines that are not comments show the layout. */
const SAMPLE_ROWS = 60;
/** A quoted cell that has no end within this many lines is taken for a stray quote. */
const MAX_RECORD_LINES = 100;

/** Options of `openTextTable` and `readTable`. */
export interface TextTableOptions extends OpenOptions {
  /** What separates the cells of a table that does not say. By default it is worked out from the first rows. */
  delimiter?: string;
  /** What errors call the source. */
  name?: string;
}

export async function readHead(source: Source, options: TextTableOptions, file: string): Promise<TextTable> {
  const batches = lineBatches(source, options, file);
  const start: Line[] = [];
  try {
    let [rows, end] = [0, 0];
    while (rows < SAMPLE_ROWS) {
      const { value: batch, done } = await batches.next();
      if (done) break;
      for (const line of batch) start.push(line);
      for (; end < start.length && rows < SAMPLE_ROWS; end++)
        if (!/^\s*(#|\\|$)/.test(start[end].text)) rows++;
    }
    const head = start.slice(0, end);
    if (head.some(({ text }) => text.includes("\0")))
      throw new FormatError("bad-csv", "this is not text, so it cannot be read as a table", { file });
    const layout =
      (await ecsvLayout(head, file)) ??
      ipacLayout(head) ??
      sourceExtractorLayout(head) ??
      delimitedLayout(head, file, options.delimiter);
    const { columns, names, delimiter, meta } = layout;
    return { columns, names, delimiter, meta, batches: rowBatches(start, batches, layout) };
  } catch (error) {
    await batches.return(undefined);
    throw error;
  }
}

async function* rowBatches(
  start: Line[],
  rest: AsyncGenerator<Line[]>,
  layout: Layout,
): AsyncGenerator<TextRow[]> {
  let waiting = start.filter(({ line }) => line >= layout.firstLine);
  const take = (isLast: boolean): TextRow[] => {
    const rows: TextRow[] = [];
    let at = 0;
    while (at < waiting.length) {
      const { line } = waiting[at];
      let [text, count] = [waiting[at].text, 1];
      if (isFiller(text)) {
        at++;
        continue;
      }
      let cells = layout.split(text);
      while (!cells && count < MAX_RECORD_LINES && at + count < waiting.length) {
        text += `\n${waiting[at + count++].text}`;
        cells = layout.split(text);
      }
      if (!cells && count < MAX_RECORD_LINES && !isLast) break;
      rows.push(
        cells
          ? checkedRow(line, text, cells, layout)
          : { ...waiting[at], cells: [], fault: "a quoted cell has no end" },
      );
      at += cells ? count : 1;
    }
    waiting = waiting.slice(at);
    return rows;
  };
  try {
    yield take(false);
    for await (const batch of rest) {
      waiting = waiting.concat(batch);
      yield take(false);
    }
    yield take(true);
  } finally {
    await rest.return(undefined);
  }
}

/** Spreadsheets leave out empty cells at the end of a row. Where white space separates cells, none may be missing. */
function checkedRow(line: number, text: string, found: string[], { columns, delimiter }: Layout): TextRow {
  if (found.length === columns.length) return { line, text, cells: found };
  const cells = columns.map((_, at) => found[at] ?? "");
  if (delimiter !== " " && !found.slice(columns.length).some(Boolean)) return { line, text, cells };
  return {
    line,
    text,
    cells,
    fault: `the row has ${found.length} cells, and there are ${columns.length} columns`,
  };
}
