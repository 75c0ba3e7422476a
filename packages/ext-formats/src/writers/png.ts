import { type FormatContext, findData, partsOf, UsageError } from "@asdf-ts/core";
import { gistOf } from "../arrays/scalars.ts";
import { arrayOrTable } from "../arrays/tabular.ts";
import { type DrawOptions, drawPlane, isImage } from "../image/draw.ts";
import { encodePng } from "../image/png.ts";

/** An image, or the main one of a tree. */
export async function* writePng(
  value: unknown,
  { options, file }: FormatContext,
): AsyncGenerator<Uint8Array> {
  const holdsMore = partsOf(value) && !Array.isArray(value);
  const main = holdsMore ? (await findData(file ?? Object(value), undefined, options))?.array : undefined;
  const array = main ?? (await arrayOrTable(value, "a PNG", options));
  if (!isImage(array))
    throw new UsageError(
      "no-image",
      `a PNG needs numbers along two or more axes, and this is ${gistOf(array)}`,
    );
  yield* await encodePng(await drawPlane(array, options as DrawOptions));
}
