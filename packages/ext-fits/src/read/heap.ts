import { viewOf } from "../layout/bytes.ts";
import { type BinaryField, sizeOfElements } from "../layout/fields.ts";
import { countOf } from "../layout/keywords.ts";
import type { Rows } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";
import { readUnits } from "./units.ts";

/** Arrays that are nearer to each other than this are fetched in one read. */
const MERGE_GAP = 2 ** 12;
/** Roughly what the objects for one row cost on the heap, for `limits.maxDecodedBytes`. */
const BYTES_PER_ROW = 1024;

/** Where one row's variable-length array is, counted from the start of the HDU's data. */
export interface Span {
  /** How many elements it has. */
  count: number;
  offset: number;
  size: number;
}

/** One row's variable-length array. */
export interface HeapCell {
  count: number;
  bytes: Uint8Array;
}

/** Reads `count` descriptors of 8 or 16 bytes each. A column that takes no bytes has empty arrays. */
export function parseDescriptors(bytes: Uint8Array, count: number): [length: number, position: number][] {
  const view = viewOf(bytes);
  const size = bytes.length / count;
  const integerAt = (at: number): number => {
    if (size === 0) return 0;
    return size === 8 ? view.getUint32(at) : Number(view.getBigUint64(at));
  };
  return Array.from({ length: count }, (_, row) => [integerAt(row * size), integerAt((row + 0.5) * size)]);
}

/** A variable-length column: descriptors in the rows, which point to arrays in the heap that follows. */
export class HeapColumn {
  readonly field: BinaryField;
  readonly #hdu: StoredHdu;
  readonly #rows: Rows;
  readonly #heapOffset: number;

  constructor(hdu: StoredHdu, rows: Rows, field: BinaryField) {
    this.field = field;
    this.#hdu = hdu;
    this.#rows = rows;
    this.#heapOffset = countOf(hdu.header, "THEAP", 0) || rows.count * countOf(hdu.header, "NAXIS1");
  }

  /** The descriptors of a run of rows, each checked to lie in the heap. */
  async spans(start: number, count: number, signal?: AbortSignal): Promise<Span[]> {
    const { offset, size, element, number } = this.field;
    // Rows of no bytes are not bounded by the file's size, so all count, in whatever runs they are read.
    const charged = this.#hdu.header.get("NAXIS1") === 0 ? this.#rows.count : count;
    this.#hdu.checkSize(charged * BYTES_PER_ROW, `the memory for ${charged} rows of column ${number}`);
    const bytes = await readUnits(this.#rows.cells(offset, size), start, count, signal);
    return parseDescriptors(bytes, count).map(([length, position], row) =>
      this.locate(length, position, sizeOfElements(element, length), start + row),
    );
  }

  /** The span of `size` bytes at `position` in the heap. Throws unless the heap holds it. */
  locate(count: number, position: number, size: number, row: number): Span {
    const offset = this.#heapOffset + position;
    if (size === 0 || offset + size <= this.#hdu.dataSize) return { count, offset, size };
    throw this.#hdu.error(
      "fits-bad-heap",
      `row ${row} of column ${this.field.number} points outside the heap`,
    );
  }

  /** The arrays of a run of rows. */
  async cells(start: number, count: number, signal?: AbortSignal): Promise<HeapCell[]> {
    const spans = await this.spans(start, count, signal);
    const arrays = await this.read(spans, signal);
    return arrays.map((bytes, row) => ({ count: spans[row].count, bytes }));
  }

  /** The bytes of each span. They may share memory. */
  async read(spans: readonly Span[], signal?: AbortSignal): Promise<Uint8Array[]> {
    // Descriptors may overlap, so the file's size does not bound this.
    this.#hdu.checkSize(
      spans.reduce((total, span) => total + span.size, 0),
      `the size of column ${this.field.number}`,
    );
    const arrays = new Array<Uint8Array>(spans.length).fill(new Uint8Array(0));
    const order = [...spans.keys()]
      .filter((index) => spans[index].size > 0)
      .sort((a, b) => spans[a].offset - spans[b].offset);
    for (let first = 0, next = 0; first < order.length; first = next) {
      const start = spans[order[first]].offset;
      let end = start;
      for (; next < order.length && spans[order[next]].offset <= end + MERGE_GAP; next++) {
        end = Math.max(end, spans[order[next]].offset + spans[order[next]].size);
      }
      const bytes = await this.#hdu.read(start, end - start, { signal });
      for (const index of order.slice(first, next)) {
        const { offset, size } = spans[index];
        arrays[index] = bytes.subarray(offset - start, offset - start + size);
      }
    }
    return arrays;
  }
}
