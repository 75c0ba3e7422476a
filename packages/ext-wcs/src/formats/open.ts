import {
  type CommonOptions,
  getTag,
  isAsdfError,
  isPlainMap,
  type Tree,
  UsageError,
  uriMatch,
  viewTree,
} from "@asdf-ts/core";
import { simpleBox, UNBOUNDED } from "../engine/box.ts";
import { type Interval, indices } from "../engine/model.ts";
import { type FitsOptions, type FitsSource, isFitsSource } from "../fits/source.ts";
import { commonOptions } from "../nodes/options.ts";
import { WCS_TAGS } from "../nodes/tags.ts";
import { entry, kindOf } from "../nodes/values.ts";
import { CoordinateSystem, type Pipeline } from "../system/system.ts";
import type { LoadOptions } from "../transforms/load.ts";

export interface WcsOptions extends LoadOptions, FitsOptions, Pick<CommonOptions, "onWarning"> {
  /** The image's lengths, x first, for a WCS that does not state them. */
  size?: readonly number[];
}

/** How many of astropy's wrappers may stand around a WCS. This also ends a circle of them. */
const MAX_WRAPPERS = 16;

export function isWcsNode(node: unknown): boolean {
  const tag = getTag(node);
  return tag !== undefined && WCS_TAGS.some((pattern) => uriMatch(pattern, tag));
}

export async function openSystem(source: unknown, options: WcsOptions): Promise<CoordinateSystem> {
  const shown = isFitsSource(source) ? source : (await viewTree(source, commonOptions(options))).tree;
  const pipeline = await readPipeline(shown, options, 0);
  return new CoordinateSystem({ ...pipeline, size: pipeline.size ?? options.size });
}

async function readPipeline(source: unknown, options: WcsOptions, wrappers: number): Promise<Pipeline> {
  if (isFitsSource(source)) return readFits(source, options);
  if (!isWcsNode(source) || !isPlainMap(source) || wrappers > MAX_WRAPPERS) {
    const found = getTag(source) ? `a node tagged ${getTag(source)}` : `a value of type ${typeof source}`;
    const reason = `a WCS comes from a gwcs node, or a FITS file, HDU or header, and not from ${found}`;
    throw new UsageError("no-wcs", reason, options.place);
  }
  if (isFitsSource(source.hdulist)) return readAstropyNode(source, options);
  if (getTag(source)?.startsWith("tag:stsci.edu:"))
    return (await import("./gwcs.ts")).readGwcs(source, options);
  const place = { ...options.place, path: [...(options.place?.path ?? []), "wcs"] };
  const inner = await readPipeline(source.wcs, { ...options, place }, wrappers + 1);
  if (kindOf(source) !== "slicedwcs") return inner;
  return (await import("./sliced.ts")).sliced(new CoordinateSystem(inner), source.slices_array);
}

/** astropy keeps a FITS WCS as a list of HDUs, and what a header cannot say under `attrs`. */
async function readAstropyNode({ hdulist, attrs }: Tree, options: WcsOptions): Promise<Pipeline> {
  const pipeline = await readFits(hdulist, { ...options, key: options.key ?? entry(attrs, "key") });
  const [step] = pipeline.steps;
  const bounds = entry(attrs, "pixel_bounds");
  const interval = (axis: number): Interval => entry(bounds, axis)?.map(Number) ?? UNBOUNDED;
  return {
    ...pipeline,
    steps: [{ ...step, box: bounds ? simpleBox(indices(step.inputs).map(interval)) : undefined }],
    size: entry(attrs, "pixel_shape")?.map(Number) ?? pipeline.size,
  };
}

async function readFits(source: FitsSource, options: WcsOptions): Promise<Pipeline> {
  return (await import("../fits/read.ts")).readFitsWcs(source, options);
}

/** Builds a WCS and lays it out, for `validate`. A broken one throws, and one that needs a missing plugin gives a text. */
export async function checkWcs(node: unknown, options: WcsOptions): Promise<string[]> {
  try {
    const system = await openSystem(node, options);
    system.between(0, system.last).program({});
    return [];
  } catch (error) {
    const isUnchecked = isAsdfError(error) && ["unknown-transform", "unsupported-wcs"].includes(error.code);
    if (isUnchecked) return [`the WCS was not checked: ${error.reason}`];
    throw error;
  }
}
