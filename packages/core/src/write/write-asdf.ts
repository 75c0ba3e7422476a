import { platform } from "#platform";
import { type Place, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { isBytes, PIECE_SIZE, type Pieces } from "../bytes/bytes.ts";
import { sourcePieces } from "../bytes/chunks.ts";
import type { ByteSink, TaskOptions } from "../bytes/sink.ts";
import { checksumOf, formatBlockHeader, HEADER_LENGTH, toHex } from "../layout/block-header.ts";
import { formatBlockIndex } from "../layout/block-index.ts";
import { type FileText, formatFileText } from "../layout/file-header.ts";
import type { Md5Of } from "../platform/platform.ts";
import { spool } from "../platform/spool.ts";
import { type ContentOptions, ContentPass } from "./block-content.ts";
import { isBlock, type PlannedBlock } from "./planned-block.ts";

/** All that a file holds. */
export interface FileContents extends FileText {
  /** An arranged BlockPlan. */
  readonly plan: {
    readonly blocks: readonly PlannedBlock[];
    readonly target: { readonly name?: string; readonly url?: string };
    readonly limits: Limits;
    readonly ioBlockSize?: number;
  };
}

/** How a file is laid out. */
export interface WriteLayoutOptions extends TaskOptions {
  /** Bytes to leave after the tree, so that it can grow in place. True leaves a tenth of it, or 4 kB if more. */
  padding?: number | boolean;
  /** By default true. */
  blockIndex?: boolean;
  /** By default true. */
  checksums?: boolean;
}

/** Writes the header, the tree, padding, the blocks and their index. */
export async function writeAsdf(
  sink: ByteSink,
  contents: FileContents,
  { padding = false, blockIndex = true, checksums = true, signal, onProgress }: WriteLayoutOptions = {},
): Promise<void> {
  signal?.throwIfAborted();
  const { blocks, target, limits, ioBlockSize } = contents.plan;
  const text = formatFileText(contents);
  const room = paddingLength(padding, text.length);
  const start = sink.position;
  await sink.write(text);
  await writeZeros(sink, room + (blocks.length > 0 ? alignmentGap(text.length + room) : 0));

  const total = totalWork(text.length, blocks);
  let done = 0;
  const advance = (bytes: number): void => {
    done += bytes;
    onProgress?.({ done, total });
  };
  advance(text.length);
  const writer = new BlockWriter(sink, start, {
    checksums,
    maySpool: platform.files !== undefined && target.url !== undefined && !target.url.startsWith("file:"),
    limits,
    ioBlockSize,
    signal,
    advance: onProgress && advance,
  });
  const offsets = await writer.writeAll(blocks, 0, target.name);
  if (blockIndex && blocks.at(-1)?.streamed === false) await sink.write(formatBlockIndex(offsets));
  signal?.throwIfAborted();
}

function paddingLength(padding: number | boolean, textLength: number): number {
  if (typeof padding === "boolean") return padding ? Math.max(4096, Math.ceil(textLength / 10)) : 0;
  if (Number.isSafeInteger(padding) && padding >= 0) return padding;
  throw new UsageError(
    "bad-option",
    `padding must be true, false or a whole number of bytes, not ${padding}`,
  );
}

/** Progress counts the bytes that go in: stored bytes for a copy, decoded bytes otherwise. */
function totalWork(textLength: number, blocks: readonly PlannedBlock[]): number | undefined {
  let total = textLength;
  for (const { copied, stored, size } of blocks) {
    if (size === undefined) return undefined;
    total += copied && stored ? stored.header.usedSize : size;
  }
  return total;
}

/** Enough for a view of any datatype, and for vector loads. */
const ALIGNMENT = 16;

/** The most that is held back, only to get a checksum, from a producer that cannot be read twice. */
const HELD_FOR_CHECKSUM = 4 * PIECE_SIZE;

const WORTH_OVERLAPPING = 2 ** 18;

const SMALL = 2 ** 16;

/** The bytes to skip at `position` so that the data of a block that starts there is aligned. */
function alignmentGap(position: number): number {
  return (ALIGNMENT - ((position + HEADER_LENGTH) % ALIGNMENT)) % ALIGNMENT;
}

/** Writes NULs. */
async function writeZeros(sink: ByteSink, count: number): Promise<void> {
  const zeros = new Uint8Array(Math.min(count, PIECE_SIZE));
  for (let left = count; left > 0; left -= zeros.length) {
    await sink.write(left < zeros.length ? zeros.subarray(0, left) : zeros);
  }
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Whether a block's stored bytes are at hand, and too few to be worth passing on in pieces. */
function isSmallAndReady(block: PlannedBlock): block is PlannedBlock & { content: Uint8Array } {
  const { content, compressor, size, streamed } = block;
  return !compressor && !streamed && isBytes(content) && content.length === size && size > 0 && size <= SMALL;
}

/** What a header says of the stored bytes. */
interface Summary {
  readonly usedSize: number;
  readonly checksum: string | null;
}

interface WriterOptions extends ContentOptions {
  readonly checksums: boolean;
  /** Whether a block whose size is not known beforehand may wait in a temporary file, and not in memory. */
  readonly maySpool?: boolean;
}

/** Writes blocks. A header depends on the data behind it, so it is patched in afterwards where the sink allows. */
export class BlockWriter {
  readonly #out: ByteSink;
  /** Where in the sink the file starts. */
  readonly #origin: number;
  #run: Uint8Array | undefined;
  readonly #options: WriterOptions;

  constructor(out: ByteSink, origin: number, options: WriterOptions) {
    this.#out = out;
    this.#origin = origin;
    this.#options = options;
  }

  /** Writes the blocks from number `first` on, and gives their offsets in the file. */
  async writeAll(
    blocks: readonly PlannedBlock[],
    first: number,
    file: string | undefined,
  ): Promise<number[]> {
    const offsets: number[] = [];
    const md5Of =
      this.#options.checksums && blocks.some(isSmallAndReady) ? await platform.loadMd5() : undefined;
    for (let number = first; number < blocks.length; number = first + offsets.length) {
      this.#options.signal?.throwIfAborted();
      if (isSmallAndReady(blocks[number])) {
        await this.#out.write(this.#packSmall(blocks, number, offsets, md5Of));
      } else {
        offsets.push(this.#out.position - this.#origin);
        await this.#write(blocks[number], { file, block: number }, number === blocks.length - 1);
      }
    }
    return offsets;
  }

  /** The bytes of a run of small blocks, made in one go: waiting for each would cost more than all the rest. */
  #packSmall(
    blocks: readonly PlannedBlock[],
    first: number,
    offsets: number[],
    md5Of: Md5Of | undefined,
  ): Uint8Array {
    this.#run ??= new Uint8Array(4 * SMALL);
    const run = this.#run;
    const start = this.#out.position - this.#origin;
    let length = 0;
    for (let number = first; number < blocks.length && length < 2 * SMALL; number++) {
      const block = blocks[number];
      if (!isSmallAndReady(block)) break;
      const { content } = block;
      const size = content.length;
      const spare = number === blocks.length - 1 ? 0 : alignmentGap(start + length + HEADER_LENGTH + size);
      const checksum = md5Of ? md5Of(content) : null;
      const fields = {
        allocatedSize: size + spare,
        usedSize: size,
        dataSize: size,
        compression: null,
        checksum,
        streamed: false,
      };
      run.fill(0, length, length + HEADER_LENGTH + size + spare);
      formatBlockHeader(fields, run, length);
      run.set(content, length + HEADER_LENGTH);
      offsets.push(start + length);
      length += HEADER_LENGTH + size + spare;
      this.#options.advance?.(size);
    }
    return run.subarray(0, length);
  }

  /** Writes one block and, unless it is the last, the spare bytes that align the next. */
  async #write(block: PlannedBlock, place: Place, isLast: boolean): Promise<void> {
    const out = this.#out;
    const options = this.#options;
    options.signal?.throwIfAborted();
    if (block.stored) await block.stored.check(options.signal);
    const start = out.position;
    const pass = new ContentPass(block, place, options);
    const spare = (usedSize: number): number =>
      isLast ? 0 : alignmentGap(start - this.#origin + HEADER_LENGTH + usedSize);
    const header = ({ usedSize, checksum }: Summary): Uint8Array =>
      formatBlockHeader({
        allocatedSize: usedSize + spare(usedSize),
        usedSize,
        dataSize: pass.dataSize,
        compression: block.compression,
        checksum,
        streamed: block.streamed,
      });

    let summary = this.#knownSummary(block);
    if (!summary && out.patch) {
      await out.write(new Uint8Array(HEADER_LENGTH));
      summary = await this.#writeAndHash(pass.storedPieces());
      await out.patch(start, header(summary));
    } else {
      let pieces: Pieces = pass.storedPieces();
      if (!summary) [summary, pieces] = await this.#lookAhead(block, pass, place);
      await out.write(header(summary));
      for await (const piece of pieces) await out.write(piece);
    }
    const written = out.position - start - HEADER_LENGTH;
    if (!block.streamed && written !== summary.usedSize) {
      throw new UsageError(
        "bad-block-content",
        `the block has ${summary.usedSize} bytes, but ${written} were written`,
        place,
      );
    }
    const gap = spare(summary.usedSize);
    if (gap > 0) await out.write(new Uint8Array(gap));
  }

  /** A copy keeps its checksum, which is then as right or wrong as it was, in whichever form it has. */
  #knownSummary({ stored, copied, size, compressor, streamed }: PlannedBlock): Summary | undefined {
    if (streamed) return { usedSize: 0, checksum: null };
    const { checksums } = this.#options;
    if (stored && copied && (stored.header.checksum !== null || !checksums)) {
      return { usedSize: stored.header.usedSize, checksum: checksums ? stored.header.checksum : null };
    }
    return checksums || compressor || size === undefined ? undefined : { usedSize: size, checksum: null };
  }

  async #writeAndHash(pieces: Pieces): Promise<Summary> {
    const md5 = this.#options.checksums ? await platform.createMd5() : undefined;
    let usedSize = 0;
    for await (const piece of pieces) {
      const written = this.#out.write(piece);
      // A sink takes a few steps to hand bytes to the system. Hashing before then would overlap nothing.
      if (md5 && piece.length >= WORTH_OVERLAPPING) await Promise.race([written, nextTurn()]);
      md5?.update(piece);
      usedSize += piece.length;
      await written;
    }
    return { usedSize, checksum: md5 ? toHex(md5.digest()) : null };
  }

  async #spool(pass: ContentPass, { file: name = "" }: Place): Promise<[Summary, Pieces]> {
    const { checksums, limits, signal } = this.#options;
    const md5 = checksums ? await platform.createMd5() : undefined;
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const piece of pass.storedPieces()) {
        md5?.update(piece);
        yield piece;
      }
    }
    const held = await spool(hashed(), {
      name,
      what: "a block",
      memoryBytes: PIECE_SIZE,
      limits: { ...limits, maxDecodedBytes: Infinity },
    });
    async function* pieces(): AsyncGenerator<Uint8Array> {
      try {
        yield* sourcePieces(held, signal);
      } finally {
        await held.close?.();
      }
    }
    return [{ usedSize: held.size, checksum: md5 ? toHex(md5.digest()) : null }, pieces()];
  }

  /** For a sink that cannot go back: learns what the header needs by reading twice, or by holding the bytes. */
  async #lookAhead(block: PlannedBlock, pass: ContentPass, place: Place): Promise<[Summary, Pieces]> {
    const { content, compressor, stored, copied, size } = block;
    if (!compressor && size !== undefined) {
      const usedSize = stored && copied ? stored.header.usedSize : size;
      if (isBytes(content) || isBlock(content) || content.repeatable) {
        const first = new ContentPass(block, place, { ...this.#options, advance: undefined });
        return [{ usedSize, checksum: await checksumOf(first.storedPieces()) }, pass.storedPieces()];
      }
      const isHeld = size <= Math.min(HELD_FOR_CHECKSUM, this.#options.limits.maxDecodedBytes);
      if (!isHeld) return [{ usedSize, checksum: null }, pass.storedPieces()];
    }
    if (this.#options.maySpool) return this.#spool(pass, place);
    const what = "the block, which is held in memory because a stream needs its size first,";
    const pieces = await pass.gather(pass.storedPieces(), what);
    const usedSize = pieces.reduce((sum, { length }) => sum + length, 0);
    return [{ usedSize, checksum: this.#options.checksums ? await checksumOf(pieces) : null }, pieces];
  }
}
