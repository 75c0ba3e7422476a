import { deflateSync } from "node:zlib";
import { xxhash32 } from "hash-wasm";
import { describe, expect, test } from "vitest";
import { compress, compressor, decompress, join, sample, sourceOf } from "./support.ts";

const u32 = (value) => [value, value >>> 8, value >>> 16, value >>> 24].map((byte) => byte & 255);
const ascii = (text) => new TextEncoder().encode(text);
const read = (label, stored, size) => decompress(compressor("node", label), stored, size, 7);
const skippable = [...u32(0x184d2a53), ...u32(2), 9, 9];

describe("LZ4 frames", async () => {
  const hash = async (bytes) => Number.parseInt(await xxhash32(Uint8Array.from(bytes)), 16);
  const text = ascii("abcdabcdabcd!");
  const descriptor = [0x44, 0x40];
  const frame = join(
    [...u32(0x184d2204), ...descriptor, ((await hash(descriptor)) >> 8) & 255],
    [...u32(2 ** 31 + 4), ...ascii("abcd")],
    [...u32(5), 0x04, 4, 0, 0x10, ...ascii("!")],
    [...u32(0), ...u32(await hash(text))],
  );

  test.each(["lz4f", "lz4"])("%s reads linked blocks, and several frames", async (label) => {
    expect(await read(label, join(frame, skippable, frame), 26)).toEqual(join(text, text));
  });

  test("a range of a frame under lz4 is read", async () => {
    const out = new Uint8Array(4);
    await compressor("node", "lz4").decompressRange(sourceOf(frame), 2, out, 13);
    expect(out).toEqual(ascii("cdab"));
  });

  test("every truncation and every changed byte is refused", async () => {
    for (let at = 0; at < frame.length; at++) {
      await expect(read("lz4f", frame.subarray(0, at), 13)).rejects.toThrow("truncated");
      await expect(read("lz4f", frame.with(at, frame[at] ^ 16), 13)).rejects.toMatchObject({
        name: "FormatError",
      });
    }
  });
});

describe("Zstandard frames", () => {
  const magic = u32(0xfd2fb528);
  const fiveSevens = [0x2b, 0, 0, 7];

  test("several are read, with skippable ones between", async () => {
    const data = sample("runs", 500);
    const frame = await compress(compressor("node", "zstd"), data);
    expect(await read("zstd", join(skippable, frame, skippable, frame), 1000)).toEqual(join(data, data));
  });

  test("a window of terabytes is not allocated", async () => {
    expect([...(await read("zstd", join(magic, [0, 0xff], fiveSevens), 5))]).toEqual([7, 7, 7, 7, 7]);
  });

  test("a wrong checksum is refused", async () => {
    await expect(read("zstd", join(magic, [4, 0], fiveSevens, u32(1)), 5)).rejects.toThrow("checksum");
  });
});

test("several bzip2 streams are read", async () => {
  const stream = await compress(compressor("node", "bzp2"), ascii("banana"));
  expect(await read("bzp2", join(stream, stream), 12)).toEqual(ascii("bananabanana"));
});

describe("Blosc chunks", () => {
  /** A chunk of unsplit blocks, which are stored last to first. */
  function chunk({ flags, typeSize = 1, size, blockSize = size }, ...streams) {
    const blocks = streams.map((stream) => [...u32(stream.length), ...stream]);
    const offsets = [-1, ...blocks.keys()].map(
      (i) => 16 + 4 * blocks.length + blocks.slice(i + 1).flat().length,
    );
    const header = [2, 1, flags | 16, typeSize, ...u32(size), ...u32(blockSize), ...u32(offsets[0])];
    return join(header, offsets.slice(1).flatMap(u32), ...blocks.toReversed());
  }
  const text = ascii("ababababab!");

  test.each([
    ["BloscLZ", 0, [1, 97, 98, 6 << 5, 1, 0, 33]],
    ["LZ4", 1, [0x24, 97, 98, 2, 0, 0x10, 33]],
    ["Snappy", 2, [11, 1 << 2, 97, 98, (4 << 2) | 1, 2, 0, 33]],
    ["zlib", 3, [...deflateSync(text)]],
    ["Zstandard", 4, [...u32(0xfd2fb528), 0x20, 11, (11 << 3) | 1, 0, 0, ...text]],
  ])("%s is read, and refused when cut", async (_, codec, stream) => {
    const header = { flags: codec << 5, size: 11 };
    expect(await read("blsc", chunk(header, stream), 11)).toEqual(text);
    await expect(read("blsc", chunk(header, stream.slice(0, -1)), 11)).rejects.toMatchObject({
      name: "FormatError",
    });
  });

  test("shuffled bytes are restored, from blocks in any order and in both framings", async () => {
    const stored = chunk({ flags: 1, typeSize: 2, size: 9, blockSize: 4 }, [1, 3, 2, 4], [5, 7, 6, 8], [9]);
    const values = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    expect([...(await read("blsc", stored, 9))]).toEqual(values);
    const framed = join(u32(stored.length).reverse(), stored);
    expect([...(await read("blsc", join(framed, framed), 18))]).toEqual([...values, ...values]);
    await expect(read("blsc", join(stored, [0]), 9)).rejects.toThrow("trailing");
    await expect(read("blsc", stored, 8)).rejects.toThrow("more than the declared size");
  });

  test("shuffled bits are restored", async () => {
    const stored = chunk({ flags: 4, size: 8 }, [0b11, 0b10, 0, 0, 0, 0, 0, 0x80]);
    expect([...(await read("blsc", stored, 8))]).toEqual([1, 3, 0, 0, 0, 0, 0, 128]);
  });
});
