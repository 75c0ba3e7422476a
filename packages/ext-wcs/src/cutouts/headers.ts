import { float } from "@asdf-ts/core";
import type { Header } from "@asdf-ts/ext-fits";
import type { FittedCard } from "../fits/cards.ts";
import { hasWcs } from "../fits/source.ts";
import { wrap360 } from "../math/degrees.ts";
import type { CoordinateSystem } from "../system/system.ts";
import type { Window } from "./window.ts";

/** What no longer holds for a part of an image. */
const STALE = ["CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX", "DATASEC", "TRIMSEC", "BIASSEC"];

/** The cards of the primary description of the first two axes, with their distortions. */
const CELESTIAL =
  /^(C(TYPE|UNIT|RPIX|RVAL|DELT|ROTA)[12]|(CD|PC)[12]_[12]|PV[12]_\d+|[AB]P?_(ORDER|DMAX|\d+_\d+)|L(ON|AT)POLE|RADESYS|EQUINOX|SIP(MX|IV)ERR)$/;

/** Moves every description in a header, the alternates too, to a window of its image. */
export function shiftHeader(header: Header, { origin, size }: Window): Header {
  const move = (keyword: string, by: number): void => {
    header.set(keyword, float(Number(header.get(keyword) ?? 0) - by));
  };
  const letters = header.cards.flatMap(
    ({ keyword }) => /^C(?:TYPE|RVAL|RPIX)\d([A-Z])$/.exec(keyword)?.[1] ?? [],
  );
  for (const key of new Set([...(hasWcs(header) ? [""] : []), ...letters])) {
    for (const axis of [0, 1]) move(`CRPIX${axis + 1}${key}`, origin[axis]);
  }
  if (header.has("NAXIS2")) for (const axis of [0, 1]) header.set(`NAXIS${axis + 1}`, size[axis]);
  // By IRAF's convention, these lead back to the pixels of the original.
  for (const axis of [0, 1]) move(`LTV${axis + 1}`, origin[axis]);
  for (const keyword of STALE) header.delete(keyword);
  return header;
}

/** Moves a table of distortion, whose world is the image's pixels. `axes` says which of them its own two are. */
export function shiftLookup(header: Header, origin: readonly number[], axes: readonly number[]): Header {
  for (const [k, axis] of axes.entries()) {
    header.set(`CRVAL${k + 1}`, float(Number(header.get(`CRVAL${k + 1}`) ?? 0) - origin[axis]));
  }
  for (const keyword of STALE) header.delete(keyword);
  return header;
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
