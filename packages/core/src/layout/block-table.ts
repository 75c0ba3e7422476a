import { FormatError, type Place } from "../base/errors.ts";
import { hasMarker } from "../bytes/bytes.ts";
import { ignore, TaskQueue } from "../bytes/tasks.ts";
import type { BlockHeader } from "../extension/block.ts";
import { BLOCK_MAGIC, endOf, HEADER_LENGTH, parseBlockHeader } from "./block-header.ts";
import { CRLF_HINT, examineGap, type Gap, INDEX_MARKER, readBlockIndex } from "./block-index.ts";
import { type BlockSource, PageCache, SMALL_BLOCK } from "./block-source.ts";
import { IndexedBlocks } from "./indexed-blocks.ts";
import type { Layout } from "./read-layout.ts";

/** Fewer steps than this are quicker to take than to look up in the index. */
const STEPS_WORTH_AN_INDEX = 4;
const HEADERS_AT_ONCE = 64;
const STEPS_WORTH_A_JUMP = 16;

/**
 * Finds a file's block headers as they are asked for. Each is reached from the one before, the only proof of
 * its number. For a remote file, the index says which to fetch ahead. A block that is far ahead is reached through
 * the index alone, if `IndexedBlocks` finds that it can be trusted.
 */
export class BlockTable {
  readonly source: BlockSource;
  readonly #pages: PageCache;
  readonly #indexed: IndexedBlocks;
  readonly #crlf: boolean;
  readonly #found: BlockHeader[] = [];
  readonly #queue = new TaskQueue();
  readonly #fetchedAhead = new Map<number, Promise<Uint8Array>>();
  #index: number[] | undefined;
  #finished = false;
  /** Why the walk stopped before the last block. */
  #damage: { code: string; reason: string; block: number } | undefined;
  /** What follows the last block found, if it is not as it should be. */
  #gap: Gap | undefined;

  private constructor(source: BlockSource, layout: Layout) {
    this.source = source;
    this.#pages = new PageCache(source);
    this.#indexed = new IndexedBlocks(source, layout.firstBlock?.offset);
    this.#crlf = layout.crlf;
  }

  /** Checks the first header, which the layout holds. */
  static open(source: BlockSource, layout: Layout): BlockTable {
    const table = new BlockTable(source, layout);
    if (layout.firstBlock) table.#add(layout.firstBlock.header, layout.firstBlock.offset);
    else table.#finished = true;
    if (table.#found.length === 0) table.#assertUndamaged();
    return table;
  }

  /** Takes note of a number that the tree, or a block, gives as a block's. */
  noteNamed(number: number): void {
    this.#indexed.highestNamed = Math.max(this.#indexed.highestNamed, number);
  }

  /** Bytes of a block that come with their neighbours or with its header. Undefined if they need a read of their own. */
  readNear(
    header: BlockHeader,
    offset: number,
    length: number,
    signal?: AbortSignal,
  ): Promise<Uint8Array> | Uint8Array | undefined {
    if (this.#indexed.has(header.index))
      return this.#indexed.takeData(header.index)?.subarray(offset, offset + length);
    return header.usedSize <= SMALL_BLOCK
      ? this.#pages.read(header.dataOffset + offset, length, signal)
      : undefined;
  }

  /** Forgets all that was read, and finds every header again. */
  async walkAgain(firstOffset: number): Promise<readonly BlockHeader[]> {
    this.#pages.clear();
    this.#indexed.clear();
    if (firstOffset >= this.source.size) return [];
    const bytes = await this.source.read(firstOffset, this.#headerLengthAt(firstOffset));
    await this.#queue.run(async () => {
      this.#found.length = 0;
      this.#gap = undefined;
      this.#add(bytes, firstOffset);
    });
    return this.all();
  }

  /**
   * The header of a block whose data is all there. A negative number counts from the end.
   * `withData` says that all of the block is about to be read.
   */
  async header(number: number, signal?: AbortSignal, withData = false): Promise<BlockHeader> {
    if (!this.#finished && !this.#crlf && number - this.#found.length >= STEPS_WORTH_A_JUMP) {
      const header = await this.#indexed.header(number, signal, withData);
      if (header) return header;
    }
    if (number < 0) await this.all(signal);
    else if (number >= this.#found.length) await this.#walkTo(number, signal);
    const header = this.#found.at(number);
    if (header && this.#isWhole(header)) return header;
    this.#assertUndamaged(number);
    const count = this.#found.length;
    const reason = `the source names block ${number}, but the file has ${count} block${count === 1 ? "" : "s"}`;
    throw new FormatError("no-such-block", reason, { file: this.source.name });
  }

  /** Every header, or an error if damage may hide some. */
  async all(signal?: AbortSignal): Promise<readonly BlockHeader[]> {
    await this.#walkTo(Number.POSITIVE_INFINITY, signal);
    this.#assertUndamaged();
    return this.#found;
  }

  /** What follows a block, unless that is the next block, the index or the end of the file. */
  async gapAfter(number: number, signal?: AbortSignal): Promise<Gap | undefined> {
    if (this.#indexed.has(number)) return undefined;
    if (number + 1 >= this.#found.length) await this.#walkTo(number + 1, signal);
    return number === this.#found.length - 1 ? this.#gap : undefined;
  }

  /** Takes note that the streamed block now runs to a new end, and has no checksum. */
  extendStream(header: BlockHeader): BlockHeader {
    const size = this.source.size - header.dataOffset;
    this.#found[header.index] = {
      ...header,
      allocatedSize: size,
      usedSize: size,
      dataSize: size,
      checksum: null,
    };
    return this.#found[header.index];
  }

  #isWhole(header: BlockHeader): boolean {
    return header.dataOffset + header.usedSize <= this.source.size;
  }

  #assertUndamaged(wanted?: number): void {
    if (!this.#damage) return;
    const { code, reason, block } = this.#damage;
    const isBehind = wanted !== undefined && wanted > block;
    const place: Place = { file: this.source.name, block: isBehind ? wanted : block };
    throw new FormatError(
      code,
      isBehind ? `it lies behind damage at block ${block}: ${reason}` : reason,
      place,
    );
  }

  async #walkTo(number: number, signal?: AbortSignal): Promise<void> {
    if (this.#finished) return;
    await this.#queue.run(async () => {
      while (!this.#finished && this.#found.length <= number) {
        signal?.throwIfAborted();
        await this.#step(number, signal);
      }
    }, signal);
  }

  async #step(goal: number, signal?: AbortSignal): Promise<void> {
    const last = this.#found[this.#found.length - 1];
    const offset = endOf(last);
    if (offset > this.source.size) return this.#stopAtGap(last, signal);
    if (offset < this.source.size) {
      const bytes = await (last.allocatedSize <= SMALL_BLOCK
        ? this.#pages.read(offset, this.#headerLengthAt(offset), signal)
        : this.#readFarHeader(offset, goal, signal));
      if (hasMarker(bytes, BLOCK_MAGIC)) return this.#add(bytes, offset);
      if (!hasMarker(bytes, INDEX_MARKER.slice(0, BLOCK_MAGIC.length))) return this.#stopAtGap(last, signal);
    }
    this.#finished = true;
  }

  #headerLengthAt(offset: number): number {
    return Math.min(HEADER_LENGTH, this.source.size - offset);
  }

