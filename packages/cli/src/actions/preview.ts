import { findData, formatPath, isList, UsageError } from "@asdf-ts/core";
import {
  arrayOrTable,
  type DrawOptions,
  drawPlane,
  encodePng,
  gistOf,
  isImage,
} from "@asdf-ts/ext-formats/tools";
import { type AxisSlice, NDArray } from "@asdf-ts/ext-ndarray";
import type { SkyFrameLike } from "@asdf-ts/ext-wcs";
import { drawGrid, type GridLine, skyGrid, skyPlane } from "@asdf-ts/viewer/image";
import { type Input, withInput } from "../files/input.ts";
import { checkBinaryOutput, checkOverwrite, defaultOutput, writeOutput } from "../files/output.ts";
import { select } from "../files/select.ts";
import { tell } from "../terminal/messages.ts";
import type { JsonFlag, OutputFlags } from "../terminal/options.ts";
import { printJson } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { parsePath } from "../values/path.ts";

interface PreviewFlags extends OutputFlags, JsonFlag, DrawOptions {
  origin: "lower" | "upper";
  grid?: true | Extract<SkyFrameLike, string>;
}

/** An array of numbers, and the path that leads to it. */
interface Found {
  array: NDArray;
  path: string;
}

export async function preview(name: string, path: string | undefined, flags: PreviewFlags): Promise<void> {
  const { output = defaultOutput(name, ".png"), stretch, colormap, origin } = flags;
  if (flags.json && output === "-")
    throw new UsageError("bad-option", "--json and the picture cannot both go to standard output");
  if (/\.\w+$/.test(output) && !/\.png(?:\.gz)?$/i.test(output))
    throw new UsageError("unknown-format", "a preview is a PNG, so its name must end in .png", {
      file: output,
    });
  if (flags.min !== undefined && flags.max !== undefined && flags.min >= flags.max)
    throw new UsageError("bad-option", "--min must be below --max");
  checkOverwrite(output, flags);
  checkBinaryOutput(output);
  await withInput(name, flags, async (input) => {
    const found = path === undefined ? await mainImage(input) : await imageAt(input, path);
    const plane = firstPlane(found);
    const lines = flags.grid && (await gridOf(input, found, flags.grid === true ? undefined : flags.grid));
    const picture = await withProgress(`reading ${plane.path}`, flags, (onProgress) =>
      drawPlane(plane.array, { ...flags, onProgress }),
    );
    const { width, height, binning, limits } = picture;
    if (lines) drawGrid({ ...picture, origin }, lines);
    await writeOutput(output, flags, async (write) => {
      for (const piece of await encodePng(picture)) await write(piece);
    });
    if (flags.json)
      return printJson({
        output,
        path: plane.path,
        width,
        height,
        binning,
        limits,
        stretch,
        colormap,
        grid: lines?.map(({ axis, value, label }) => ({ axis, value, label })),
      });
    const binned = binning > 1 ? ` (means of ${binning}×${binning})` : "";
    const range = limits.map((limit) => Number(limit.toPrecision(6))).join(" to ");
    if (!flags.quiet)
      tell(`Wrote ${output}: ${plane.path}, ${width}×${height}${binned}, ${stretch} from ${range}`);
  });
}

async function mainImage(input: Input): Promise<Found> {
  const found = await findData(input.file);
  if (isImage(found?.array)) return { array: found.array, path: formatPath(found.path) };
  throw new UsageError("no-image", "there is no array of numbers with two or more axes", {
    file: input.source.name,
  });
}

async function imageAt(input: Input, path: string): Promise<Found> {
  const { value } = await select(input, parsePath(path));
  const array = await arrayOrTable(value, "a preview", input.settings);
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
    const { value } = await select(input, steps.slice(0, -1));
    const parent = isList(value) ? undefined : (await findData(input.file, value))?.array;
    if (NDArray.is(parent)) [whole, slice] = [parent, Array.isArray(last) ? last : [Number(last)]];
  }
  const { findWcs } = await import("@asdf-ts/ext-wcs");
  const wcs = await findWcs(input.file, whole, input.settings);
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
