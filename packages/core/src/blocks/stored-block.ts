import { platform } from "#platform";
import { FormatError, type Place, UsageError } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import { allocate, drain, PIECE_SIZE, piecesOf } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import { TaskQueue } from "../bytes/tasks.ts";
import type { Block, BlockHeader, BlockRange } from "../extension/block.ts";
import { checksumOf, toHex } from "../layout/block-header.ts";
import type { Gap } from "../layout/block-index.ts";
import type { PieceOptions } from "../layout/block-source.ts";
import { type BlockSource, readPieces } from "../layout/block-source.ts";
import type { BlockTable } from "../layout/block-table.ts";
import { type FindCompressor, missingCodec } from "./codecs.ts";
import type { DecodedCache } from "./decoder.ts";
import { Decoder } from "./decoder.ts";

/** What all the blocks of one open file share, its external blocks included. */
export interface ReadContext {
  readonly limits: Limits;
  readonly validateChecksums: boolean;
  /** The bytes in each read of a block that is taken in pieces. */
  readonly ioBlockSize?: number;
  readonly onWarning: WarningHandler;
  readonly findCompressor: FindCompressor;
  readonly cache: DecodedCache;
}

/**
 * Whether a checksum over `total` bytes is worth checking before `length` of them are written elsewhere. It is not
 * for a small part of large data, where it would read far more than the write does.
 */
export function isWorthVerifying(length: number, total: number, isLocal: boolean): boolean {
  return total <= (isLocal ? Math.max(16 * length, 2 ** 28) : Math.max(2 * length, 2 ** 20));
}

/** A block whose header has been found. It gives out no data until it has passed its checks. */
export class StoredBlock implements Block {
  header: BlockHeader;
  readonly place: Place;
  /** The label that a rewrite keeps: the header's, or the one that an update has given the block since. */
  compression: string | null;
  /** Where a streamed block goes on, once an update has replaced its file. */
  successor: Block | undefined;
  /** Whether bytes have been appended since the file was opened. */
  wasExtended = false;
  readonly #table: BlockTable;
  readonly #context: ReadContext;
  #checks: TaskQueue | undefined;
  #decoder: Decoder | undefined;
  #held: Uint8Array | undefined;
  #gap: Gap | undefined;
  #isChecked = false;
  #isVerified = false;

  constructor(table: BlockTable, header: BlockHeader, context: ReadContext) {
    this.#table = table;
    this.header = header;
    this.#context = context;
    this.compression = header.compression;
    this.place = { file: table.source.name, block: header.index };
  }

  get source(): BlockSource {
    return this.#table.source;
  }

