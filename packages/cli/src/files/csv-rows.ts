import { createReadStream } from "node:fs";
import { IoError, UsageError } from "@asdf-ts/core";

/** A record of a CSV file: as it was written, and split up. */
export interface CsvRow {
  text: string;
  fields: string[];
  separator: string;
  line: number;
}

/**
 * Reads the records of a file, or of `-`, a batch at a time. Empty rows and those that start with # are skipped.
 * The first row shows whether tabs, semicolons or commas part the fields.
 */
export async function* csvBatches(name: string): AsyncGenerator<CsvRow[]> {
  const stream = name === "-" ? process.stdin : createReadStream(name);
  const decoder = new TextDecoder();
  let [unfinished, open, line] = ["", "", 0];
  let separator: string | undefined;
  const rowsOf = (lines: string[]): CsvRow[] =>
    lines.flatMap((one) => {
      line++;
      const text = open + one.replace(/\r$/, "");
      if (/^[\s,;]*$|^#|^sep=.$/.test(text)) return [];
      // An odd number of quotes means that a field goes on in the next line.
      open = text.split('"').length % 2 === 0 ? `${text}\n` : "";
      if (open) return [];
      separator ??= ["\t", ";"].find((mark) => isPartedBy(text, mark)) ?? ",";
      return [{ text, fields: splitFields(text, separator), separator, line }];
    });
  try {
    for await (const chunk of stream) {
      const lines = (unfinished + decoder.decode(chunk, { stream: true })).split(/\r?\n|\r(?!$)/);
      unfinished = lines.pop() as string;
      yield rowsOf(lines);
    }
  } catch (error) {
    if (!Object(error).syscall) throw error;
    throw new IoError("read-failed", `cannot read it: ${Object(error).message}`, { file: name });
  }
  yield rowsOf([unfinished]);
  if (open) throw new UsageError("bad-csv", "a quoted field has no end", { file: name, line });
}

/** A tab beside a comma only lines the columns up. */
function isPartedBy(text: string, mark: string): boolean {
  return text
    .replace(/"[^"]*"|\s*,\s*/g, "_")
    .trim()
    .includes(mark);
}

function splitFields(text: string, separator: string): string[] {
  const fields = text.includes('"')
    ? splitQuoted(text, separator)
    : text.split(separator).map((field) => field.trim());
  // Spreadsheets use semicolons where the comma is the decimal mark.
  return separator === ";"
    ? fields.map((field) => field.replace(/^([-+]?[\d: ]+),(?=\d+(e[-+]?\d+)?$)/i, "$1."))
    : fields;
}

function splitQuoted(text: string, separator: string): string[] {
  const rest = `[^${separator}]*`;
  const field = new RegExp(`${separator} *(?:"((?:[^"]|"")*)"${rest}|(${rest}))`, "g");
  return Array.from((separator + text).matchAll(field), ([, quoted, plain]) =>
    quoted === undefined ? plain.trim() : quoted.replaceAll('""', '"'),
  );
}

/** A first row is a header unless one of its fields starts like a number or an angle. */
export function isHeader({ fields }: CsvRow): boolean {
  return !fields.some((field) => /^([-+−]?\.?\d[\d\s.:eE+\-hdms°'"′″]*|nan)$/i.test(field));
}

/** Where the first set of names that is all there stands in a header, whatever the letter case. */
export function findColumns(
  header: readonly string[],
  ...choices: (readonly string[])[]
): number[] | undefined {
  const lower = header.map((name) => name.toLowerCase());
  const places = choices.map((names) => names.map((name) => lower.indexOf(name.toLowerCase())));
  return places.find((indices) => !indices.includes(-1));
}

/** The names that a longitude and a latitude go by. */
export const SKY_COLUMNS = [
  ["ra", "dec"],
  ["lon", "lat"],
  ["l", "b"],
];
