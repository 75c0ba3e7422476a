import { type ByteSource, checkLimit, type Limits, open, sliceSource, UsageError } from "@asdf-ts/core";
import { PIECE_BYTES } from "../files/pieces.ts";

/** A tree is UTF-8 and these bytes are not, so where they first occur the first block starts. */
const BLOCK_MAGIC = Buffer.from("\xd3BLK", "latin1");
const END_MARKER = /\n\.\.\.(?=[\0\s]|$)/;
/** Blocks are moved by a multiple of this, so that their data stays aligned. */
const ALIGNMENT = 64;

/** An ASDF file cut in two, with no look at its tree, which may be too broken to read. */
export interface Halves {
  /** The header and the tree, without the padding after them. */
  text: Buffer;
  /** Where the first block starts. */
  blocksStart: number;
  /** From the first block to the end of the last. */
  blocks: ByteSource;
  /** Where each block starts within `blocks`. Empty if the file can have no index. */
  offsets: number[];
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** The parts one after another, under the name and URL of `original`, so that external blocks are found. */
export function concatenate(parts: ByteSource[], { name, url }: ByteSource): ByteSource {
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const pieces: Uint8Array[] = [];
    let start = 0;
    for (const part of parts) {
      const [from, to] = [Math.max(0, offset - start), Math.min(part.size, offset + length - start)];
      if (from < to) pieces.push(await part.read(from, to - from));
      start += part.size;
    }
    return Buffer.concat(pieces);
  };
  return { size: parts.reduce((sum, { size }) => sum + size, 0), name, url, read };
}

export async function cut(source: ByteSource, limits: Limits): Promise<Halves> {
  const head = await readHead(source, limits);
  // Opening a file that is not ASDF says what it is.
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff\0)?#\0?A/.test(head.toString("latin1", 0, 8))) await open(source);
  const rest = sliceSource(source, head.length, source.size - head.length);
  if (rest.size === 0)
    return { text: withoutPadding(head), blocksStart: head.length, blocks: rest, offsets: [] };
  const header = Buffer.from("#ASDF 1.0.0\n");
  const treeless = await open(concatenate([bytesSource(header), rest], source), { limits, discover: false });
  const headers = await treeless.blocks().finally(() => treeless.close());
  const last = headers[headers.length - 1];
  const length = last.streamed
    ? rest.size
    : Math.min(rest.size, last.dataOffset + last.allocatedSize - header.length);
  const offsets = last.streamed ? [] : headers.map(({ offset }) => offset - header.length);
  return {
    text: withoutPadding(head),
    blocksStart: head.length,
    blocks: sliceSource(rest, 0, length),
    offsets,
  };
}

/** All that comes before the first block. */
async function readHead(source: ByteSource, limits: Limits): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < source.size; at += PIECE_BYTES) {
    checkLimit(limits, "maxTreeBytes", at, "the size of the tree", { file: source.name });
    const piece = Buffer.from(
      await source.read(at, Math.min(PIECE_BYTES + BLOCK_MAGIC.length - 1, source.size - at)),
    );
    const magic = piece.indexOf(BLOCK_MAGIC);
    pieces.push(piece.subarray(0, magic < 0 ? PIECE_BYTES : magic));
    if (magic >= 0) break;
  }
  return Buffer.concat(pieces);
}

/** Only blank padding goes. Anything else after the end marker stays in sight, and is kept. */
function withoutPadding(head: Buffer): Buffer {
  const marker = head.lastIndexOf("\n...");
  const after =
    marker < 0 ? undefined : /^\n\.\.\.(\r?\n)?(?=[\0\s]*$)/.exec(head.toString("latin1", marker));
  return after ? head.subarray(0, marker + after[0].length) : head;
}

/**
 * An editor's text as Python can read it: UTF-8 with no byte-order mark, no blank line before the tree, and nothing
 * after it. Text that was added after the end marker would be no part of the tree, so it is refused.
 */
export function tidy(saved: Buffer, before: Buffer): Buffer {
  const encoding = { fffe: "utf-16le", feff: "utf-16be", "2300": "utf-16le", "0023": "utf-16be" }[
    saved.toString("hex", 0, 2)
  ];
  const bytes = encoding ? Buffer.from(new TextDecoder(encoding).decode(saved)) : saved;
  const text = bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/^(?:#.*\r?\n|[ \t]*\r?\n)+[ \t]*/, (header) => header.replace(/(?<=^|\n)\s+/g, ""));
  const end = END_MARKER.exec(text);
  if (!end) return Buffer.from(text, "latin1");
  const rest = text.slice(end.index + end[0].length);
  const isBlank = /^[\0\s]*$/.test(rest);
  if (!isBlank && !before.toString("latin1").endsWith(`${end[0]}${rest}`)) {
    const line = text.slice(0, end.index).split("\n").length + 1;
    throw new UsageError(
      "bad-edit",
      'there is text after the "..." that ends the tree; move it above that line',
      { line },
    );
  }
  const newline = text[end.index - 1] === "\r" ? "\r\n" : "\n";
  return Buffer.from(isBlank ? `${text.slice(0, end.index)}\n...${newline}` : text, "latin1");
}

/** The file with new text before the same blocks. They stay where they are if the text fits before them. */
export function join(
  text: Buffer,
  { blocksStart, blocks, offsets }: Halves,
  original: ByteSource,
): ByteSource {
  if (text.includes(BLOCK_MAGIC))
    throw new UsageError("bad-edit", "the text holds the bytes that start a block");
  if (blocks.size === 0) return concatenate([bytesSource(text)], original);
  const ended = text.at(-1) === 0x0a ? text : Buffer.concat([text, Buffer.from("\n")]);
  const start = blocksStart + Math.max(0, Math.ceil((ended.length - blocksStart) / ALIGNMENT)) * ALIGNMENT;
  const lines = offsets.map((offset) => `- ${start + offset}\n`).join("");
  const index = lines && `#ASDF BLOCK INDEX\n%YAML 1.1\n---\n${lines}...\n`;
  return concatenate(
    [bytesSource(Buffer.concat([ended], start)), blocks, bytesSource(Buffer.from(index))],
    original,
  );
}
