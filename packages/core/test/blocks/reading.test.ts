import { describe, expect, test } from "vitest";
import {
  block,
  collect,
  file,
  md5,
  NONE,
  passThrough,
  pattern,
  readAll,
  same,
  spy,
  storeOf,
  text,
  zlib,
  zlibBlock,
} from "./support.ts";

const data = pattern(100_000);

test("a range of a plain block reads only that range, into the given buffer", async () => {
  const source = spy(file(block(data)));
  const first = (await storeOf(source)).claim(0);
  source.reads.length = 0;
  const into = new Uint8Array(10);
  expect(await first.read({ offset: 70_000, length: 10, into })).toBe(into);
  expect(into).toEqual(data.subarray(70_000, 70_010));
  expect(source.total()).toBe(10);
  await expect(first.read({ offset: 99_999, length: 2 })).rejects.toMatchObject({
    code: "range-outside-block",
  });
  await expect(first.read({ into })).rejects.toMatchObject({ code: "wrong-buffer-size" });
});

test.each([block, zlibBlock])(
  "reads and chunks agree, belong to the caller, and heed abort: %#",
  async (make) => {
    for (const bytes of [data, data.subarray(0, 50)]) {
      const first = (await storeOf(file(make(bytes)))).claim(0);
      (await first.read({ offset: 5, length: 9 })).fill(0);
      for await (const piece of first.chunks()) piece.fill(0);
      expect(same(await collect(first.chunks({ offset: 7 })), bytes.subarray(7))).toBe(true);
      const progress = [];
      expect(same(await first.read({ onProgress: (step) => progress.push(step) }), bytes)).toBe(true);
      expect(progress.at(-1)).toEqual({ done: bytes.length, total: bytes.length });
      await expect(first.read({ signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
    }
  },
);

test("nothing is served from a cache after close", async () => {
  const store = await storeOf(file(block("abc"), zlibBlock("def")));
  await store.claim(0).read();
  await store.claim(1).read({ length: 1 });
  await store.close();
  await store.source.close();
  for (const source of [0, 1, "part.asdf"]) {
    await expect(store.claim(source).read({ length: 1 })).rejects.toMatchObject({ code: "closed" });
  }
});

describe("codecs", () => {
  test("small reads of one block share one decoding", async () => {
    const codec = passThrough();
    const first = (await storeOf(file(block(data, { label: "same" })), { codecs: [codec] })).claim(0);
    const offsets = [90_000, 5, 40_000];
    const bytes = await Promise.all(offsets.map((offset) => first.read({ offset, length: 1 })));
    expect(bytes.map(([byte]) => byte)).toEqual(offsets.map((offset) => data[offset]));
    expect(codec.starts).toBe(1);
  });

  test("a block too large to hold is decoded onwards from the last read", async () => {
    const codec = passThrough();
    const options = { codecs: [codec], limits: { maxDecodedBytes: 30_000 }, ioBlockSize: 7000 };
    const first = (await storeOf(file(block(data, { label: "same" })), options)).claim(0);
    for (const offset of [0, 20_000, 41_000, 80_000, 10]) {
      expect(same(await first.read({ offset, length: 20_000 }), data.subarray(offset, offset + 20_000))).toBe(
        true,
      );
    }
    expect(codec.starts).toBe(2);
    expect(same(await collect(first.chunks()), data)).toBe(true);
  });

  test("a codec that decodes ranges is given the same stored bytes each time", async () => {
    const seen = new Set();
    const decompressRange = async (stored, offset, out) => {
      seen.add(stored);
      out.set(await stored.read(offset, out.length));
    };
    const codec = Object.assign(passThrough(), { decompressRange });
    const first = (await storeOf(file(block("abcdef", { label: "same" })), { codecs: [codec] })).claim(0);
    expect(text(await first.read({ offset: 4 })) + text(await first.read({ length: 2 }))).toBe("efab");
    expect([seen.size, codec.starts]).toEqual([1, 0]);
  });

  test.each([
    [block("abc", { label: "xyzw" }), "ExtensionError", /"xyzw"/],
    [block("abc", { label: "lz4" }), "ExtensionError", /"lz4".*@asdf-ts\/ext-compress/],
    [block("abc", { label: "zlib" }), "FormatError", /<bytes>, block 0: cannot decompress the "zlib"/],
    [zlibBlock("abc", { size: 5 }), "FormatError", /to 3 bytes.*size of 5/],
    [block("abc", { label: "same", size: 5 }), "FormatError", /to 3 bytes.*size of 5/],
    [block("abc", { label: "same", size: 2 }), "FormatError", /same/],
    [zlibBlock("abc", { size: 2 ** 40 }), "LimitError", /maxDecodedBytes/],
  ])("fault %# shows only when the block is read", async (bytes, name, message) => {
    const first = (await storeOf(file(bytes), { codecs: [zlib, passThrough()] })).claim(0);
    await first.describe();
    for (const attempt of [
      () => first.read(),
      () => first.read({ offset: 1 }),
      () => collect(first.chunks()),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ name, message: expect.stringMatching(message) });
    }
  });
});

describe("checksums", () => {
  test("may cover the stored or the decoded bytes, or be absent in two ways", async () => {
    const checksums = [undefined, md5("abc"), NONE, Buffer.from("0".repeat(16))];
    const bytes = file(...checksums.map((checksum) => zlibBlock("abc", { checksum })));
    expect(await readAll(bytes)).toEqual(["abc", "abc", "abc", "abc"]);
    await (await storeOf(bytes)).verify();
  });

  test.each([block, zlibBlock])("a wrong one fails only when asked for: %#", async (make) => {
    const bytes = file(make("abc", { checksum: md5("other") }));
    const mismatch = { code: "checksum-mismatch", block: 0 };
    const lenient = await storeOf(bytes);
    expect(text(await lenient.claim(0).read())).toBe("abc");
    await expect(lenient.verify()).rejects.toMatchObject(mismatch);
    const strict = (await storeOf(bytes, { validateChecksums: true })).claim(0);
    await expect(strict.read()).rejects.toMatchObject(mismatch);
    await expect(strict.read({ length: 1 })).rejects.toMatchObject(mismatch);
  });

  test("are verified once", async () => {
    const source = spy(file(block(data)));
    const first = (await storeOf(source, { validateChecksums: true })).claim(0);
    source.reads.length = 0;
    await first.read();
    await first.read({ length: 1 });
    expect(source.total()).toBe(data.length + 1);
  });
});

test("preload bounds the decoded size of all blocks together", async () => {
  const store = await storeOf(file(zlibBlock(data), zlibBlock(data)), {
    limits: { maxDecodedBytes: 150_000 },
  });
  store.claim(0);
  await store.preload();
  store.claim(1);
  await expect(store.preload()).rejects.toThrow("limits.maxDecodedBytes");
});
