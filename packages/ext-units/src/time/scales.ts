import { UsageError } from "@asdf-ts/core";
import { dayOf, type Instant, SECONDS_PER_DAY, secondsBetween, shift } from "./calendar.ts";

export const TIME_SCALES = ["utc", "tai", "tcb", "tcg", "tdb", "tt", "ut1", "local"] as const;

/** A time scale. `utc`, `tai`, `tt` and `tcg` convert to one another. `local` is a free-running clock. */
export type TimeScale = (typeof TIME_SCALES)[number];

type Step = (instant: Instant) => Instant;

/** The years whose June, and whose December, ended with a leap second. */
const JUNE_LEAPS = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];
const DECEMBER_LEAPS = [
  1972, 1973, 1974, 1975, 1976, 1977, 1978, 1979, 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016,
];

/** 1972-01-01, when UTC was set 10 s behind TAI and began to tick with it. */
const FIRST_UTC_DAY = 41317;
const FIRST_UTC_LAG = 10;
const TT_LEAD = 32.184;

/** TT is slower than TCG by this fraction, and they agreed at the start of 1977 TAI (IAU 2000 B1.9). */
const TCG_RATE = 6.969290134e-10;
const TCG_ORIGIN: Instant = { day: 43144, seconds: TT_LEAD };

const VIA_TAI: Partial<Record<TimeScale, { toTai: Step; fromTai: Step }>> = {
  tai: { toTai: (tai) => tai, fromTai: (tai) => tai },
  utc: { toTai: (utc) => shift(utc, utcLag(utc.day)), fromTai: taiToUtc },
  tt: { toTai: (tt) => shift(tt, -TT_LEAD), fromTai: (tai) => shift(tai, TT_LEAD) },
  tcg: {
    toTai: (tcg) => shift(tcg, -secondsBetween(TCG_ORIGIN, tcg) * TCG_RATE - TT_LEAD),
    fromTai(tai) {
      const tt = shift(tai, TT_LEAD);
      return shift(tt, (secondsBetween(TCG_ORIGIN, tt) * TCG_RATE) / (1 - TCG_RATE));
    },
  },
};

let leapDays: number[] | undefined;

/** The days that ended with a leap second, in order. */
function getLeapDays(): number[] {
  leapDays ??= [
    ...JUNE_LEAPS.map((year) => dayOf(year, 6, 30)),
    ...DECEMBER_LEAPS.map((year) => dayOf(year, 12, 31)),
  ].sort((a, b) => a - b);
  return leapDays;
}

/** The seconds in a day. */
export function dayLength(day: number, scale: TimeScale): number {
  return scale === "utc" && getLeapDays().includes(day) ? SECONDS_PER_DAY + 1 : SECONDS_PER_DAY;
}

/** The way from one scale to another, or an error if no exact rule relates them. */
export function rescaling(from: TimeScale, to: TimeScale): Step {
  if (from === to) return (instant) => instant;
  const [source, target] = [VIA_TAI[from], VIA_TAI[to]];
  if (source && target) return (instant) => target.fromTai(source.toTai(instant));
  if (from === "local" || to === "local") {
    const reason = `${from} cannot be converted to ${to}: local time is tied to no other scale`;
    throw new UsageError("unsupported-time-scale", reason);
  }
  const needs = from === "ut1" || to === "ut1" ? "measurements of the Earth's rotation" : "an ephemeris";
  const cause = [from, to].every((scale) => scale === "tdb" || scale === "tcb") ? "" : `: it needs ${needs}`;
  throw new UsageError("unsupported-time-scale", `converting ${from} to ${to} is not supported${cause}`);
}

/** TAI minus UTC, all through a UTC day. */
function utcLag(day: number): number {
  if (day < FIRST_UTC_DAY) {
    const reason =
      "UTC before 1972 had seconds of varying length, and is not converted to or from other scales";
    throw new UsageError("utc-before-1972", reason);
  }
  return FIRST_UTC_LAG + getLeapDays().findLastIndex((leapDay) => leapDay < day) + 1;
}

function taiToUtc({ day, seconds }: Instant): Instant {
  const lag = utcLag(day);
  if (seconds >= lag) return { day, seconds: seconds - lag };
  const late = seconds - utcLag(day - 1) + SECONDS_PER_DAY;
  return late < dayLength(day - 1, "utc") ? { day: day - 1, seconds: late } : { day, seconds: 0 };
}
