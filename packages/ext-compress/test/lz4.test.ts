import { describe, expect, test } from "vitest";
import { compress, compressor, decompress, random, same, sample, sourceOf } from "./support.ts";

describe.each(["node", "portable"])("%s", (platform) => {
  const codec = compressor(platform, "lz4");
  const data = sample("image", 1_000_000);
  const range = async (source, offset, length, size = data.length) => {
    const out = new Uint8Array(length);
    await codec.decompressRange(source, offset, out, size);
    return out;
  };

  test("starts no match in a block's last twelve bytes", async () => {
    const short = Uint8Array.of(0, ...Array(11).fill(1), 0);
    expect([...(await compress(codec, short))]).toEqual([0, 0, 0, 18, 13, 0, 0, 0, 0xd0, ...short]);
  });

  test.each([
    ["a match before the start", [0, 0, 0, 10, 6, 0, 0, 0, 0x10, 7, 2, 0, 0x10, 7]],
    ["a distance of zero", [0, 0, 0, 10, 6, 0, 0, 0, 0x10, 7, 0, 0, 0x10, 7]],
    ["missing literals", [0, 0, 0, 7, 6, 0, 0, 0, 0x60, 7, 7]],
    ["a stored size of 4 GB", [255, 255, 255, 255, 6, 0, 0, 0, 0x60]],
    ["a decoded size of 4 GB", [0, 0, 0, 5, 255, 255, 255, 255, 0]],
  ])("refuses %s", async (_, stored) => {
    await expect(decompress(codec, Uint8Array.from(stored), 6)).rejects.toThrow(/damaged/);
  });

  test("reads any range, also several at once", async () => {
    const source = sourceOf(await compress(codec, data, { chunkSize: 70_000 }));
    const next = random(1);
    const ranges = Array.from({ length: 20 }, () => [next(800_000), next(200_000)]);
    ranges.push([0, 0], [0, data.length], [70_000, 70_000], [data.length - 1, 1]);
    const results = await Promise.all(ranges.map(([offset, length]) => range(source, offset, length)));
    ranges.forEach(([offset, length], i) => {
      expect(same(results[i], data.subarray(offset, offset + length))).toBe(true);
    });
    await expect(range(source, data.length, 1)).rejects.toMatchObject({ name: "UsageError" });
  });

  test("reads only the chunks of a range, and each header once", async () => {
    const source = sourceOf(await compress(codec, data, { chunkSize: 100_000 }));
    await range(source, 550_000, 10);
    expect(source.reads).toBe(6 + 1);
    expect(source.bytesRead).toBeLessThan(source.size / 9);
    await range(source, 150_000, 10);
    expect(source.reads).toBe(6 + 2);
  });

  test("is not misled by a damaged size in a chunk that it skips", async () => {
    const stored = await compress(codec, data, { chunkSize: 100_000 });
    stored[4] ^= 1;
    await expect(range(sourceOf(stored), 550_000, 10)).rejects.toMatchObject({
      code: "decoded-size-mismatch",
    });
  });
});
