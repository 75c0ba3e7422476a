import { Complex, checkLimit, LimitError, type TaskOptions, UsageError } from "@asdf-ts/core";
import type { Datatype } from "@asdf-ts/ext-ndarray";
import { cellBatches, limitsOf } from "../columns/cells.ts";
import type { AnyColumn } from "../columns/column.ts";

/** Options of CSV export. Progress counts rows. */
export interface CsvOptions extends TaskOptions {
  /** One character. By default a comma. */
  delimiter?: string;
  /** Whether the first line has the columns' names. By default true. */
  header?: boolean;
  /** Puts `'` before text that a spreadsheet would run as a formula. Numbers are left alone. */
  escapeFormulas?: boolean;
}

/** A masked cell is empty, and empty text is `""`. A vector or a record is spelled as JSON. */
export async function* csvChunks(
  columns: readonly AnyColumn[],
  rowCount: number,
  options: CsvOptions,
): AsyncGenerator<string> {
  const { delimiter = ",", header = true, escapeFormulas = false } = options;
  if (!/^[^"\r\n]$/.test(delimiter))
    throw new UsageError("bad-option", "the delimiter must be one character, and no quote or line break");
  const quote = (text: string): string =>
    text === "" || text.includes(delimiter) || /["\r\n]|^\s|\s$/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const textField = (text: string): string =>
    quote(escapeFormulas && /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text);
  const datatypes = columns.map(({ data }) => data.datatype);
  const field = (cell: unknown, column: number): string => {
    if (cell === null) return "";
    if (typeof cell === "string") return textField(cell);
    return quote(Complex.is(cell) ? String(cell) : spell(cell, datatypes[column]));
  };
  if (header) yield `${columns.map(({ name }) => textField(name)).join(delimiter)}\n`;
  for await (const cells of cellBatches(columns, rowCount, options)) {
    yield cells[0]
      .map((_, row) => `${cells.map((column, index) => field(column[row], index)).join(delimiter)}\n`)
      .join("");
  }
}

/** V8's longest string. */
const MAX_TEXT_LENGTH = 2 ** 29 - 24;

export async function csvText(
  columns: readonly AnyColumn[],
  rowCount: number,
  options: CsvOptions,
): Promise<string> {
  const [limits, what] = [limitsOf(columns), "the CSV text (which csvChunks() gives in pieces)"];
  let text = "";
  for await (const chunk of csvChunks(columns, rowCount, options)) {
    const length = text.length + chunk.length;
    checkLimit(limits, "maxDecodedBytes", length, what);
    if (length > MAX_TEXT_LENGTH) throw new LimitError("out-of-memory", `${what} is too long for one string`);
    text += chunk;
  }
  return text;
}

function spell(value: unknown, datatype: Datatype): string {
  if (typeof value === "number") return spellNumber(value, datatype === "float32");
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, datatype)).join(",")}]`;
  if (typeof value === "string" || Complex.is(value)) return JSON.stringify(String(value));
  if (typeof value !== "object" || value === null) return String(value);
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${spell(item, datatype)}`)
    .join(",")}}`;
}

/** The shortest digits that give the number back: for a float32, 0.1 and not 0.10000000149011612. */
function spellNumber(value: number, isSingle: boolean): string {
  if (Object.is(value, -0)) return "-0";
  for (let digits = 6; isSingle && digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(value);
}
