import {
  ConversionError,
  type Converter,
  isPlainMap,
  type SerializationContext,
  splitTagVersion,
  standardTag,
  UsageError,
} from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { evaluate } from "../arrays/evaluate.ts";
import { type Element, kindOf, map, type Operand, seriesOf, single } from "../arrays/series.ts";
import { secondsBetween } from "../time/calendar.ts";
import { layoutOf } from "../time/date-text.ts";
import { BASE_FORMATS, formatNamed, storedFormats, TIME_FORMATS, type TimeFormat } from "../time/formats.ts";
import type { TimeLocation, TimeLocationLike } from "../time/location.ts";
import { instantsIn, momentsOf, Time, type TimeOptions, type TimeValue, timeAt } from "../time/time.ts";
import { spansOf, TimeDelta, type TimeDeltaOptions, toDayParts } from "../time/time-delta.ts";
import { Unit } from "../unit/unit.ts";
import { asFloat, readQuantity } from "./quantity.ts";
import { checkedValue, expectMap, type Fields, otherKeys, reading, unchangedNode } from "./source.ts";
import { readUnit } from "./unit.ts";

const ANY_DATE = "2000-01-01T00:00:00";
const MODELLED_KEYS = ["value", "format", "base_format", "scale", "location"];

/** The formats that a reader can tell from the text, and so need not be named. */
const PLAIN_TO_SEE: readonly (TimeFormat | undefined)[] = [
  "iso",
  "isot",
  "yday",
  "byear_str",
  "jyear_str",
  undefined,
];

export const timeConverter: Converter<Time, unknown> = {
  tags: [standardTag("time/time", "*")],
  types: [Time],
  canConvert: Time.is,
  toTree(time, tag, ctx) {
    const version = splitTagVersion(tag)[1] as string;
    if (time.scale === "local" && version >= "1.2.0") {
      const reason =
        "the schemas of standard 1.6.0 have no local time scale, so Python will refuse this time";
      ctx.warn("python-differs", `${reason}; write standard 1.5.0 for it`);
    }
    if (
      /^(utime|tai_seconds)$/.test(time.format ?? "") &&
      storedFormats(version).includes(time.format as string)
    ) {
      const reason = `astropy has no time format ${time.format}, so Python cannot open this file`;
      ctx.warn("python-differs", `${reason}; use toFormat("unix") or another`);
    }
    return unchangedNode(time, tag) ?? writeTime(time, version, ctx);
  },
  fromTree: reading("time", (node, _tag, ctx) => readTime(node, ctx)),
};

function readTime(node: unknown, ctx: SerializationContext): Time {
  const fields = typeof node === "string" || Array.isArray(node) ? { value: node } : expectMap(node, "it");
  const { value, format, base_format: base, scale, location } = fields;
  if (value instanceof Date) throw new UsageError("bad-node", "its value is a YAML timestamp; quote it");
  if (BASE_FORMATS.includes(format as string)) {
    ctx.warn(
      "nonstandard-time-format",
      `the standard allows ${format} only as a base_format, so Python may refuse this time`,
    );
  }
  const known = (name: unknown): TimeFormat | undefined => TIME_FORMATS.find((one) => one === name);
  // The standard's default is UTC, for epoch years too.
  const options = {
    format,
    scale: scale ?? formatNamed(known(format)).countsIn ?? "utc",
    location: location == null ? undefined : readLocation(expectMap(location, "its location"), ctx),
  } as TimeOptions;
  const place = NDArray.is(value) ? ctx.place : undefined;
  const given = checkedValue(value, ctx) as TimeValue;
  const time = timeAt(given, options, place);
  const original = known(base);
  if (!original || original === time.format) return time;
  return namesSameValue(original, time)
    ? timeAt(given, { ...options, format: original }, place)
    : time.toFormat(original);
}

/** Whether a format can take a time's value as it stands, as `datetime` takes a date and `jyear` J2000. */
function namesSameValue(format: TimeFormat, { format: stored = "isot" }: Time): boolean {
  if (stored === `${format}_str`) return true;
  return stored === "isot" && ["fits", "datetime", "datetime64", "ymdhms"].includes(format);
}

function readLocation(fields: Fields, ctx: SerializationContext): TimeLocationLike {
  const location: Fields = { ...fields, unit: readUnit(fields.unit ?? "m", ctx) };
  for (const axis of ["x", "y", "z"]) {
    if (isPlainMap(fields[axis])) location[axis] = readQuantity(fields[axis], ctx);
  }
  return location as TimeLocationLike;
}

async function writeTime(time: Time, version: string, ctx: SerializationContext): Promise<unknown> {
  const { scale, location } = time;
  const fields = { ...otherKeys(time, MODELLED_KEYS), ...(await writeValue(time, version)) };
  warnOfMask(time.value, ctx);
  const { countsIn, usualScale } = formatNamed(time.format);
  // astropy would take an epoch year with no scale for TT.
  if (scale !== "utc" || (countsIn ?? usualScale ?? "utc") !== "utc" || !time.format) fields.scale = scale;
  if (location) fields.location = writeLocation(location, version);
  const isBare = typeof fields.value === "string" && Object.keys(fields).length === 1;
  return isBare ? fields.value : fields;
}

