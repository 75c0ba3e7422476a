/** FITS files are made of blocks of this many bytes. */
export const BLOCK_LENGTH = 2880;

/** About how many bytes one step of a long read or write handles. */
export const STEP_BYTES = 2 ** 20;

/** `size`, rounded up to whole blocks. */
export function padded(size: number): number {
  return Math.ceil(size / BLOCK_LENGTH) * BLOCK_LENGTH;
}

export function product(lengths: readonly number[]): number {
  return lengths.includes(0) ? 0 : lengths.reduce((total, length) => total * length, 1);
}

export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

let utf8: TextDecoder | undefined;

/** One character for each byte. TextDecoder's "latin1" is really Windows-1252, which cannot be undone. */
export function decodeLatin1(bytes: Uint8Array): string {
  utf8 ??= new TextDecoder();
  const text = utf8.decode(bytes);
  if (text.length === bytes.length && !text.includes("\ufffd")) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function startsLikeFits(head: Uint8Array): boolean {
  return /^SIMPLE *=/.test(decodeLatin1(head.subarray(0, 9)));
}

/** Where the cells of a column are: the offset of the first, and the distance from one to the next. */
export interface Cells {
  bytes: Uint8Array;
  offset: number;
  stride: number;
}

/** Copies `count` cells of `size` bytes: out of a table's rows, or into them. */
export function copyCells(from: Cells, to: Cells, count: number, size: number): void {
  if (size > 64) {
    for (let row = 0; row < count; row++) {
      const start = from.offset + row * from.stride;
      to.bytes.set(from.bytes.subarray(start, start + size), to.offset + row * to.stride);
    }
    return;
  }
  let done = 0;
  for (; done + 8 <= size; done += 8) copyWords(from, to, count, done, true);
  for (; done + 4 <= size; done += 4) copyWords(from, to, count, done, false);
  for (; done < size; done++) copyBytes(from, to, count, done);
}

function copyWords(from: Cells, to: Cells, count: number, shift: number, isPair: boolean): void {
  const [source, target] = [viewOf(from.bytes), viewOf(to.bytes)];
  const [readStep, writeStep] = [from.stride, to.stride];
  for (let read = from.offset + shift, write = to.offset + shift, left = count; left > 0; left--) {
    target.setInt32(write, source.getInt32(read, true), true);
    if (isPair) target.setInt32(write + 4, source.getInt32(read + 4, true), true);
    read += readStep;
    write += writeStep;
  }
}

function copyBytes(from: Cells, to: Cells, count: number, shift: number): void {
  const [source, target, readStep, writeStep] = [from.bytes, to.bytes, from.stride, to.stride];
  for (let row = 0; row < count; row++) {
    target[to.offset + shift + row * writeStep] = source[from.offset + shift + row * readStep];
  }
}
