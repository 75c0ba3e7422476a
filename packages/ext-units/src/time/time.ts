import { checkOptions, isAsdfError, type Place, UsageError } from "@asdf-ts/core";
import type { NDArray, Slice } from "@asdf-ts/ext-ndarray";
import { evaluate } from "../arrays/evaluate.ts";
import {
  constant,
  type Element,
  kindOf,
  type Lists,
  listOf,
  map,
  type Numbers,
  type Operand,
  type Series,
  seriesOf,
  shapeOf,
  showOperand,
  single,
  sliceSeries,
  toArray,
  zip,
} from "../arrays/series.ts";
import { brandClass, hasBrand, setFields } from "../arrays/value-object.ts";
import type { Quantity } from "../unit/quantity.ts";
import { type Instant, MJD_ORIGIN, SECONDS_PER_DAY, secondsBetween, shift, UNIX_DAY } from "./calendar.ts";
import { badTime } from "./date-text.ts";
import { formatNamed, guessFormat, TIME_FORMATS, type TimeFormat } from "./formats.ts";
import { sliceLocation, type TimeLocation, type TimeLocationLike, toLocation } from "./location.ts";
import { oneOf, realSeries } from "./options.ts";
import { dayLength, rescaling, TIME_SCALES, type TimeScale } from "./scales.ts";
import { deltaOf, spansOf, type TimeDelta, toDelta } from "./time-delta.ts";

/** What a {@link Time} is made from. */
export type TimeValue = string | number | Date | Numbers | Lists<string | null>;

/** How to understand a {@link Time}'s value. */
export interface TimeOptions {
  /** Required for numbers. The format of text is recognised from the text. */
  format?: TimeFormat;
  /** By default `utc`; but `tt` for epoch years and `cxcsec`, and `tai` for the formats that count in it. */
  scale?: TimeScale;
  /** Where the observer was. */
  location?: TimeLocationLike;
  /** Added to a numeric value without rounding, for more precision than one float has. */
  value2?: number | Numbers;
  /** Digits after the second in dates that are computed, from 0 to 9. By default 6. */
  precision?: number;
}

/** A Time's exact values, on the scale in which they were given. */
interface Moments {
  readonly instants: Series<Instant>;
  readonly scale: TimeScale;
  readonly precision: number;
  /** Whether `value` is just what was given, so that nothing is lost if only it is written. */
  readonly isVerbatim: boolean;
}

type Fields = Pick<Time, "format" | "scale" | "location">;

const BRAND = Symbol.for("asdf-ts.time");
const MOMENTS = Symbol.for("asdf-ts.time.moments");

/** Room for a signed five-digit year and nanoseconds, and for any epoch year. */
const TEXT_WIDTH = 31;

/**
 * A moment, or a lazy array of them, held to better than a nanosecond whatever its format. It is immutable: each
 * method returns a new object, synchronously.
 */
export class Time {
  /** The time in its format: text, a number, or an array of either. */
  declare readonly value: string | number | NDArray;
  /** Undefined only if the value is an NDArray of text with no stated format, since the text has not been read yet. */
  declare readonly format: TimeFormat | undefined;
  declare readonly scale: TimeScale;
  declare readonly location: TimeLocation | undefined;

  constructor(value: TimeValue, options: TimeOptions = {}) {
    checkOptions("Time", options, ["format", "scale", "location", "value2", "precision"]);
    build(this, value, options);
  }

  /** Like `instanceof Time`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Time {
    return hasBrand(value, BRAND);
  }

  /** The moment of a Date, in UTC. */
  static fromDate(date: Date): Time {
    return new Time(date);
  }

  /** The array's shape, or `[]` for a single time. */
  get shape(): readonly number[] {
    return shapeOf(momentsOf(this).instants);
  }

  /** The same time in another format. `precision` is the number of digits after a date's second. */
  toFormat(format: TimeFormat, precision?: number): Time {
    const fields = { ...this, format: oneOf(format, TIME_FORMATS, "format") };
    const moments = momentsOf(this);
    return derive(fields, { ...moments, precision: checkPrecision(precision ?? moments.precision) });
  }

  /** The same moment on another scale. Only `utc` from 1972, `tai`, `tt` and `tcg` convert. */
  toScale(scale: TimeScale): Time {
    if (oneOf(scale, TIME_SCALES, "scale") === this.scale) return this;
    return derive({ ...this, scale }, { ...momentsOf(this), instants: instantsIn(this, scale), scale });
  }

