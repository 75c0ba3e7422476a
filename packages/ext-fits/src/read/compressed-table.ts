import type { Header } from "../header/header.ts";
import { copyCells, product } from "../layout/bytes.ts";
import { type BinaryField, binaryFields, sizeOfElements } from "../layout/fields.ts";
import { badHeader, countOf, textOf } from "../layout/keywords.ts";
import { isInteger, partOf, sizeOf, writeNumbers } from "../layout/numbers.ts";
import { type HeapCell, HeapColumn, parseDescriptors } from "./heap.ts";
import { tableRows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { stepFor, type Units } from "./units.ts";

type Codecs = [typeof import("../tiles/gzip.ts"), typeof import("../tiles/rice.ts")];

const RICE_BLOCK = 32;
/** The bytes of a descriptor that points to a compressed array. */
const PACKED_DESCRIPTOR = 16;

/**
 * A tile-compressed table (section 10.3 of the standard). Each stored row holds a run of the table's rows,
 * and each cell of it one column's part of that run.
 */
export class CompressedTable {
  readonly rowCount: number;
  readonly #hdu: StoredHdu;
  readonly #tileLength: number;
  readonly #heaps: HeapColumn[];
  /** Each column's last tile, which the next piece of rows is likely to be in. */
  readonly #recent = new Map<number, { tile: number; bytes: Uint8Array }>();
  #loading: Promise<Codecs> | undefined;

  /** `header` is that of the table before it was compressed. */
  constructor(hdu: StoredHdu, header: Header) {
    const rows = tableRows(hdu);
    this.rowCount = countOf(header, "NAXIS2");
    this.#hdu = hdu;
    this.#tileLength = Math.max(1, countOf(hdu.header, "ZTILELEN", this.rowCount));
    this.#heaps = binaryFields(hdu.header).map((field) => new HeapColumn(hdu, rows, field));
    const tiles = Math.ceil(this.rowCount / this.#tileLength);
    if (tiles > rows.count || !Number.isSafeInteger(product([this.rowCount, countOf(header, "NAXIS1"), 8]))) {
      throw badHeader(`${this.rowCount} rows make ${tiles} tiles, but the table holds ${rows.count}`);
    }
    const plain = this.#heaps.find(({ field }) => !field.descriptorSize);
    if (plain) throw badHeader(`TFORM${plain.field.number} cannot hold compressed bytes`);
  }

  /** The first `size` bytes of each of a column's cells. */
  cells(field: BinaryField, size: number): Units {
    const fill: Units["fill"] = async (start, count, into, signal) => {
      let filled = 0;
      for (const { tile, first, rows } of this.#tilesOf(start, count)) {
        const bytes = await this.#tile(field, tile, signal);
        copyCells(
          { bytes, offset: first * field.size, stride: field.size },
          { bytes: into, offset: filled * size, stride: size },
          rows,
          size,
        );
        filled += rows;
      }
    };
    return { count: this.rowCount, size, step: this.#tileLength, streamStep: stepFor(size), fill };
  }

  /** Variable-length arrays. Their tile has the old descriptors, then ones that point to each compressed array. */
  async arrays(field: BinaryField, start: number, count: number): Promise<HeapCell[]> {
    const heap = this.#heaps[field.number - 1];
    const cells: HeapCell[] = [];
    let total = 0;
    for (const { tile, first, rows } of this.#tilesOf(start, count)) {
      const bytes = await this.#tile(field, tile);
      const part = (offset: number, size: number): [number, number][] =>
        parseDescriptors(bytes.subarray(offset + first * size, offset + (first + rows) * size), rows);
      const lengths = part(0, field.size).map(([length]) => length);
      const spans = part(this.#rowsIn(tile) * field.size, PACKED_DESCRIPTOR).map(([size, position], row) =>
        heap.locate(size, position, size, start + cells.length + row),
      );
      for (const [row, packed] of (await heap.read(spans)).entries()) {
        const size = sizeOfElements(field.element, lengths[row]);
        total += size;
        this.#hdu.checkSize(total, `the size of column ${field.number}`);
        // An array that would not shrink is stored as it is.
        const array = packed.length === size ? packed : await this.#decode(field, packed, size, tile);
        cells.push({ count: lengths[row], bytes: array });
      }
    }
    return cells;
  }

  #rowsIn(tile: number): number {
    return Math.min(this.#tileLength, this.rowCount - tile * this.#tileLength);
  }

  /** The tiles that hold a run of rows, and which of their own rows those are. */
  *#tilesOf(start: number, count: number): Iterable<{ tile: number; first: number; rows: number }> {
    for (let row = start; row < start + count; ) {
      const [tile, first] = [Math.floor(row / this.#tileLength), row % this.#tileLength];
      const rows = Math.min(this.#tileLength - first, start + count - row);
      yield { tile, first, rows };
      row += rows;
    }
  }

  async #tile(field: BinaryField, tile: number, signal?: AbortSignal): Promise<Uint8Array> {
    const recent = this.#recent.get(field.number);
    if (recent?.tile === tile && !this.#hdu.reading.source.closed) return recent.bytes;
    const size = this.#rowsIn(tile) * (field.size + (field.descriptorSize ? PACKED_DESCRIPTOR : 0));
    this.#hdu.checkSize(size, "the size of a tile");
    const [{ bytes: packed }] = await this.#heaps[field.number - 1].cells(tile, 1, signal);
    const bytes = field.descriptorSize
      ? await (await this.#codecs())[0].gunzip(packed, size)
      : await this.#decode(field, packed, size, tile);
    if (bytes?.length !== size) throw this.#damaged(field, tile);
    this.#recent.set(field.number, { tile, bytes });
    return bytes;
  }

  async #decode(field: BinaryField, packed: Uint8Array, size: number, tile: number): Promise<Uint8Array> {
    const [{ gunzip, unshuffle }, { decodeRice, isRicePixelSize }] = await this.#codecs();
    const algorithm = textOf(this.#hdu.header, `ZCTYP${field.number}`).toUpperCase() || "GZIP_2";
    const type = field.element.kind === "number" ? field.element.scaling.stored : "uint8";
    const itemSize = sizeOf(type);
    let bytes: Uint8Array | undefined;
    if (algorithm === "NOCOMPRESS") {
      bytes = packed;
    } else if (algorithm === "GZIP_1" || algorithm === "GZIP_2") {
      bytes = await gunzip(packed, size);
      // CFITSIO shuffles complex numbers only in a heap, and there only those of 8 bytes.
      const isShuffled =
        algorithm === "GZIP_2" && (partOf(type) === type || (field.descriptorSize && itemSize === 8));
      if (bytes?.length === size && isShuffled) bytes = unshuffle(bytes, itemSize);
    } else if (algorithm === "RICE_1" && isInteger(type) && isRicePixelSize(itemSize)) {
      const integers = decodeRice(packed, size / itemSize, itemSize, RICE_BLOCK);
      bytes = integers && writeNumbers(integers, type, new Uint8Array(size));
    } else {
      const what = `column ${field.number}, of ${type} compressed with ${JSON.stringify(algorithm)},`;
      throw this.#hdu.error("fits-unsupported", `${what} cannot be decoded, though the HDU can be copied`);
    }
    if (bytes?.length !== size) throw this.#damaged(field, tile);
    return bytes;
  }

  /** Importing again for each cell would cost more than decoding it. */
  #codecs(): Promise<Codecs> {
    this.#loading ??= Promise.all([import("../tiles/gzip.ts"), import("../tiles/rice.ts")]);
    return this.#loading;
  }

  #damaged({ number }: BinaryField, tile: number): Error {
    return this.#hdu.error("fits-bad-tile", `tile ${tile} of column ${number} is damaged`);
  }
}
