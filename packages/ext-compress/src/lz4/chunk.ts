import { damaged } from "../errors.ts";
import type { NativeLz4, Platform } from "../platform/platform.ts";
import { viewOf } from "../stream/bytes.ts";
import { decodeBlock, isVerbatim } from "./decode-block.ts";
import { blockBound } from "./encode-block.ts";

/** A chunk starts with the length of the rest (big-endian) and its decoded size (little-endian). */
export const CHUNK_HEADER_SIZE = 8;
/** Below this size, the addon is not worth loading or calling. */
export const NATIVE_FROM = 2 ** 16;

const FRAME_MAGIC = 0x04224d18;

/** Whether these bytes start an LZ4 frame, which some writers put under the label `lz4`. */
export function startsFrame(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getUint32(0) === FRAME_MAGIC;
}

/** Reads the two sizes, and refuses a pair that no LZ4 block can have. */
export function readChunkHeader(header: Uint8Array): { storedSize: number; size: number } {
  const storedSize = viewOf(header).getUint32(0);
  const size = viewOf(header).getUint32(4, true);
  const blockSize = storedSize - 4;
  if (blockSize < 1 || blockSize > blockBound(size) || size > 255 * blockSize) {
    throw damaged(`an LZ4 chunk of ${storedSize} bytes claims to hold ${size}`);
  }
  return { storedSize, size };
}

/** Fills `target` from a chunk's decoded size and block. */
export async function decodeChunk(
  stored: Uint8Array,
  target: Uint8Array,
  platform: Platform,
): Promise<Uint8Array> {
  const block = stored.subarray(4);
  if (isVerbatim(block, target.length)) {
    target.set(block.subarray(block.length - target.length));
    return target;
  }
  const native = target.length >= NATIVE_FROM ? await platform.loadNativeLz4() : undefined;
  const size = native ? decodeNatively(native, stored, target) : decodeBlock(block, target);
  if (size !== target.length)
    throw damaged(`an LZ4 chunk decodes to ${size} bytes, not its ${target.length}`);
  return target;
}

function decodeNatively(native: NativeLz4, stored: Uint8Array, target: Uint8Array): number {
  try {
    const decoded = native.uncompressSync(stored);
    target.set(decoded);
    return decoded.length;
  } catch (error) {
    throw damaged(`an LZ4 block is invalid (${(error as Error).message})`, error);
  }
}
