import { type BinaryField, binaryFields, columnNames } from "../layout/fields.ts";
import { badHeader, countOf, integerOf, numberOf, textOf } from "../layout/keywords.ts";
import {
  isInteger,
  pixelTypeOf,
  rangeOf,
  readNumbers,
  type StoredType,
  sizeOf,
  writeNumbers,
} from "../layout/numbers.ts";
import { gunzip, unshuffle } from "../tiles/gzip.ts";
import { decodePlio } from "../tiles/plio.ts";
import { dequantize, QUANTIZE_METHODS, type Quantization } from "../tiles/quantization.ts";
import { decodeRice, isRicePixelSize } from "../tiles/rice.ts";
import { HeapColumn } from "./heap.ts";
import { type Rows, tableRows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { readUnits } from "./units.ts";

/** The columns that may hold a tile. The others take tiles that could not be quantised. */
const DATA_COLUMNS = ["COMPRESSED_DATA", "GZIP_COMPRESSED_DATA", "UNCOMPRESSED_DATA"];
const ALGORITHMS = ["RICE_1", "RICE_ONE", "GZIP_1", "GZIP_2", "HCOMPRESS_1", "PLIO_1", "NOCOMPRESS"];
const INTEGERS: Record<number, StoredType> = { 1: "uint8", 2: "int16", 4: "int32", 8: "int64" };
const FLOATS: Record<number, StoredType> = { 4: "float32", 8: "float64" };

/** A tile as the table holds it. */
export interface StoredTile {
  index: number;
  column: string;
  bytes: Uint8Array;
  quantization: Quantization | undefined;
}

/** Fetches and decodes the tiles of a compressed image, each of which is a row of its table. */
export class TileReader {
  readonly #hdu: StoredHdu;
  readonly #rows: Rows;
  readonly #fields: Map<string, BinaryField>;
  readonly #type: StoredType;
  readonly #algorithm: string;
  readonly #rice: { pixelSize: number; blockSize: number };
  readonly #isSmoothed: boolean;
  /** How floats were quantised, if they were. */
  readonly #method: string | undefined;

  constructor(hdu: StoredHdu) {
    const { header } = hdu;
    const names = columnNames(header);
    this.#hdu = hdu;
    this.#rows = tableRows(hdu);
    this.#fields = new Map(binaryFields(header).map((field, index) => [names[index].toUpperCase(), field]));
    this.#type = pixelTypeOf(header, "ZBITPIX");
    this.#algorithm = textOf(header, "ZCMPTYPE").toUpperCase();
    this.#rice = { pixelSize: this.#parameter("BYTEPIX", 4), blockSize: this.#parameter("BLOCKSIZE", 32) };
    this.#isSmoothed = this.#parameter("SMOOTH", 0) !== 0;
    const method = textOf(header, "ZQUANTIZ").toUpperCase() || "NO_DITHER";
    const isScaled = this.#fields.has("ZSCALE") || header.has("ZSCALE");
    this.#method = isScaled && method !== "NONE" && !isInteger(this.#type) ? method : undefined;
    this.#checkSupport();
  }

  /** Reads the tiles with these numbers, which are in order. */
  async fetch(indices: readonly number[], signal?: AbortSignal): Promise<StoredTile[]> {
    const [first, count] = [indices[0], indices[indices.length - 1] - indices[0] + 1];
    const quantizationOf = await this.#readQuantizations(first, count, signal);
    const tiles: StoredTile[] = [];
    let missing = indices;
    for (const column of DATA_COLUMNS) {
      const field = this.#fields.get(column);
      if (!field?.descriptorSize || missing.length === 0) continue;
      const heap = new HeapColumn(this.#hdu, this.#rows, field);
      const spans = await heap.spans(first, count, signal);
      const arrays = await heap.read(
        missing.map((index) => spans[index - first]),
        signal,
      );
      for (const [position, index] of missing.entries()) {
        if (arrays[position].length > 0)
          tiles.push({ index, column, bytes: arrays[position], quantization: quantizationOf(index) });
      }
      missing = missing.filter((_, position) => arrays[position].length === 0);
    }
    if (missing.length > 0) throw this.#hdu.error("fits-bad-tile", `tile ${missing[0]} has no data`);
    return tiles;
  }

  /** A tile's `count` pixels, big-endian, of the type that ZBITPIX names. */
  async decode(tile: StoredTile, count: number): Promise<Uint8Array> {
    const pixels = await this.#decode(tile, count);
    if (pixels) return pixels;
    throw this.#hdu.error(
      "fits-bad-tile",
      `tile ${tile.index} is damaged: it does not decode to ${count} pixels`,
    );
  }

  async #decode({ column, bytes, quantization }: StoredTile, count: number): Promise<Uint8Array | undefined> {
    const isMain = column === "COMPRESSED_DATA";
    if (isMain && this.#holdsIntegers) {
      const integers = await this.#decodeIntegers(bytes, count);
      return integers && this.#store(quantization ? dequantize(integers, quantization) : integers);
    }
    const isGzipped = isMain ? this.#algorithm.startsWith("GZIP") : column === "GZIP_COMPRESSED_DATA";
    const plain = isGzipped ? await gunzip(bytes, count * Math.max(sizeOf(this.#type), 4)) : bytes;
    const isQuantized = isMain && quantization;
    // Writers differ on how wide a tile's numbers are, so the length decides.
    const type = plain && (isQuantized || isInteger(this.#type) ? INTEGERS : FLOATS)[plain.length / count];
    if (!plain || !type) return undefined;
    const ordered = isMain && this.#algorithm === "GZIP_2" ? unshuffle(plain, sizeOf(type)) : plain;
    if (type === this.#type) return ordered;
    const numbers = readNumbers(ordered, type);
    return this.#store(isQuantized ? dequantize(numbers, quantization) : numbers);
  }

  /** Whether the algorithm is one that codes only integers. */
  get #holdsIntegers(): boolean {
    return !/^(?:GZIP_[12]|NOCOMPRESS)$/.test(this.#algorithm);
  }

  async #decodeIntegers(bytes: Uint8Array, count: number): Promise<Int32Array | Float64Array | undefined> {
    if (this.#algorithm === "PLIO_1") {
      const pixels = bytes.length % 2 === 0 ? decodePlio(readNumbers(bytes, "int16"), count) : undefined;
      // A line list has no negative numbers, so unsigned pixels are in it without their shift.
      const isUnshifted = this.#type === "int16" && this.#hdu.header.get("BZERO") === 2 ** 15;
      return isUnshifted ? pixels?.map((pixel) => pixel - 2 ** 15) : pixels;
    }
    if (this.#algorithm === "HCOMPRESS_1") {
      const { decodeHcompress } = await import("../tiles/hcompress.ts");
      const pixels = decodeHcompress(bytes, count, this.#isSmoothed);
      // Lossy tiles overshoot beside bright stars. As in CFITSIO, the narrow types are clipped and the others wrap.
      if (sizeOf(this.#type) > 2) return pixels && Int32Array.from(pixels);
      const [least, most] = rangeOf(this.#type).map(Number);
      return pixels?.map((pixel) => Math.max(least, Math.min(pixel, most)));
    }
    return decodeRice(bytes, count, this.#rice.pixelSize, this.#rice.blockSize);
  }

  #store(values: Int32Array | Float64Array): Uint8Array {
    return writeNumbers(values, this.#type, new Uint8Array(values.length * sizeOf(this.#type)));
  }

  async #readQuantizations(
    first: number,
    count: number,
    signal?: AbortSignal,
  ): Promise<(index: number) => Quantization | undefined> {
    const { header } = this.#hdu;
    const method = this.#method;
    if (!method) return () => undefined;
    // Each is a column, or else a keyword that holds for all tiles.
    const read = async (name: string, fallback: number): Promise<Float64Array> => {
      const field = this.#fields.get(name);
      if (!field)
        return new Float64Array(count).fill(this.#hdu.explain(() => numberOf(header, name, fallback)));
      const { element, offset, size, repeat, descriptorSize } = field;
      if (element.kind !== "number" || repeat !== 1 || descriptorSize) {
        throw this.#hdu.error("fits-bad-header", `the column ${name} does not hold one number for each tile`);
      }
      return readNumbers(
        await readUnits(this.#rows.cells(offset, size), first, count, signal),
        element.scaling.stored,
      );
    };
    const [scales, zeros] = [await read("ZSCALE", 1), await read("ZZERO", 0)];
    const blanks = await read("ZBLANK", Number(integerOf(header, "BLANK") ?? Number.NaN));
    const seed = Number(integerOf(header, "ZDITHER0") ?? 1);
    return (index) => {
      const row = index - first;
      return { method, scale: scales[row], zero: zeros[row], blank: blanks[row], seed: seed + index };
    };
  }

  #parameter(name: string, fallback: number): number {
    const { header } = this.#hdu;
    for (let number = 1; header.has(`ZNAME${number}`); number++) {
      if (textOf(header, `ZNAME${number}`).toUpperCase() !== name) continue;
      const value = header.get(`ZVAL${number}`);
      return typeof value === "boolean" ? Number(value) : countOf(header, `ZVAL${number}`);
    }
    return fallback;
  }

  #checkSupport(): void {
    const refuse = (what: string): never => {
      throw this.#hdu.error("fits-unsupported", `${what} cannot be decoded, though the HDU can be copied`);
    };
    if (!ALGORITHMS.includes(this.#algorithm))
      refuse(`tiles compressed with ${JSON.stringify(this.#algorithm)}`);
    if (this.#method && !QUANTIZE_METHODS.includes(this.#method))
      refuse(`tiles quantised with ${this.#method}`);
    if (!DATA_COLUMNS.some((name) => this.#fields.get(name)?.size))
      throw badHeader("no column holds the tiles");
    if (this.#fields.has("NULL_PIXEL_MASK")) refuse("tiles with a NULL_PIXEL_MASK");
    const { header } = this.#hdu;
    const hasOwnScale =
      this.#fields.has("ZSCALE") || this.#fields.has("ZBLANK") || numberOf(header, "ZSCALE", 1) !== 1;
    if (isInteger(this.#type) && hasOwnScale) refuse("integer tiles with their own ZSCALE or ZBLANK");
    if (this.#holdsIntegers && !isInteger(this.#type) && !this.#method) {
      refuse(`${this.#algorithm} tiles of floats that are not quantised`);
    }
    if (!this.#algorithm.startsWith("RICE")) return;
    if (!isRicePixelSize(this.#rice.pixelSize)) refuse(`Rice tiles with BYTEPIX = ${this.#rice.pixelSize}`);
    if (this.#rice.blockSize === 0) throw badHeader("the Rice BLOCKSIZE is 0");
  }
}
