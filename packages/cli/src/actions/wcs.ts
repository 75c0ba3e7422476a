import { isAsdfError, UsageError } from "@asdf-ts/core";
import {
  type Frame,
  findWcs,
  formatAngle,
  parseAngle,
  parseSky,
  type SkyFrame,
  type Wcs,
} from "@asdf-ts/ext-wcs";
import { type CsvRow, csvBatches, findColumns, isHeader, SKY_COLUMNS } from "../files/csv-rows.ts";
import { imageIn, withImageInput } from "../files/image.ts";
import type { JsonFlag, OpenFlags } from "../terminal/options.ts";
import { alignColumns, print, printJson, writeData } from "../terminal/output.ts";

interface WcsFlags extends OpenFlags, JsonFlag {
  pixel?: string[];
  world?: string[];
  csv?: string;
  to: "world" | "pixel";
  columns?: string;
  frame?: SkyFrame["name"] | "ecliptic";
  key?: string;
  exact?: boolean;
  boundingBox: boolean;
}

/** One way of converting points. */
interface Way {
  from: string[];
  to: string[];
  /** Reads the text of one input. */
  parse(text: string, axis: number): number;
  convert(columns: Float64Array[]): Float64Array[];
}

export async function wcs(name: string, path: string | undefined, flags: WcsFlags): Promise<void> {
  if (name === "-" && flags.csv === "-")
    throw new UsageError("bad-option", "the file and the rows cannot both come from stdin");
  const found = await withImageInput(name, flags, async (input) => {
    const { file, array } = await imageIn(input, path);
    const place = { file: input.source.name };
    const result = await findWcs(file, array, { ...input.settings, key: flags.key, place });
    if (result) return result;
    const what = flags.key ? `WCS with the key ${flags.key}` : "WCS";
    throw new UsageError(
      "no-wcs",
      path === undefined ? `it has no ${what}` : `no ${what} goes with ${path}`,
      place,
    );
  });
  if (flags.csv !== undefined) return convertRows(flags.csv, wayTo(flags.to, found, flags), flags);
  if (flags.pixel || flags.world) return convertArguments(found, flags);
  const summary = summarize(found, flags);
  return flags.json
    ? printJson(summary)
    : print(...alignColumns(summaryRows(summary, isInHours(found, flags))));
}

function isInHours({ worldFrame }: Wcs, { frame }: WcsFlags): boolean {
  return /icrs|fk/.test(frame ?? worldFrame.sky?.frame?.name ?? "");
}

function namesOf({ axes, sky }: Frame, stem: string): string[] {
  const skyNames = /icrs|fk/.test(sky?.frame?.name ?? "") ? ["ra", "dec"] : [];
  return axes.map(
    ({ name }, axis) => skyNames[[sky?.longitude, sky?.latitude].indexOf(axis)] ?? (name || `${stem}${axis}`),
  );
}

/** With `--frame`, or with `skyOnly`, the world is just a longitude and a latitude in degrees. */
function wayTo(
  side: "world" | "pixel",
  found: Wcs,
  flags: WcsFlags,
  skyOnly = flags.frame !== undefined,
): Way {
  const { frame, boundingBox, exact } = flags;
  const { sky, axes } = found.worldFrame;
  const inHours = isInHours(found, flags);
  const pixelNames = found.pixelFrame.axes.map(({ name }, axis) => name || ("xyz"[axis] ?? `x${axis}`));
  const worldNames = skyOnly ? SKY_COLUMNS[inHours ? 0 : 1] : namesOf(found.worldFrame, "world");
  if (side === "world") {
    const convert: Way["convert"] = (pixel) =>
      skyOnly ? found.pixelToSky(pixel, { frame, boundingBox }) : found.pixelToWorld(pixel, { boundingBox });
    return { from: pixelNames, to: worldNames, parse: parseField, convert };
  }
  const inDegrees = (axis: number | undefined): number | undefined =>
    axes[axis ?? -1]?.unit === "deg" ? axis : undefined;
  const angles = skyOnly ? [0, 1] : [sky?.longitude, sky?.latitude].map(inDegrees);
  return {
    from: worldNames,
    to: pixelNames,
    parse(text, axis) {
      const style = inHours && axis === angles[0] ? "hours" : "degrees";
      const value =
        angles.includes(axis) && !isNumeric(text) ? parseAngle(text, { style }) : parseField(text);
      if (axis !== angles[1] || !(Math.abs(value) > 90)) return value;
      throw new UsageError(
        "bad-coordinates",
        `${worldNames[axis]} lies between -90 and 90, and ${text} does not`,
      );
    },
    convert: (world) =>
      skyOnly
        ? found.skyToPixel(world, { frame, boundingBox, exact })
        : found.worldToPixel(world, { boundingBox, exact }),
  };
}

