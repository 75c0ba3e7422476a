import { viewOf } from "../stream/bytes.ts";
import { damaged, unsupported } from "../stream/errors.ts";
import type { ByteReader } from "../stream/input.ts";

export const FORMAT = { name: "Zstandard", magic: 0xfd2fb528 };
/** The most that a block holds, stored or decoded. */
export const MAX_BLOCK_SIZE = 2 ** 17;

const FLAG = { checksum: 0x04, reserved: 0x08, singleSegment: 0x20, longContentSize: 0xc0 };

export interface FrameHeader {
  /** How far back a match may reach. */
  windowSize: number;
  contentSize: number | undefined;
  hasChecksum: boolean;
}

/** Reads a frame's header, from just after its magic. */
export async function readFrameHeader(reader: ByteReader): Promise<FrameHeader> {
  const [flags] = await reader.read(1);
  if (flags & FLAG.reserved) throw damaged("a Zstandard frame has an invalid header");
  const single = (flags & FLAG.singleSegment) !== 0;
  const windowCode = single ? undefined : await readInteger(reader, 1);
  if ((await readInteger(reader, [0, 1, 2, 4][flags & 3])) !== 0) throw unsupported("a Zstandard dictionary");
  const width = [single ? 1 : 0, 2, 4, 8][flags >> 6];
  const contentSize = (await readInteger(reader, width)) + (width === 2 ? 256 : 0);
  return {
    windowSize:
      windowCode === undefined ? contentSize : 2 ** (7 + (windowCode >> 3)) * (8 + (windowCode & 7)),
    contentSize: width > 0 ? contentSize : undefined,
    hasChecksum: (flags & FLAG.checksum) !== 0,
  };
}

/** The magic and a header, with the window rounded up to a power of two. */
export function writeFrameHeader({ windowSize, contentSize, hasChecksum }: FrameHeader): Uint8Array {
  const header = new Uint8Array(contentSize === undefined ? 6 : 14);
  viewOf(header).setUint32(0, FORMAT.magic, true);
  header[4] = (hasChecksum ? FLAG.checksum : 0) | (contentSize === undefined ? 0 : FLAG.longContentSize);
  header[5] = (32 - Math.clz32(Math.max(windowSize, 1024) - 1) - 10) << 3;
  if (contentSize !== undefined) viewOf(header).setBigUint64(6, BigInt(contentSize), true);
  return header;
}

async function readInteger(reader: ByteReader, width: number): Promise<number> {
  return (await reader.read(width)).reduceRight((value, byte) => 256 * value + byte, 0);
}
