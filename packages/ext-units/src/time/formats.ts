import { dateOf, dayOf, type Instant, SECONDS_PER_DAY, secondsBetween, shift, UNIX_DAY } from "./calendar.ts";
import { badTime, type DateLayout, formatDate, layoutOf, parseDate } from "./date-text.ts";
import { dayLength, rescaling, type TimeScale } from "./scales.ts";

/** One way to write an instant. */
export interface Format {
  /** `extra` is added to a number, as the second part of a value too precise for one float. */
  read(value: string | number, scale: TimeScale, extra?: number): Instant;
  write(instant: Instant, scale: TimeScale, precision: number): string | number;
  /** Whether its values are text. */
  readonly isText?: boolean;
  /** The scale in which it counts, whatever the time's own. */
  readonly countsIn?: TimeScale;
  /** The scale of a new time that names none, if that is not `countsIn` or UTC. */
  readonly usualScale?: TimeScale;
}

/** A number in two parts. */
type Parts = [whole: number, fraction: number];

/** A format's numbers, to and from modified Julian dates that take every day to have 86400 seconds. */
interface Count {
  toDays(parts: Parts): Instant;
  fromDays(instant: Instant): number;
}

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/;

const jyear = { ...numeric(steps(365.25, [51544, 0.5], 2000), "J"), usualScale: "tt" } as const;
const byear = { ...numeric(steps(365.242198781, [15019, 0.81352], 1900), "B"), usualScale: "tt" } as const;
const calendarYears = numeric({ toDays: yearsToDays, fromDays: daysToYears });

const FORMATS = {
  iso: date("iso"),
  isot: date("isot"),
  fits: date("isot"),
  datetime: date("isot"),
  datetime64: date("isot"),
  ymdhms: date("isot"),
  yday: date("yday"),
  jd: numeric(steps(1, [-2400001, 0.5])),
  mjd: numeric(steps(1, [0, 0])),
  jyear,
  byear,
  jyear_str: epochText(jyear, "J"),
  byear_str: epochText(byear, "B"),
  decimalyear: { ...calendarYears, read: readDecimalYear },
  plot_date: { ...numeric(steps(1, [-678576, 0])), countsIn: "utc" },
  unix: secondsSince(UNIX_DAY, "utc"),
  unix_tai: secondsSince(UNIX_DAY, "tai"),
  utime: secondsSince(dayOf(1979), "utc"),
  tai_seconds: secondsSince(dayOf(1958), "tai"),
  cxcsec: secondsSince(dayOf(1998), "tt"),
  galexsec: secondsSince(dayOf(1980, 1, 6), "utc"),
  gps: secondsSince(dayOf(1980, 1, 6), "tai", 19),
} satisfies Record<string, Format>;

/**
 * How a time's value is written. The names and meanings are astropy's.
 *
 * | Format | Value | Default scale |
 * | --- | --- | --- |
 * | `iso` | `2000-01-01 00:00:00` | utc |
 * | `isot`, `fits`, `datetime`, `datetime64`, `ymdhms` | `2000-01-01T00:00:00` | utc |
 * | `yday` | `2000:001:00:00:00` | utc |
 * | `jd`, `mjd`, `decimalyear` | `2451544.5`, `51544`, `2000` | utc |
 * | `jyear`, `byear`, `jyear_str`, `byear_str` | `2000`, `1950`, `J2000.0`, `B1950.0` | tt |
 * | `unix`, `utime`, `galexsec` | seconds since 1970, 1979 and 1980-01-06, leap seconds left out | utc |
 * | `unix_tai`, `tai_seconds`, `gps` | seconds since 1970 TAI, 1958 TAI and 1980-01-06 UTC | tai |
 * | `cxcsec` | seconds since 1998 TT | tt |
 * | `plot_date` | days, with 0001-01-01 as 1 | utc |
 *
 * The schemas allow `isot`, `fits` and Python's other own formats only as a `base_format`, but libasdf's
 * files have them as the `format`. Such a time is read, with the warning `nonstandard-time-format`.
 */
export type TimeFormat =
  | ("iso" | "isot" | "fits" | "datetime" | "datetime64" | "ymdhms" | "yday")
  | ("jd" | "mjd" | "jyear" | "byear" | "jyear_str" | "byear_str" | "decimalyear" | "plot_date")
  | ("unix" | "unix_tai" | "utime" | "tai_seconds" | "cxcsec" | "galexsec" | "gps");

export const TIME_FORMATS = Object.keys(FORMATS) as TimeFormat[];

/** Reads any text whose format is plain to see. */
const GUESSED: Format = {
  ...FORMATS.isot,
  read: (value, scale) => FORMATS[guessFormat(value)].read(value, scale),
};

/** The format of that name. With no name, each value's own is used. */
export function formatNamed(name: TimeFormat | undefined): Format {
  return name ? FORMATS[name] : GUESSED;
}

/** The format of text that can be in only one. */
export function guessFormat(value: string | number): TimeFormat {
  if (typeof value === "number") throw badTime(value, "a number needs a format");
  if (/^[JB][+-]?\d/.test(value)) return value[0] === "J" ? "jyear_str" : "byear_str";
  const layout = layoutOf(value);
  if (!layout) throw badTime(value, "it is not an ISO date, a year and day, or an epoch such as J2000");
  return layout;
}

