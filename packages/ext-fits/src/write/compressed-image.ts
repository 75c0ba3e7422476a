import { UsageError } from "@asdf-ts/core";
import { loadGzip } from "#platform";
import { type CardInit, renameCard } from "../header/card.ts";
import { Header } from "../header/header.ts";
import { viewOf } from "../layout/bytes.ts";
import { isChecksumKeyword, isOfTileTable } from "../layout/compressed-header.ts";
import { axesOf, isStructural, UNNAMED_IMAGE } from "../layout/keywords.ts";
import {
  isInteger,
  pixelTypeOf,
  readNumbers,
  type StoredType,
  sizeOf,
  writeNumbers,
} from "../layout/numbers.ts";
import { shuffle } from "../tiles/gzip.ts";
import { QUANTIZED_BLANK, quantize } from "../tiles/quantization.ts";
import { encodeRice } from "../tiles/rice.ts";
import { TileGrid } from "../tiles/tile-grid.ts";
import { writeDescriptor } from "./columns.ts";
import { cannotWrite, type Encoded, structureOf, type Writing } from "./encoded.ts";

/** How images are tile-compressed. */
export interface TileOptions {
  /** By default RICE_1. Floats that are not quantised cannot be Rice-coded, and get GZIP_2. */
  algorithm?: "RICE_1" | "GZIP_1" | "GZIP_2";
  /** A tile's lengths along the last axes, in C order. By default a tile is one row. */
  shape?: readonly number[];
  /** Lossy: floats are rounded, with dithering, to this many steps for each deviation of a tile's noise. 4 is usual. */
  quantize?: number;
}

const ALGORITHMS = ["RICE_1", "GZIP_1", "GZIP_2"];
const RICE_BLOCK = 32;
/** ZDITHER0. A fixed one makes the same file each time. */
const FIRST_SEED = 1;
/** The header states the size of the tiles. Those past this many bytes are compressed again, in place of being kept. */
const KEPT_BYTES = 2 ** 28;

/** How one image is compressed. */
interface Plan {
  type: StoredType;
  grid: TileGrid;
  tile: number[];
  algorithm: string;
  levels: number | undefined;
  gzip(bytes: Uint8Array): Uint8Array;
}

/** One row of the table. A tile that could not be quantised has no scale, and is in a column of its own. */
interface Row {
  length: number;
  scale?: number;
  zero?: number;
}

export function checkTileOptions({
  algorithm = "RICE_1",
  shape = [],
  quantize: levels = 1,
  ...others
}: TileOptions): void {
  const refuse = (reason: string): never => {
    throw new UsageError("bad-option", reason);
  };
  const [unknown] = Object.keys(others);
  if (unknown) refuse(`tiles takes algorithm, shape and quantize, and not ${unknown}`);
  if (!ALGORITHMS.includes(algorithm))
    refuse(`tiles are written with ${ALGORITHMS.join(", ")}, and not ${algorithm}`);
  if (!Array.isArray(shape) || !shape.every((length) => Number.isInteger(length) && length > 0)) {
    refuse("the shape of a tile must be a list of whole numbers above 0");
  }
  if (!(Number.isFinite(levels) && levels > 0)) refuse("quantize must be a number above 0");
}

/** An encoded image as a table of tiles (section 10.1 of the standard). */
export async function compressImage(
  image: Encoded,
  options: TileOptions,
  writing: Writing,
): Promise<Encoded> {
  const plan = await planFor(image.header, options);
  const rows: Row[] = [];
  const kept: Uint8Array[] = [];
  let heapSize = 0;
  for await (const pixels of tilesOf(image, plan)) {
    writing.signal?.throwIfAborted();
    const { bytes, scale, zero } = compressTile(pixels, rows.length, plan);
    rows.push({ length: bytes.length, scale, zero });
    heapSize += bytes.length;
    if (heapSize <= KEPT_BYTES) kept.push(bytes);
  }
  if (rows.length !== plan.grid.tileCount) throw cannotWrite("the image gave too few pixels");
  const descriptorSize = heapSize < 2 ** 31 ? 8 : 16;
  const table = encodeRows(rows, descriptorSize, plan);
  const columns = columnCards(rows, descriptorSize, plan);
  const structure = structureOf("BINTABLE", 8, [table.length / rows.length, rows.length], heapSize);
  return {
    header: new Header([...structure, ...columns, ...imageCards(image.header, plan, writing)]),
    size: table.length + heapSize,
    async *chunks() {
      yield table;
      yield* kept;
      if (kept.length === rows.length) return;
      let index = 0;
      for await (const pixels of tilesOf(image, plan)) {
        if (index >= kept.length) yield compressTile(pixels, index, plan).bytes;
        index++;
      }
    },
  };
}

async function planFor(header: Header, options: TileOptions): Promise<Plan> {
  const type = pixelTypeOf(header);
  const shape = axesOf(header).reverse();
  const wanted = options.shape ?? shape.slice(-1);
  const tile = shape.map((length, axis) =>
    Math.min(length, wanted[wanted.length - shape.length + axis] ?? 1),
  );
  const levels = isInteger(type) ? undefined : options.quantize;
  const { algorithm = "RICE_1" } = options;
  const canBeRice = isInteger(type) || levels !== undefined;
  return {
    type,
    grid: new TileGrid(shape, tile),
    tile,
    algorithm: algorithm === "RICE_1" && !canBeRice ? "GZIP_2" : algorithm,
    levels,
    gzip: await loadGzip(),
  };
}