const isNumeric = (text: string): boolean => /^(nan)?$/i.test(text) || !Number.isNaN(Number(text));

function parseField(text: string): number {
  if (!isNumeric(text)) throw new UsageError("bad-coordinates", `${JSON.stringify(text)} is not a number`);
  return text === "" ? Number.NaN : Number(text);
}

async function convertArguments(found: Wcs, flags: WcsFlags): Promise<void> {
  const convertOne = (way: Way, fields: string[]): number[][] => {
    if (fields.length !== way.from.length || fields.includes("")) {
      throw new UsageError(
        "wrong-axis-count",
        `a point has the values ${way.from.join(",")}, and not ${fields.join(",")}`,
      );
    }
    const given = fields.map(way.parse);
    return [given, way.convert(given.map((value) => Float64Array.of(value))).map(([value]) => value)];
  };
  const split = (text: string): string[] => text.split(",").map((field) => field.trim());
  const forward = (flags.pixel ?? []).map((text) => convertOne(wayTo("world", found, flags), split(text)));
  const backward = (flags.world ?? []).map((text) => {
    const { sky, axes } = found.worldFrame;
    const isPosition = sky !== undefined && split(text).length < axes.length;
    const style = isInHours(found, flags) ? "hours" : "degrees";
    const fields = isPosition ? parseSky(text, { style }).map(String) : split(text);
    return convertOne(wayTo("pixel", found, flags, isPosition || undefined), fields).reverse();
  });
  if (flags.json) return printJson([...forward, ...backward].map(([pixel, world]) => ({ pixel, world })));
  await print(
    ...[...forward.map(([, world]) => world), ...backward.map(([pixel]) => pixel)].map((point) =>
      point.join(" "),
    ),
  );
}

/** Prints each row with its results as more columns or, for `--json`, a line of JSON for each. */
async function convertRows(file: string, way: Way, flags: WcsFlags): Promise<void> {
  let places: number[] | undefined;
  for await (const rows of csvBatches(file)) {
    if (!places && rows.length > 0) {
      const header = isHeader(rows[0]) ? rows.shift() : undefined;
      places = columnsFor(way, header, flags.columns, file);
      const names = way.to.map((name) => (findColumns(header?.fields ?? [], [name]) ? `${name}_wcs` : name));
      if (header && !flags.json)
        await writeData(`${[header.text, ...names.map(quoted)].join(header.separator)}\n`);
    }
    if (!places || rows.length === 0) continue;
    const given = places.map((place, axis) =>
      Float64Array.from(rows, (row) => fieldOf(row, place, axis, way, file)),
    );
    const results = way.convert(given);
    const lines = rows.map(({ text, separator }, i) => {
      const [from, to] = [given, results].map((columns) => columns.map((column) => column[i]));
      if (!flags.json) return `${[text, ...to].join(separator)}\n`;
      return `${JSON.stringify(flags.to === "world" ? { pixel: from, world: to } : { pixel: to, world: from })}\n`;
    });
    await writeData(lines.join(""));
  }
}

