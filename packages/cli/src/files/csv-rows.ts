import { createReadStream } from "node:fs";
import { IoError, UsageError } from "@asdf-ts/core";

/** A record of a CSV file: as it was written, and split up. */
export interface CsvRow {
  text: string;
  fields: string[];
  line: number;
}

/** Reads the records of a file, or of `-`, a batch at a time. Empty lines and those that start with # are skipped. */
export async function* csvBatches(name: string): AsyncGenerator<CsvRow[]> {
  const stream = name === "-" ? process.stdin : createReadStream(name);
  const decoder = new TextDecoder();
  let [unfinished, open, line] = ["", "", 0];
  const rowsOf = (lines: string[]): CsvRow[] =>
    lines.flatMap((one) => {
      line++;
      const text = open + one.replace(/\r$/, "");
      if (text.trim() === "" || text.startsWith("#")) return [];
      // An odd number of quotes means that a field goes on in the next line.
      open = text.split('"').length % 2 === 0 ? `${text}\n` : "";
      return open ? [] : [{ text, fields: splitFields(text), line }];
    });
  try {
    for await (const chunk of stream) {
      const lines = (unfinished + decoder.decode(chunk, { stream: true })).split("\n");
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

function splitFields(text: string): string[] {
  if (!text.includes('"')) return text.split(",").map((field) => field.trim());
  return Array.from(`,${text}`.matchAll(/,\s*(?:"((?:[^"]|"")*)"[^,]*|([^,]*))/g), ([, quoted, plain]) =>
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
