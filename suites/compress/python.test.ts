import { describe, expect, test } from "vitest";
import {
  collect,
  compress,
  compressor,
  cut,
  decompress,
  kinds,
  random,
  same,
  sample,
} from "../../packages/ext-compress/test/support.ts";
import { inPython } from "./in-python.ts";

const next = random(1);
const inputs = [
  ...kinds.flatMap((kind) =>
    [0, 1, 12, 13, 14, 20 + next(30), 100 + next(900), 2 ** 16, 200_000 + next(100_000)].map((size) => ({
      kind,
      size,
    })),
  ),
].map(({ kind, size }, seed) => ({ name: `${size} bytes of ${kind}`, data: sample(kind, size, seed) }));
const large = [
  { name: "a large image", data: sample("image", 2 ** 22 + 5) },
  { name: "many runs", data: sample("runs", 2 ** 23) },
];

const casesFor = (options) => (Object.keys(options).length > 0 ? inputs : [...inputs, ...large]);

describe("Python decodes what we encode", () => {
  test.each([
    ...["node", "portable"].flatMap((platform) => [
      [platform, "zlib", {}],
      [platform, "zlib", { level: 0 }],
      [platform, "zlib", { level: 3 }],
      [platform, "lz4", {}],
      [platform, "lz4", { chunkSize: 70_001 }],
    ]),
    ["portable", "lz4", { level: 5 }],
    ["portable", "lz4", { acceleration: 9 }],
    ["portable", "bzp2", {}],
    ["portable", "bzp2", { level: 1 }],
    ["portable", "zstd", {}],
    ["portable", "zstd", { level: -3 }],
    ["portable", "zstd", { level: 15 }],
    ["node", "blsc", {}],
    ["node", "blsc", { level: 0 }],
    ["portable", "blsc", { typesize: 4, blocksize: 5000 }],
    ["portable", "blsc", { cname: "lz4hc", typesize: 3, shuffle: 2 }],
    ["node", "blsc", { cname: "zlib", typesize: 24 }],
    ["node", "blsc", { cname: "zstd", typesize: 2, shuffle: 2, clevel: 2 }],
    ["node", "blsc", { cname: "zstd", typesize: 1, shuffle: 0, clevel: 1 }],
  ])("%s %s %o", async (platform, label, options) => {
    const codec = compressor(platform, label);
    const cases = casesFor(options);
    const ways = [
      [label, (data) => compress(codec, data, options)],
      [label === "zstd" ? "zstd stream" : label, (data) => collect(codec.compressStream(cut(data), options))],
    ];
    for (const [form, encode] of codec.compressStream ? ways : ways.slice(0, 1)) {
      const stored = [];
      for (const { data } of cases) stored.push(await encode(data));
      const decoded = await inPython("decode", form, {}, stored);
      for (const [i, { name, data }] of cases.entries()) expect(same(decoded[i], data), name).toBe(true);
    }
  });
});

describe("we decode what Python encodes", () => {
  const frameChecks = { block_checksum: true, content_checksum: true };
  test.each([
    ["zlib", "zlib", {}],
    ["zlib", "zlib", { level: 0 }],
    ["bzp2", "bzp2", {}],
    ["bzp2", "bzp2 streams", {}],
    ["lz4", "lz4", {}],
    ["lz4", "lz4", { size: 5000, mode: "high_compression" }],
    ["lz4", "lz4f", {}],
    ["lz4f", "lz4f", { ...frameChecks, store_size: false }],
    ["lz4f", "lz4f", { ...frameChecks, block_linked: false, block_size: 7 }],
    ["zstd", "zstd", {}],
    ["zstd", "zstd", { level: 12, write_checksum: true }],
    ["zstd", "zstd stream", { write_checksum: true }],
    ["zstd", "zstd frames", {}],
    ["blsc", "blsc", {}],
    ["blsc", "blsc", { clevel: 0 }],
    ["blsc", "blsc framed", { cname: "zstd", typesize: 4 }],
    ...["blosclz", "lz4", "lz4hc", "snappy", "zlib", "zstd"].flatMap((cname, i) =>
      [0, 1, 2].map((shuffle) => {
        const typesize = [1, 2, 3, 4, 8, 16, 24][(i + 2 * shuffle) % 7];
        return [
          "blsc",
          "blsc",
          { cname, shuffle, typesize, clevel: 5, blocksize: (i + shuffle) % 2 ? 0 : 4096 },
        ];
      }),
    ),
  ])("%s from %s %o", async (label, form, options) => {
    const cases = casesFor(options);
    const stored = await inPython(
      "encode",
      form,
      options,
      cases.map(({ data }) => data),
    );
    for (const [i, { name, data }] of cases.entries()) {
      const [node, portable] = [compressor("node", label), compressor("portable", label)];
      expect(same(await decompress(node, stored[i], data.length), data), name).toBe(true);
      expect(same(await collect(portable.decompressStream(cut(stored[i]), data.length)), data), name).toBe(
        true,
      );
    }
  });
});

test.each([
  ["lz4f", "lz4f", { content_checksum: true }],
  ["zstd", "zstd", { write_checksum: true }],
  ["zstd", "zstd stream", { write_checksum: true }],
  ...["blosclz", "lz4", "snappy", "zlib", "zstd"].map((cname) => ["blsc", "blsc", { cname, typesize: 2 }]),
])("damage to %s from %s %o is an error of ours, where it can be seen", async (label, form, options) => {
  const data = sample("runs", 6000);
  const [stored] = await inPython("encode", form, options, [data]);
  const read = (bytes) => decompress(compressor("node", label), bytes, data.length).catch((error) => error);
  for (let at = 0; at < stored.length; at++) {
    expect((await read(stored.subarray(0, at))).name).toBe("FormatError");
    const result = await read(stored.with(at, stored[at] ^ (1 << next(8))));
    if (result instanceof Error) expect(result.name, result.message).toBe("FormatError");
    else expect(label === "blsc" ? result.length === data.length : same(result, data)).toBe(true);
  }
});
