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

export function isFitsSource(value: unknown): value is FitsSource {
  return isHduList(value) || isHeader(value) || isHeader(Object(value).header);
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