function date(layout: DateLayout): Format {
  return {
    isText: true,
    read: (value, scale) => parseDate(String(value), scale),
    write: (instant, scale, precision) => formatDate(instant, scale, layout, precision),
  };
}

function epochText(format: Format, letter: string): Format {
  const write: Format["write"] = (...args) => {
    const year = format.write(...args);
    return `${letter}${year}${Number.isInteger(year) ? ".0" : ""}`;
  };
  return { ...format, isText: true, write };
}

/** As in astropy and SOFA, a count spreads a leap second over its whole day. */
function numeric({ toDays, fromDays }: Count, letter?: string): Format {
  return {
    read(value, scale, extra = 0) {
      const [whole, fraction] = split(value, letter);
      const [moreWhole, moreFraction] = split(extra);
      const { day, seconds } = toDays([whole + moreWhole, fraction + moreFraction]);
      if (!Number.isSafeInteger(day)) throw badTime(value, "it is out of range");
      return { day, seconds: seconds * (dayLength(day, scale) / SECONDS_PER_DAY) };
    },
    write: ({ day, seconds }, scale) =>
      fromDays({ day, seconds: seconds / (dayLength(day, scale) / SECONDS_PER_DAY) }),
  };
}

/** Text is split at its point, so that it keeps more digits than one float has. */
function split(value: string | number, letter?: string): Parts {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) throw badTime(value, "it is not finite");
    return [Math.trunc(value), value - Math.trunc(value)];
  }
  const match = NUMBER.exec(value[0] === letter ? value.slice(1) : value);
  if (!match) throw badTime(value, "expected a number");
  const [text, sign, whole, fraction = "", exponent] = match;
  return exponent ? split(Number(text)) : [Number(`${sign}0${whole}`), Number(`${sign}0.${fraction}`)];
}

function fromDayParts(whole: number, fraction: number): Instant {
  const day = Math.floor(whole);
  return shift({ day, seconds: 0 }, (whole - day + fraction) * SECONDS_PER_DAY);
}

/** Steps of `length` days, of which number `first` falls on the modified Julian date `epoch`. */
function steps(length: number, [epochDay, epochFraction]: Parts, first = 0): Count {
  return {
    toDays([whole, fraction]) {
      const count = whole - first;
      const spare = count * (length % 1);
      const days = epochDay + count * Math.floor(length) + Math.floor(spare);
      return fromDayParts(days, spare - Math.floor(spare) + fraction * length + epochFraction);
    },
    fromDays: ({ day, seconds }) =>
      first + (day - epochDay + (seconds / SECONDS_PER_DAY - epochFraction)) / length,
  };
}

function secondsSince(epochDay: number, countsIn: TimeScale, epochSeconds = 0): Format {
  const format = numeric({
    toDays: ([whole, fraction]) => shift(shift({ day: epochDay, seconds: epochSeconds }, whole), fraction),
    fromDays: ({ day, seconds }) => (day - epochDay) * SECONDS_PER_DAY - epochSeconds + seconds,
  });
  return { ...format, countsIn };
}

/** astropy counts a year's leap seconds when it reads a decimal year, though not when it writes one. */
function readDecimalYear(value: string | number, scale: TimeScale, extra = 0): Instant {
  const byDays = calendarYears.read(value, scale, extra);
  const [year] = dateOf(byDays.day);
  if (scale !== "utc" || year < 1972) return byDays;
  const [start, end] = [year, year + 1].map((one) =>
    rescaling("utc", "tai")({ day: dayOf(one), seconds: 0 }),
  );
  const days = byDays.day - start.day + byDays.seconds / dayLength(byDays.day, scale);
  return rescaling("tai", "utc")(shift(start, (days / (end.day - start.day)) * secondsBetween(start, end)));
}

function yearsToDays([whole, fraction]: Parts): Instant {
  const carry = Math.floor(fraction);
  const start = dayOf(whole + carry);
  return fromDayParts(start, (fraction - carry) * (dayOf(whole + carry + 1) - start));
}

function daysToYears({ day, seconds }: Instant): number {
  const [year] = dateOf(day);
  const start = dayOf(year);
  return year + (day - start + seconds / SECONDS_PER_DAY) / (dayOf(year + 1) - start);
}

/** The formats that every version of the time schema allows under `format`. */
export const FIRST_FORMATS = [
  ...["iso", "yday", "byear", "jyear", "decimalyear"],
  ...["jd", "mjd", "gps", "unix", "cxcsec"],
];

/**
 * The formats that a version of the time tag may name. The schemas before 1.2.0 do not list `unix_tai`,
 * but they let it through, and astropy writes it under them.
 */
export function storedFormats(version: string): string[] {
  const formats = [...FIRST_FORMATS, "unix_tai"];
  if (version >= "1.3.0") formats.push("utime", "tai_seconds");
  if (version >= "1.4.0") formats.push("galexsec");
  return formats;
}

/** Formats that exist only in Python, and so can only be named as the one that a time had there. */
export const BASE_FORMATS = [
  "isot",
  "fits",
  "datetime",
  "datetime64",
  "ymdhms",
  "byear_str",
  "jyear_str",
  "plot_date",
];