  async describe(): ReturnType<Block["describe"]> {
    return { dataSize: this.header.dataSize, compression: this.compression, streamed: this.header.streamed };
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const { into, signal } = options;
    const [offset, length] = this.#resolveRange(options);
    if (into && into.length !== length) {
      const reason = `into holds ${into.length} bytes, but the range has ${length}`;
      throw new UsageError("wrong-buffer-size", reason, this.place);
    }
    if (!into) checkLimit(this.#context.limits, "maxDecodedBytes", length, "the data to read", this.place);
    const decoder = this.#held || !this.#isEncoded() ? undefined : await this.#findDecoder();
    const out = into ?? allocate(length, this.place);
    // All of a plain block is hashed where it lands, which saves reading it twice.
    const isStoredForm = !decoder && !this.#held && length === this.header.usedSize;
    if (!isStoredForm) await this.check(signal);

    if (this.#held) out.set(this.#held.subarray(offset, offset + length));
    else if (decoder) await decoder.read(offset, out, options);
    else await this.readStored(offset, out, options);
    if (isStoredForm) await this.check(signal, out);
    options.onProgress?.({ done: length, total: length });
    return out;
  }

  async *chunks(options: BlockRange = {}): AsyncGenerator<Uint8Array> {
    const [offset, total] = this.#resolveRange(options);
    await this.check(options.signal);
    let done = 0;
    for await (const piece of this.#decodedPieces(offset, total, options.signal)) {
      options.signal?.throwIfAborted();
      done += piece.length;
      options.onProgress?.({ done, total });
      yield piece;
    }
  }

  /** All the decoded bytes. If the checksum is wrong, it throws by the time that they end. */
  async *verifiedChunks(signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    await this.check(signal);
    const { checksum, dataSize } = this.header;
    const pieces = this.#decodedPieces(0, dataSize, signal);
    if (checksum === null || this.#isVerified) return yield* pieces;
    if (this.#isEncoded() && (await this.#storedFormMatches(signal))) return yield* pieces;
    yield* this.#hashedAgainstChecksum(pieces);
  }

  async verify(options: BlockRange = {}): Promise<void> {
    const [, length] = this.#resolveRange(options);
    if (this.header.checksum === null || this.#isVerified) return;
    if (!isWorthVerifying(length, this.header.dataSize, this.source.local !== undefined)) return;
    this.#checks ??= new TaskQueue();
    await this.#checks.run(() => this.#verifyChecksum(options.signal), options.signal);
  }

  /** Reads the block into memory, so that its file can be closed. */
  async detach(): Promise<void> {
    await this.verify();
    this.#held ??= await this.read();
  }

  /** Checks the block, and keeps what a codec makes of it. */
  async hold(options: TaskOptions): Promise<void> {
    if (this.#isEncoded()) this.#held ??= await this.read(options);
    else await this.check(options.signal);
  }

  /** Verifies the checksum, once, if that was asked for or if what follows the block casts doubt on it. */
  async check(signal?: AbortSignal, stored?: Uint8Array): Promise<void> {
    if (this.#isChecked) return;
    this.#gap = await this.#table.gapAfter(this.header.index, signal);
    if (this.header.checksum === null) {
      if (this.#gap && !this.#isChecked) this.#acceptUnverified(this.#gap);
    } else if (this.#gap || this.#context.validateChecksums) {
      this.#checks ??= new TaskQueue();
      await this.#checks.run(() => this.#verifyChecksum(signal, stored), signal);
    }
    this.#isChecked = true;
  }

  /** Fills `out` with the bytes as stored, unchecked. */
  async readStored(offset: number, out: Uint8Array, { signal, onProgress }: TaskOptions): Promise<void> {
    const start = this.header.dataOffset + offset;
    const near = this.#table.readNear(this.header, offset, out.length, signal);
    if (near) return out.set(await near);
    const step = onProgress ? 4 * PIECE_SIZE : out.length;
    for (let done = 0; done < out.length; done += step) {
      if (done > 0) onProgress?.({ done, total: out.length });
      const into = out.subarray(done, done + step);
      await this.source.read(start + done, into.length, { into, signal });
    }
  }

  /** All the bytes as stored, unchecked. */
  async *storedPieces(options: PieceOptions): AsyncGenerator<Uint8Array> {
    const { dataOffset, usedSize } = this.header;
    const near = this.#table.readNear(this.header, 0, usedSize, options.signal);
    if (near) yield options.reuse ? await near : new Uint8Array(await near);
    else
      yield* readPieces(this.source, dataOffset, usedSize, { ...options, step: this.#context.ioBlockSize });
  }

  /** Takes note of the header that an update in place has left. */
  renew(header: BlockHeader): void {
    if (header.checksum !== this.header.checksum) this.#isVerified = false;
    this.header = header;
  }

  /** Takes note that bytes were added to this streamed block. */
  extend(): void {
    this.header = this.#table.extendStream(this.header);
    this.wasExtended = true;
  }

  /** Some writers store nothing at all for empty data, whatever the label. */
  #isEncoded(): boolean {
    const { compression, usedSize, dataSize } = this.header;
    return compression !== null && usedSize + dataSize > 0;
  }

  #resolveRange(range: BlockRange): [offset: number, length: number] {
    range.signal?.throwIfAborted();
    const { dataSize } = this.header;
    const { offset = 0, length = dataSize - offset } = range;
    const isWhole = Number.isInteger(offset) && Number.isInteger(length);
    if (isWhole && offset >= 0 && length >= 0 && offset + length <= dataSize) return [offset, length];
    const reason = `${length} bytes at offset ${offset} are out of bounds: the block holds ${dataSize}`;
    throw new UsageError("range-outside-block", reason, this.place);
  }

  async #findDecoder(): Promise<Decoder> {
    if (this.#decoder) return this.#decoder;
    const label = this.header.compression ?? "";
    const codec = await this.#context.findCompressor(label);
    if (!codec) throw missingCodec(label, this.place, this.#context.findCompressor);
    this.#decoder ??= new Decoder(this, codec, this.#context.cache, this.#context.limits);
    return this.#decoder;
  }

  async *#decodedPieces(offset: number, length: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    if (this.#held) {
      for (const piece of piecesOf(this.#held.subarray(offset, offset + length))) yield piece.slice();
    } else if (this.#isEncoded()) {
      yield* (await this.#findDecoder()).chunks(offset, length, signal);
    } else if (length > 0) {
      const near = this.#table.readNear(this.header, offset, length, signal);
      const step = this.#context.ioBlockSize;
      if (near) yield new Uint8Array(await near);
      else yield* readPieces(this.source, this.header.dataOffset + offset, length, { signal, step });
    }
  }

  #acceptUnverified({ shifted, blank, description }: Gap): void {
    if (shifted) throw new FormatError("misplaced-block", `the block is damaged: ${description}`, this.place);
    if (blank) return;
    const reason = `the block has no checksum to show that it is intact: ${description}`;
    this.#context.onWarning(createWarning("unverified-block", reason, this.place));
  }

  /** Writers disagree on whether a checksum covers the stored or the decoded bytes, so either will do. */
  async #verifyChecksum(signal?: AbortSignal, stored?: Uint8Array): Promise<void> {
    if (this.#isVerified || (await this.#storedFormMatches(signal, stored))) return;
    if (!this.#isEncoded()) throw this.#checksumMismatch();
    try {
      await drain(this.#hashedAgainstChecksum(this.#decodedPieces(0, this.header.dataSize, signal)));
    } catch (error) {
      const isCodecFailure = error instanceof FormatError && error.code !== "checksum-mismatch";
      throw isCodecFailure ? this.#checksumMismatch(error) : error;
    }
  }

  async #storedFormMatches(signal?: AbortSignal, stored?: Uint8Array): Promise<boolean> {
    const checksum = await checksumOf(stored ? piecesOf(stored) : this.storedPieces({ signal, reuse: true }));
    this.#isVerified ||= checksum === this.header.checksum;
    return this.#isVerified;
  }

  async *#hashedAgainstChecksum(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const md5 = await platform.createMd5();
    for await (const piece of pieces) {
      md5.update(piece);
      yield piece;
    }
    if (toHex(md5.digest()) !== this.header.checksum) throw this.#checksumMismatch();
    this.#isVerified = true;
  }

  #checksumMismatch(cause?: FormatError): FormatError {
    const reasons = [
      "the data does not match the block's MD5 checksum",
      cause?.reason,
      this.#gap?.description,
    ];
    return new FormatError("checksum-mismatch", reasons.filter(Boolean).join("; "), { ...this.place, cause });
  }
}
