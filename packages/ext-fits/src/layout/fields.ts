import type { Header } from "../header/header.ts";
import { product } from "./bytes.ts";
import { badHeader, countOf, textOf } from "./keywords.ts";
import { findStoredType, STORED_TYPES } from "./numbers.ts";
import { readScaling, type Scaling } from "./scaling.ts";

/** What the elements of a field are. */
export type Element = { kind: "logical" | "bit" | "character" } | { kind: "number"; scaling: Scaling };

/** One column of a binary table, as its header describes it. */
export interface BinaryField {
  /** Counted from 1, as in keywords. */
  number: number;
  element: Element;
  /** For a variable-length column: the bytes of each of the two integers that point into the heap. */
  descriptorSize?: 4 | 8;
  repeat: number;
  /** TDIM in C order, if it is given. */
  dimensions?: number[];
  /** Where its bytes are in a row. */
  offset: number;
  size: number;
}

/** One column of an ASCII table. */
export interface AsciiField {
  number: number;
  code: "A" | "I" | "F" | "E" | "D";
  offset: number;
  size: number;
  decimals: number;
  /** The text that means "no value". */
  blank?: string;
  scaling: Scaling;
}

const KINDS: Record<string, Element> = {
  L: { kind: "logical" },
  X: { kind: "bit" },
  A: { kind: "character" },
};

/** The bytes that `count` elements take. */
export function sizeOfElements(element: Element, count: number): number {
  if (element.kind === "number") return count * STORED_TYPES[element.scaling.stored].size;
  return element.kind === "bit" ? Math.ceil(count / 8) : count;
}

export function columnNumbers(header: Header): number[] {
  return Array.from({ length: countOf(header, "TFIELDS", undefined, 999) }, (_, index) => index + 1);
}

/** Names for all columns: `col3` for one that has none, and `_flux` for a second `flux`. */
export function uniqueNames(names: readonly string[]): string[] {
  const given = new Set(names);
  const taken = new Set<string>();
  return names.map((original, index) => {
    let name = original || `col${index + 1}`;
    while (taken.has(name) || (name !== original && given.has(name))) name = `_${name}`;
    taken.add(name);
    return name;
  });
}

export function columnNames(header: Header): string[] {
  return uniqueNames(columnNumbers(header).map((number) => textOf(header, `TTYPE${number}`)));
}

export function binaryFields(header: Header): BinaryField[] {
  let offset = 0;
  const fields = columnNumbers(header).map((number) => {
    const field = binaryField(header, number, offset);
    offset += field.size;
    return field;
  });
  const rowSize = countOf(header, "NAXIS1");
  if (offset > rowSize)
    throw badHeader(`the columns take ${offset} bytes, but NAXIS1 gives a row ${rowSize}`);
  return fields;
}

export function binaryField(header: Header, number: number, offset = 0): BinaryField {
  const form = textOf(header, `TFORM${number}`);
  const [, digits, pointer, code] = /^(\d*)([PQ]?)([LXBIJKAEDCM])/.exec(form.toUpperCase()) ?? [];
  const repeat = digits ? Number(digits) : 1;
  if (!code || (pointer && repeat > 1)) throw badForm(number, form);
  const stored = findStoredType((info) => info.code === code);
  const element: Element = stored
    ? {
        kind: "number",
        scaling: readScaling(header, stored, [`TSCAL${number}`, `TZERO${number}`, `TNULL${number}`]),
      }
    : KINDS[code];
  const descriptorSize = pointer ? (pointer === "P" ? 4 : 8) : undefined;
  const size = descriptorSize ? 2 * descriptorSize * repeat : sizeOfElements(element, repeat);
  const declared = parseDimensions(textOf(header, `TDIM${number}`));
  // Archives give a column of single strings TDIM = '(1)', which to the letter would keep one character of each.
  const dimensions = element.kind === "character" && String(declared) === "1" ? undefined : declared;
  return { number, element, descriptorSize, repeat, dimensions, offset, size };
}

function parseDimensions(text: string): number[] | undefined {
  return /^\( *\d+ *(?:, *\d+ *)*\)$/.test(text)
    ? text.slice(1, -1).split(",").map(Number).reverse()
    : undefined;
}

/** The shape of one cell. For characters the last length is that of a string. */
export function cellShape({ element, repeat, dimensions }: BinaryField): number[] {
  if (element.kind === "bit") return [repeat];
  if (dimensions && product(dimensions) <= repeat) return dimensions;
  return repeat === 1 && element.kind !== "character" ? [] : [repeat];
}

export function asciiField(header: Header, number: number): AsciiField {
  const form = textOf(header, `TFORM${number}`);
  const [, code, width, decimals = "0"] = /^([AIFED])(\d+)(?:\.(\d+))?$/.exec(form.toUpperCase()) ?? [];
  const size = Number(width);
  if (!(size > 0)) throw badForm(number, form);
  const offset = countOf(header, `TBCOL${number}`) - 1;
  if (offset < 0 || offset + size > countOf(header, "NAXIS1")) {
    throw badHeader(`TBCOL${number} and TFORM${number} put the column outside its row`);
  }
  const stored = code !== "I" ? "float64" : size <= 4 ? "int16" : size <= 9 ? "int32" : "int64";
  const scaling = readScaling(header, stored, [`TSCAL${number}`, `TZERO${number}`]);
  return {
    number,
    code: code as AsciiField["code"],
    offset,
    size,
    decimals: Number(decimals),
    blank: header.has(`TNULL${number}`) ? textOf(header, `TNULL${number}`).slice(0, size) : undefined,
    // Text has no bits to shift.
    scaling: scaling.method === "shift" ? { ...scaling, method: "linear", physical: "float64" } : scaling,
  };
}

function badForm(number: number, form: string): Error {
  return badHeader(
    form
      ? `TFORM${number} = ${JSON.stringify(form)} is not a column format`
      : `the header has no TFORM${number}`,
  );
}