const quoted = (name: string): string => (/[",;\t\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);

function columnsFor(
  { from }: Way,
  header: CsvRow | undefined,
  chosen: string | undefined,
  file: string,
): number[] {
  const names = chosen?.split(",").map((name) => name.trim());
  const usual = from[0] === "ra" || from[0] === "lon" ? SKY_COLUMNS.filter(() => from.length === 2) : [];
  const places = findColumns(header?.fields ?? [], ...(names ? [names] : [from, ...usual]));
  if (places?.length === from.length) return places;
  // Among more columns than axes, the first are as likely to be a running number as a coordinate.
  if (!names && (!header || header.fields.length === from.length)) return from.map((_, axis) => axis);
  const reason = `name a column for each of ${from.join(", ")} with --columns; there are ${header?.fields.join(", ") ?? "no names"}`;
  throw new UsageError("bad-csv", reason, { file });
}

function fieldOf({ fields, line }: CsvRow, place: number, axis: number, way: Way, file: string): number {
  try {
    if (place >= fields.length) throw new UsageError("bad-csv", `the row has no value for ${way.from[axis]}`);
    return way.parse(fields[place], axis);
  } catch (error) {
    throw isAsdfError(error) ? error.at({ file, line }) : error;
  }
}

interface Summary {
  frames: readonly Frame[];
  boundingBox?: readonly (readonly number[])[];
  center: { pixel: number[]; world: number[]; sky?: number[] };
  /** In arcseconds. */
  pixelScale?: number[];
  north?: number;
  footprint?: number[][];
}

function summarize(found: Wcs, { frame }: WcsFlags): Summary {
  const { frames, boundingBox, center: pixel } = found;
  const center = { pixel, world: found.pixelToWorld(pixel, { boundingBox: false }) };
  if (!found.worldFrame.sky && !frame) return { frames, boundingBox, center };
  return {
    frames,
    boundingBox,
    center: { ...center, sky: found.pixelToSky(pixel, { frame, boundingBox: false }) },
    pixelScale: found.pixelScale().map((degrees) => degrees * 3600),
    north: found.north(pixel, { frame }),
    footprint: found.footprint({ frame }),
  };
}

function summaryRows(
  { frames, boundingBox, center, pixelScale, north, footprint }: Summary,
  inHours: boolean,
): string[][] {
  const rounded = (value: number, digits = 10): number => Number(value.toPrecision(digits));
  const spell = ([longitude, latitude]: number[]): string => {
    const degrees = `${longitude.toFixed(7)}, ${latitude.toFixed(7)}`;
    return inHours
      ? `${degrees} (${formatAngle(longitude, { style: "hours", digits: 3 })} ${formatAngle(latitude)})`
      : degrees;
  };
  const describe = ({ name, axes, sky }: Frame): string => {
    const list = axes.map(
      (axis) => `${axis.name || axis.physicalType || "?"}${axis.unit && ` [${axis.unit}]`}`,
    );
    return `${name}: ${list.join(", ")}${sky?.frame ? ` (${Object.values(sky.frame).join(" ")})` : ""}`;
  };
  const isJustSky = center.sky && center.world.length === 2;
  const sections: Record<string, string[] | undefined> = {
    Frames: frames.map(describe),
    "Bounding box": boundingBox && [boundingBox.map((ends) => ends.join(" to ")).join(", ")],
    Centre: [
      `pixel ${center.pixel.join(", ")}`,
      ...(isJustSky ? [] : [`world ${center.world.map((value) => rounded(value)).join(", ")}`]),
      ...(center.sky ? [spell(center.sky)] : []),
    ],
    Scale: pixelScale?.length
      ? [`${pixelScale.map((value) => rounded(value, 5)).join(" by ")} arcsec a pixel`]
      : undefined,
    North: Number.isFinite(north) ? [`${north?.toFixed(3)} degrees counterclockwise from +y`] : undefined,
    Footprint: footprint?.map(spell),
  };
  return Object.entries(sections).flatMap(([label, lines = []]) =>
    lines.map((line, index) => [index === 0 ? label : "", line]),
  );
}
