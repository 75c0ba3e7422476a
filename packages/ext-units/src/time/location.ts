import { checkOptions, UsageError } from "@asdf-ts/core";
import type { Slice } from "@asdf-ts/ext-ndarray";
import { Quantity } from "../unit/quantity.ts";
import type { UnitLike } from "../unit/unit.ts";

/** A place on or near the Earth, in geocentric coordinates. */
export interface TimeLocation {
  readonly x: Quantity;
  readonly y: Quantity;
  readonly z: Quantity;
}

/**
 * Geocentric coordinates, or a longitude and latitude in degrees and a height above the WGS 84 ellipsoid.
 * Lengths that are plain numbers are in `unit`, by default metres.
 */
export type TimeLocationLike =
  | { x: Quantity | number; y: Quantity | number; z: Quantity | number; unit?: UnitLike }
  | { long: number; lat: number; h?: number; unit?: UnitLike };

const EQUATORIAL_RADIUS = 6378137;
const FLATTENING = 1 / 298.257223563;

export function toLocation(place: TimeLocationLike): TimeLocation {
  const { unit = "m" } = place;
  if (!("x" in place)) {
    checkOptions("A time's location", place, ["long", "lat", "h", "unit"]);
    return fromGeodetic(place.long, place.lat, new Quantity(place.h ?? 0, unit).to("m").value);
  }
  const [x, y, z] = [place.x, place.y, place.z].map((length) => {
    if (Quantity.is(length)) return length;
    if (typeof length === "number") return new Quantity(length, unit);
    throw new UsageError("bad-location", "a location's x, y and z must be quantities or numbers");
  });
  return Object.freeze({ x, y, z });
}

/** The location of part of an array of times, which may have one place for each time. */
export function sliceLocation(location: TimeLocation, slice: Slice): TimeLocation {
  const [x, y, z] = [location.x, location.y, location.z].map((length) =>
    length.shape.length > 0 ? length.slice(slice) : length,
  );
  return Object.freeze({ x, y, z });
}

function fromGeodetic(longitude: number, latitude: number, height: number): TimeLocation {
  if (!Number.isFinite(longitude) || typeof latitude !== "number" || !(Math.abs(latitude) <= 90)) {
    throw new UsageError("bad-location", "a location needs x, y and z, or long and lat in degrees");
  }
  const [lambda, phi] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  const squash = (1 - FLATTENING) ** 2;
  const normal = EQUATORIAL_RADIUS / Math.sqrt(Math.cos(phi) ** 2 + squash * Math.sin(phi) ** 2);
  const fromAxis = (normal + height) * Math.cos(phi);
  const z = (squash * normal + height) * Math.sin(phi);
  return toLocation({ x: fromAxis * Math.cos(lambda), y: fromAxis * Math.sin(lambda), z });
}
