import { NDArray } from "@asdf-ts/ext-ndarray";

// The parts of ext-fits's classes that are read here. Going by their shape leaves that package optional.

export interface HeaderLike {
  readonly cards: readonly { readonly keyword: string; readonly value: unknown }[];
  get(keyword: string): unknown;
}

export interface HduLike {
  readonly name: string;
  readonly version: number;
  readonly kind: string;
  readonly header: HeaderLike;
  readonly imageHeader?: HeaderLike;
  readonly data: unknown;
}

export interface HduList {
  readonly hdus: readonly HduLike[];
  hdu(key: number | string, version?: number): HduLike;
  /** Around an ASDF file: the HDU that holds an array of the tree. */
  hduOf?(array: unknown): HduLike | undefined;
}

export type FitsSource = HeaderLike | HduLike | HduList;

export interface FitsOptions {
  /** In a FITS file: the HDU, its position or its name. By default, the first that has a WCS. */
  hdu?: number | string | HduLike;
  /** The letter of an alternate FITS WCS. */
  key?: string;
}

export function isHduList(value: unknown): value is HduList {
  return typeof Object(value).hdu === "function" && Array.isArray(Object(value).hdus);
}

export function isHeader(value: unknown): value is HeaderLike {
  return typeof Object(value).get === "function" && "cards" in Object(value);
}

export function isHdu(value: unknown): value is HduLike {
  return isHeader(Object(value).header);
}

/** The list of each HDU that `findData` has given as a WCS, since its tables of distortion are other HDUs. */
export const listsOfHdus = new WeakMap<HduLike, HduList>();

/** Whether an HDU is a table of distortion, which is stored as an image but is none. */
export function isLookup(hdu: HduLike): boolean {
  return hdu.name === "WCSDVARR" || hdu.name === "D2IMARR";
}

export function isFitsSource(value: unknown): value is FitsSource {
  return isHduList(value) || isHeader(value) || isHdu(value);
}

export function headerOf(hdu: HduLike): HeaderLike {
  return hdu.imageHeader ?? hdu.header;
}

export function imageOf(hdu: HduLike): NDArray | undefined {
  if (!["primary", "image", "compressed"].includes(hdu.kind)) return undefined;
  return NDArray.is(hdu.data) && hdu.data.size > 0 ? hdu.data : undefined;
}

export function hasWcs(header: HeaderLike, key = ""): boolean {
  const letter = key.trim().toUpperCase();
  const letterOf = (keyword: string): string | undefined =>
    /^(?:C(?:TYPE|RVAL|RPIX|DELT)\d+|(?:CD|PC)\d+_\d+)([A-Z]?)$/.exec(keyword)?.[1];
  return header.cards.some(({ keyword }) => letterOf(keyword) === letter);
}
