import { checkOptions, UsageError } from "@asdf-ts/core";
import type { NDArray, Slice } from "@asdf-ts/ext-ndarray";
import { evaluate } from "../arrays/evaluate.ts";
import {
  type Lists,
  listOf,
  map,
  type Numbers,
  type Series,
  shapeOf,
  showOperand,
  sliceSeries,
  zip,
} from "../arrays/series.ts";
import { brandClass, hasBrand, setFields } from "../arrays/value-object.ts";
import { Quantity } from "../unit/quantity.ts";
import { Unit, type UnitLike } from "../unit/unit.ts";
import { SECONDS_PER_DAY } from "./calendar.ts";
import { oneOf, realSeries } from "./options.ts";

/** Seconds, or days of 86400 seconds. */
export type TimeDeltaFormat = "sec" | "jd";

/** The scale whose seconds an interval counts. UTC has none of its own: its intervals are in `tai`. */
export type TimeDeltaScale = "tai" | "tcb" | "tcg" | "tdb" | "tt" | "ut1" | "local";

/** How to understand a {@link TimeDelta}'s value. */
export interface TimeDeltaOptions {
  /** Needed unless the value is a Quantity. */
  format?: TimeDeltaFormat;
  /** With none, the interval takes the scale of the time that it is added to. */
  scale?: TimeDeltaScale;
  /** Added to the value without rounding, for more precision than one float has. */
  value2?: number | Numbers;
}

/** An interval as the sum of three parts, so that both days and seconds are held as they were given. */
export interface Span {
  readonly days: number;
  readonly dayFraction: number;
  readonly seconds: number;
}

const BRAND = Symbol.for("asdf-ts.time-delta");

/** The key of a TimeDelta's exact values, which other copies of this package can read too. */
const SPANS = Symbol.for("asdf-ts.time-delta.spans");

const FORMATS: readonly TimeDeltaFormat[] = ["sec", "jd"];
const SCALES: readonly TimeDeltaScale[] = ["tai", "tcb", "tcg", "tdb", "tt", "ut1", "local"];

/** An interval of time, or a lazy array of them. It is immutable: each method returns a new object. */
export class TimeDelta {
  /** The interval in its format, rounded to one float. */
  declare readonly value: number | NDArray;
  declare readonly format: TimeDeltaFormat;
  declare readonly scale: TimeDeltaScale | undefined;

  constructor(value: number | Numbers | Quantity, options: TimeDeltaOptions = {}) {
    checkOptions("TimeDelta", options, ["format", "scale", "value2"]);
    const isQuantity = Quantity.is(value);
    if (!isQuantity && !options.format) {
      throw new UsageError("bad-time", 'a TimeDelta needs a format, "sec" or "jd", or else a Quantity');
    }
    const format = oneOf(options.format ?? "sec", FORMATS, "format");
    const numbers = isQuantity ? value.to(format === "sec" ? "s" : "d").value : value;
    const parts = [numbers, options.value2 ?? 0].map((part) => realSeries(part, "a TimeDelta's value"));
    const spans = zip(parts[0], parts[1], (first, second) =>
      sum(spanOf(first, format), spanOf(second, format)),
    );
    const scale = options.scale === undefined ? undefined : oneOf(options.scale, SCALES, "scale");
    initialise(this, spans, format, scale);
  }

  /** Like `instanceof TimeDelta`, but also true for one from another copy of this package. */
  static is(value: unknown): value is TimeDelta {
    return hasBrand(value, BRAND);
  }

  /** The array's shape, or `[]` for a single interval. */
  get shape(): readonly number[] {
    return shapeOf(spansOf(this));
  }

  /** The unit of `value`: `s` or `d`. */
  get unit(): Unit {
    return new Unit(this.format === "sec" ? "s" : "d");
  }

  /** The same interval in another format. */
  toFormat(format: TimeDeltaFormat): TimeDelta {
    return deltaOf(spansOf(this), oneOf(format, FORMATS, "format"), this.scale);
  }