  async #readFarHeader(offset: number, goal: number, signal?: AbortSignal): Promise<Uint8Array> {
    const steps = goal - this.#found.length + 1;
    if (!this.source.local && steps >= STEPS_WORTH_AN_INDEX && !this.#fetchedAhead.has(offset)) {
      this.#index ??= await readBlockIndex(this.source, signal, 2 ** 16);
      this.#fetchAhead(this.#index, offset, steps + 1, signal);
    }
    const read = (): Promise<Uint8Array> =>
      this.source.read(offset, this.#headerLengthAt(offset), { signal });
    const ahead = this.#fetchedAhead.get(offset);
    this.#fetchedAhead.delete(offset);
    // A read ahead may have been aborted by another caller.
    return ahead ? ahead.catch(read) : read();
  }

  /** Starts the next reads together, so that their round trips overlap and near ones can merge. */
  #fetchAhead(index: number[], from: number, count: number, signal?: AbortSignal): void {
    const first = index.indexOf(from);
    this.#fetchedAhead.clear();
    if (first < 0) return;
    for (const offset of index.slice(first, first + Math.min(count, HEADERS_AT_ONCE))) {
      const bytes = this.source.read(offset, this.#headerLengthAt(offset), { signal });
      bytes.catch(ignore);
      this.#fetchedAhead.set(offset, bytes);
    }
  }

  #add(bytes: Uint8Array, offset: number): void {
    const { name, size } = this.source;
    const block = this.#found.length;
    try {
      const header = parseBlockHeader(bytes, offset, size, { file: name, block });
      this.#found.push(header);
      this.#finished = header.streamed;
      if (this.#isWhole(header)) return;
      const held = `it declares ${header.usedSize} bytes, but the end of file comes after ${size - header.dataOffset}`;
      this.#stopAtDamage("truncated-block", `the block is truncated: ${held}`, block);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.#stopAtDamage(error.code, error.reason, block);
    }
  }

  #stopAtDamage(code: string, reason: string, block: number): void {
    this.#damage = { code, reason: this.#crlf ? `${reason}; ${CRLF_HINT}` : reason, block };
    this.#finished = true;
  }

  async #stopAtGap(last: BlockHeader, signal?: AbortSignal): Promise<void> {
    this.#gap = await examineGap(this.source, last, this.#crlf, signal);
    if (!this.#gap.blank) {
      this.#damage = { code: "misplaced-block", reason: this.#gap.description, block: last.index + 1 };
    }
    this.#finished = true;
  }
}
