import { FormatError, type Place } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import { allocate, PIECE_SIZE, piecesOf } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { ByteSource } from "../bytes/source.ts";
import { abortable, ignore, TaskQueue } from "../bytes/tasks.ts";
import type { BlockHeader } from "../extension/block.ts";
import type { Compressor } from "../extension/compressor.ts";
import type { PieceOptions } from "../layout/block-source.ts";
import { decodingFailure } from "./codecs.ts";
import { SharedReads } from "./shared-reads.ts";

/** The compressed bytes of one block. */
export interface Encoded {
  readonly header: BlockHeader;
  readonly place: Place;
  storedPieces(options: PieceOptions): AsyncIterable<Uint8Array>;
  readStored(offset: number, out: Uint8Array, options: TaskOptions): Promise<void>;
}

/** Stored in fewer bytes than this, a block is decoded whole for any part of it. */
const WORTH_STOPPING = 2 ** 16;

/** Up to this size, a first read that reaches into the second half of a block decodes all of it for later reads. */
const ALWAYS_CACHED = 32 * 2 ** 20;

/** Decodes one block with whichever of its codec's methods does the least work. */
export class Decoder {
  readonly #block: Encoded;
  readonly #codec: Compressor;
  readonly #cache: DecodedCache;
  readonly #limits: Limits;
  readonly #size: number;
  readonly #queue = new TaskQueue();
  readonly #reads = new SharedReads();
  #stored: ByteSource | undefined;

  constructor(block: Encoded, codec: Compressor, cache: DecodedCache, limits: Limits) {
    this.#block = block;
    this.#codec = codec;
    this.#cache = cache;
    this.#limits = limits;
    this.#size = block.header.dataSize;
  }

  /** Fills `out` with the decoded bytes from `offset` on. */
  read(offset: number, out: Uint8Array, options: TaskOptions): Promise<void> {
    return this.#reads.run({ offset, out, signal: options.signal }, () => this.#read(offset, out, options));
  }

  async #read(offset: number, out: Uint8Array, options: TaskOptions): Promise<void> {
    const cached = this.#cache.get(this);
    if (cached) return out.set(cached.subarray(offset, offset + out.length));
    if (out.length === this.#size) return this.#decodeAll(out, options);
    if (out.length === 0) return;
    if (this.#codec.decompressRange) return this.#decodeRange(offset, out, options.signal);
    // In turn, so that readers who start together share one decoding.
    return this.#queue.run(() => this.#readFromStart(offset, out, options), options.signal);
  }

  /** A range in pieces that the caller owns. */
  async *chunks(offset: number, length: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { decompressStream, decompressRange } = this.#codec;
    if (decompressStream && length === this.#size && !this.#cache.get(this))
      return yield* this.#stream(signal);
    if (!decompressStream && (!decompressRange || length === this.#size) && !this.#isBeyondMemory()) {
      const all = this.#cache.get(this) ?? (await this.#decodeAndCache({ signal }));
      for (const piece of piecesOf(all.subarray(offset, offset + length))) yield piece.slice();
      return;
    }
    for (let done = 0; done < length; done += PIECE_SIZE) {
      const piece = new Uint8Array(Math.min(PIECE_SIZE, length - done));
      await this.read(offset + done, piece, { signal });
      yield piece;
    }
  }

  /** True if the block is too large to cache and its codec can decode a range. */
  #isBeyondMemory(): boolean {
    return this.#codec.decompressRange !== undefined && !this.#mayHold(ALWAYS_CACHED);
  }

  #mayHold(bytes: number): boolean {
    return this.#size <= Math.min(bytes, this.#limits.maxDecodedBytes);
  }

  /** For a codec that can only start at the beginning: goes on from the last read, or keeps the whole block. */
  async #readFromStart(offset: number, out: Uint8Array, options: TaskOptions): Promise<void> {
    options.signal?.throwIfAborted();
    let all = this.#cache.get(this);
    if (!all && this.#codec.decompressStream) {
      const cursor = this.#cache.takeCursor(this);
      if (cursor && cursor.start <= offset) return this.#readForward(cursor, offset, out, options);
      this.#cache.discard(cursor);
      const endsEarly = offset + out.length <= this.#size / 2 && this.#block.header.usedSize > WORTH_STOPPING;
      // A reader who has gone back once is likely to again.
      const isWorthHolding = cursor
        ? this.#mayHold(this.#cache.capacity)
        : this.#mayHold(Math.min(ALWAYS_CACHED, this.#cache.capacity)) && !endsEarly;
      if (!isWorthHolding) {
        const fresh = { pieces: this.#stream(undefined, true), start: 0, piece: new Uint8Array() };
        return this.#readForward(fresh, offset, out, options);
      }
    }
    all ??= await this.#decodeAndCache(options);
    out.set(all.subarray(offset, offset + out.length));
  }

  async #readForward(
    cursor: PausedDecoding,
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
        if (start + piece.length >= end && end < this.#size) return this.#cache.keepCursor(this, cursor);
        options.signal?.throwIfAborted();
        const next = await abortable(cursor.pieces.next(), options.signal);
        if (next.done) return this.#cache.keepCursor(this, cursor);
        cursor.start += piece.length;
        cursor.piece = next.value;
      }
    } catch (error) {
      this.#cache.discard(cursor);
      throw error;
    }
  }

  async #decodeAndCache({ signal }: TaskOptions): Promise<Uint8Array> {
    checkLimit(this.#limits, "maxDecodedBytes", this.#size, "the decoded block", this.#block.place);
    const all = allocate(this.#size, this.#block.place);
    await this.#decodeAll(all, { signal });
    this.#cache.set(this, all);
    return all;
  }

  async #decodeAll(out: Uint8Array, options: TaskOptions): Promise<void> {
    let written: number;
    try {
      written = await abortable(this.#codec.decompress(this.#input(options), out), options.signal);
    } catch (error) {
      throw this.#failure(error, options.signal);
    }
    options.signal?.throwIfAborted();
    if (written !== this.#size) throw this.#wrongSize(`${written}`);
  }

  async #decodeRange(offset: number, out: Uint8Array, signal?: AbortSignal): Promise<void> {
    // The codec may key an index on this object, so it serves every caller and carries no one's signal.
    this.#stored ??= {
      size: this.#block.header.usedSize,
      read: async (start, length, options) => {
        if (!(start >= 0 && length >= 0 && start + length <= this.#block.header.usedSize)) {
          throw new FormatError("corrupt-block", "it points past its own end");
        }
        const bytes = options?.into ?? new Uint8Array(length);
        await this.#block.readStored(start, bytes, { signal: options?.signal });
        return bytes;
      },
    };
    // In steps, so that a long read can be aborted.
    const step = 16 * PIECE_SIZE;
    try {
      for (let done = 0; done < out.length; done += step) {
        await this.#codec.decompressRange?.(
          this.#stored,
          offset + done,
          out.subarray(done, done + step),
          this.#size,
        );
        signal?.throwIfAborted();
      }
    } catch (error) {
      throw this.#failure(error, signal);
    }
  }

  async *#stream(signal?: AbortSignal, mayStop = false): AsyncGenerator<Uint8Array> {
    let total = 0;
    try {
      for await (const piece of this.#codec.decompressStream?.(
        this.#input({ signal }, mayStop),
        this.#size,
      ) ?? []) {
        signal?.throwIfAborted();
        total += piece.length;
        if (total > this.#size) break;
        yield piece;
      }
    } catch (error) {
      throw this.#failure(error, signal);
    }
    if (total !== this.#size)
      throw this.#wrongSize(total > this.#size ? `more than ${this.#size}` : `${total}`);
  }

  async *#input({ signal, onProgress }: TaskOptions, mayStop = false): AsyncGenerator<Uint8Array> {
    let fed = 0;
    for await (const piece of this.#block.storedPieces({ signal, mayStop })) {
      if (fed > 0)
        onProgress?.({
          done: Math.floor((fed / this.#block.header.usedSize) * this.#size),
          total: this.#size,
        });
      fed += piece.length;
      yield piece;
    }
  }

  #failure(error: unknown, signal?: AbortSignal): unknown {
    return signal?.aborted ? signal.reason : decodingFailure(error, this.#codec.label, this.#block.place);
  }

  #wrongSize(actual: string): FormatError {
    const reason = `the ${this.#codec.label} data decompresses to ${actual} bytes, but the header gives a size of ${this.#size}`;
    return new FormatError("wrong-decoded-size", reason, this.#block.place);
  }
}

