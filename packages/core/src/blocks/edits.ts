import { UsageError } from "../base/errors.ts";
import { copyRun, PAGE_BYTES, type Page, Records, rangesOf, visitPage } from "./edit-page.ts";

/** New bytes for one range of a block. The block's length does not change. */
export interface BlockEdit {
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** With `stride`, the bytes are cut into runs of this length, as the elements of a column are. */
  readonly run?: number;
  /** The distance from the start of one run to the start of the next. At least `run`. */
  readonly stride?: number;
}

/** A tree of pages by their numbers. Changing a page copies only the branches above it. */
type Branch = readonly (Branch | Page | undefined)[];

const BRANCHES = 32;

/**
 * A set of changed bytes, kept by pages. It is immutable: `with` gives a new set that shares the untouched pages.
 * Adding an edit costs time in proportion to its size, and edits that overlap do not add up in memory.
 *
 * @example
 * const edits = new BlockEdits().with([{ offset: 1, bytes: Uint8Array.of(7) }]);
 * edits.apply(new Uint8Array(3), 0); // Uint8Array [0, 7, 0]
 */
export class BlockEdits {
  #root: Branch = [];
  /** How many pages lie under each child of the root. */
  #span = 1;
  #end = 0;

  /** The offset after the last changed byte, or 0 if none is changed. */
  get end(): number {
    return this.#end;
  }

  /** This set with more edits on top. Each edit's bytes are copied before the next edit is asked for. */
  with(edits: Iterable<BlockEdit> | BlockEdits): BlockEdits {
    if ("apply" in edits && this.#end === 0) return edits;
    const result = new BlockEdits();
    [result.#root, result.#span, result.#end] = [this.#root, this.#span, this.#end];
    result.#add("apply" in edits ? edits.#runs() : edits);
    return result;
  }

  /** Whether any byte in a range is changed. */
  touches(offset: number, length: number): boolean {
    let isTouched = false;
    for (const [start, page] of this.#pages(offset, offset + length)) {
      visitPage(page, Math.max(offset - start, 0), Math.min(offset + length - start, PAGE_BYTES), () => {
        isTouched = true;
      });
      if (isTouched) break;
    }
    return isTouched;
  }

  /** Makes the changes in `piece`, which holds the bytes from `offset` on, and returns it. */
  apply(piece: Uint8Array, offset: number): Uint8Array {
    if (offset >= this.#end) return piece;
    for (const [start, page] of this.#pages(offset, offset + piece.length)) {
      const shift = start - offset;
      const high = Math.min(piece.length - shift, PAGE_BYTES);
      visitPage(page, Math.max(-shift, 0), high, (at, length, source, from) =>
        copyRun(source, from, piece, at + shift, length),
      );
    }
    return piece;
  }

  /** @internal The changed ranges in order. Within a page, those at most `gap` bytes apart are joined. */
  *ranges(gap: number): Generator<[start: number, end: number]> {
    for (const [start, page] of this.#pages(0, this.#end)) {
      for (const [low, high] of rangesOf(page, gap)) yield [start + low, start + high];
    }
  }

  /** @internal The edits that undo these, given a way to read the bytes as they are before. */
  async inverse(read: (offset: number, length: number) => Promise<Uint8Array>): Promise<BlockEdits> {
    const inverse = new BlockEdits();
    for (const [start, page] of this.#pages(0, this.#end)) {
      const ranges = rangesOf(page, 0);
      const first = ranges[0][0];
      const old = await read(start + first, ranges[ranges.length - 1][1] - first);
      inverse.#add(
        ranges.map(([low, high]) => ({
          offset: start + low,
          bytes: old.subarray(low - first, high - first),
        })),
      );
    }
    return inverse;
  }

  *#runs(): Generator<BlockEdit> {
    for (const [start, page] of this.#pages(0, this.#end)) {
      const runs: BlockEdit[] = [];
      visitPage(page, 0, PAGE_BYTES, (at, length, source, from) => {
        runs.push({ offset: start + at, bytes: source.subarray(from, from + length) });
      });
      yield* runs;
    }
  }

  /** Cuts edits at the edges of pages, and adds them. Only a set that nobody has seen yet may call it. */
  #add(edits: Iterable<BlockEdit>): void {
    const records = new Records();
    let current = -1;
    for (const edit of edits) {
      const { offset, bytes } = edit;
      const [run, stride] = runsOf(edit);
      for (let done = 0; done < bytes.length; ) {
        const at = offset + Math.floor(done / run) * stride + (done % run);
        const [number, start] = [Math.floor(at / PAGE_BYTES), at % PAGE_BYTES];
        const length = Math.min(run - (done % run), PAGE_BYTES - start);
        const fitting = length < run ? 1 : Math.floor((PAGE_BYTES - start - run) / stride) + 1;
        const part = bytes.subarray(done, done + fitting * length);
        if (current >= 0 && (number !== current || records.isFull)) this.#commit(current, records);
        current = number;
        records.add(start, length, stride, part);
        this.#end = Math.max(this.#end, at + (part.length / length - 1) * stride + length);
        done += part.length;
      }
    }
    if (current >= 0) this.#commit(current, records);
  }

  #commit(number: number, records: Records): void {
    for (; number >= this.#span * BRANCHES; this.#span *= BRANCHES) this.#root = [this.#root];
    const changed = (branch: Branch, span: number): Branch => {
      const [copy, index] = [branch.slice(), Math.floor(number / span) % BRANCHES];
      const child = branch[index];
      copy[index] =
        span === 1 ? records.moveTo(child as Page) : changed((child as Branch) ?? [], span / BRANCHES);
      return copy;
    };
    this.#root = changed(this.#root, this.#span);
  }

  /** The pages with edits that reach into a range of bytes, each with its offset. */
  *#pages(
    low: number,
    high: number,
    branch = this.#root,
    span = this.#span,
    first = 0,
  ): Generator<[number, Page]> {
    const step = span * PAGE_BYTES;
    const stop = Math.min(Math.ceil((high - first) / step), branch.length);
    for (let index = Math.max(Math.floor((low - first) / step), 0); index < stop; index++) {
      const [child, start] = [branch[index], first + index * step];
      if (child && span === 1) yield [start, child as Page];
      else if (child) yield* this.#pages(low, high, child as Branch, span / BRANCHES, start);
    }
  }
}

/** An edit's run and stride, checked. Runs with no gaps count as one. */
function runsOf({ offset, bytes: { length }, run = length, stride = run }: BlockEdit): [number, number] {
  if (!Number.isSafeInteger(offset) || offset < 0) {
    throw new UsageError("range-outside-block", `an edit at offset ${offset} is out of bounds`);
  }
  if (stride === run) return [length, length];
  if (Number.isInteger(run) && Number.isSafeInteger(stride) && run > 0 && stride > run && length % run === 0)
    return [run, stride];
  const reason = `an edit of ${length} bytes cannot be cut into runs of ${run} that start ${stride} apart`;
  throw new UsageError("bad-edit", reason);
}
