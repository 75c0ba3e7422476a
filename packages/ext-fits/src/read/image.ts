import type { NDArray } from "@asdf-ts/ext-ndarray";
import { product, STEP_BYTES } from "../layout/bytes.ts";
import { axesOf } from "../layout/keywords.ts";
import { pixelTypeOf, sizeOf } from "../layout/numbers.ts";
import { imageScaling, unscaled } from "../layout/scaling.ts";
import { numberArray } from "./arrays.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { stepFor, type Units } from "./units.ts";

/** The pixels of a primary HDU or an image extension, or null if it has no axes. */
export function readImage(hdu: StoredHdu, scaled: boolean): NDArray | null {
  const shape = axesOf(hdu.header).reverse();
  if (shape.length === 0) return null;
  const type = pixelTypeOf(hdu.header);
  const size = sizeOf(type);
  const pixels: Units = {
    count: product(shape),
    size,
    step: stepFor(size, 4 * STEP_BYTES),
    lanes: 2,
    async fill(start, count, into, signal) {
      await hdu.read(start * size, count * size, { into, signal });
    },
  };
  return numberArray(pixels, scaled ? imageScaling(hdu.header, type) : unscaled(type), { shape, hdu });
}
