import fc from "fast-check";
import { describe, expect, test } from "vitest";
import extension from "../src/index.ts";
import {
  collect,
  compress,
  compressor,
  cut,
  decompress,
  join,
  kinds,
  random,
  same,
  sample,
} from "./support.ts";

const CODECS = ["node zlib", "portable zlib", "node lz4", "portable lz4", "node bzp2", "node zstd"];

test("the extension reads six labels and writes five", () => {
  expect(extension.compressors.map((one) => [one.label, "compress" in one])).toEqual([
    ["zlib", true],
    ["bzp2", true],
    ["lz4", true],
    ["zstd", true],
    ["lz4f", false],
    ["blsc", true],
  ]);
});

describe.each(CODECS)("%s", (name) => {
  const [platform, label] = name.split(" ");
  const codec = compressor(platform, label);

  test("restores short inputs, however they are cut", async () => {
    const inputs = fc.nat(3).chain((bits) => fc.uint8Array({ max: 4 ** (bits + 1) - 1, maxLength: 300 }));
    const property = fc.asyncProperty(inputs, fc.integer({ min: 1, max: 40 }), async (data, largest) => {
      for (const stored of [
        await compress(codec, data),
        await collect(codec.compressStream(cut(data, largest), {})),
      ]) {
        expect(await decompress(codec, stored, data.length, largest)).toEqual(data);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 40, examples: [[new Uint8Array(0), 1]] });
  });

  test.each(kinds)("restores %s, whole and in pieces", async (kind) => {
    const data = sample(kind, kind === "zeros" ? 6_000_001 : 250_001);
    const options = label === "bzp2" ? { level: 1 } : {};
    expect(same(await decompress(codec, await compress(codec, data, options), data.length), data)).toBe(true);
    const streamed = await collect(codec.compressStream(cut(data), options));
    expect(same(await collect(codec.decompressStream(cut(streamed), data.length)), data)).toBe(true);
    if (kind === "zeros" || kind === "periodic") expect(streamed.length).toBeLessThan(data.length / 50);
  });

  test("keeps the streams of concurrent calls apart", async () => {
    const restore = async (data) =>
      same(await decompress(codec, await compress(codec, data), data.length), data);
    expect(await Promise.all([1, 2, 3].map((seed) => restore(sample("runs", 400_000, seed))))).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("yields before its input ends, and releases the input when stopped", async () => {
    const piece = sample("noise", 2 ** 16);
    let state = "open";
    async function* source() {
      try {
        for (let i = 0; i < 1000; i++) yield piece;
        state = "drained";
      } finally {
        if (state === "open") state = "released";
      }
    }
    for await (const stored of codec.compressStream(source(), { level: 1 })) if (stored.length > 20) break;
    expect(state).toBe("released");
  });

  describe.each([500, 100_000])("with %i bytes", (size) => {
    const data = sample("image", size);
    const failure = (stored, declared = size) => expect(decompress(codec, stored, declared)).rejects;

    test("refuses truncated input", async () => {
      const stored = await compress(codec, data);
      const { length } = stored;
      for (const end of [0, 1, 2, 3, 5, 9, 20, length >> 1, length - 11, length - 4, length - 1]) {
        await failure(stored.subarray(0, end)).toThrow(/truncated|decodes to 0 bytes/);
      }
    });

    test("refuses trailing bytes", async () => {
      const stored = await compress(codec, data);
      for (const extra of [[0], [1, 2, 3, 4, 5], sample("noise", 200_000), stored]) {
        await failure(join(stored, extra)).toMatchObject({ name: "FormatError" });
      }
    });

    test("refuses a wrong declared size", async () => {
      const stored = await compress(codec, data);
      for (const declared of [0, 100, size - 1]) {
        await failure(stored, declared).toThrow(`more than the declared size of ${declared} bytes`);
      }
      await failure(stored, size + 1).toThrow(
        `decodes to ${size} bytes, but the declared size is ${size + 1}`,
      );
    });

    test("refuses damage, or gives the right data if it has a checksum", async () => {
      const stored = await compress(codec, data);
      const next = random(size);
      for (let round = 0; round < (size < 1000 ? 200 : 15); round++) {
        const changed = stored.slice();
        changed[next(round % 2 ? 16 : stored.length)] ^= 1 << next(8);
        const result = await decompress(codec, changed, size).catch((error) => error);
        if (result instanceof Error) expect(result.name, result.message).toBe("FormatError");
        else
          expect(["zlib", "bzp2"].includes(label) ? same(result, data) : result.length === size).toBe(true);
      }
    });

    test("passes on a failure of its input unchanged", async () => {
      const reason = new Error("the disk is gone");
      async function* failing(bytes) {
        yield bytes.subarray(0, bytes.length >> 1);
        throw reason;
      }
      await expect(codec.decompress(failing(await compress(codec, data)), new Uint8Array(size))).rejects.toBe(
        reason,
      );
      await expect(collect(codec.compressStream(failing(data), {}))).rejects.toBe(reason);
    });
  });
});
