import { FormatError, isAsdfError } from "@asdf-ts/core";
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

/** Whether a keyword is one of those that start a header and give the size of its data. */
export function isStructural(keyword: string): boolean {
  return STRUCTURE.test(keyword);
}

/** What an HDU holds. `table` is an ASCII table, and `other` an extension that cannot be decoded. */
export type HduKind = "primary" | "image" | "compressed" | "bintable" | "table" | "groups" | "other";

export function kindOf(header: Header): HduKind {
  if (header.has("SIMPLE") && !header.has("XTENSION")) {
    return header.get("GROUPS") === true && header.get("NAXIS1") === 0 ? "groups" : "primary";
  }
  switch (textOf(header, "XTENSION").toUpperCase()) {
    case "IMAGE":
    case "IUEIMAGE":
      return "image";
    case "BINTABLE":
    case "A3DTABLE":
      return header.get("ZIMAGE") === true ? "compressed" : "bintable";
    case "TABLE":
      return "table";
    default:
      return "other";
  }
}

/** What astropy and CFITSIO call a compressed image that has no name. */
export const UNNAMED_IMAGE = "COMPRESSED_IMAGE";

/** EXTNAME. Some archives give a compressed image the default name first, and its own later. */
export function nameOf(header: Header): string {
  const name = textOf(header, "EXTNAME");
  if (name !== UNNAMED_IMAGE) return name;
  return String(header.getAll("EXTNAME").find((other) => other !== UNNAMED_IMAGE) ?? name).trim();
}

/** How messages name an HDU: `HDU 1 (SCI)`. */
export function labelOf(index: number, header?: Header): string {
  const name = header && nameOf(header);
  return name ? `HDU ${index} (${name})` : `HDU ${index}`;
}

/** What a header declares, or undefined if it makes no sense: the data decides, and the header only suggests. */
export function declared<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isAsdfError(error)) return undefined;
    throw error;
  }
}
