// What a file's name or the options ask for, and the file will not be.

import { NDArray } from "@asdf-ts/ext-ndarray";
import type { Placement } from "./storage.ts";

const OTHER_ENDINGS =
  /\.(?:(?:asdf|ya?ml|json|csv|tsv|npy|parquet|png|jpe?g|tiff?)(?:\.gz)?|xz|zst|lz4|zip|z)$/i;

/** A reason for each warning. `options` may hold ASDF's too, since one object can serve both kinds of file. */
export function unmetWishes(placements: readonly Placement[], options: object, name = ""): string[] {
  const { compression, tiles } = options as { compression?: unknown; tiles?: unknown };
  const reasons: string[] = [];
  const ending = OTHER_ENDINGS.exec(name)?.[0];
  if (ending)
    reasons.push(`the name ends in ${ending}, but the file is FITS, which may end in .fz, .gz or .bz2`);
  if (compression && compression !== "input")
    reasons.push("compression is for ASDF's blocks, and is ignored; FITS takes tiles");
  const tiled = placements.filter((placement) => placement.tiles);
  const isPacked = ({ hdu }: Placement): boolean => hdu.header.has("ZIMAGE") || hdu.header.has("ZTABLE");
  if (tiles && tiled.length === 0 && !placements.some(isPacked))
    reasons.push("there is no image to compress in tiles, so the file is plain FITS");
  const { quantize, algorithm } = tiled[0]?.tiles ?? {};
  const hasFloats = (): boolean =>
    tiled.some(
      ({ hdu: { storedData } }) => NDArray.is(storedData) && /^float/.test(String(storedData.datatype)),
    );
  if (quantize !== undefined && !hasFloats())
    reasons.push("quantize is ignored, since no image holds floats");
  if (quantize === undefined && algorithm === "RICE_1" && hasFloats())
    reasons.push("floats go in GZIP_2, since RICE_1 holds them only with quantize, which is lossy");
  return reasons;
}
