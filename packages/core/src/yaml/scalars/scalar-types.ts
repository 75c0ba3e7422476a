import { ConversionError } from "../../base/errors.ts";
import { getNotes, setNotes } from "../../tree/notes.ts";
import { binary } from "../../tree/scalars.ts";

/** The prefix of YAML's own tags, which `!!` stands for. */
export const YAML_TAG = "tag:yaml.org,2002:";

/** One of YAML's scalar types, as PyYAML reads it. */
export interface ScalarType<T = unknown> {
  /** What follows `!!` in its tag. */
  name: string;
  /** The plain scalars that have this type without a tag. */
  implicit?: RegExp;
  /** The value of a scalar of this type, or undefined if there is no such value. */
  parse(text: string): T | undefined;
  format(value: T): string;
}

export const nullType: ScalarType<null> = {
  name: "null",
  implicit: /^(?:~|null|Null|NULL|)$/,
  parse: () => null,
  format: () => "null",
};

/** Unlike YAML 1.1 proper, PyYAML takes `y` and `n` for strings. */
export const boolType: ScalarType<boolean> = {
  name: "bool",
  implicit: /^(?:yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF)$/,
  parse(text: string): boolean | undefined {
    if (/^(?:true|yes|on)$/i.test(text)) return true;
    return /^(?:false|no|off)$/i.test(text) ? false : undefined;
  },
  format: String,
};

export const strType: ScalarType<string> = { name: "str", parse: String, format: String };

/** The bytes that fill one line of 76 characters. */
const BYTES_IN_LINE = 57;

/** Bytes in base64. They are formatted as lines, each with its line break. */
export const binaryType: ScalarType<Uint8Array> = {
  name: "binary",
  parse(text: string): Uint8Array | undefined {
    let decoded: string;
    try {
      decoded = atob(text);
    } catch {
      return undefined;
    }
    const bytes = new Uint8Array(decoded.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
    return binary(bytes);
  },
  format(bytes: Uint8Array): string {
    let text = "";
    for (let start = 0; start < bytes.length; start += BYTES_IN_LINE) {
      text += `${btoa(String.fromCharCode(...bytes.subarray(start, start + BYTES_IN_LINE)))}\n`;
    }
    return text;
  },
};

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
