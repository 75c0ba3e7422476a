import { FormatError, type Place } from "../errors.ts";
import type { Compressor } from "../extension/compressor.ts";
import type { TaskOptions } from "../io/byte-sink.ts";
import type { ByteSource } from "../io/byte-source.ts";
import { checkLimit, type Limits } from "../limits.ts";
import type { BlockHeader } from "./block.ts";
import { allocate, PIECE_SIZE, piecesOf } from "./bytes.ts";
import { decodingFailure } from "./codecs.ts";
import type { Cursor, DecodedCache } from "./decoded-cache.ts";
import { TaskQueue } from "./task-queue.ts";

/** The compressed bytes of one block. */
export interface Encoded {
  readonly header: BlockHeader;
  readonly place: Place;
  storedPieces(options: { signal?: AbortSignal }): AsyncIterable<Uint8Array>;
  readStored(offset: number, out: Uint8Array, options: TaskOptions): Promise<void>;
}

/** Up to this size, the first read of part of a block decodes all of it for later reads. */
const ALWAYS_CACHED = 32 * 2 ** 20;

/** Decodes one block with whichever of its codec's methods does the least work. */
export class Decoder {
  private readonly block: Encoded;
  private readonly codec: Compressor;
  private readonly cache: DecodedCache;
  private readonly limits: Limits;
  private readonly size: number;
  private readonly queue = new TaskQueue();
  private stored: ByteSource | undefined;

  constructor(block: Encoded, codec: Compressor, cache: DecodedCache, limits: Limits) {
    this.block = block;
    this.codec = codec;
    this.cache = cache;
    this.limits = limits;
    this.size = block.header.dataSize;
  }

  /** Fills `out` with the decoded bytes from `offset` on. */
  async read(offset: number, out: Uint8Array, options: TaskOptions): Promise<void> {
    const cached = this.cache.get(this);
    if (cached) return out.set(cached.subarray(offset, offset + out.length));
    if (out.length === this.size) return this.decodeAll(out, options);
    if (out.length === 0) return;
    if (this.codec.decompressRange) return this.decodeRange(offset, out, options.signal);
    // In turn, so that readers who start together share one decoding.
    return this.queue.run(() => this.readFromStart(offset, out, options), options.signal);
  }

  /** A range in pieces that the caller owns. */
  async *chunks(offset: number, length: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { decompressStream, decompressRange } = this.codec;
    if (decompressStream && length === this.size && !this.cache.get(this)) return yield* this.stream(signal);
    if (!decompressStream && (!decompressRange || length === this.size) && !this.isBeyondMemory()) {
      const all = this.cache.get(this) ?? (await this.decodeAndCache({ signal }));
      for (const piece of piecesOf(all.subarray(offset, offset + length))) yield piece.slice();
      return;
    }
    for (let done = 0; done < length; done += PIECE_SIZE) {
      const piece = new Uint8Array(Math.min(PIECE_SIZE, length - done));
      await this.read(offset + done, piece, { signal });
      yield piece;
    }
  }

  /** Whether a codec that can decode ranges should be spared decoding the block whole. */
  private isBeyondMemory(): boolean {
    return this.codec.decompressRange !== undefined && !this.mayHold(ALWAYS_CACHED);
  }

  private mayHold(bytes: number): boolean {
    return this.size <= Math.min(bytes, this.limits.maxDecodedBytes);
  }

  /** For a codec that can only start at the beginning: goes on from the last read, or keeps the whole block. */
  private async readFromStart(offset: number, out: Uint8Array, options: TaskOptions): Promise<void> {
    options.signal?.throwIfAborted();
    let all = this.cache.get(this);
    if (!all && this.codec.decompressStream && !this.mayHold(ALWAYS_CACHED)) {
      const cursor = this.cache.takeCursor(this);
      if (cursor && cursor.start <= offset) return this.readForward(cursor, offset, out, options);
      this.cache.discard(cursor);
      if (!cursor || !this.mayHold(this.cache.capacity)) {
        return this.readForward(
          { pieces: this.stream(), start: 0, piece: new Uint8Array() },
          offset,
          out,
          options,
        );
      }
    }
    all ??= await this.decodeAndCache(options);
    out.set(all.subarray(offset, offset + out.length));
  }

