import { LimitError, type Place } from "../base/errors.ts";

/** How much is read, hashed or written in one step: large enough for disk speed, small beside an array. */
export const PIECE_SIZE: number = 4 * 2 ** 20;

/** Whether `bytes` holds `marker`, one byte for each of its characters, at `offset`. */
export function hasMarker(bytes: Uint8Array, marker: string, offset = 0): boolean {
  for (let i = 0; i < marker.length; i++) {
    if (bytes[offset + i] !== marker.charCodeAt(i)) return false;
  }
  return true;
}

/** Where `marker` next occurs, or -1. */
export function findMarker(bytes: Uint8Array, marker: string, from = 0): number {
  // Node searches for a whole marker natively, where the loop below stops at each line.
  const native = bytes.length > 4096 && globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (native && bytes.length < 2 ** 31) return native.indexOf(marker, from, "latin1");
  const first = marker.charCodeAt(0);
  let at = bytes.indexOf(first, from);
  while (at >= 0 && !hasMarker(bytes, marker, at)) at = bytes.indexOf(first, at + 1);
  return at;
}

/** Whether a byte is white space or NUL. */
export function isBlank(byte: number): boolean {
  return byte === 0 || byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** The offset of the first byte from `from` on that is not blank, or the length. */
export function skipBlank(bytes: Uint8Array, from = 0): number {
  let at = from;
  while (at < bytes.length && isBlank(bytes[at])) at++;
  return at;
}

/** A few bytes as a string of as many characters. */
export function latin1(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}

/** Text from a file, quoted so that it is safe to show. */
export function quote(text: string): string {
  const escaped = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/[^ -~]/g, escaped)}"`;
}

/** New zeroed bytes, or a LimitError if the runtime has no room for them. */
export function allocate(length: number, place: Place): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    const reason = `${length} bytes cannot be held in memory at once; read the data in pieces`;
    throw new LimitError("out-of-memory", reason, { ...place, cause });
  }
}

/** Views of `bytes`, none longer than a piece. */
export function* piecesOf(bytes: Uint8Array, step: number = PIECE_SIZE): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
}

/** The pieces, one after another, in new bytes. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** Pieces of bytes, from any kind of loop. */
export type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Runs a generator to its end, for the checks that it makes on the way. */
export async function drain(pieces: Pieces, onPiece?: (piece: Uint8Array) => void): Promise<void> {
  for await (const piece of pieces) onPiece?.(piece);
}

/** Whether a value is a Uint8Array, from any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** A Uint8Array that `Blob`, `Response` and the like accept. */
// biome-ignore lint/suspicious/noExplicitAny: with ArrayBuffer, a variable that holds one would refuse a plain Uint8Array
export type Bytes = Uint8Array<any>;