/** Each tile's stored pixels, in order. It holds one band of tiles at a time. */
async function* tilesOf(image: Encoded, { grid, type }: Plan): AsyncIterable<Uint8Array> {
  const size = sizeOf(type);
  const band = new Uint8Array(grid.bandSize * size);
  let [done, filled] = [0, 0];
  for await (let chunk of image.chunks()) {
    while (chunk.length > 0) {
      const taken = Math.min(chunk.length, band.length - filled);
      band.set(chunk.subarray(0, taken), filled);
      chunk = chunk.subarray(taken);
      filled += taken;
      if (filled < band.length && done + filled < image.size) continue;
      const [start, end] = [done / size, (done + filled) / size];
      for (const index of grid.tilesOf(start, end)) {
        const pixels = new Uint8Array(grid.sizeOf(index) * size);
        grid.forEachLine(index, start, end, (inTile, inImage, length) =>
          pixels.set(
            band.subarray((inImage - start) * size, (inImage - start + length) * size),
            inTile * size,
          ),
        );
        yield pixels;
      }
      [done, filled] = [done + filled, 0];
    }
  }
}

function compressTile(
  pixels: Uint8Array,
  index: number,
  plan: Plan,
): Omit<Row, "length"> & { bytes: Uint8Array } {
  const { type, algorithm, levels, gzip } = plan;
  const gzipped = (bytes: Uint8Array, size: number): Uint8Array =>
    gzip(algorithm === "GZIP_2" ? shuffle(bytes, size) : bytes);
  if (levels === undefined) {
    const size = sizeOf(type);
    return {
      bytes:
        algorithm === "RICE_1"
          ? encodeRice(readNumbers(pixels, type), size, RICE_BLOCK)
          : gzipped(pixels, size),
    };
  }
  const quantized = quantize(readNumbers(pixels, type), levels, FIRST_SEED + index);
  if (!quantized) return { bytes: gzip(pixels) };
  const { integers, scale, zero } = quantized;
  if (algorithm === "RICE_1") return { bytes: encodeRice(integers, 4, RICE_BLOCK), scale, zero };
  return {
    bytes: gzipped(writeNumbers(integers, "int32", new Uint8Array(integers.byteLength)), 4),
    scale,
    zero,
  };
}

/** A descriptor for each tile. With quantisation there follow one for the other column, the scale and the zero. */
function encodeRows(rows: Row[], descriptorSize: number, { levels }: Plan): Uint8Array {
  const rowSize = levels === undefined ? descriptorSize : 2 * descriptorSize + 16;
  const bytes = new Uint8Array(rows.length * rowSize);
  const view = viewOf(bytes);
  let position = 0;
  for (const [index, { length, scale, zero }] of rows.entries()) {
    const isUnquantized = levels !== undefined && scale === undefined;
    const start = index * rowSize;
    writeDescriptor(view, start + (isUnquantized ? descriptorSize : 0), descriptorSize, length, position);
    position += length;
    if (levels === undefined) continue;
    view.setFloat64(start + rowSize - 16, scale ?? 0);
    view.setFloat64(start + rowSize - 8, zero ?? 0);
  }
  return bytes;
}

function columnCards(rows: Row[], descriptorSize: number, { levels }: Plan): CardInit[] {
  const form = (isQuantized: boolean): string => {
    const lengths = rows
      .filter(({ scale }) => (scale !== undefined) === isQuantized)
      .map(({ length }) => length);
    return `1${descriptorSize === 8 ? "P" : "Q"}B(${lengths.reduce((most, length) => Math.max(most, length), 0)})`;
  };
  const forms =
    levels === undefined
      ? { COMPRESSED_DATA: form(false) }
      : { COMPRESSED_DATA: form(true), GZIP_COMPRESSED_DATA: form(false), ZSCALE: "1D", ZZERO: "1D" };
  const cards = Object.entries(forms).flatMap(([name, format], index): CardInit[] => [
    [`TTYPE${index + 1}`, name],
    [`TFORM${index + 1}`, format],
  ]);
  return [["TFIELDS", cards.length / 2], ...cards];
}

/** The image's own cards, its structure under the names that start with Z, and how it was compressed. */
function imageCards(header: Header, { type, tile, algorithm, levels }: Plan, { warn }: Writing): CardInit[] {
  const isOfStructure = (keyword: string): boolean =>
    (isStructural(keyword) && keyword !== "GROUPS") || keyword === "EXTEND";
  const structure = header.cards
    .filter(({ keyword }) => isOfStructure(keyword))
    .map((card) => renameCard(card, `Z${card.keyword.replace("XTENSION", "TENSION")}`));
  const method: Record<string, string | number> = { ZCMPTYPE: algorithm };
  for (const [axis, length] of tile.toReversed().entries()) method[`ZTILE${axis + 1}`] = length;
  if (algorithm === "RICE_1") {
    Object.assign(method, {
      ZNAME1: "BLOCKSIZE",
      ZVAL1: RICE_BLOCK,
      ZNAME2: "BYTEPIX",
      ZVAL2: isInteger(type) ? sizeOf(type) : 4,
    });
  }
  if (levels !== undefined)
    Object.assign(method, {
      ZQUANTIZ: "SUBTRACTIVE_DITHER_1",
      ZDITHER0: FIRST_SEED,
      ZBLANK: QUANTIZED_BLANK,
    });
  else if (!isInteger(type)) method.ZQUANTIZ = "NONE";
  if (!header.has("EXTNAME")) method.EXTNAME = UNNAMED_IMAGE;
  const own = header.cards.filter(({ keyword }) => {
    if (isOfStructure(keyword) || isStructural(keyword)) return false;
    if (!isOfTileTable(keyword) || isChecksumKeyword(keyword)) return true;
    warn("fits-card-left-out", `${keyword} is left out, since it has another meaning in a compressed image`);
    return false;
  });
  return [["ZIMAGE", true], ...structure, ...Object.entries(method), ...own];
}
