import { parse } from "csv-parse/browser/esm/sync";

/** Six numbers that are one position, such as `10 00 00.0 +02 00 00`. */
const SPACED_POSITION = /(?<=^|\s)(\d\d? +\d\d +\d\d(?:\.\d*)?) +([-+−]\d\d? +\d\d +\d\d(?:\.\d*)?)(?=\s|$)/g;
const QUOTED_OR_SPACES = /(?<=^|\s)("(?:[^"]|"")*(?:"|$))|\s+/g;

/**
 * The cells of one record, trimmed. Undefined if a quoted cell goes on in the next line. A quote in the middle of a
 * cell, such as a mark of inches or arcseconds, is text. The delimiter " " stands for any run of white space.
 */
export function splitCells(record: string, delimiter: string): string[] | undefined {
  const text =
    delimiter === " " ? record.trim().replace(QUOTED_OR_SPACES, (_, quoted) => quoted ?? " ") : record;
  // Most records have no quote, and need no parser.
  if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
  const options = { delimiter, relax_quotes: true, trim: delimiter !== " ", record_delimiter: "\0" };
  try {
    return parse(text, options)[0];
  } catch (error) {
    if (Object(error).code === "CSV_QUOTE_NOT_CLOSED") return undefined;
    return parse(text, { ...options, trim: false })[0].map((cell) => cell.trim());
  }
}

/** Like {@link splitCells} with white space, but keeps together the three numbers of each half of a position. */
export function splitSpaced(record: string): string[] | undefined {
  return splitCells(record.replace(SPACED_POSITION, '"$1" "$2"'), " ");
}

/** Whether a cell is a number or a sexagesimal angle. */
export function isNumeric(cell: string): boolean {
  return /^([-+−]?\s*[.,]?\d[\d\s.,:e+\-hdms°'"′″’”]*(?<![,+-])|[-+]?inf(inity)?)$/i.test(cell);
}

/** Whether a cell is one of the usual ways to say that there is no value. */
export function isMissing(cell: string): boolean {
  return /^(|n\/?a|#n\/a|null|none|-+|\.\.\.|\?)$/i.test(cell);
}

const UNIT = String.raw`deg(rees?)?|°|rad(ians?)?|h|hrs?|hours?|hourangle|[hd]+:?m+:?s+(\.s+)?|arc(sec|min)|[mu]as|pix(els?)?|px|mag|[mun]?jy|[kcmun]?m|angstrom|[km]?pc|[kmg]?hz|s|yr|k`;

/** The unit that a cell names, with or without brackets. Undefined unless it starts with a common one. */
export function unitIn(cell: string): string | undefined {
  const bare = cell.replace(/^[[("]\s*(.*?)\s*[\])"]$/, "$1");
  return new RegExp(`^(${UNIT})($|[/.* ][\\w/.*^ -]+$)`, "i").test(bare) ? bare : undefined;
}
