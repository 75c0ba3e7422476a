import { ignore } from "./task-queue.ts";

/** A decoding that stopped part way, and can go on. */
export interface Cursor {
  readonly pieces: AsyncGenerator<Uint8Array>;
  /** The latest piece, and its offset in the decoded block. */
  piece: Uint8Array;
  start: number;
}

const MAX_CURSORS = 4;

/** The decoded blocks and paused decodings of one file. Those used longest ago make room for new ones. */
export class DecodedCache {
  /** The most bytes that are held in all. */
  readonly capacity: number = 256 * 2 ** 20;
  private readonly blocks = new Map<object, Uint8Array>();
  private readonly cursors = new Map<object, Cursor>();
  private size = 0;
  private closed = false;

  get(key: object): Uint8Array | undefined {
    const bytes = this.blocks.get(key);
    if (bytes && this.blocks.delete(key)) this.blocks.set(key, bytes);
    return bytes;
  }

  set(key: object, bytes: Uint8Array): void {
    if (this.closed || bytes.length > this.capacity || this.blocks.has(key)) return;
    this.blocks.set(key, bytes);
    this.size += bytes.length;
    for (const [oldest, { length }] of this.blocks) {
      if (this.size <= this.capacity) break;
      this.blocks.delete(oldest);
      this.size -= length;
    }
  }

  /** Removes a cursor from the cache. The caller keeps or discards it. */
  takeCursor(key: object): Cursor | undefined {
    const cursor = this.cursors.get(key);
    this.cursors.delete(key);
    return cursor;
  }

  keepCursor(key: object, cursor: Cursor): void {
    this.cursors.set(key, cursor);
    for (const oldest of this.cursors.keys()) {
      if (this.cursors.size <= (this.closed ? 0 : MAX_CURSORS)) break;
      this.discard(this.takeCursor(oldest));
    }
  }

  /** Lets the codec behind a cursor free what it holds. */
  discard(cursor: Cursor | undefined): void {
    cursor?.pieces.return(undefined).catch(ignore);
  }

  /** Drops everything, and keeps nothing from now on. */
  close(): void {
    this.closed = true;
    this.blocks.clear();
    for (const key of this.cursors.keys()) this.discard(this.takeCursor(key));
  }
}
