import type { NDArray } from "@asdf-ts/ext-ndarray";
import type { Header } from "../header/header.ts";
import { isTableKeyword } from "../layout/column-keywords.ts";
import { declared } from "../layout/keywords.ts";
import { pixelTypeOf, STORED_TYPES, sizeOf } from "../layout/numbers.ts";
import { imageScaling } from "../layout/scaling.ts";
import { assignScaling, cannotWrite, type Encoded, restructure, structureOf } from "./encoded.ts";
import { chooseScaling, encodeNumbers, naturalScaling, withBlank } from "./numbers.ts";

/** An image, or no data, as a primary HDU or an extension. */
export async function encodeImage(
  array: NDArray | null,
  original: Header,
  isPrimary: boolean,
  signal?: AbortSignal,
): Promise<Encoded> {
  const headerFor = (bitpix: number, axes: number[]): Header =>
    restructure(
      original,
      structureOf(isPrimary ? undefined : "IMAGE", bitpix, axes),
      (keyword) => isTableKeyword(keyword) || (keyword === "EXTEND" && !isPrimary),
    );
  const declaredType = declared(() => pixelTypeOf(original));
  if (array === null) {
    return {
      header: headerFor(STORED_TYPES[declaredType ?? "uint8"].bitpix ?? 8, []),
      size: 0,
      async *chunks() {},
    };
  }
  const natural = naturalScaling(array.datatype);
  if (!natural || !STORED_TYPES[natural.stored].bitpix) {
    throw cannotWrite(`an image cannot hold ${array.datatype}; put the array in a table`);
  }
  const wish = declaredType && declared(() => imageScaling(original, declaredType));
  const scaling = await chooseScaling(array, withBlank(natural, original, "BLANK", wish), wish, signal);
  // NAXIS = 0 would mean no data at all.
  const axes = array.ndim === 0 ? [1] : array.shape.toReversed();
  const header = headerFor(STORED_TYPES[scaling.stored].bitpix ?? 8, axes);
  assignScaling(header, ["BSCALE", "BZERO", "BLANK"], scaling);
  return {
    header,
    size: array.size * sizeOf(scaling.stored),
    async *chunks() {
      if (array.size === 0) return;
      for await (const piece of array.pieces({ signal })) yield encodeNumbers(piece, scaling);
    },
  };
}
