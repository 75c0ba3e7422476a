import { FormatError } from "../base/errors.ts";
import { hasMarker } from "../bytes/bytes.ts";
import { abortable } from "../bytes/tasks.ts";
import type { BlockHeader } from "../extension/block.ts";
import { BLOCK_MAGIC, endOf, HEADER_LENGTH, parseBlockHeader } from "./block-header.ts";
import { INDEX_MARKER, readBlockIndex } from "./block-index.ts";
import type { BlockSource } from "./block-source.ts";

/** Up to this size, a remote block's data is fetched with its header, so that neighbours share a request. */
const FETCHED_WHOLE = 2 ** 20;

/**
 * Reaches blocks through the index, without visiting those before them.
 *
 * An index that lacks an entry would give the wrong block, and only a walk can prove that none is lacking. So it
 * is trusted only if it starts at the first block, has exactly as many entries as the highest number that the
 * tree names calls for, and ends with a block that ends where it starts. Each block must also end at the next entry.
 */
export class IndexedBlocks {
  highestNamed = -1;
  readonly #source: BlockSource;
  readonly #firstOffset: number | undefined;
  /** Where each block starts, and where the last ends. Empty if the index is not trusted. */
  #bounds: Promise<number[]> | undefined;
  readonly #reached = new Set<number>();
  readonly #data = new Map<number, Uint8Array>();

  constructor(source: BlockSource, firstOffset: number | undefined) {
    this.#source = source;
    this.#firstOffset = firstOffset;
  }

  /** Whether a block's header came from here. */
  has(number: number): boolean {
    return this.#reached.size > 0 && this.#reached.has(number);
  }

  /** The stored bytes that came with a header, once. */
  takeData(number: number): Uint8Array | undefined {
    const data = this.#data.get(number);
    this.#data.delete(number);
    return data;
  }

  clear(): void {
    this.#bounds = undefined;
    this.#reached.clear();
    this.#data.clear();
  }

  /** Undefined if the index cannot vouch for the block. */
  async header(
    number: number,
    signal: AbortSignal | undefined,
    withData: boolean,
  ): Promise<BlockHeader | undefined> {
    // Shared by all who ask, so it carries no one's signal.
    this.#bounds ??= this.#readBounds().catch((error) => {
      this.#bounds = undefined;
      throw error;
    });
    const [start, end] = (await abortable(this.#bounds, signal)).slice(number, number + 2);
    if (end === undefined) return undefined;
    const isWhole = withData && !this.#source.local && end - start <= FETCHED_WHOLE;
    const bytes = await this.#source.read(
      start,
      isWhole ? end - start : Math.min(HEADER_LENGTH, end - start),
      { signal },
    );
    const header = this.#parse(bytes, start, number);
    if (!header || endOf(header) !== end) return undefined;
    this.#reached.add(number);
    if (isWhole) this.#data.set(number, bytes.subarray(header.dataOffset - start));
    return header;
  }

  async #readBounds(): Promise<number[]> {
    const source = this.#source;
    const count = this.highestNamed + 1;
    // Room for the index's first lines, and for each offset with its dash, comma or line break.
    const reach = 256 + count * (String(source.size).length + 4);
    if (count * HEADER_LENGTH > source.size) return [];
    const offsets = await readBlockIndex(source, undefined, reach);
    const lastOffset = offsets[count - 1];
    if (
      offsets.length !== count ||
      offsets[0] !== this.#firstOffset ||
      lastOffset + HEADER_LENGTH > source.size
    )
      return [];
    const last = this.#parse(await source.read(lastOffset, HEADER_LENGTH), lastOffset, count - 1);
    if (!last || endOf(last) + INDEX_MARKER.length > source.size) return [];
    return hasMarker(await source.read(endOf(last), INDEX_MARKER.length), INDEX_MARKER)
      ? [...offsets, endOf(last)]
      : [];
  }

  #parse(bytes: Uint8Array, offset: number, block: number): BlockHeader | undefined {
    if (bytes.length < HEADER_LENGTH || !hasMarker(bytes, BLOCK_MAGIC)) return undefined;
    try {
      return parseBlockHeader(bytes, offset, this.#source.size, { block });
    } catch (error) {
      // The walk will find this too, and say where.
      if (error instanceof FormatError) return undefined;
      throw error;
    }
  }
}
