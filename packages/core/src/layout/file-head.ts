import { FormatError } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import { allocate, hasMarker } from "../bytes/bytes.ts";
import { HEADER_LENGTH } from "./block-header.ts";
import { readBlockIndex } from "./block-index.ts";
import type { BlockSource } from "./block-source.ts";

const FIRST_READ = 2 ** 16;
const SECOND_READ = 2 ** 20;
const GROWTH = 4;

/** The start of a file, read in few steps and little further than its tree. */
export class FileHead {
  bytes: Uint8Array = new Uint8Array();
  readonly source: BlockSource;
  readonly #limits: Limits;
  readonly #signal: AbortSignal | undefined;

  constructor(source: BlockSource, limits: Limits, signal: AbortSignal | undefined) {
    this.source = source;
    this.#limits = limits;
    this.#signal = signal;
  }

  /** Reads on until `length` bytes are held, or the whole file. */
  async reach(length: number): Promise<void> {
    while (this.bytes.length < length && (await this.grow()));
  }

  /** Reads more. It is false at the end of the file. */
  async grow(): Promise<boolean> {
    const { bytes, source } = this;
    const limits = this.#limits;
    if (bytes.length >= source.size) return false;
    const place = { file: source.name };
    // The limit is on the tree alone, so the header's lines and the padding get some room beside it.
    const most = limits.maxTreeBytes + FIRST_READ;
    if (bytes.length >= most) checkLimit(limits, "maxTreeBytes", bytes.length, "the size of the tree", place);

    const grown = allocate(Math.min(await this.#nextLength(), source.size, most), place);
    grown.set(bytes);
    const into = grown.subarray(bytes.length);
    await source.read(bytes.length, into.length, { into, signal: this.#signal });
    this.bytes = grown;
    return true;
  }

  async #nextLength(): Promise<number> {
    const { length } = this.bytes;
    if (length === 0) return FIRST_READ;
    if (length === FIRST_READ && this.source.size > SECOND_READ) {
      // The index tells where the tree ends, so that one more read is enough for a tree of any size.
      const [firstBlock = 0] = await readBlockIndex(this.source, this.#signal);
      if (firstBlock + HEADER_LENGTH > length) return firstBlock + HEADER_LENGTH;
    }
    return Math.max(SECOND_READ, length * GROWTH);
  }
}

/** The encoding of a file that is ASDF saved as UTF-16, with or without a byte-order mark. */
export function detectUtf16(bytes: Uint8Array): string | undefined {
  if (hasMarker(bytes, "#\0A\0", hasMarker(bytes, "\xff\xfe") ? 2 : 0)) return "utf-16le";
  if (hasMarker(bytes, "\0#\0A", hasMarker(bytes, "\xfe\xff") ? 2 : 0)) return "utf-16be";
  return undefined;
}

/** The same text in UTF-8. Blocks do not survive being saved as text, so a file that had any is refused. */
export async function transcodeUtf16(head: FileHead, encoding: string): Promise<BlockSource> {
  const { name } = head.source;
  await head.reach(head.source.size);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(head.bytes);
  } catch (cause) {
    const reason = "the file starts as UTF-16 but does not go on so; ASDF files are UTF-8";
    throw new FormatError("bad-encoding", reason, { file: name, cause });
  }
  if (/BLK(\0| 0 {3})/.test(text)) {
    const reason = "the file was saved as UTF-16 text, which destroyed its binary blocks";
    throw new FormatError("text-mode-damage", reason, { file: name });
  }
  const bytes = new TextEncoder().encode(text);
  return {
    name,
    size: bytes.length,
    closed: false,
    read: async (offset, length, { into = new Uint8Array(length) } = {}) => {
      into.set(bytes.subarray(offset, offset + length));
      return into;
    },
  };
}
