import { checkOptions, UsageError } from "@asdf-ts/core";
import { atan2, cos, sin, wrap360 } from "../math/degrees.ts";
import { type Coordinates, mapPoints, pointCount, type Result } from "./coordinates.ts";
import { checkedLatitude } from "./frames.ts";

export interface AngleOptions {
  /** Whether the first field counts hours, as for a right ascension, or degrees. By default, degrees. */
  style?: "hours" | "degrees";
}

type Either<A extends Coordinates, B extends Coordinates> = Result<[...A, ...B]>;

/** The angle between two positions, each a longitude and a latitude. All are in degrees. */
export function separation<const A extends Coordinates, const B extends Coordinates>(
  from: A,
  to: B,
): Either<A, B> {
  return between(from, to, (east, north, up) => atan2(Math.hypot(east, north), up)) as Either<A, B>;
}

/** The direction in which `to` lies from `from`: degrees from north through east, 0 to 360. */
export function positionAngle<const A extends Coordinates, const B extends Coordinates>(
  from: A,
  to: B,
): Either<A, B> {
  return between(from, to, (east, north) => wrap360(atan2(east, north))) as Either<A, B>;
}

/** Applies a formula to the vector toward `to`, as seen standing on `from`. */
function between(
  from: Coordinates,
  to: Coordinates,
  formula: (east: number, north: number, up: number) => number,
): number | Float64Array {
  for (const position of [from, to]) pointCount(position, 2);
  return mapPoints([...from, ...to], 4, 1, ([lon1, lat1, lon2, lat2]) => {
    // Written with differences, so that close positions lose no digits.
    const rise = checkedLatitude(lat2) - checkedLatitude(lat1);
    const sag = 2 * cos(lat2) * sin((lon2 - lon1) / 2) ** 2;
    return [formula(cos(lat2) * sin(lon2 - lon1), sin(rise) + sin(lat1) * sag, cos(rise) - cos(lat1) * sag)];
  })[0];
}

/**
 * Spells an angle in degrees as sexagesimal text, with `digits` decimals of a second (by default 2).
 *
 * ```js
 * formatAngle(83.633, { style: "hours" }); // "05:34:31.92"
 * formatAngle(-0.7917, { digits: 0 }); // "-00:47:30"
 * ```
 */
export function formatAngle(degrees: number, options: AngleOptions & { digits?: number } = {}): string {
  options = checkOptions("formatAngle", options, ["style", "digits"]);
  const { digits = 2 } = options;
  if (!(Number.isInteger(digits) && digits >= 0 && digits <= 9)) {
    throw new UsageError("bad-option", `digits must be a whole number from 0 to 9, not ${digits}`);
  }
  if (typeof degrees !== "number")
    throw new UsageError("bad-angle", `an angle is a number, not ${typeof degrees}`);
  if (!Number.isFinite(degrees)) return String(degrees);
  const inHours = isHours(options);
  const second = 10 ** digits;
  const rounded = Math.round((inHours ? wrap360(degrees) * 240 : Math.abs(degrees) * 3600) * second);
  const ticks = inHours ? rounded % (86400 * second) : rounded;
  const seconds = Math.floor(ticks / second);
  const fields = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const whole = fields.map((field) => String(field).padStart(2, "0")).join(":");
  const text = digits > 0 ? `${whole}.${String(ticks % second).padStart(digits, "0")}` : whole;
  if (inHours) return text;
  return (degrees < 0 ? "-" : "+") + text;
}

const FIELD = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const SEXAGESIMAL = String.raw`^([-+−]?)\s*${FIELD}(?:(?:\s*([:hd°])\s*|\s+)(?:${FIELD}(?:(?:\s*[:m'′]\s*|\s+)(?:${FIELD}\s*(?:[s"″]|'')?)?)?)?)?$`;

/** Reads text such as "-00:47:30", "21h47m30.5s" or "21°47′30″" as degrees. An "h" or "d" in it overrides `style`. */
export function parseAngle(text: string, options: AngleOptions = {}): number {
  options = checkOptions("parseAngle", options, ["style"]);
  const refuse = (why: string): UsageError =>
    new UsageError("bad-angle", `${JSON.stringify(text)} is no angle: ${why}`);
  const match =
    typeof text === "string" && text.length < 200 && new RegExp(SEXAGESIMAL, "i").exec(text.trim());
  if (!match) throw refuse('write it like "-00:47:30", "21h47m30s" or "21.79"');
  const [, sign, first, mark = ":", ...rest] = match;
  const fields = [first, ...rest].filter((field) => field !== undefined);
  if (fields.slice(0, -1).some((field) => field.includes(".")))
    throw refuse("only the last field may have a fraction");
  if (fields.slice(1).some((field) => Number(field) > 60)) throw refuse("minutes and seconds go up to 60");
  const size = fields.reduce((total, field, place) => total + Number(field) / 60 ** place, 0);
  const inHours = mark === ":" ? isHours(options) : mark.toLowerCase() === "h";
  if (inHours && size > 24) throw refuse("hours go up to 24");
  return (sign === "" || sign === "+" ? 1 : -1) * (inHours ? 15 : 1) * size;
}

/**
 * Reads a position, such as "332.157,-28.498" or "22:08:37.7 -28:29:51", as degrees. A plain number is in
 * degrees. A sexagesimal longitude is in hours, unless it or `style` says otherwise.
 */
export function parseSky(text: string, options: AngleOptions = {}): [number, number] {
  const { style = "hours" } = checkOptions("parseSky", options, ["style"]);
  const words = String(text).trim().split(/\s+/);
  const halves = [words.slice(0, words.length / 2), words.slice(words.length / 2)].map((half) =>
    half.join(" "),
  );
  const bySign = /^(.*?[^\se])\s*([-+−].*)$/i.exec(words.join(" "))?.slice(1);
  const parts = String(text).includes(",") ? text.split(",") : (bySign ?? halves);
  if (parts.length !== 2 || (parts === halves && words.length % 2 === 1)) {
    const examples = '"332.157,-28.498" or "22:08:37.7 -28:29:51"';
    throw new UsageError("bad-angle", `${JSON.stringify(text)} is no position: write it like ${examples}`);
  }
  const read = (part: string, options: AngleOptions): number =>
    /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(part) ? Number(part) : parseAngle(part, options);
  return [read(parts[0], { style }), checkedLatitude(read(parts[1], {}))];
}

function isHours({ style = "degrees" }: AngleOptions): boolean {
  if (style === "hours" || style === "degrees") return style === "hours";
  throw new UsageError("bad-option", `style must be "hours" or "degrees", not ${JSON.stringify(style)}`);
}