  /** The interval as a quantity in any unit of time. */
  to(unit: UnitLike): Quantity {
    return new Quantity(this.value, this.unit).to(unit);
  }

  /** The sum of two intervals. */
  add(other: TimeDelta | Quantity): TimeDelta {
    return combine(this, toDelta(other), 1);
  }

  /** The difference of two intervals. */
  subtract(other: TimeDelta | Quantity): TimeDelta {
    return combine(this, toDelta(other), -1);
  }

  /** A lazy view of part of the array. See `NDArray.slice`. */
  slice(slice: Slice): TimeDelta {
    return deltaOf(sliceSeries(spansOf(this), slice), this.format, this.scale);
  }

  /** Reads the values as nested lists, with null where masked. A single value gives itself. */
  toList(): Promise<number | null | Lists<number | null>> {
    return listOf<number>(this.value);
  }

  toString(): string {
    return [showOperand(this.value), this.unit, this.scale].filter(Boolean).join(" ");
  }
}
brandClass(TimeDelta, "TimeDelta", BRAND);

export function spansOf(delta: TimeDelta): Series<Span> {
  return Reflect.get(delta, SPANS);
}

/** A TimeDelta of exact values. */
export function deltaOf(spans: Series<Span>, format: TimeDeltaFormat, scale?: TimeDeltaScale): TimeDelta {
  return initialise(Object.create(TimeDelta.prototype), spans, format, scale);
}

export function toDelta(value: TimeDelta | Quantity): TimeDelta {
  return TimeDelta.is(value) ? value : new TimeDelta(value);
}

/** The nearest whole number of days, and the rest: astropy's `jd1` and `jd2`. */
export function toDayParts({ days, dayFraction, seconds }: Span): [jd1: number, jd2: number] {
  const carry = Math.round(dayFraction + seconds / SECONDS_PER_DAY);
  if (seconds === 0) return [days + carry, dayFraction - carry];
  return [days + carry, dayFraction + (seconds - carry * SECONDS_PER_DAY) / SECONDS_PER_DAY];
}

function initialise(
  delta: TimeDelta,
  spans: Series<Span>,
  format: TimeDeltaFormat,
  scale?: TimeDeltaScale,
): TimeDelta {
  const value = evaluate(map(spans, format === "sec" ? inSeconds : inDays));
  setFields(delta, { value, format, scale });
  return Object.defineProperty(delta, SPANS, { value: spans });
}

function inSeconds({ days, dayFraction, seconds }: Span): number {
  return days * SECONDS_PER_DAY + (dayFraction * SECONDS_PER_DAY + seconds);
}

function inDays({ days, dayFraction, seconds }: Span): number {
  return days + (dayFraction + seconds / SECONDS_PER_DAY);
}

function spanOf(value: number, format: TimeDeltaFormat): Span {
  if (!Number.isFinite(value)) return { days: value, dayFraction: 0, seconds: 0 };
  if (format === "jd") return { days: Math.trunc(value), dayFraction: value % 1, seconds: 0 };
  const seconds = value % SECONDS_PER_DAY;
  return { days: Math.round((value - seconds) / SECONDS_PER_DAY), dayFraction: 0, seconds };
}

function sum(left: Span, right: Span, sign = 1): Span {
  return {
    days: left.days + sign * right.days,
    dayFraction: left.dayFraction + sign * right.dayFraction,
    seconds: left.seconds + sign * right.seconds,
  };
}

function combine(left: TimeDelta, right: TimeDelta, sign: 1 | -1): TimeDelta {
  const scales = new Set(
    [left.scale, right.scale].flatMap((scale) => (scale === "tt" ? "tai" : (scale ?? []))),
  );
  if (scales.size > 1) {
    const reason = `the seconds of ${left.scale} and ${right.scale} differ, so their intervals cannot be combined`;
    throw new UsageError("unsupported-time-scale", reason);
  }
  const spans = zip(spansOf(left), spansOf(right), (a, b) => sum(a, b, sign));
  return deltaOf(spans, left.format, left.scale ?? right.scale);
}