  /** A single time as a Date, to the nearest millisecond. A Date cannot hold a leap second. */
  toDate(): Date {
    const { day, seconds } = single(instantsIn(this, "utc"), "toDate");
    const date = new Date((day - UNIX_DAY) * SECONDS_PER_DAY * 1000 + Math.round(seconds * 1000));
    if (seconds < SECONDS_PER_DAY && !Number.isNaN(date.getTime())) return date;
    const cause = seconds < SECONDS_PER_DAY ? "it is too far off" : "it is in a leap second";
    throw new UsageError("time-out-of-range", `a Date cannot hold ${this}: ${cause}`);
  }

  /** A single time as a Julian date on its own scale, in two parts whose sum is not rounded. */
  toJulianDate(): [midnight: number, fraction: number] {
    const { day, seconds } = single(instantsIn(this, this.scale), "toJulianDate");
    return [MJD_ORIGIN + day, seconds / dayLength(day, this.scale)];
  }

  /** The time an interval later. In UTC, leap seconds count. */
  add(interval: TimeDelta | Quantity): Time {
    return move(this, toDelta(interval), 1);
  }

  /** The interval since another time, in seconds; or the time an interval earlier. */
  subtract(other: Time): TimeDelta;
  subtract(interval: TimeDelta | Quantity): Time;
  subtract(other: Time | TimeDelta | Quantity): Time | TimeDelta {
    if (!Time.is(other)) return move(this, toDelta(other), -1);
    const scale = this.scale === "utc" ? "tai" : this.scale;
    const spans = zip(instantsIn(this, scale), instantsIn(other, scale), (end, start) => ({
      days: end.day - start.day,
      dayFraction: 0,
      seconds: end.seconds - start.seconds,
    }));
    return deltaOf(spans, "sec", scale);
  }

  /** -1, 0 or 1, as this single time is before, within a nanosecond of, or after the other. */
  compare(other: Time): number {
    const scale = this.scale === other.scale ? this.scale : "tai";
    const [mine, theirs] = [this, other].map((time) => single(instantsIn(time, scale), "compare"));
    const leap = dayLength(Math.min(mine.day, theirs.day), scale) - SECONDS_PER_DAY;
    const seconds = secondsBetween(theirs, mine) + leap * Math.sign(mine.day - theirs.day);
    return Math.abs(seconds) < 0.5e-9 ? 0 : Math.sign(seconds);
  }

  /** A lazy view of part of the array. See `NDArray.slice`. */
  slice(slice: Slice): Time {
    const moments = momentsOf(this);
    const instants = sliceSeries(moments.instants, slice);
    const location = this.location && sliceLocation(this.location, slice);
    const value = (this.value as NDArray).slice(slice);
    return initialise(Object.create(Time.prototype), { ...this, value, location }, { ...moments, instants });
  }

  /** Reads the values, in this format, as nested lists with null where masked. One value gives itself. */
  toList(): Promise<string | number | null | Lists<string | number | null>> {
    return listOf<Element>(this.value);
  }

  toString(): string {
    const isText = kindOf(this.value) === "text";
    return [showOperand(this.value), isText ? "" : this.format, this.scale].filter(Boolean).join(" ");
  }
}
brandClass(Time, "Time", BRAND);

export function momentsOf(time: Time): Moments {
  return Reflect.get(time, MOMENTS);
}

/** A time's exact values on a scale. */
export function instantsIn(time: Time, target: TimeScale): Series<Instant> {
  const { instants, scale } = momentsOf(time);
  return map(instants, rescaling(scale, target));
}

/** A time from a file. A bad element of an array comes to light only when read, and names `place`. */
export function timeAt(value: TimeValue, options: TimeOptions, place?: Place): Time {
  return build(Object.create(Time.prototype), value, options, place);
}

function build(time: Time, input: TimeValue, options: TimeOptions, place?: Place): Time {
  if (input instanceof Date) return fromDate(time, input, options);
  const given = typeof input === "string" || typeof input === "number" ? input : toArray(input, "a time");
  const atHand = typeof given === "object" ? elementsAtHand(input) : [given];
  const format = formatFor(given, atHand[0], options);
  const { countsIn, usualScale, isText, read } = formatNamed(format);
  const scale = oneOf(options.scale ?? countsIn ?? usualScale ?? "utc", TIME_SCALES, "scale");
  const readOne = (value: Element, extra = 0): Instant => {
    try {
      return read(value, countsIn ?? scale, extra);
    } catch (error) {
      throw place && isAsdfError(error) ? error.at(place) : error;
    }
  };
  if (typeof given === "object") for (const value of atHand) readOne(value);

  const instants = zip(seriesOf<Element>(given), realSeries(options.value2 ?? 0, "value2"), readOne);
  const isVerbatim = options.value2 === undefined && Boolean(isText) === (kindOf(given) === "text");
  const moments = {
    instants,
    scale: countsIn ?? scale,
    precision: checkPrecision(options.precision),
    isVerbatim,
  };
  const location = options.location && toLocation(options.location);
  const value = isVerbatim ? given : (plainNumber(given, options) ?? express(format, scale, moments));
  return initialise(time, { value, format, scale, location }, moments);
}

