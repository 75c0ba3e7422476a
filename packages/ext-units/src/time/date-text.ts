import { UsageError } from "@asdf-ts/core";
import { dateOf, dayOf, type Instant, SECONDS_PER_DAY } from "./calendar.ts";
import { dayLength, type TimeScale } from "./scales.ts";

const CLOCK = String.raw`(\d\d?):(\d\d?)(?::(\d\d?(?:\.\d*)?))?`;
const ISO = new RegExp(
  String.raw`^(\d{4}|[+-]\d{4,5})-(\d\d?)-(\d\d?)(?:[T ]${CLOCK}(Z|[+-]\d\d:?[0-5]\d)?)?$`,
);
const YDAY = new RegExp(String.raw`^(\d{4}|[+-]\d{4,5}):()(\d{1,3})(?::${CLOCK}(Z)?)?$`);

/** How a date is laid out: `2000-01-02 03:04:05`, `2000-01-02T03:04:05` or `2000:002:03:04:05`. */
export type DateLayout = "iso" | "isot" | "yday";

/** The layout of a date, or undefined if the text is not one. */
export function layoutOf(text: string): DateLayout | undefined {
  if (ISO.test(text)) return text.includes("T") ? "isot" : "iso";
  return YDAY.test(text) ? "yday" : undefined;
}

export function badTime(value: unknown, cause: string): UsageError {
  const shown = typeof value === "string" ? JSON.stringify(value.slice(0, 80)) : String(value);
  return new UsageError("bad-time", `${shown} is not a time: ${cause}`);
}

/** Reads a date in any layout. A time zone is allowed in UTC only. */
export function parseDate(text: string, scale: TimeScale): Instant {
  const match = ISO.exec(text) ?? YDAY.exec(text);
  if (!match) throw badTime(text, "expected a date such as 2000-01-02T03:04:05 or 2000:002:03:04:05");
  const [year, month, dayOfMonth, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  const date = dayOf(year, month || 1, dayOfMonth);
  const [trueYear, trueMonth] = dateOf(date);
  if (trueYear !== year || (match[2] !== "" && trueMonth !== month))
    throw badTime(text, "there is no such day");
  if (match[7] && scale !== "utc") throw badTime(text, `a time zone means UTC, but the scale is ${scale}`);

  const minutes = hour * 60 + minute - zoneMinutes(match[7]);
  const days = Math.floor(minutes / 1440);
  const [day, minuteOfDay] = [date + days, minutes - days * 1440];
  const minuteLength = minuteOfDay === 1439 ? 60 + dayLength(day, scale) - SECONDS_PER_DAY : 60;
  if (hour > 23 || minute > 59 || second >= minuteLength) {
    throw badTime(text, `that day has no such moment in ${scale}`);
  }
  return { day, seconds: minuteOfDay * 60 + second };
}

function zoneMinutes(zone = "Z"): number {
  if (zone === "Z") return 0;
  return (zone[0] === "-" ? -1 : 1) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2)));
}

/** Writes a date, rounded to `precision` digits after the second. */
export function formatDate(
  instant: Instant,
  scale: TimeScale,
  layout: DateLayout,
  precision: number,
): string {
  const perSecond = 10 ** precision;
  const rounded = Math.round(instant.seconds * perSecond);
  const carries = rounded >= dayLength(instant.day, scale) * perSecond;
  const [day, ticks] = carries ? [instant.day + 1, 0] : [instant.day, rounded];
  // A leap second belongs to the day's last minute.
  const minutes = Math.min(Math.floor(ticks / (60 * perSecond)), 1439);
  const seconds = pad(ticks - minutes * 60 * perSecond, 2 + precision);
  const fraction = precision > 0 ? `.${seconds.slice(2)}` : "";
  const clock = `${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}:${seconds.slice(0, 2)}${fraction}`;

  const [year, month, dayOfMonth] = dateOf(day);
  if (layout === "yday") return `${formatYear(year)}:${pad(day - dayOf(year) + 1, 3)}:${clock}`;
  return `${formatYear(year)}-${pad(month, 2)}-${pad(dayOfMonth, 2)}${layout === "iso" ? " " : "T"}${clock}`;
}

/** Four digits or, as in FITS, a sign and five. */
function formatYear(year: number): string {
  if (year >= 0 && year <= 9999) return pad(year, 4);
  if (Math.abs(year) <= 99999) return (year < 0 ? "-" : "+") + pad(Math.abs(year), 5);
  throw new UsageError("time-out-of-range", "a date can be written only for the years -99999 to 99999");
}

function pad(value: number, width: number): string {
  return String(value).padStart(width, "0");
}
