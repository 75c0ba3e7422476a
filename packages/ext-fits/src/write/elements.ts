import type { ArrayData, Datatype } from "@asdf-ts/ext-ndarray";
import { isPrintable } from "../header/card.ts";
import { encodeLatin1 } from "../layout/bytes.ts";
import type { Element } from "../layout/fields.ts";
import { STORED_TYPES } from "../layout/numbers.ts";
import { cannotWrite, type Writing } from "./encoded.ts";
import { encodeNumbers } from "./numbers.ts";

const CODES = { logical: "L", bit: "X", character: "A" };

/** The letter for TFORM. */
export function codeOf(element: Element): string {
  return element.kind === "number" ? STORED_TYPES[element.scaling.stored].code : CODES[element.kind];
}

/** How many characters the strings of a datatype have, or undefined for other datatypes. */
export function widthOf(datatype: Datatype): number | undefined {
  return typeof datatype[1] === "number" ? datatype[1] : undefined;
}

/**
 * Refuses text that a table cannot hold. Strings of bytes are what another FITS file gave, faults and all,
 * so they are written with a warning.
 */
export function checkText({ data, mask }: ArrayData, datatype: Datatype, { warn }: Writing): void {
  if (widthOf(datatype) === undefined) return;
  const texts = (data as string[]).filter((text, index) => !mask?.[index] && !isPrintable(text));
  const bad = datatype[0] === "ascii" ? texts.find((text) => text.includes("\0")) : texts[0];
  if (bad !== undefined)
    throw cannotWrite(`a table holds only printable ASCII, and so cannot hold ${JSON.stringify(bad)}`);
  if (texts.length > 0)
    warn("fits-non-ascii", "some text has bytes that are not printable ASCII, which are written as they are");
}

/** A binary table has no null for text. */
export function warnOfMaskedText(
  { mask }: ArrayData,
  element: Element,
  name: string,
  { warn }: Writing,
): void {
  if (element.kind === "character" && mask?.includes(1))
    warn("fits-masked-text", `the masked text of the column ${name} is written as empty text`);
}

/** The stored bytes of some cells. `run` is the characters in a string, or the bits in a cell. */
export function encodeElements(piece: ArrayData, element: Element, run: number): Uint8Array {
  if (element.kind === "number") return encodeNumbers(piece, element.scaling);
  if (element.kind === "character") return encodeStrings(piece, run, "\0");
  const [flags, { mask }] = [piece.data as Uint8Array, piece];
  if (element.kind === "logical") return flags.map((flag, index) => (mask?.[index] ? 0 : flag ? 0x54 : 0x46));
  const cellSize = Math.ceil(run / 8);
  const bytes = new Uint8Array(run && (flags.length / run) * cellSize);
  for (let index = 0; index < flags.length; index++) {
    const bit = index % run;
    bytes[Math.floor(index / run) * cellSize + (bit >> 3)] |= flags[index] << (7 - (bit & 7));
  }
  return bytes;
}

/** Strings, each padded to `width`. A masked one is `blank`. */
export function encodeStrings(
  { data, mask }: ArrayData,
  width: number,
  padding: string,
  blank = "",
): Uint8Array {
  const texts = (data as string[]).map((text, index) => (mask?.[index] ? blank : text));
  return encodeLatin1(texts.map((text) => text.padEnd(width, padding)).join(""));
}
