import { getTag, type Tree, tagObject, UsageError } from "@asdf-ts/core";
import type { Hdu } from "@asdf-ts/ext-fits";
import { isHduList, isLookup } from "../fits/source.ts";
import { isNumber, kindOf } from "../nodes/values.ts";
import type { CoordinateSystem } from "../system/system.ts";
import { fitsPackage } from "./hdus.ts";
import { shiftHeader, shiftLookup } from "./headers.ts";
import type { Window } from "./window.ts";

/** The node of a window's WCS, of the same kind as that of the whole image. */
export async function shiftNode(node: Tree, system: CoordinateSystem, window: Window): Promise<Tree> {
  const { origin, size } = window;
  const like = (fields: Tree): Tree => tagObject(getTag(node) as string, { ...node, ...fields });
  if (node.steps) return system.shifted(origin, size).pipeline.node as Tree;
  if (kindOf(node) === "slicedwcs") return like({ slices_array: shiftSlices(node.slices_array, window) });
  if (!isHduList(node.hdulist)) return like({ wcs: await shiftNode(node.wcs, system, window) });

  const { FitsFile, Hdu } = await fitsPackage();
  const hdus = (node.hdulist.hdus as Hdu[]).map(({ header, data }) => new Hdu({ header, data }));
  shiftHeader(hdus[0].header, window);
  for (const hdu of hdus.filter(isLookup)) shiftLookup(hdu, hdus[0].header, origin);
  const shifted = system.shifted(origin, size).pipeline;
  const { attrs = {} } = node;
  // asdf-astropy needs all three keys, if only as null.
  const renewed = {
    naxis: attrs.naxis ?? null,
    pixel_shape: attrs.pixel_shape ? shifted.size?.slice(0, attrs.pixel_shape.length) : null,
    pixel_bounds:
      shifted.steps[0].box?.intervals?.map((ends) => (ends.every(Number.isFinite) ? [...ends] : null)) ??
      null,
  };
  return like({ hdulist: new FitsFile(hdus), attrs: { ...attrs, ...renewed } });
}

/** The last two ranges of a sliced WCS are those of y and x. */
function shiftSlices(slices: Tree[], { origin, size }: Window): Tree[] {
  const ranges = slices.filter((slice) => !isNumber(slice)).reverse();
  return slices.map((slice) => {
    const axis = ranges.indexOf(slice);
    if (!(axis in origin)) return slice;
    const start = (slice.start ?? 0) + origin[axis];
    if (start < 0)
      throw new UsageError("cannot-shift", "a sliced WCS cannot be padded beyond its first pixel");
    return { start, stop: start + size[axis], step: null };
  });
}
