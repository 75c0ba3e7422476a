import { isPlainMap } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { isHduList } from "../fits/source.ts";

/** Data off the image's grid goes with a cutout if it has fewer bytes than this. */
const LARGE = 64 * 1024;

export function isLarge(value: unknown): boolean {
  return bytesIn(value) >= LARGE;
}

/** Roughly the size of an array, or of those in a quantity, a time, a table or a list of HDUs. */
function bytesIn(value: unknown): number {
  if (isPlainMap(value)) return 0;
  if (NDArray.is(value)) return value.size * value.itemSize;
  if (isHduList(value)) return value.hdus.reduce((total, { data }) => total + bytesIn(data), 0);
  const { columns, rowCount, value: inner } = Object(value);
  if (!Array.isArray(columns)) return NDArray.is(inner) ? bytesIn(inner) : 0;
  return columns.reduce((total, { content }) => total + (bytesIn(content) || 8 * rowCount), 0);
}
