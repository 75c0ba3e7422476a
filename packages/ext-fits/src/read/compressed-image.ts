import type { NDArray } from "@asdf-ts/ext-ndarray";
import { product, STEP_BYTES } from "../layout/bytes.ts";
import { axesOf, badHeader, countOf } from "../layout/keywords.ts";
import { pixelTypeOf, sizeOf } from "../layout/numbers.ts";
import { imageScaling, unscaled } from "../layout/scaling.ts";
import { TileGrid } from "../tiles/tile-grid.ts";
import { numberArray } from "./arrays.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import type { TileReader } from "./tile-reader.ts";
import { stepFor, type Units } from "./units.ts";

/** How many bytes of tiles are kept for the next read, which in a slice is often of the next row. */
const CACHE_BYTES = 32 * STEP_BYTES;

/** A tile-compressed image. Reading part of it decodes only the tiles that hold that part. */
export function readCompressedImage(hdu: StoredHdu, scaled: boolean): NDArray | null {
  const { header } = hdu;
  const axes = axesOf(header, "ZNAXIS");
  if (axes.length === 0) return null;
  const shape = axes.toReversed();
  const tile = axes.map((length, axis) => countOf(header, `ZTILE${axis + 1}`, axis === 0 ? length : 1));
  const grid = new TileGrid(shape, tile.reverse());
  const type = pixelTypeOf(header, "ZBITPIX");
  const rowCount = countOf(header, "NAXIS2");
  if (grid.tileCount !== rowCount || !Number.isSafeInteger(8 * product(shape))) {
    throw badHeader(
      `an image of ${axes.join(" x ")} pixels has ${grid.tileCount} tiles, but the table holds ${rowCount}`,
    );
  }
  const scaling = scaled
    ? imageScaling(header, type, header.has("BLANK") ? "BLANK" : "ZBLANK")
    : unscaled(type);
  return numberArray(new TiledPixels(hdu, grid, product(shape), sizeOf(type)), scaling, { shape, hdu });
}

class TiledPixels implements Units {
  readonly count: number;
  readonly size: number;
  readonly step: number;
  readonly #hdu: StoredHdu;
  readonly #grid: TileGrid;
  /** Made on the first read, so that an image with an unknown algorithm still has a shape. */
  #reader: TileReader | undefined;
  /** Decoded tiles that the last read used only in part. */
  #cache = new Map<number, Uint8Array>();

  constructor(hdu: StoredHdu, grid: TileGrid, count: number, size: number) {
    this.count = count;
    this.size = size;
    this.step = Math.max(1, grid.bandSize) * stepFor(grid.bandSize * size);
    this.#hdu = hdu;
    this.#grid = grid;
  }

  async fill(start: number, count: number, into: Uint8Array, signal?: AbortSignal): Promise<void> {
    const [hdu, grid, size] = [this.#hdu, this.#grid, this.size];
    const reader: TileReader =
      this.#reader ??
      (await import("./tile-reader.ts").then(({ TileReader }) => hdu.explain(() => new TileReader(hdu))));
    this.#reader = reader;
    hdu.checkSize(grid.sizeOf(0) * size, "the size of a tile");
    const cached = hdu.reading.source.closed ? new Map<number, Uint8Array>() : this.#cache;
    const kept = new Map<number, Uint8Array>();
    const place = (index: number, pixels: Uint8Array): void => {
      let used = 0;
      grid.forEachLine(index, start, start + count, (inTile, inImage, length) => {
        into.set(pixels.subarray(inTile * size, (inTile + length) * size), (inImage - start) * size);
        used += length * size;
      });
      if (used < pixels.length && kept.size * pixels.length < CACHE_BYTES) kept.set(index, pixels);
    };
    const missing: number[] = [];
    for (const index of grid.tilesOf(start, start + count)) {
      const pixels = cached.get(index);
      if (pixels) place(index, pixels);
      else missing.push(index);
    }
    for (const tile of missing.length > 0 ? await reader.fetch(missing, signal) : []) {
      place(tile.index, await reader.decode(tile, grid.sizeOf(tile.index)));
    }
    this.#cache = kept;
  }
}
