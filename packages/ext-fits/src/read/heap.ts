import { viewOf } from "../layout/bytes.ts";
import { type BinaryField, sizeOfElements } from "../layout/fields.ts";
import { countOf } from "../layout/keywords.ts";
import { type Rows, readUnits } from "./rows.ts";
import type { StoredHdu } from "./stored-hdu.ts";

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
    this.#hdu.checkSize(count * BYTES_PER_ROW, `the memory for ${count} rows of column ${number}`);
    const view = viewOf(await readUnits(this.#rows.cells(offset, size), start, count, signal));
    const integerAt = (at: number): number => {
      if (size === 0) return 0;
      return size === 8 ? view.getUint32(at) : Number(view.getBigUint64(at));
    };
    return Array.from({ length: count }, (_, row) => {
      const length = integerAt(row * size);
      const span = {
        count: length,
        offset: this.#heapOffset + integerAt((row + 0.5) * size),
        size: sizeOfElements(element, length),
      };
      if (span.size === 0 || span.offset + span.size <= this.#hdu.dataSize) return span;
      throw this.#hdu.error(
        "fits-bad-heap",
        `row ${start + row} of column ${number} points outside the heap`,
      );
    });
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
