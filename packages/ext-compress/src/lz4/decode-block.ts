import { decodeLz4 } from "@asdf-ts/kernels";
import lz4js from "lz4js";
import { damaged } from "../stream/errors.ts";

/** The shortest match. A sequence stores how much longer its match is. */
export const MIN_MATCH = 4;
/** In a sequence's token, a length of this much goes on in the bytes that follow. */
export const LONG = 15;

/**
 * Decodes one raw LZ4 block into `target` from `start` on, and returns where it ended. Matches may reach
 * back to the bytes before `start`.
 */
export function decodeBlock(block: Uint8Array, target: Uint8Array, start = 0): number {
  const length = start === 0 ? decodeLz4(block, target) : undefined;
  // After a failure, the walk below finds its cause.
  if (length !== undefined && length >= 0) return length;
  const end = checkedEnd(block, start);
  if (end > target.length) throw damaged("an LZ4 block decodes to more than its declared size");
  lz4js.decompressBlock(block, target, 0, block.length, start);
  return end;
}

/** Whether the block is just `size` literals, as it is for data that did not compress. */
export function isVerbatim(block: Uint8Array, size: number): boolean {
  const last = 1 + Math.floor((size - LONG) / 255);
  if (size < LONG || block.length !== last + 1 + size || block[0] >> 4 !== LONG) return false;
  for (let at = 1; at < last; at++) if (block[at] !== 255) return false;
  return block[last] === (size - LONG) % 255;
}

/** Walks the sequences, since lz4js checks nothing: it reads zeros from beyond either buffer. */
function checkedEnd(block: Uint8Array, start: number): number {
  let end = start;
  for (let at = 0; at < block.length; ) {
    const token = block[at++];
    let literals = token >> 4;
    if (literals === LONG) {
      do literals += block[at];
      while (block[at++] === 255);
    }
    at += literals;
    end += literals;
    if (at === block.length) return end;
    if (!(at + 2 < block.length)) break;
    const distance = block[at++] | (block[at++] << 8);
    if (distance === 0 || distance > end) throw damaged("an LZ4 match lies outside the data");
    end += (token & LONG) + MIN_MATCH;
    if ((token & LONG) === LONG) {
      do end += block[at];
      while (block[at++] === 255);
    }
  }
  throw damaged("an LZ4 block stops in the middle of a sequence");
}
