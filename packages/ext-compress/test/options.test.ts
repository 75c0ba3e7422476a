import { expect, test } from "vitest";
import { compress, compressor, decompress, same, sample } from "./support.ts";

const data = sample("bits", 150_000);

test.each([
  ["node", "zlib", { level: 0 }, { level: 6 }],
  ["portable", "zlib", { level: 1 }, { level: -1 }],
  ["node", "lz4", {}, { level: 4 }],
  ["node", "lz4", { mode: "default", compression: 4 }, { mode: "high_compression", compression: 4 }],
  ["node", "lz4", { mode: "fast", acceleration: 500 }, {}],
  ["node", "lz4", { compression_block_size: 50 }, { chunkSize: 50_000 }],
  ["node", "zstd", { level: -5 }, { level: 12 }],
])("%s %s is larger with %o than with %o", async (platform, label, loose, tight) => {
  const codec = compressor(platform, label);
  const [large, small] = [await compress(codec, data, loose), await compress(codec, data, tight)];
  expect(large.length).toBeGreaterThan(small.length);
  for (const stored of [large, small])
    expect(same(await decompress(codec, stored, data.length), data)).toBe(true);
});

test.each([
  [{}, "BZh9"],
  [{ level: 2 }, "BZh2"],
  [{ compresslevel: 3, level: undefined }, "BZh3"],
])("bzp2 with %o starts with %s", async (options, start) => {
  const stored = await compress(compressor("node", "bzp2"), new Uint8Array(5), options);
  expect(String.fromCharCode(...stored.subarray(0, 4))).toBe(start);
});

test.each([
  ["zlib", { level: 10 }, 'the zlib option "level" must be an integer from -1 to 9, not 10'],
  ["zlib", { level: "9" }, 'not "9"'],
  ["zlib", { levle: 1 }, '"levle" does not exist; zlib takes level'],
  ["zlib", { constructor: 1 }, "does not exist"],
  ["bzp2", { compresslevel: 0 }, "from 1 to 9"],
  ["bzp2", { compresslevel: 1, level: 2 }, "has two values"],
  ["lz4", { mode: "best" }, "one of default, fast, high_compression"],
  ["lz4", { compression_block_size: 0 }, "from 1 to"],
  ["zstd", { level: 1.5 }, "not 1.5"],
])("%s refuses %o", async (label, options, message) => {
  await expect(compress(compressor("node", label), new Uint8Array(0), options)).rejects.toMatchObject({
    code: "invalid-compression-option",
    message: expect.stringContaining(message),
  });
});
