import { BitReader, BitWriter } from "./bits.ts";

/** For each pixel size in bytes: the bits of a block's code, and the code of a block stored plainly. */
const CODES: Record<number, [bits: number, plain: number]> = { 1: [3, 7], 2: [4, 15], 4: [5, 26] };

export function isRicePixelSize(size: number): boolean {
  return size in CODES;
}

/** Decodes `count` Rice-coded pixels of `pixelSize` bytes. Gives undefined if the bytes are damaged. */
export function decodeRice(
  bytes: Uint8Array,
  count: number,
  pixelSize: number,
  blockSize: number,
): Int32Array | undefined {
  const [codeBits, plain] = CODES[pixelSize];
  if (Math.ceil(count / blockSize) * codeBits > bytes.length * 8) return undefined;
  const pixels = new Int32Array(count);
  const reader = new BitReader(bytes);
  const pixelBits = pixelSize * 8;
  let last = reader.read(pixelBits);
  for (let index = 0; index < count; ) {
    const end = Math.min(index + blockSize, count);
    const code = reader.read(codeBits);
    if (code > plain || reader.overrun) return undefined;
    for (; index < end; index++) {
      if (code !== 0) {
        const folded =
          code === plain
            ? reader.read(pixelBits)
            : (reader.readUnary() << (code - 1)) | reader.read(code - 1);
        last = (last + ((folded >>> 1) ^ -(folded & 1))) | 0;
      }
      // Differences wrap around. Bytes are unsigned, and wider pixels signed.
      pixels[index] = pixelSize === 1 ? last & 0xff : (last << (32 - pixelBits)) >> (32 - pixelBits);
    }
  }
  return reader.overrun ? undefined : pixels;
}

/** Rice-codes pixels of `pixelSize` bytes: each block's differences, split where that suits their mean. */
export function encodeRice(pixels: ArrayLike<number>, pixelSize: number, blockSize: number): Uint8Array {
  const [codeBits, plain] = CODES[pixelSize];
  const pixelBits = pixelSize * 8;
  const writer = new BitWriter((pixels.length + 1) * pixelSize + Math.ceil(pixels.length / blockSize));
  const block = new Uint32Array(blockSize);
  let last = pixels[0];
  writer.write(last, pixelBits);
  for (let start = 0; start < pixels.length; start += blockSize) {
    const count = Math.min(blockSize, pixels.length - start);
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const difference = ((pixels[start + index] - last) << (32 - pixelBits)) >> (32 - pixelBits);
      last = pixels[start + index];
      block[index] = (difference << 1) ^ (difference >> 31);
      sum += block[index];
    }
    const split = Math.max(0, 31 - Math.clz32(sum / count));
    // An upper bound, so a block never takes more room than its plain pixels.
    const splitBits = count * (split + 1) + sum / 2 ** split;
    if (sum === 0) {
      writer.write(0, codeBits);
    } else if (split + 1 >= plain || splitBits >= count * pixelBits) {
      writer.write(plain, codeBits);
      for (let index = 0; index < count; index++) writer.write(block[index], pixelBits);
    } else {
      writer.write(split + 1, codeBits);
      const stop = 1 << split;
      for (let index = 0; index < count; index++) {
        writer.write(stop | (block[index] & (stop - 1)), (block[index] >>> split) + 1 + split);
      }
    }
  }
  return writer.finish();
}
