import { platform } from "#platform";
import { FormatError, type Place } from "../base/errors.ts";
import { hasMarker, latin1, type Pieces } from "../bytes/bytes.ts";
import type { BlockHeader } from "../extension/block.ts";

export const BLOCK_MAGIC = "\xd3BLK";

/** Where each field is, from the magic. Integers are unsigned and big-endian. */
export const FIELD = {
  headerSize: 4,
  flags: 6,
  compression: 10,
  allocatedSize: 14,
  usedSize: 22,
  dataSize: 30,
  checksum: 38,
} as const;

/** The bytes from the magic to the end of the last field. A header may declare more, but we write none. */
export const HEADER_LENGTH = 54;

const MIN_HEADER_SIZE = HEADER_LENGTH - FIELD.flags;
const STREAMED_FLAG = 1;

/** Sixteen NULs, and the sixteen ASCII zeros that some writers put in their place. */
const NO_CHECKSUM = /^(?:(?:00){16}|(?:30){16})$/;

/** The fields that a writer chooses. */
export type HeaderFields = Omit<BlockHeader, "index" | "offset" | "dataOffset">;

/** Reads the header that starts `bytes`. The sizes of a streamed block come from `fileSize`. */
export function parseBlockHeader(
  bytes: Uint8Array,
  offset: number,
  fileSize: number,
  place: Place & { block: number },
): BlockHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const dataOffset = offset + FIELD.flags + readHeaderSize(bytes, view, place);
  if (dataOffset > fileSize) throw truncatedHeader(place);

  const streamed = (view.getUint32(FIELD.flags) & STREAMED_FLAG) !== 0;
  const size = (field: number): number =>
    streamed ? fileSize - dataOffset : view.getUint32(field) * 2 ** 32 + view.getUint32(field + 4);
  const checksum = toHex(bytes.subarray(FIELD.checksum, HEADER_LENGTH));
  const header: BlockHeader = {
    index: place.block,
    offset,
    dataOffset,
    allocatedSize: size(FIELD.allocatedSize),
    usedSize: size(FIELD.usedSize),
    dataSize: size(FIELD.dataSize),
    compression:
      view.getUint32(FIELD.compression) === 0
        ? null
        : latin1(bytes.subarray(FIELD.compression, FIELD.allocatedSize)).replace(/\0+$/, ""),
    checksum: NO_CHECKSUM.test(checksum) ? null : checksum,
    streamed,
  };
  const fault = findContradiction(header);
  if (fault) throw new FormatError("bad-block-header", `the block header is damaged: ${fault}`, place);
  return header;
}

function readHeaderSize(bytes: Uint8Array, view: DataView, place: Place): number {
  if (hasMarker(bytes, " 0   ", FIELD.headerSize)) {
    const reason = "the block header has spaces in place of NULs: the file was saved as text by an editor";
    throw new FormatError("text-mode-damage", reason, place);
  }
  if (bytes.length < FIELD.flags) throw truncatedHeader(place);
  const size = view.getUint16(FIELD.headerSize);
  if (size < MIN_HEADER_SIZE) {
    const reason = `the block header declares a size of ${size} bytes; the minimum is ${MIN_HEADER_SIZE}`;
    throw new FormatError("bad-block-header", reason, place);
  }
  return size;
}

function truncatedHeader(place: Place): FormatError {
  return new FormatError("truncated-block", "the file is truncated: it ends inside the block header", place);
}

function findContradiction(header: BlockHeader): string | undefined {
  const { allocatedSize, usedSize, dataSize, compression, streamed } = header;
  if (!Number.isSafeInteger(Math.max(allocatedSize, usedSize, dataSize))) {
    return "it declares a size larger than any file";
  }
  if (usedSize > allocatedSize) return `it uses ${usedSize} bytes of the ${allocatedSize} allocated`;
  if (compression === null && usedSize !== dataSize) {
    return `it has no compression, yet its used size (${usedSize}) is not its data size (${dataSize})`;
  }
  return streamed && compression !== null ? "a streamed block cannot be compressed" : undefined;
}

/** The bytes of a header. They may go at `start` in bytes that are zero there. */
export function formatBlockHeader(
  fields: HeaderFields,
  bytes: Uint8Array = new Uint8Array(HEADER_LENGTH),
  start = 0,
): Uint8Array {
  setText(bytes, start, BLOCK_MAGIC);
  setInteger(bytes, start + FIELD.headerSize, 2, MIN_HEADER_SIZE);
  if (fields.streamed) {
    setInteger(bytes, start + FIELD.flags, 4, STREAMED_FLAG);
    return bytes;
  }
  setText(bytes, start + FIELD.compression, fields.compression ?? "");
  setInteger(bytes, start + FIELD.allocatedSize, 8, fields.allocatedSize);
  setInteger(bytes, start + FIELD.usedSize, 8, fields.usedSize);
  setInteger(bytes, start + FIELD.dataSize, 8, fields.dataSize);
  const checksum = fields.checksum ?? "";
  for (let i = 0; i < checksum.length; i += 2) {
    const high = checksum.charCodeAt(i);
    const low = checksum.charCodeAt(i + 1);
    // A hexadecimal digit is the low four bits of its code, plus 9 if it is a letter.
    bytes[start + FIELD.checksum + i / 2] =
      16 * ((high & 15) + 9 * (high >> 6)) + (low & 15) + 9 * (low >> 6);
  }
  return bytes;
}

function setText(bytes: Uint8Array, start: number, text: string): void {
  for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i);
}

/** Sets a big-endian field that is zero so far. A DataView would move small bytes off the heap, which is slower. */
function setInteger(bytes: Uint8Array, offset: number, width: number, value: number): void {
  for (let at = offset + width - 1, rest = value; rest > 0; at--, rest = Math.floor(rest / 256))
    bytes[at] = rest % 256;
}

/** Where a block's allocation ends, and the next block starts. */
export function endOf(header: BlockHeader): number {
  return header.dataOffset + header.allocatedSize;
}

let hexPairs: string[] | undefined;

/** Bytes in lower-case hexadecimal. */
export function toHex(bytes: Uint8Array): string {
  hexPairs ??= Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
  let text = "";
  for (const byte of bytes) text += hexPairs[byte];
  return text;
}

/** The MD5 of all the pieces, in hexadecimal. */
export async function checksumOf(pieces: Pieces): Promise<string> {
  const md5 = await platform.createMd5();
  for await (const piece of pieces) md5.update(piece);
  return toHex(md5.digest());
}
