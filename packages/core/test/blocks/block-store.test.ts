import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isAsdfError } from "../../src/base/errors.ts";
import {
  block,
  concat,
  file,
  indexedFile,
  NONE,
  pattern,
  readAll,
  spy,
  storeOf,
  streamedBlock,
  text,
  zlibBlock,
} from "./support.ts";

const read = async (store, source) => text(await store.claim(source).read());

describe("finding blocks", () => {
  test("obeys long headers, spare bytes, negative numbers and the streamed flag", async () => {
    const store = await storeOf(
      file(block("a", { extra: 9 }), block("bc", { spare: 5 }), streamedBlock("def")),
    );
    expect([await read(store, 0), await read(store, -2), await read(store, -1)]).toEqual(["a", "bc", "def"]);
    expect(await store.claim(2).describe()).toEqual({ dataSize: 3, compression: null, streamed: true });
    expect(store.claim(1)).toBe(store.claim(1));
    await expect(read(store, 3)).rejects.toThrow("names block 3, but the file has 3 blocks");
    await expect(read(store, -4)).rejects.toMatchObject({ code: "no-such-block" });
  });

  test("reads thousands of small blocks with few reads", async () => {
    const names = Array.from({ length: 3000 }, (_, i) => `block ${i}`);
    const source = spy(concat(file(), Buffer.concat(names.map((name) => block(name)))));
    expect(await readAll(source)).toEqual(names);
    expect(source.reads.length).toBeLessThan(15);
  });

  const large = Array.from({ length: 9 }, (_, i) => block(pattern(9000, i)));
  test.each([
    ["right", (offsets) => offsets],
    ["missing an entry", (offsets) => offsets.toSpliced(3, 1)],
    ["stale", (offsets) => offsets.map((offset) => offset + 2)],
    ["past the end", (offsets) => [...offsets, 1e12]],
  ])("an index that is %s gives the right block", async (_, edit) => {
    const store = await storeOf(indexedFile(large, edit));
    expect(await read(store, 7)).toBe(text(pattern(9000, 7)));
    expect(await store.headers()).toHaveLength(9);
  });

  test("the index lets far headers be fetched together", async () => {
    const bytes = indexedFile(large);
    let [running, most] = [0, 0];
    const store = await storeOf({
      size: bytes.length,
      async read(offset, length) {
        most = Math.max(most, ++running);
        await new Promise(setImmediate);
        running--;
        return bytes.subarray(offset, offset + length);
      },
    });
    await store.claim(8).describe();
    expect(most).toBe(8);
  });

  test("finds blocks beyond 4 GiB", async () => {
    const size = 5 * 2 ** 30;
    const head = file(block("", { allocated: size, used: size, size, checksum: NONE }));
    const tail = concat("end", block("next"));
    const tailStart = head.length + size - 3;
    const store = await storeOf({
      size: tailStart + tail.length,
      read: (offset, length) =>
        new Uint8Array(length).map((_, i) => head[offset + i] ?? tail[offset + i - tailStart] ?? 0),
    });
    expect(text(await store.claim(0).read({ offset: size - 3 }))).toBe("end");
    expect(await read(store, 1)).toBe("next");
    await expect(read(store, 0)).rejects.toThrow("limits.maxDecodedBytes");
  });
});

describe("damage", () => {
  test.each([
    [block("abc", { headerSize: 16 }), /16 bytes; the minimum is 48/],
    [block("abc").subarray(0, 30), /ends inside the block header/],
    [block("abc", { allocated: 2 }), /uses 3 bytes of the 2/],
    [block("abc", { size: 4 }), /no compression/],
    [zlibBlock("abc", { size: 2n ** 63n }), /larger than any file/],
    [zlibBlock("abc", { flags: 1 }), /streamed/],
    [block("abc").map((byte) => byte || 32), /saved as text/],
  ])("a bad first header fails at open: %#", async (bytes, message) => {
    await expect(storeOf(file(bytes))).rejects.toThrow(message);
  });

  test("a block that claims more than the file holds is refused", async () => {
    const store = await storeOf(file(block("abc", { allocated: 2 ** 40, used: 2 ** 40, size: 2 ** 40 })));
    await expect(read(store, 0)).rejects.toMatchObject({ code: "truncated-block", block: 0 });
  });

  test.each([
    ["magic", concat("XXXX", block("second").subarray(4))],
    ["size", block("second", { headerSize: 1 })],
  ])("a later header with a bad %s spares earlier blocks, and hides nothing", async (_, second) => {
    for (const checksum of [undefined, NONE]) {
      const store = await storeOf(file(block("first", { checksum }), second, block("third")));
      expect(await read(store, 0)).toBe("first");
      for (const attempt of [read(store, 1), read(store, -1), store.headers(), store.verify()]) {
        await expect(attempt).rejects.toMatchObject({ name: "FormatError", block: 1 });
      }
      await expect(read(store, 2)).rejects.toThrow("behind damage at block 1");
    }
  });

  test.each([undefined, NONE])("a block that lost a byte is never returned: %#", async (checksum) => {
    const store = await storeOf(file(block("a b c", { checksum }).subarray(0, -1), block("second")));
    await expect(store.claim(0).read({ length: 1 })).rejects.toThrow(/block 0.*1 byte earlier/);
  });

  test.each([undefined, NONE])("a text-mode transfer is named: %#", async (checksum) => {
    const bytes = concat(text(file(block("a\nb\0", { checksum }))).replaceAll("\n", "\r\n"));
    await expect(read(await storeOf(bytes), 0)).rejects.toThrow("text-mode transfer");
  });

  test("blank space after the last block, or spare bytes never written, do no harm", async () => {
    expect(await readAll(file(block("abc"), "\n\n\0"))).toEqual(["abc"]);
    expect(await readAll(file(block("abc", { allocated: 100 })))).toEqual(["abc"]);
    await expect(readAll(file(block("abc", { allocated: 999 }), block("hidden")))).rejects.toThrow(
      "past the end",
    );
  });

  test("any changed, added or lost byte after the tree gives the right data or one of our errors", async () => {
    const contents = ["one", "two two two", "three"];
    const original = indexedFile([block("one", { spare: 3 }), zlibBlock("two two two"), block("three")]);
    const edits = fc.tuple(
      fc.integer({ min: file().length, max: original.length - 1 }),
      fc.nat(2),
      fc.array(fc.nat(255), { maxLength: 2 }),
    );
    const property = fc.asyncProperty(edits, async ([at, removed, added]) => {
      const bytes = concat(original.subarray(0, at), added, original.subarray(at + removed));
      for (const [number, expected] of contents.entries()) {
        const result = await storeOf(bytes, { validateChecksums: true })
          .then((store) => read(store, number))
          .catch((error) => error);
        if (!isAsdfError(result)) expect(result).toBe(expected);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
