import { UsageError } from "@asdf-ts/core";
import { type Frame, findWcs, formatAngle, parseSky, type Wcs } from "@asdf-ts/ext-wcs";
import { withInput } from "../files/input.ts";
import { select } from "../files/select.ts";
import { alignColumns, print, printJson } from "../terminal/output.ts";
import { parsePath } from "../values/path.ts";
import { type Direction, directionTo, isInHours, type WcsFlags } from "./wcs-directions.ts";
import { convertRows } from "./wcs-rows.ts";

export async function wcs(name: string, path: string | undefined, flags: WcsFlags): Promise<void> {
  if (name === "-" && flags.csv === "-")
    throw new UsageError("bad-option", "the file and the rows cannot both come from stdin");
  const found = await withInput(name, flags, async (input) => {
    const array = path === undefined ? undefined : (await select(input, parsePath(path))).value;
    const place = { file: input.source.name };
    const result = await findWcs(input.file, array, { ...input.settings, key: flags.key, place });
    if (result) return result;
    const what = flags.key ? `WCS with the key ${flags.key}` : "WCS";
    throw new UsageError(
      "no-wcs",
      path === undefined ? `it has no ${what}` : `no ${what} goes with ${path}`,
      place,
    );
  });
  if (flags.csv !== undefined) return convertRows(flags.csv, found, flags);
  if (flags.pixel || flags.world) return convertArguments(found, flags);
  const summary = summarize(found, flags);
  return flags.json
    ? printJson(summary)
    : print(...alignColumns(summaryRows(summary, isInHours(found, flags))));
}

async function convertArguments(found: Wcs, flags: WcsFlags): Promise<void> {
  const convertOne = (direction: Direction, fields: string[]): number[][] => {
    if (fields.length !== direction.from.length || fields.includes("")) {
      throw new UsageError(
        "wrong-axis-count",
        `a point has the values ${direction.from.join(",")}, and not ${fields.join(",")}`,
      );
    }
    const given = fields.map(direction.parse);
    return [given, direction.convert(given.map((value) => Float64Array.of(value))).map(([value]) => value)];
  };
  const split = (text: string): string[] => text.split(",").map((field) => field.trim());
  const forward = (flags.pixel ?? []).map((text) =>
    convertOne(directionTo("world", found, flags), split(text)),
  );
  const backward = (flags.world ?? []).map((text) => {
    const { sky, axes } = found.worldFrame;
    const isPosition = sky !== undefined && split(text).length < axes.length;
    const style = isInHours(found, flags) ? "hours" : "degrees";
    const fields = isPosition ? parseSky(text, { style }).map(String) : split(text);
    // The longitude is given first, also where the file has the latitude first.
    const isSwapped =
      sky && !isPosition && !flags.frame && sky.latitude < sky.longitude && fields.length === axes.length;
    const ordered = isSwapped
      ? fields.with(sky.latitude, fields[sky.longitude]).with(sky.longitude, fields[sky.latitude])
      : fields;
    return convertOne(directionTo("pixel", found, flags, isPosition || undefined), ordered).reverse();
  });
  if (flags.json) return printJson([...forward, ...backward].map(([pixel, world]) => ({ pixel, world })));
  await print(
    ...[...forward.map(([, world]) => world), ...backward.map(([pixel]) => pixel)].map((point) =>
      point.join(" "),
    ),
  );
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
