import { HEADER_LENGTH } from "../blocks/block-header.ts";
import { readBlockIndex } from "../blocks/block-index.ts";
import type { BlockSource } from "../blocks/block-source.ts";
import { allocate } from "../blocks/bytes.ts";
import { checkLimit, type Limits } from "../limits.ts";

const FIRST_READ = 2 ** 16;
const SECOND_READ = 2 ** 20;
const GROWTH = 4;

/** The start of a file, read in few steps and little further than its tree. */
export class FileHead {
  bytes: Uint8Array = new Uint8Array();
  readonly source: BlockSource;
  private readonly limits: Limits;
  private readonly signal: AbortSignal | undefined;

  constructor(source: BlockSource, limits: Limits, signal: AbortSignal | undefined) {
    this.source = source;
    this.limits = limits;
    this.signal = signal;
  }

  /** Reads on until `length` bytes are held, or the whole file. */
  async reach(length: number): Promise<void> {
    while (this.bytes.length < length && (await this.grow()));
  }

  /** Reads more. It is false at the end of the file. */
  async grow(): Promise<boolean> {
    const { bytes, source, limits, signal } = this;
    if (bytes.length >= source.size) return false;
    const place = { file: source.name };
    // The limit is on the tree alone, so the header's lines and the padding get some room beside it.
    const most = limits.maxTreeBytes + FIRST_READ;
    if (bytes.length >= most) checkLimit(limits, "maxTreeBytes", bytes.length, "the size of the tree", place);

    const grown = allocate(Math.min(await this.nextLength(), source.size, most), place);
    grown.set(bytes);
    const into = grown.subarray(bytes.length);
    await source.read(bytes.length, into.length, { into, signal });
    this.bytes = grown;
    return true;
  }

  private async nextLength(): Promise<number> {
    const { length } = this.bytes;
    if (length === 0) return FIRST_READ;
    if (length === FIRST_READ && this.source.size > SECOND_READ) {
      // The index tells where the tree ends, so that one more read is enough for a tree of any size.
      const [firstBlock = 0] = await readBlockIndex(this.source, this.signal);
      if (firstBlock + HEADER_LENGTH > length) return firstBlock + HEADER_LENGTH;
    }
    return Math.max(SECOND_READ, length * GROWTH);
  }
}
