import { type ByteSource, UsageError } from "@asdf-ts/core";
import { breathe, decodeAll, startsLz4Frame } from "../codec/codec.ts";
import type { Platform } from "../platform/platform.ts";
import { tooLong, tooShort, truncated } from "../stream/errors.ts";
import { mapAhead } from "../stream/input.ts";
import { Output } from "../stream/output.ts";
import { CHUNK_HEADER_SIZE, decodeChunk, readChunkHeader } from "./lz4.ts";

interface Chunk {
  /** Where its decoded size and block are stored. */
  storedStart: number;
  storedSize: number;
  /** Where it is in the decoded data. */
  start: number;
  size: number;
  /** Kept after a read of part of it, since the next read is often beside the last. */
  decoded?: WeakRef<Uint8Array>;
}

/** Chunks being fetched at once. */
const CHUNKS_AHEAD = 3;

const indexes = new WeakMap<ByteSource, ChunkIndex>();

/** Fills `out` with the decoded bytes from `offset` on, decoding only the chunks that hold them. */
export async function decodeRange(
  stored: ByteSource,
  offset: number,
  out: Uint8Array,
  dataSize: number,
  platform: Platform,
): Promise<void> {
  const end = offset + out.length;
  if (!Number.isInteger(offset) || offset < 0 || end > dataSize) {
    throw new UsageError("out-of-range", `bytes ${offset} to ${end} are not within the block's ${dataSize}`);
  }
  if (out.length === 0) return;
  const index = indexes.get(stored) ?? new ChunkIndex(stored, dataSize);
  indexes.set(stored, index);
  await index.extendTo(end);
  if (index.isFrame) return decodeFrameRange(stored, offset, out, dataSize, platform);

  const decodeInto = async (chunk: Chunk, target: Uint8Array): Promise<Uint8Array> =>
    decodeChunk(await stored.read(chunk.storedStart, chunk.storedSize), target);
  const copies = mapAhead(index.between(offset, end), CHUNKS_AHEAD, async (chunk) => {
    const at = chunk.start - offset;
    if (at >= 0 && at + chunk.size <= out.length) {
      await decodeInto(chunk, out.subarray(at, at + chunk.size));
    } else {
      const decoded = chunk.decoded?.deref() ?? (await decodeInto(chunk, new Uint8Array(chunk.size)));
      chunk.decoded = new WeakRef(decoded);
      copyOverlap(decoded, at, out);
    }
  });
  for await (const _ of copies) await breathe();
}

/** Where the chunks of one block are, learned from their headers as far as reads have needed. */
class ChunkIndex {
  isFrame = false;
  readonly #stored: ByteSource;
  readonly #dataSize: number;
  readonly #chunks: Chunk[] = [];
  #storedEnd = 0;
  #end = 0;
  #uniform = true;

  constructor(stored: ByteSource, dataSize: number) {
    this.#stored = stored;
    this.#dataSize = dataSize;
  }

  /**
   * A damaged size in a chunk that we skip would shift all that follows. So the walk stops early only
   * while all chunks have one size, which decoding any of them confirms; otherwise the total must be right.
   */
  async extendTo(end: number): Promise<void> {
    const suffices = (): boolean => this.#uniform && this.#end >= end && this.#end < this.#dataSize;
    while (!this.isFrame && !suffices() && this.#storedEnd < this.#stored.size) {
      const at = this.#storedEnd;
      if (at + CHUNK_HEADER_SIZE > this.#stored.size) throw truncated();
      const header = await this.#stored.read(at, CHUNK_HEADER_SIZE);
      if (at === 0 && startsLz4Frame(header)) this.isFrame = true;
      // Another read may have added this chunk while we waited.
      else if (at === this.#storedEnd) this.#add(readChunkHeader(header));
      await breathe();
    }
    const complete = !this.isFrame && this.#storedEnd === this.#stored.size;
    if (complete && this.#end < this.#dataSize) throw tooShort(this.#end, this.#dataSize);
  }

  async *between(start: number, end: number): AsyncIterable<Chunk> {
    const chunks = this.#chunks;
    let first = 0;
    for (let last = chunks.length - 1; first < last; ) {
      const middle = (first + last + 1) >>> 1;
      if (chunks[middle].start <= start) first = middle;
      else last = middle - 1;
    }
    for (let i = first; i < chunks.length && chunks[i].start < end; i++) yield chunks[i];
  }

  #add({ storedSize, size }: Pick<Chunk, "storedSize" | "size">): void {
    const storedStart = this.#storedEnd + 4;
    if (storedStart + storedSize > this.#stored.size) throw truncated();
    if (this.#end + size > this.#dataSize) throw tooLong(this.#dataSize);
    this.#chunks.push({ storedStart, storedSize, start: this.#end, size });
    this.#uniform &&= size === this.#chunks[0].size;
    this.#storedEnd = storedStart + storedSize;
    this.#end += size;
  }
}

/** A frame's blocks may depend on each other, so it is decoded from its start. */
async function decodeFrameRange(
  stored: ByteSource,
  offset: number,
  out: Uint8Array,
  dataSize: number,
  platform: Platform,
): Promise<void> {
  const { decode } = await import("./frame.ts");
  let position = 0;
  for await (const piece of decodeAll(decode, piecesOf(stored), new Output(dataSize), platform)) {
    copyOverlap(piece, position - offset, out);
    position += piece.length;
    if (position >= offset + out.length && position < dataSize) return;
  }
}

async function* piecesOf(source: ByteSource): AsyncIterable<Uint8Array> {
  const step = 2 ** 20;
  for (let at = 0; at < source.size; at += step) yield source.read(at, Math.min(step, source.size - at));
}

/** Copies what falls inside `out` of a piece that belongs at `at`, which may be negative. */
function copyOverlap(piece: Uint8Array, at: number, out: Uint8Array): void {
  if (at < out.length) out.set(piece.subarray(Math.max(0, -at), out.length - at), Math.max(0, at));
}
