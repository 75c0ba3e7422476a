import { ConversionError, isAsdfError, messageOf, type Place, UsageError } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import type { BlockEdits } from "../blocks/edits.ts";
import { allocate, isBytes, PIECE_SIZE, type Pieces, piecesOf } from "../bytes/bytes.ts";
import { checksumOf } from "../layout/block-header.ts";
import { isBlock, type PlannedBlock } from "./planned-block.ts";

/** What a write gives to each block's content. */
export interface ContentOptions {
  readonly limits: Limits;
  readonly ioBlockSize?: number;
  readonly signal: AbortSignal | undefined;
  /** Is told of each piece of content that has been dealt with. */
  readonly advance?: (bytes: number) => void;
}

/** The MD5 of a planned block's content before any compression. */
export function checksumOfContent(
  block: PlannedBlock,
  place: Place,
  options: ContentOptions,
): Promise<string> {
  const decoded = { ...block, copied: false, compressor: undefined };
  return checksumOf(new ContentPass(decoded, place, options).storedPieces());
}

async function* withEdits(pieces: AsyncIterable<Uint8Array>, edits: BlockEdits): AsyncGenerator<Uint8Array> {
  let offset = 0;
  for await (const piece of pieces) {
    edits.apply(piece, offset);
    offset += piece.length;
    yield piece;
  }
}

/** One pass over a planned block's content. */
export class ContentPass {
  /** The bytes of content that have gone by. */
  #consumed = 0;
  readonly #block: PlannedBlock;
  readonly #place: Place;
  readonly #options: ContentOptions;

  constructor(block: PlannedBlock, place: Place, options: ContentOptions) {
    this.#block = block;
    this.#place = place;
    this.#options = options;
  }

  /** The decoded length. For a producer that declared none, it is known once the pass is over. */
  get dataSize(): number {
    return this.#block.size ?? this.#consumed;
  }

  /** The bytes to store. A piece may be overwritten once the next is asked for. */
  storedPieces(): AsyncIterable<Uint8Array> {
    return this.#block.compressor ? this.#compressed() : this.#input();
  }

  /** Copies pieces out, within the limit on memory. */
  async gather(pieces: Pieces, what: string): Promise<Uint8Array[]> {
    const copies: Uint8Array[] = [];
    let length = 0;
    for await (const piece of pieces) {
      length += piece.length;
      checkLimit(this.#options.limits, "maxDecodedBytes", length, what, this.#place);
      copies.push(new Uint8Array(piece));
    }
    return copies;
  }

  #source(): Pieces {
    const { content, stored, edited, copied } = this.#block;
    const { signal } = this.#options;
    // A new checksum must not vouch for data that failed its old one.
    if (stored && edited) return withEdits(stored.verifiedChunks(signal), edited);
    if (stored) return copied ? stored.storedPieces({ signal, reuse: true }) : stored.verifiedChunks(signal);
    return isBytes(content) ? piecesOf(content, this.#options.ioBlockSize) : content.chunks({ signal });
  }

  async *#input(): AsyncGenerator<Uint8Array> {
    const { content, size, stored, copied } = this.#block;
    const expected = stored && copied && !stored.header.streamed ? stored.header.usedSize : size;
    try {
      if (!stored && isBlock(content)) await content.verify?.({ signal: this.#options.signal });
      for await (const piece of this.#source()) {
        this.#options.signal?.throwIfAborted();
        if (!isBytes(piece)) throw this.#misuse("a block's producer must yield Uint8Arrays");
        this.#consumed += piece.length;
        if (expected !== undefined && this.#consumed > expected) break;
        if (piece.length > 0) yield piece;
        this.#options.advance?.(piece.length);
      }
    } catch (error) {
      throw this.#failure(error, "producer-failed", "the block's data could not be produced");
    }
    if (expected === undefined || this.#consumed === expected) return;
    const actual = this.#consumed > expected ? "more" : `only ${this.#consumed}`;
    throw this.#misuse(`the block's data was declared as ${expected} bytes, but ${actual} came`);
  }

  async *#compressed(): AsyncGenerator<Uint8Array> {
    const { compressor, content, size, options = {}, itemSize } = this.#block;
    const { signal, advance } = this.#options;
    const isSmall = size !== undefined && size <= PIECE_SIZE;
    const isBestWhole = isSmall || (isBytes(content) && !advance);
    try {
      const pieces =
        compressor?.compress && (isBestWhole || !compressor.compressStream)
          ? compressor.compress(await this.#whole(), options, { itemSize })
          : compressor?.compressStream?.(this.#input(), options, { itemSize });
      for await (const piece of pieces ?? []) {
        signal?.throwIfAborted();
        yield piece;
      }
    } catch (error) {
      throw this.#failure(error, "compression-failed", `${this.#block.compression} compression failed`);
    }
  }

  async #whole(): Promise<Uint8Array> {
    const { content, size, compression } = this.#block;
    if (isBytes(content)) {
      this.#options.advance?.(content.length);
      return content;
    }
    const what = `the block, which ${compression} compresses in one piece,`;
    checkLimit(this.#options.limits, "maxDecodedBytes", size ?? 0, what, this.#place);
    const pieces = size === undefined ? await this.gather(this.#input(), what) : this.#input();
    const bytes = allocate(this.dataSize, this.#place);
    let length = 0;
    for await (const piece of pieces) {
      bytes.set(piece, length);
      length += piece.length;
    }
    return bytes;
  }

  #misuse(reason: string): UsageError {
    return new UsageError("bad-block-content", reason, this.#place);
  }

  #failure(error: unknown, code: string, what: string): unknown {
    if (this.#options.signal?.aborted) return this.#options.signal.reason;
    if (isAsdfError(error)) return error.file === undefined ? error.at(this.#place) : error;
    return new ConversionError(code, `${what}: ${messageOf(error)}`, { ...this.#place, cause: error });
  }
}
