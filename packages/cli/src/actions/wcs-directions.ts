import { UsageError } from "@asdf-ts/core";
import { type Frame, parseAngle, type SkyFrame, type Wcs } from "@asdf-ts/ext-wcs";
import { isEquatorial } from "../files/lists.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";

export interface WcsFlags extends OpenFlags, JsonFlag {
  pixel?: string[];
  world?: string[];
  csv?: string;
  to: "world" | "pixel";
  columns?: string;
  frame?: SkyFrame["name"] | "ecliptic";
  key?: string;
  exact?: boolean;
  boundingBox: boolean;
}

/** The conversion of points from pixels to the world, or back. */
export interface Direction {
  /** The names of the inputs, and of the results. */
  from: string[];
  to: string[];
  /** The unit of each input, where it has one. */
  units: (string | undefined)[];
  /** Which inputs are x and y, or the longitude and the latitude in degrees. */
  pair: number[] | undefined;
  /** Reads the text of one input. */
  parse(text: string, axis: number): number;
  convert(columns: Float64Array[]): Float64Array[];
}

export function isInHours({ worldFrame }: Wcs, { frame }: WcsFlags): boolean {
  return isEquatorial(frame ?? worldFrame.sky?.frame?.name);
}

function namesOf({ axes, sky }: Frame, stem: string): string[] {
  const skyNames = isEquatorial(sky?.frame?.name) ? ["ra", "dec"] : [];
  return axes.map(
    ({ name }, axis) => skyNames[[sky?.longitude, sky?.latitude].indexOf(axis)] ?? (name || `${stem}${axis}`),
  );
}

/** With `--frame`, or with `skyOnly`, the world is just a longitude and a latitude in degrees. */
export function directionTo(
  side: "world" | "pixel",
  found: Wcs,
  flags: WcsFlags,
  skyOnly = flags.frame !== undefined,
): Direction {
  const { frame, boundingBox, exact } = flags;
  const { sky, axes } = found.worldFrame;
  const inHours = isInHours(found, flags);
  const pixelNames = found.pixelFrame.axes.map(({ name }, axis) => name || ("xyz"[axis] ?? `x${axis}`));
  const worldNames = skyOnly
    ? inHours
      ? ["ra", "dec"]
      : ["lon", "lat"]
    : namesOf(found.worldFrame, "world");
  if (side === "world") {
    const convert: Direction["convert"] = (pixel) =>
      skyOnly ? found.pixelToSky(pixel, { frame, boundingBox }) : found.pixelToWorld(pixel, { boundingBox });
    return {
      from: pixelNames,
      to: worldNames,
      units: [],
      pair: pixelNames.length > 1 ? [0, 1] : undefined,
      parse: parseField,
      convert,
    };
  }
  const inDegrees = (axis: number | undefined): number | undefined =>
    axes[axis ?? -1]?.unit === "deg" ? axis : undefined;
  const angles = skyOnly ? [0, 1] : [sky?.longitude, sky?.latitude].map(inDegrees);
  return {
    from: worldNames,
    to: pixelNames,
    units: skyOnly ? [] : axes.map(({ unit }) => unit),
    pair: angles.includes(undefined) ? undefined : (angles as number[]),
    parse(text, axis) {
      const style = inHours && axis === angles[0] ? "hours" : "degrees";
      const value =
        angles.includes(axis) && !isNumeric(text) ? parseAngle(text, { style }) : parseField(text);
      if (axis !== angles[1] || !(Math.abs(value) > 90)) return value;
      throw new UsageError(
        "bad-coordinates",
        `${worldNames[axis]} lies between -90 and 90, and ${text} does not`,
      );
    },
    convert: (world) =>
      skyOnly
        ? found.skyToPixel(world, { frame, boundingBox, exact })
        : found.worldToPixel(world, { boundingBox, exact }),
  };
}

const isNumeric = (text: string): boolean => /^(nan)?$/i.test(text) || !Number.isNaN(Number(text));

function parseField(text: string): number {
  if (!isNumeric(text)) throw new UsageError("bad-coordinates", `${JSON.stringify(text)} is not a number`);
  return text === "" ? Number.NaN : Number(text);
}