  private async readForward(
    cursor: Cursor,
    offset: number,
    out: Uint8Array,
    options: TaskOptions,
  ): Promise<void> {
    const end = offset + out.length;
    try {
      for (;;) {
        const { piece, start } = cursor;
        const part = piece.subarray(Math.max(0, offset - start), end - start);
        if (part.length > 0) out.set(part, Math.max(0, start - offset));
        // A read of the last byte goes on to the end of the stream, where the codec's own check is.
        if (start + piece.length >= end && end < this.size) return this.cache.keepCursor(this, cursor);
        options.signal?.throwIfAborted();
        const next = await cursor.pieces.next();
        if (next.done) return this.cache.keepCursor(this, cursor);
        cursor.start += piece.length;
        cursor.piece = next.value;
      }
    } catch (error) {
      this.cache.discard(cursor);
      throw error;
    }
  }

  private async decodeAndCache({ signal }: TaskOptions): Promise<Uint8Array> {
    checkLimit(this.limits, "maxDecodedBytes", this.size, "the decoded block", this.block.place);
    const all = allocate(this.size, this.block.place);
    await this.decodeAll(all, { signal });
    this.cache.set(this, all);
    return all;
  }

  private async decodeAll(out: Uint8Array, options: TaskOptions): Promise<void> {
    let written: number;
    try {
      written = await this.codec.decompress(this.input(options), out);
    } catch (error) {
      throw this.failure(error, options.signal);
    }
    options.signal?.throwIfAborted();
    if (written !== this.size) throw this.wrongSize(`${written}`);
  }

  private async decodeRange(offset: number, out: Uint8Array, signal?: AbortSignal): Promise<void> {
    // The codec may key an index on this object, so it serves every caller and carries no one's signal.
    this.stored ??= {
      size: this.block.header.usedSize,
      read: async (start, length, options) => {
        if (!(start >= 0 && length >= 0 && start + length <= this.block.header.usedSize)) {
          throw new FormatError("corrupt-block", "it points past its own end");
        }
        const bytes = options?.into ?? new Uint8Array(length);
        await this.block.readStored(start, bytes, { signal: options?.signal });
        return bytes;
      },
    };
    // In steps, so that a long read can be aborted.
    const step = 16 * PIECE_SIZE;
    try {
      for (let done = 0; done < out.length; done += step) {
        await this.codec.decompressRange?.(
          this.stored,
          offset + done,
          out.subarray(done, done + step),
          this.size,
        );
        signal?.throwIfAborted();
      }
    } catch (error) {
      throw this.failure(error, signal);
    }
  }

  private async *stream(signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    let total = 0;
    try {
      for await (const piece of this.codec.decompressStream?.(this.input({ signal }), this.size) ?? []) {
        signal?.throwIfAborted();
        total += piece.length;
        if (total > this.size) break;
        yield piece;
      }
    } catch (error) {
      throw this.failure(error, signal);
    }
    if (total !== this.size) throw this.wrongSize(total > this.size ? `more than ${this.size}` : `${total}`);
  }

  private async *input({ signal, onProgress }: TaskOptions): AsyncGenerator<Uint8Array> {
    let fed = 0;
    for await (const piece of this.block.storedPieces({ signal })) {
      if (fed > 0)
        onProgress?.({ done: Math.floor((fed / this.block.header.usedSize) * this.size), total: this.size });
      fed += piece.length;
      yield piece;
    }
  }

  private failure(error: unknown, signal?: AbortSignal): unknown {
    return signal?.aborted ? signal.reason : decodingFailure(error, this.codec.label, this.block.place);
  }

  private wrongSize(actual: string): FormatError {
    const reason = `the ${this.codec.label} data decompresses to ${actual} bytes, but the header gives a size of ${this.size}`;
    return new FormatError("wrong-decoded-size", reason, this.block.place);
  }
}
