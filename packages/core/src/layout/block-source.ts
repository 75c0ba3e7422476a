import { PIECE_SIZE } from "../bytes/bytes.ts";
import type { OpenSource } from "../bytes/source.ts";
import { abortable, ignore } from "../bytes/tasks.ts";

/** What reading blocks needs of a file. */
export type BlockSource = Pick<OpenSource, "name" | "url" | "size" | "closed" | "local" | "read">;

/** Up to this size, a block is read along with its neighbours. */
export const SMALL_BLOCK = 8192;

/** Where reads are cheap, pieces that are each new are kept small, so that less memory waits to be collected. */
const FRESH_PIECE = 2 ** 20;

const PAGE_SIZE = 2 ** 16;
const MAX_PAGES = 32;

/** Serves small reads from a few whole pages, so that a run of tiny blocks takes few reads of the file. */
export class PageCache {
  readonly #source: BlockSource;
  readonly #pages = new Map<number, Promise<Uint8Array>>();

  constructor(source: BlockSource) {
    this.#source = source;
  }

  /** Bytes that the caller must not change. A page is shared by its readers, so an abort only stops the waiting. */
  async read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    const start = offset % PAGE_SIZE;
    if (length === 0 || start + length > PAGE_SIZE || this.#source.closed) {
      return this.#source.read(offset, length, { signal });
    }
    const page = await abortable(this.#pages.get(offset - start) ?? this.#load(offset - start), signal);
    // A last page is short if the file has grown since.
    return start + length <= page.length
      ? page.subarray(start, start + length)
      : this.#source.read(offset, length, { signal });
  }

  clear(): void {
    this.#pages.clear();
  }

  #load(offset: number): Promise<Uint8Array> {
    const page = this.#source.read(offset, Math.min(PAGE_SIZE, this.#source.size - offset));
    page.catch(() => this.#pages.delete(offset));
    this.#pages.set(offset, page);
    if (this.#pages.size > MAX_PAGES) this.#pages.delete(this.#pages.keys().next().value as number);
    return page;
  }
}

/** How a range is read in pieces. */
export interface PieceOptions {
  signal?: AbortSignal;
  /** A piece is overwritten once the next is asked for, which spares the page faults of fresh memory. */
  reuse?: boolean;
  /** The reader may stop early, so pieces start small and double, and none is read ahead until they are full. */
  mayStop?: boolean;
  step?: number;
}

const FIRST_PIECE = 2 ** 15;

/** A range in pieces, each read while the one before is in use. */
export async function* readPieces(
  source: BlockSource,
  start: number,
  total: number,
  { signal, reuse, mayStop, step: most = PIECE_SIZE }: PieceOptions,
): AsyncGenerator<Uint8Array> {
  const step = source.local && !reuse ? Math.min(most, FRESH_PIECE) : most;
  let [offset, length] = [start, total];
  for (let small = FIRST_PIECE; mayStop && small < step && length > 0; small *= 2) {
    const size = Math.min(small, length);
    yield await source.read(offset, size, { signal });
    offset += size;
    length -= size;
  }
  const buffers: Uint8Array[] = [];
  const readPiece = (number: number): Promise<Uint8Array> | undefined => {
    const size = Math.min(step, length - number * step);
    if (size <= 0) return undefined;
    if (reuse) buffers[number % 2] ??= new Uint8Array(size);
    const into = buffers[number % 2]?.subarray(0, size);
    const piece = source.read(offset + number * step, size, { into, signal });
    piece.catch(ignore);
    return piece;
  };
  let next = readPiece(0);
  for (let number = 1; next; number++) {
    const piece = await next;
    signal?.throwIfAborted();
    next = readPiece(number);
    yield piece;
  }
}
