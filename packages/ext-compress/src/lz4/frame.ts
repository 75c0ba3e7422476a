import { createXXHash32, type IHasher } from "hash-wasm";
import type { Decode } from "../codec/codec.ts";
import { decodeFrames } from "../codec/codec.ts";
import { viewOf } from "../stream/bytes.ts";
import { damaged, unsupported } from "../stream/errors.ts";
import type { ByteReader } from "../stream/input.ts";
import type { Output } from "../stream/output.ts";
import { decodeBlock } from "./decode-block.ts";

const FORMAT = { name: "LZ4", magic: 0x184d2204 };
const FLAG = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16, independent: 32 };
const WINDOW = 2 ** 16;
const UNCOMPRESSED = 2 ** 31;

interface Descriptor {
  flags: number;
  maxBlockSize: number;
  contentSize: number | undefined;
}

/** Reads LZ4 frames, and verifies the checksums that they have. */
export const decode: Decode = async function* (reader, output) {
  const [hasher, contentHasher] = await Promise.all([createXXHash32(), createXXHash32()]);
  yield* decodeFrames(reader, FORMAT, async function* () {
    const descriptor = await readDescriptor(reader, hasher);
    const { flags, contentSize } = descriptor;
    const before = output.taken;
    output.expect(contentSize ?? 0);
    contentHasher.init();
    for await (const piece of decodeBlocks(reader, output, descriptor, hasher)) {
      if (flags & FLAG.contentChecksum) contentHasher.update(piece);
      yield piece;
    }
    if (flags & FLAG.contentChecksum) await verify(reader, digest(contentHasher));
    if (contentSize !== undefined && contentSize !== output.taken - before) {
      throw damaged(`an LZ4 frame decodes to ${output.taken - before} bytes, not its ${contentSize}`);
    }
  });
};

async function readDescriptor(reader: ByteReader, hasher: IHasher): Promise<Descriptor> {
  const [flags, sizeCode] = await reader.peek(2);
  const bytes = await reader.read(3 + (flags & FLAG.contentSize ? 8 : 0) + (flags & FLAG.dictionary ? 4 : 0));
  const check = (digest(hasher.init().update(bytes.subarray(0, -1))) >> 8) & 0xff;
  // Version 1, no reserved bit, and one of the four block sizes.
  if (check !== bytes.at(-1) || (flags & 0xc2) !== 0x40 || (sizeCode & 0xcf) !== 0x40) {
    throw damaged("an LZ4 frame has an invalid header");
  }
  if (flags & FLAG.dictionary) throw unsupported("an LZ4 dictionary");
  const contentSize = flags & FLAG.contentSize ? Number(viewOf(bytes).getBigUint64(2, true)) : undefined;
  return { flags, maxBlockSize: 2 ** (8 + 2 * (sizeCode >> 4)), contentSize };
}

async function* decodeBlocks(
  reader: ByteReader,
  output: Output,
  { flags, maxBlockSize }: Descriptor,
  hasher: IHasher,
): AsyncIterable<Uint8Array> {
  // A block is decoded just after the `kept` bytes of earlier blocks that it may refer to.
  const window = new Uint8Array(WINDOW + maxBlockSize);
  let kept = 0;
  for (let word = await reader.readUint32("little"); word !== 0; word = await reader.readUint32("little")) {
    const storedSize = word % UNCOMPRESSED;
    if (storedSize > maxBlockSize) throw damaged("an LZ4 block is larger than its frame allows");
    const block = await reader.read(storedSize);
    let end = kept + storedSize;
    if (word >= UNCOMPRESSED) window.set(block, kept);
    else end = decodeBlock(block, window.subarray(0, kept + maxBlockSize), kept);
    if (flags & FLAG.blockChecksums) await verify(reader, digest(hasher.init().update(block)));
    yield output.copy(window.subarray(kept, end));
    kept = flags & FLAG.independent ? 0 : Math.min(end, WINDOW);
    window.copyWithin(0, end - kept, end);
  }
}

function digest(hasher: IHasher): number {
  return Number.parseInt(hasher.digest("hex"), 16);
}

async function verify(reader: ByteReader, checksum: number): Promise<void> {
  if ((await reader.readUint32("little")) !== checksum) throw damaged("an LZ4 frame fails its checksum");
}
