import { formatPath, UsageError } from "@asdf-ts/core";
import { type AxisSlice, NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import type { SkyFrameLike } from "@asdf-ts/ext-wcs";
import {
  type ColorMap,
  Downsampler,
  drawGrid,
  type GridLine,
  type Image,
  percentileLimits,
  pixelValues,
  type Range,
  renderImage,
  type Stretch,
  skyGrid,
  skyPlane,
} from "@asdf-ts/viewer/image";
import { checkExpansion } from "../export/expansion.ts";
import { encodePng } from "../export/png.ts";
import { arrayOrTable } from "../export/tabular.ts";
import { type Input, rootsOf, withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, defaultOutput, writeOutput } from "../files/output.ts";
import { select } from "../files/select.ts";
import { tell } from "../terminal/messages.ts";
import type { JsonFlag, OutputFlags } from "../terminal/options.ts";
import { printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { flatten, pieceLength, product } from "../values/arrays.ts";
import { dataOf, gistOf } from "../values/parts.ts";
import { parsePath } from "../values/path.ts";
import { findAll } from "../values/walk.ts";

interface PreviewFlags extends OutputFlags, JsonFlag {
  percentiles: Range;
  min?: number;
  max?: number;
  stretch: Stretch;
  colormap: ColorMap;
  origin: "lower" | "upper";
  size: number;
  grid?: true | Extract<SkyFrameLike, string>;
}

/** An array of numbers, and the path that leads to it. */
interface Found {
  array: NDArray;
  path: string;
}

export async function preview(name: string, path: string | undefined, flags: PreviewFlags): Promise<void> {
  const { output = defaultOutput(name, ".png"), stretch, colormap: colorMap, origin } = flags;
  if (flags.json && output === "-")
    throw new UsageError("bad-option", "--json and the picture cannot both go to standard output");
  if (/\.\w+$/.test(output) && !/\.png(?:\.gz)?$/i.test(output))
    throw new UsageError("unknown-format", "a preview is a PNG, so its name must end in .png", {
      file: output,
    });
  checkOverwrite(output, flags);
  checkBinaryOutput(output);
  await withInput(name, flags, async (input) => {
    const found = path === undefined ? mainImage(input) : await imageAt(input, path);
    const plane = firstPlane(found);
    const lines = flags.grid && (await gridOf(input, found, flags.grid === true ? undefined : flags.grid));
    const { image, binning } = await readImage(plane, flags);
    const { width, height } = image;
    const limits = limitsFor(image, flags);
    const rgba = renderImage(image, { limits, stretch, colorMap, origin });
    if (lines) drawGrid({ rgba, width, height, binning, origin }, lines);
    const png = await encodePng(rgba, width, height);
    await writeOutput(output, flags, (write) => write(png));
    if (flags.json)
      return printJson({
        output,
        path: plane.path,
        width,
        height,
        binning,
        limits,
        stretch,
        colormap: colorMap,
        grid: lines?.map(({ axis, value, label }) => ({ axis, value, label })),
      });
    const binned = binning > 1 ? ` (means of ${binning}×${binning})` : "";
    const range = limits.map((limit) => Number(limit.toPrecision(6))).join(" to ");
    if (!flags.quiet)
      tell(`Wrote ${output}: ${plane.path}, ${width}×${height}${binned}, ${stretch} from ${range}`);
  });
}

function isImage(value: unknown): value is NDArray {
  return NDArray.is(value) && typeof value.datatype === "string" && value.ndim >= 2 && value.size > 0;
}

/** The image with the largest plane. Among equals, one called `data` wins, and then the first. */
function mainImage(input: Input): Found {
  const isLeaf = (value: unknown): value is unknown => NDArray.is(value) || Table.is(value);
  const images = rootsOf(input).flatMap((root) => findAll(root, isLeaf));
  let best: (Found & { rank: number }) | undefined;
  for (const { value, path } of images) {
    if (!isImage(value)) continue;
    const rank = product(value.shape.slice(-2)) + (path.at(-1) === "data" ? 0.5 : 0);
    if (!best || rank > best.rank) best = { array: value, path: formatPath(path), rank };
  }
  if (best) return best;
  throw new UsageError("no-image", "there is no array of numbers with two or more axes", {
    file: input.source.name,
  });
}

async function imageAt(input: Input, path: string): Promise<Found> {
  const { value } = await select(input, parsePath(path));
  checkExpansion(value, input.settings.limits);
  const array = arrayOrTable(value, "a preview");
  if (isImage(array)) return { array, path };
  const reason = `a preview needs numbers along two or more axes, and ${path} is ${gistOf(array)}`;
  throw new UsageError("no-image", reason, { file: input.source.name });
}

function firstPlane({ array, path }: Found): Found {
  const zeros = array.shape.slice(2).fill(0);
  return zeros.length === 0
    ? { array, path }
    : { array: array.slice(zeros), path: `${path}[${zeros.join(", ")}]` };
}

/** The grid of the first plane, in its own pixels. A slice has the WCS of the array that it is a part of. */
async function gridOf(
  input: Input,
  { array, path }: Found,
  frame?: Extract<SkyFrameLike, string>,
): Promise<GridLine[]> {
  const refuse = (why: string): UsageError =>
    new UsageError("no-wcs", `--grid ${why}`, { file: input.source.name });
  const steps = parsePath(path);
  let [whole, slice]: [unknown, readonly AxisSlice[]] = [array, []];
  const last = steps.at(-1);
  if (Array.isArray(last) || /^-?\d+$/.test(last ?? "")) {
    const parent = dataOf((await select(input, steps.slice(0, -1))).value);
    if (NDArray.is(parent)) [whole, slice] = [parent, Array.isArray(last) ? last : [Number(last)]];
  }
  const { findWcs } = await import("@asdf-ts/ext-wcs");
  let wcs = input.asdf && (await findWcs(input.asdf, whole, input.settings));
  wcs ??= input.fits && (await findWcs(input.fits, whole, input.settings));
  const ranges = (whole as NDArray).shape.map((length, axis) => rangeOf(slice[axis], length));
  if (slice.slice(ranges.length - 2).some((axis) => typeof axis === "number"))
    throw refuse("needs a slice that keeps the last two axes");
  const [[top, down], [left, across]] = ranges.slice(-2);
  const plane =
    wcs &&
    skyPlane(
      wcs,
      ranges.slice(0, -2).map(([start]) => start),
      frame,
    );
  if (!plane) throw refuse(`needs sky coordinates, and ${path} has none`);
  const toSky: typeof plane.toSky = (xs, ys) =>
    plane.toSky(
      xs.map((x) => left + x * across),
      ys.map((y) => top + y * down),
    );
  // Just inside the edges, where a bounding box ends.
  const [ys, xs] = array.shape.slice(-2).map((length) => [-0.499, length - 0.501]);
  return skyGrid({ ...plane, toSky }, xs, ys);
}

/** The first index that a slice takes along an axis, and its step. */
function rangeOf(slice: AxisSlice | undefined, length: number): [start: number, step: number] {
  const [start, , step] = typeof slice === "number" ? [slice] : (slice ?? []);
  const stride = step ?? 1;
  const first = start ?? (stride < 0 ? -1 : 0);
  return [Math.max(0, Math.min(first < 0 ? first + length : first, length - 1)), stride];
}

async function readImage(
  { array, path }: Found,
  flags: PreviewFlags,
): Promise<{ image: Image; binning: number }> {
  const [height, width] = array.shape;
  const downsampler = new Downsampler(width, height, flags.size);
  const flat = await flatten(array);
  await withProgress(`reading ${path}`, flags, async (onProgress) => {
    for await (const { data, mask } of flat.pieces({ rows: pieceLength(array), onProgress }))
      downsampler.add(pixelValues(data as Float64Array, String(array.datatype)), mask);
  });
  return { image: downsampler.finish(), binning: downsampler.factor };
}

function limitsFor(image: Image, { percentiles, min, max }: PreviewFlags): Range {
  const [low, high] = percentileLimits(image, percentiles) ?? [0, 1];
  if (min !== undefined && max !== undefined && min >= max)
    throw new UsageError("bad-option", "--min must be below --max");
  return [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
}
