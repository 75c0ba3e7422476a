import { accessOf, dataOf, isList, type Model, partsOf, type TreePlace } from "@asdf-ts/core";
import { NDArray } from "./array/ndarray.ts";

/** What pipelines call the array that flags an image's pixels, the likeliest first. */
const NAMES = ["dq", "groupdq", "pixeldq", "quality", "flags", "mask"];

/**
 * The array that flags an image's pixels: one of integers that stands beside the image, has a usual name such as
 * `dq`, and has the image's shape or its last axes. In a list of HDUs, it must also have the image's version.
 */
export function flagsBeside(place: TreePlace): Pick<Model, "flags"> | undefined {
  const image = place.value;
  if (!NDArray.is(image)) return undefined;
  const { value: own, parent } = place.parent && dataOf(place.parent.value) === image ? place.parent : place;
  const hasOwnNames = isList(parent?.value) && accessOf(parent?.value) !== undefined;
  const siblings = [...(partsOf(parent?.value) ?? [])].flatMap(([key, value]) => {
    const { name, version } = hasOwnNames ? Object(value) : { name: key, version: Object(own).version };
    const rank = NAMES.indexOf(String(name).toLowerCase());
    return rank >= 0 && value !== own && version === Object(own).version
      ? { rank, array: dataOf(value) }
      : [];
  });
  const fits = (array: unknown): boolean =>
    NDArray.is(array) &&
    /^(u?int|bool)\d+$/.test(String(array.datatype)) &&
    array.ndim >= 2 &&
    String(image.shape.slice(-array.ndim)) === String(array.shape);
  const array = siblings.sort((a, b) => a.rank - b.rank).find((one) => fits(one.array))?.array;
  return array ? { flags: { array } } : undefined;
}