/** The value as it is where that loses nothing; else a date to the nanosecond, and the format beside it. */
async function writeValue(time: Time, version: string): Promise<Fields> {
  const { value, format } = time;
  const isText = kindOf(value) === "text";
  const canName = isText || storedFormats(version).includes(format as TimeFormat);
  const isBase = format === "plot_date" || (canName && format !== undefined && format !== "isot");
  const base = isBase ? { base_format: format } : {};
  // In an empty array astropy has no text to tell the format from.
  if (time.shape.includes(0) && (isText || !canName || !isComplete(time)))
    return { value: time.toFormat("iso").value, format: "iso", ...base };
  if (canName && isComplete(time)) {
    if (!isText) return { value: asFloat(withBlank(value, 0)), format };
    const example = await commonExample(value as string | NDArray);
    const text = example === undefined ? undefined : withBlank(value, example);
    if (text !== undefined) return PLAIN_TO_SEE.includes(format) ? { value: text } : { value: text, ...base };
  }
  return { value: withBlank(time.toFormat("isot", 9).value, ANY_DATE), ...base };
}

/** astropy parses what lies under a mask too, so that must be a time like the others. */
function withBlank(value: Operand, blank: Element): Operand {
  if (typeof value !== "object" || !value.hasMask) return value;
  if (typeof blank === "number") {
    // Zeros lie under nulls, and any integer is a time. Only a float can be NaN.
    return String(value.datatype).startsWith("float")
      ? evaluate(seriesOf<number>(value), "float64", blank)
      : value;
  }
  const characters = Math.max(value.datatype[1] as number, blank.length);
  return evaluate(seriesOf<string>(value), { characters }, blank);
}

/** One of these texts, if astropy can parse them all. It takes one layout for a whole array. */
async function commonExample(value: string | NDArray): Promise<string | undefined> {
  if (typeof value === "string") return astropyLayout(value) === undefined ? undefined : value;
  let [example, layout]: (string | undefined)[] = [];
  for await (const { data, mask } of value.pieces()) {
    for (const [index, text] of (data as string[]).entries()) {
      if (mask?.[index]) continue;
      const own = astropyLayout(text);
      if (own === undefined || own !== (layout ?? own)) return undefined;
      [example, layout] = [text, own];
    }
  }
  return example ?? ANY_DATE;
}

/** The layout in which astropy reads this text. We also read a zone such as `+02:00`, but it does not. */
function astropyLayout(text: string): string | undefined {
  if (/^[JB]/.test(text)) return text[0];
  if (/:.*[+-]/.test(text)) return undefined;
  // What is no time to us either is not ours to mend.
  return layoutOf(text) ?? "other";
}

function warnOfMask(value: Operand, ctx: SerializationContext): void {
  if (typeof value !== "object" || !value.hasMask) return;
  ctx.warn(
    "python-differs",
    "asdf-astropy may drop the mask of times, and show a stand-in for each missing one",
  );
}

/** Whether a time's value says all that is known of it. A computed array cannot be checked unread. */
function isComplete(time: Time): boolean {
  if (momentsOf(time).isVerbatim) return true;
  if (typeof time.value === "object") return false;
  const { read, countsIn: scale = time.scale } = formatNamed(time.format);
  const exact = single(instantsIn(time, scale), "writing");
  return Math.abs(secondsBetween(exact, read(time.value as Element, scale))) < 0.5e-9;
}

function writeLocation({ x, y, z }: TimeLocation, version: string): Fields {
  if (version !== "1.0.0") return { x, y, z };
  const [inX, inY, inZ] = [x, y, z].map((length) => {
    const { value } = length.to("m");
    if (typeof value === "number") return asFloat(value);
    throw new ConversionError("unwritable-value", "standard 1.0.0 cannot express an array of locations");
  });
  return { x: inX, y: inY, z: inZ, unit: new Unit("m") };
}

export const timeDeltaConverter: Converter<TimeDelta, unknown> = {
  tags: ["tag:astropy.org:astropy/time/timedelta-*"],
  types: [TimeDelta],
  canConvert: TimeDelta.is,
  toTree(delta, tag, ctx) {
    const unchanged = unchangedNode(delta, tag);
    if (unchanged) return unchanged;
    warnOfMask(delta.value, ctx);
    const parts = map(spansOf(delta), toDayParts);
    const [jd1, jd2] = [0, 1].map((index) =>
      asFloat(
        evaluate(
          map(parts, (both) => both[index]),
          "float64",
          0,
        ),
      ),
    );
    return { format: delta.format, scale: delta.scale, jd1, jd2, ...otherKeys(delta, ["jd1", "jd2"]) };
  },
  fromTree: reading("time interval", (node, _tag, ctx) => {
    const { jd1, jd2, format, scale } = expectMap(node, "it");
    const options = { format: "jd", scale, value2: checkedValue(jd2, ctx) } as TimeDeltaOptions;
    const delta = new TimeDelta(checkedValue(jd1, ctx) as number, options);
    // The parts are always days. astropy's other formats are Python objects and text, and come as seconds.
    return format === "jd" ? delta : delta.toFormat("sec");
  }),
};
