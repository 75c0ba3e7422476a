import type { OpenOptions, OpenSource } from "@asdf-ts/core";
import { type CodecConfig, type ElementType, itemSizeOf, product } from "../zarr/metadata.ts";

/** Where a chunk's bytes lie; or the bytes, if no file has them. */
export type Extent = { url: string; offset: number; length: number } | Uint8Array;

/** An array of a file, as Zarr would have it. */
export interface Located extends ElementType {
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  readonly order: "C" | "F";
  readonly codecs: readonly CodecConfig[];
  /** As `.zarray` spells it, for an array that may lack chunks. */
  readonly fill?: unknown;
  readonly unit?: string;
  /** Each chunk in C order, or undefined if it is not stored. */
  readonly extents: readonly (Extent | undefined)[];
}

/** For the path of each array of a file, where it lies, or why Zarr cannot describe it. */
export type Findings = Map<string, Located | string>;

/** How files are opened, and whether their lz4 blocks are described. */
export type FindOptions = OpenOptions & { lz4?: boolean };

/** Says which arrays are wanted, by their paths. */
export type Wanted = (path: string) => boolean;

/** Large enough to be worth a request and a task, and small enough that a window is cheap. */
const CHUNK_BYTES = 4 * 2 ** 20;

/** What names a file in the index. fsspec takes a local one by its path, and decodes no URL but an HTTP one. */
export function addressOf({ local, url, name, inStore }: OpenSource): string {
  if (url && inStore) return url.replace(/(?:%[\da-f]{2})+/gi, decodeLeniently);
  return local?.path ?? url ?? name;
}

function decodeLeniently(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** An array that lies packed and uncompressed at `offset`, in ranges of rows. */
export function inRanges(type: ElementType, shape: readonly number[], url: string, offset: number): Located {
  const itemSize = itemSizeOf(type);
  const chunks = rangeShape(shape, itemSize);
  const length = product(chunks) * itemSize;
  const extents = Array.from({ length: product(shape) / product(chunks) }, (_, number) => {
    return { url, offset: offset + number * length, length };
  });
  return { ...type, shape, chunks, order: "C", codecs: [], extents };
}

/** Zarr wants its last chunk at full size, so a range's rows must divide the axis. It takes the nearest such size. */
function rangeShape(shape: readonly number[], itemSize: number): number[] {
  if (shape.includes(0)) return shape.map((length) => length || 1);
  const rowBytes = shape.map((_, axis) => product(shape.slice(axis + 1)) * itemSize);
  const cut = rowBytes.findIndex((bytes, axis) => bytes <= CHUNK_BYTES || axis === shape.length - 1);
  const distance = (rows: number): number => Math.abs(Math.log((rows * rowBytes[cut]) / CHUNK_BYTES));
  return shape.map((length, axis) => {
    if (axis !== cut) return axis < cut ? 1 : length;
    let best = length;
    for (let divisor = 1; divisor * divisor <= length; divisor++) {
      if (length % divisor !== 0) continue;
      for (const rows of [divisor, length / divisor]) if (distance(rows) < distance(best)) best = rows;
    }
    return best;
  });
}