/** The elements of lists. Those of an NDArray are not at hand. */
function elementsAtHand(input: unknown): Element[] {
  const elements = Array.isArray(input) ? input.flat(Infinity) : [];
  return elements.filter((value) => typeof value === "string" || typeof value === "number");
}

function formatFor(given: Operand, first: Element | undefined, options: TimeOptions): TimeFormat | undefined {
  const kind = kindOf(given);
  if (kind !== "real" && kind !== "text") throw badTime(showOperand(given), "it is not text or real numbers");
  const named = options.format === undefined ? undefined : oneOf(options.format, TIME_FORMATS, "format");
  const format = named ?? (first === undefined ? undefined : guessFormat(first));
  if (!format && kind === "real" && (typeof given !== "object" || given.size > 0)) {
    throw badTime(showOperand(given), "a number needs a format");
  }
  if (options.value2 !== undefined && formatNamed(format).isText) {
    throw new UsageError("bad-time", "value2 goes only with a numeric format");
  }
  return format;
}

/** The number that text in a numeric format spells. */
function plainNumber(given: Operand, { value2 }: TimeOptions): number | undefined {
  return typeof given === "string" && value2 === undefined ? Number(given.replace(/^[JB]/, "")) : undefined;
}

function fromDate(time: Time, date: Date, { format = "isot", scale = "utc", ...options }: TimeOptions): Time {
  if (Number.isNaN(date.getTime())) throw badTime(date, "it holds no moment");
  const days = Math.floor(date.getTime() / (SECONDS_PER_DAY * 1000));
  const instant = { day: UNIX_DAY + days, seconds: (date.getTime() - days * SECONDS_PER_DAY * 1000) / 1000 };
  const fields = {
    format: oneOf(format, TIME_FORMATS, "format"),
    scale: oneOf(scale, TIME_SCALES, "scale"),
    location: options.location && toLocation(options.location),
  };
  const instants = constant(instant);
  return derive(fields, { instants, scale: "utc", precision: checkPrecision(options.precision) }, time);
}

/** A time whose value is computed from its moments. */
function derive(fields: Fields, exact: Omit<Moments, "isVerbatim">, time?: Time): Time {
  const { format = "isot", scale, location } = fields;
  const moments = { ...exact, isVerbatim: false };
  const value = express(format, scale, moments);
  return initialise(time ?? Object.create(Time.prototype), { value, format, scale, location }, moments);
}

function express(name: TimeFormat | undefined, ownScale: TimeScale, moments: Moments): Operand {
  const { write, isText, countsIn: scale = ownScale } = formatNamed(name);
  const rescale = rescaling(moments.scale, scale);
  const values = map(moments.instants, (instant) => write(rescale(instant), scale, moments.precision));
  return evaluate(values, isText ? { characters: TEXT_WIDTH } : "float64");
}

function initialise(time: Time, fields: Fields & Pick<Time, "value">, moments: Moments): Time {
  setFields(time, fields);
  return Object.defineProperty(time, MOMENTS, { value: moments });
}

function move(time: Time, delta: TimeDelta, sign: 1 | -1): Time {
  if (delta.scale === "local" && time.scale !== "local") {
    throw new UsageError(
      "unsupported-time-scale",
      `an interval in local time cannot be applied to ${time.scale}`,
    );
  }
  const scale = delta.scale ?? (time.scale === "utc" ? "tai" : time.scale);
  const moved = zip(instantsIn(time, scale), spansOf(delta), ({ day, seconds }, span) => {
    const by = span.dayFraction * SECONDS_PER_DAY + span.seconds;
    if (!Number.isFinite(span.days + by)) throw badTime(span.days + by, "the interval is not finite");
    return shift({ day: day + sign * span.days, seconds }, sign * by);
  });
  const instants = map(moved, rescaling(scale, time.scale));
  return derive(time, { ...momentsOf(time), instants, scale: time.scale });
}

function checkPrecision(precision = 6): number {
  if (Number.isInteger(precision) && precision >= 0 && precision <= 9) return precision;
  throw new UsageError("bad-precision", `precision is a whole number from 0 to 9, not ${precision}`);
}
