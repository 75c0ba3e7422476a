import { ConversionError } from "../../errors.ts";
import { getNotes, setNotes } from "../../tree/notes.ts";
import type { ScalarType } from "./scalar-type.ts";

const PARTS =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(?:Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/;
const MINUTES_IN_DAY = 24 * 60;

/** A time with no zone is in UTC. The Date remembers its text, which may be finer than a millisecond. */
export const timestampType: ScalarType<Date> = {
  name: "timestamp",
  implicit:
    /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/,
  parse(text: string): Date | undefined {
    const parts = PARTS.exec(text);
    if (!parts) return undefined;
    const [fraction = "", sign, hours = "0", minutes = "0"] = parts.slice(7);
    const clock = clockTime(parts.slice(1, 7).map((part = "0") => Number(part)));
    const zone = Number(hours) * 60 + Number(minutes);
    if (clock === undefined || zone >= MINUTES_IN_DAY) return undefined;
    const time = clock + Number(fraction.slice(0, 3).padEnd(3, "0")) + (sign === "-" ? zone : -zone) * 60_000;
    const date = new Date(time);
    setNotes(date, { timestamp: { text, time } });
    return date;
  },
  format(date: Date): string {
    const spelling = getNotes(date)?.timestamp;
    if (spelling?.time === date.getTime()) return spelling.text;
    const year = date.getUTCFullYear();
    if (year >= 1 && year <= 9999) return date.toISOString().replace(".000Z", "Z");
    throw new ConversionError("bad-date", `a timestamp needs a year from 1 to 9999, not ${year}`);
  },
};

/** Undefined for a time that Date would carry over into another, such as month 13 or a leap second. */
function clockTime([year, month, day, hour, minute, second]: number[]): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = year > 0 && date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second < 60;
  return exists ? date.setUTCHours(hour, minute, second) : undefined;
}