/** A decoding that stopped part way, and can go on. */
export interface PausedDecoding {
  readonly pieces: AsyncGenerator<Uint8Array>;
  /** The latest piece, and its offset in the decoded block. */
  piece: Uint8Array;
  start: number;
}

const MAX_CURSORS = 4;

/** The decoded blocks and paused decodings of one file. Those used longest ago make room for new ones. */
export class DecodedCache {
  /** The most bytes that are held in all. */
  readonly capacity: number;
  readonly #blocks = new Map<object, Uint8Array>();
  readonly #cursors = new Map<object, PausedDecoding>();
  #size = 0;
  #closed = false;

  constructor(capacity: number = 256 * 2 ** 20) {
    this.capacity = capacity;
  }

  get(key: object): Uint8Array | undefined {
    const bytes = this.#blocks.get(key);
    if (bytes && this.#blocks.delete(key)) this.#blocks.set(key, bytes);
    return bytes;
  }

  set(key: object, bytes: Uint8Array): void {
    if (this.#closed || bytes.length > this.capacity || this.#blocks.has(key)) return;
    this.#blocks.set(key, bytes);
    this.#size += bytes.length;
    for (const [oldest, { length }] of this.#blocks) {
      if (this.#size <= this.capacity) break;
      this.#blocks.delete(oldest);
      this.#size -= length;
    }
  }

  /** Removes a cursor from the cache. The caller keeps or discards it. */
  takeCursor(key: object): PausedDecoding | undefined {
    const cursor = this.#cursors.get(key);
    this.#cursors.delete(key);
    return cursor;
  }

  keepCursor(key: object, cursor: PausedDecoding): void {
    this.#cursors.set(key, cursor);
    for (const oldest of this.#cursors.keys()) {
      if (this.#cursors.size <= (this.#closed ? 0 : MAX_CURSORS)) break;
      this.discard(this.takeCursor(oldest));
    }
  }

  /** Lets the codec behind a cursor free what it holds. */
  discard(cursor: PausedDecoding | undefined): void {
    cursor?.pieces.return(undefined).catch(ignore);
  }

  /** Drops everything, and keeps nothing from now on. */
  close(): void {
    this.#closed = true;
    this.#blocks.clear();
    for (const key of this.#cursors.keys()) this.discard(this.takeCursor(key));
  }
}
