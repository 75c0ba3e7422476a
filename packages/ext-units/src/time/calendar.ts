/**
 * A moment on some time scale, in two parts, which keeps it to about 15 picoseconds: the day as a
 * modified Julian date, and the seconds since that day began (up to 86401 on a day with a leap second).
 */
export interface Instant {
  readonly day: number;
  readonly seconds: number;
}

export const SECONDS_PER_DAY = 86400;

/** The Julian date at which modified Julian dates start. */
export const MJD_ORIGIN = 2400000.5;

/** The day 1970-01-01, from which Date counts. */
export const UNIX_DAY = 40587;

/** The day of a date in the proleptic Gregorian calendar. Days past the month's end run on. */
export function dayOf(year: number, month = 1, dayOfMonth = 1): number {
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, dayOfMonth) / (SECONDS_PER_DAY * 1000) + UNIX_DAY;
}

/** The inverse of {@link dayOf}. */
export function dateOf(day: number): [year: number, month: number, dayOfMonth: number] {
  const date = new Date((day - UNIX_DAY) * SECONDS_PER_DAY * 1000);
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
}

/** Moves an instant along a scale whose days all have the same length. */
export function shift({ day, seconds }: Instant, by: number): Instant {
  const sum = seconds + by;
  const days = Math.floor(sum / SECONDS_PER_DAY);
  const rest = sum - days * SECONDS_PER_DAY;
  // Rounding can turn a hair before midnight into a whole day.
  return rest < SECONDS_PER_DAY ? { day: day + days, seconds: rest } : { day: day + days + 1, seconds: 0 };
}

/** The seconds from `start` to `end`, on a scale whose days all have the same length. */
export function secondsBetween(start: Instant, end: Instant): number {
  return (end.day - start.day) * SECONDS_PER_DAY + (end.seconds - start.seconds);
}
