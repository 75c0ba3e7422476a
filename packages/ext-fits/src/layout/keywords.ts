import { FormatError } from "@asdf-ts/core";
import type { Header } from "../header/header.ts";

export function badHeader(reason: string): FormatError {
  return new FormatError("fits-bad-header", reason);
}

function badValue(header: Header, keyword: string, wanted: string): FormatError {
  const value = header.get(keyword);
  if (value === undefined) return badHeader(`the header has no ${keyword}`);
  return badHeader(
    `${keyword} must be ${wanted}, but is ${typeof value === "string" ? JSON.stringify(value) : value}`,
  );
}

/** A length or a count. The keyword is required unless there is a `fallback`. */
export function countOf(
  header: Header,
  keyword: string,
  fallback?: number,
  max = Number.MAX_SAFE_INTEGER,
): number {
  const value = header.get(keyword) ?? fallback;
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw badValue(header, keyword, `a whole number from 0 to ${max}`);
}

export function numberOf(header: Header, keyword: string, fallback: number): number {
  const value = header.get(keyword) ?? fallback;
  if (value === "") return fallback;
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  throw badValue(header, keyword, "a number");
}

/** An integer of any size, or undefined if the keyword holds anything else. */
export function integerOf(header: Header, keyword: string): bigint | undefined {
  const value = header.get(keyword);
  return typeof value === "bigint" || (typeof value === "number" && Number.isInteger(value))
    ? BigInt(value)
    : undefined;
}

/** A keyword's value as text, which is empty if it has none. */
export function textOf(header: Header, keyword: string): string {
  return String(header.get(keyword) ?? "").trim();
}

/** The lengths NAXIS1 to NAXISn, or ZNAXIS1 to ZNAXISn. The first varies fastest. */
export function axesOf(header: Header, prefix = "NAXIS"): number[] {
  const axes: number[] = [];
  for (let axis = 1, count = countOf(header, prefix, undefined, 999); axis <= count; axis++) {
    axes.push(countOf(header, `${prefix}${axis}`));
  }
  return axes;
}

const STRUCTURE = /^(?:SIMPLE|XTENSION|BITPIX|NAXIS\d*|PCOUNT|GCOUNT|GROUPS|TFIELDS)$/;
const COLUMN =
  /^(T(?:TYPE|FORM|UNIT|NULL|SCAL|ZERO|DISP|BCOL|DIM|[LD]MIN|[LD]MAX|CTYP|CUNI|CRPX|CRVL|CDLT|CROT|RPOS|COMM|UCD|UTYP))(\d+)$/;

/** Whether a keyword is one of those that start a header and give the size of its data. */
export function isStructural(keyword: string): boolean {
  return STRUCTURE.test(keyword);
}

/** Splits a keyword that describes one column, such as TUNIT3, into its stem and the column's number. */
export function splitColumnKeyword(keyword: string): [stem: string, column: number] | undefined {
  const match = COLUMN.exec(keyword);
  return match ? [match[1], Number(match[2])] : undefined;
}

/** Whether a keyword has a meaning only in a table. */
export function isTableKeyword(keyword: string): boolean {
  return keyword === "THEAP" || COLUMN.test(keyword);
}
