import { float } from "@asdf-ts/core";
import type { Hdu, Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import type { FittedCard } from "../fits/cards.ts";
import { countsFromZero } from "../fits/distortion.ts";
import { hasWcs } from "../fits/source.ts";
import { wrap360 } from "../math/degrees.ts";
import type { CoordinateSystem } from "../system/system.ts";
import type { Window } from "./window.ts";

/** What no longer holds for a part of an image. */
const STALE = ["CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX", "DATASEC", "TRIMSEC", "BIASSEC"];

/** The cards of the primary description of the first two axes, with their distortions. */
const CELESTIAL =
  /^(C(TYPE|UNIT|RPIX|RVAL|DELT|ROTA)[12]|(CD|PC)[12]_[12]|PV[12]_\d+|[AB]P?_(ORDER|DMAX|\d+_\d+)|L(ON|AT)POLE|RADESYS|EQUINOX|PROJP\d|SIP(MX|IV)ERR)$/;

/** Of repeated cards wcslib takes the last, and one is left in their place. */
function move(header: Header, keyword: string, by: number): void {
  const values = header.getAll(keyword);
  if (values.length > 1) header.delete(keyword);
  header.set(keyword, float(Number(values.at(-1) ?? 0) + by));
}

/** Moves every WCS in a header, the alternates too, so that the pixel `origin` becomes the first. */
export function shiftWcs(header: Header, origin: readonly number[]): void {
  const letters = header.cards.flatMap(
    ({ keyword }) => /^C(?:TYPE|RVAL|RPIX)\d([A-Z])$/.exec(keyword)?.[1] ?? [],
  );
  for (const axis of [0, 1]) {
    for (const key of new Set([...(hasWcs(header) ? [""] : []), ...letters]))
      move(header, `CRPIX${axis + 1}${key}`, -origin[axis]);
    // A plate solution counts from the corner of the plate.
    const corner = `CNPIX${axis + 1}`;
    if (header.has(corner) || header.has("AMDX1"))
      header.set(corner, Number(header.get(corner) ?? 0) + origin[axis]);
  }
}

/** Renews a header for a window of its image. */
export function shiftHeader(header: Header, { origin, size }: Window): void {
  shiftWcs(header, origin);
  if (header.has("NAXIS2")) for (const axis of [0, 1]) header.set(`NAXIS${axis + 1}`, size[axis]);
  // By IRAF's convention, these lead back to the pixels of the original.
  for (const axis of [0, 1]) move(header, `LTV${axis + 1}`, -origin[axis]);
  for (const keyword of STALE) header.delete(keyword);
  if (!hasFixedDistortion(header)) return;
  for (const { keyword } of header.cards) {
    if (CELESTIAL.test(keyword) || /^(CPDIS|CPERR|DP)\d/.test(keyword)) header.delete(keyword);
  }
}

/** Whether a distortion is a formula in the pixels of the whole image, so that a cutout cannot keep the WCS. */
export function hasFixedDistortion(header: Header): boolean {
  return header.cards.some(
    ({ keyword, value }) => /^CPDIS\d/.test(keyword) && !/^lookup/i.test(String(value)),
  );
}

/** Moves a table of distortion, whose world is the pixels of the image with the header `image`. */
export function shiftLookup(table: Hdu, image: Header, origin: readonly number[]): void {
  const { header } = table;
  for (const [k, axis] of axesOf(table, image).entries()) {
    const [crpix, crval, cdelt] = ["CRPIX", "CRVAL", "CDELT"].map((stem) =>
      Number(header.get(`${stem}${k + 1}`) ?? stem === "CDELT"),
    );
    // Either card moves the table. The choice must not change whether it counts from 0.
    if (countsFromZero(crpix, crval) === countsFromZero(crpix, crval - origin[axis]))
      move(header, `CRVAL${k + 1}`, -origin[axis]);
    else move(header, `CRPIX${k + 1}`, origin[axis] / cdelt);
  }
  for (const keyword of STALE) header.delete(keyword);
}

/** Which of the image's axes a table of distortion runs along. */
function axesOf({ name, version, data }: Hdu, image: Header): number[] {
  if (NDArray.is(data) && data.ndim === 1) return [Number(image.get("AXISCORR") ?? 1) - 1];
  const stem = name === "D2IMARR" ? "D2IM" : "DP";
  const fieldOf = (keyword: string, field: string): number | undefined => {
    const records = image.getAll(keyword).map((record) => String(record).split(":"));
    return Number(records.find(([key]) => key.trim() === field)?.[1]) || undefined;
  };
  const keyword = [`${stem}1`, `${stem}2`].find((one) => fieldOf(one, "EXTVER") === version) ?? "";
  return [1, 2].map((k) => (fieldOf(keyword, `AXIS.${k}`) ?? k) - 1);
}

/** Puts fitted cards in the place of a header's own for the first two axes. */
export function replaceCelestial(header: Header, cards: readonly FittedCard[]): void {
  for (const { keyword } of [...header.cards]) if (CELESTIAL.test(keyword)) header.delete(keyword);
  // CD and PC cannot stand in one header, so the other axes' steps go over to CD.
  for (let axis = 3; header.has(`CDELT${axis}`); axis++) {
    const diagonal = `${axis}_${axis}`;
    const step = Number(header.get(`CDELT${axis}`)) * Number(header.get(`PC${diagonal}`) ?? 1);
    if (!header.has(`CD${diagonal}`)) header.set(`CD${diagonal}`, float(step));
  }
  for (const { keyword } of [...header.cards]) if (/^PC\d+_\d+$/.test(keyword)) header.delete(keyword);
  for (const card of cards) header.append(card);
}

/** Works out a cutout's footprint, for metadata that has one. */
export type Region = () => string | undefined;

/** A window's footprint, as `s_region` has it; undefined if it has no place in ICRS. */
export function regionOf(system: CoordinateSystem | undefined, { origin, size }: Window): string | undefined {
  if (!system?.pipeline.frames[system.last].sky?.frame) return undefined;
  const corners = system.sky.footprint(
    "icrs",
    origin.map((start, axis) => [start - 0.5, start + size[axis] - 0.5]),
  );
  if (!corners) return undefined;
  return `POLYGON ICRS ${corners.map(([ra, dec]) => `${wrap360(ra).toFixed(9)} ${dec.toFixed(9)}`).join(" ")}`;
}
