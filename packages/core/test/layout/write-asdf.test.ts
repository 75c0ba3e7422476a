import { describe, expect, test } from "vitest";
import { writeToBytes } from "../../src/io/targets.ts";
import { writeAsdf } from "../../src/write/write-asdf.ts";
import {
  block,
  bytesOf,
  contentsOf,
  file,
  HEADER,
  md5,
  NONE,
  passThrough,
  pattern,
  planOf,
  readAll,
  storeOf,
  TREE,
  text,
  write,
  zlib,
  zlibBlock,
} from "../blocks/support.ts";

const codecs = [zlib, passThrough()];
const headersOf = async (bytes) => (await storeOf(bytes)).headers();

function planWith(content, options?, planOptions?) {
  const plan = planOf({ codecs, ...planOptions });
  plan.add(content, options);
  return plan;
}

/** Yields each letter in the same buffer. */
const producer = (letters, size?) => ({
  size,
  *chunks() {
    const piece = new Uint8Array(1);
    for (const byte of bytesOf(letters)) yield piece.fill(byte);
  },
});

test("a file with no blocks is only its text, unless padding is asked for", async () => {
  expect(text(await write(planOf()))).toBe(HEADER + TREE);
  expect(text(await write(planOf(), { padding: 3 }))).toBe(`${HEADER}${TREE}\0\0\0`);
  expect(await write(planOf(), { padding: true })).toHaveLength(HEADER.length + TREE.length + 4096);
  await expect(write(planOf(), { padding: -1 })).rejects.toMatchObject({ code: "bad-option" });
});

test("comments are written, but never one that would break the header", async () => {
  const withComments = (comments) =>
    writeToBytes((sink) => writeAsdf(sink, { ...contentsOf(planOf()), comments }));
  expect(text(await withComments([" a"]))).toBe(`${HEADER}# a\n${TREE}`);
  await expect(withComments(["a\nb"])).rejects.toMatchObject({ code: "bad-comment" });
});

describe.each([true, false])("to a sink where patch is %s", (patch) => {
  test.each([null, "zlib", "same"])(
    "every kind of content is aligned, hashed and indexed: %s",
    async (compression) => {
      const large = pattern(300_001);
      const foreign = {
        describe: async () => ({ dataSize: 2, compression: null }),
        chunks: producer("fg").chunks,
      };
      const old = (await storeOf(file(block("old", { checksum: NONE })))).claim(0);
      const plan = planOf({ codecs, compression });
      for (const content of [old, large, bytesOf(""), producer("abc", 3), producer("de"), foreign])
        plan.add(content);
      const progress = [];
      const bytes = await write(plan, { patch, onProgress: ({ done }) => progress.push(done) });

      expect(await readAll(bytes, { codecs })).toEqual(["old", text(large), "", "abc", "de", "fg"]);
      const headers = await headersOf(bytes);
      for (const { offset, dataOffset, usedSize, ...header } of headers) {
        const checksum = md5(bytes.subarray(dataOffset, dataOffset + usedSize)).toString("hex");
        expect([dataOffset % 16, dataOffset - offset]).toEqual([0, 54]);
        expect(header).toMatchObject({ checksum, compression });
      }
      const index = `#ASDF BLOCK INDEX\n%YAML 1.1\n---\n${headers.map(({ offset }) => `- ${offset}\n`).join("")}...\n`;
      expect(text(bytes.subarray(headers[5].dataOffset + headers[5].allocatedSize))).toBe(index);
      expect(progress.at(-1)).toBe(HEADER.length + TREE.length + large.length + 10);
    },
  );

  test("a streamed block is last, bare, and followed by nothing", async () => {
    const bytes = await write(planWith(producer("rows"), { storage: "streamed" }, { compression: "zlib" }), {
      patch,
    });
    expect(text(bytes.subarray(-58))).toBe(`\xd3BLK\x000\0\0\0\x01${"\0".repeat(44)}rows`);
  });

  test("checksums and the index can be left out", async () => {
    const bytes = await write(planWith(bytesOf("abc")), { patch, checksums: false, blockIndex: false });
    expect(text(bytes.subarray(-57))).toBe(text(block("abc", { checksum: NONE })));
  });

  test.each([null, "zlib", "same"])("a producer must yield what it declared: %s", async (compression) => {
    await expect(write(planWith(producer("ab", 3), { compression }), { patch })).rejects.toThrow(
      "only 2 came",
    );
    await expect(write(planWith(producer("ab", 1), { compression }), { patch })).rejects.toThrow("more came");
  });
});

test("a pipe gets a long producer with no checksum, and refuses one of unknown size", async () => {
  const options = { limits: { maxDecodedBytes: 2 } };
  const bytes = await write(planWith(producer("abc", 3), {}, options), { patch: false });
  expect(await headersOf(bytes)).toMatchObject([{ dataSize: 3, checksum: null }]);
  await expect(write(planWith(producer("abc"), {}, options), { patch: false })).rejects.toThrow(
    "needs its size first",
  );
});

test("an abort rejects with its reason", async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => done > HEADER.length + TREE.length && controller.abort("stop");
  await expect(write(planWith(producer("abc")), { signal: controller.signal, onProgress })).rejects.toBe(
    "stop",
  );
});

describe("blocks of an open file", () => {
  test("are copied as stored, with their checksums, and need no codec", async () => {
    const old = zlibBlock("abcabc", { checksum: md5("abcabc") });
    const bytes = await write(planWith((await storeOf(file(old))).claim(0), {}, { codecs: [] }), {
      blockIndex: false,
    });
    expect(text(bytes.subarray(-old.length))).toBe(text(old));
  });

  test("are recompressed when given options", async () => {
    const old = (await storeOf(file(zlibBlock("a".repeat(100))))).claim(0);
    const [header] = await headersOf(await write(planWith(old, { compressionOptions: { level: 0 } })));
    expect(header).toMatchObject({ compression: "zlib", dataSize: 100, usedSize: 111 });
  });

  test.each([block, zlibBlock])("never get a fresh checksum for corrupt data: %#", async (make) => {
    const old = (await storeOf(file(make("abc", { checksum: md5("abd") })))).claim(0);
    await expect(readAll(await write(planWith(old)))).rejects.toMatchObject({ code: "checksum-mismatch" });
    await expect(write(planWith(old, { compression: "same" }))).rejects.toMatchObject({
      code: "checksum-mismatch",
      file: "<bytes>",
    });
  });

  test("that are unclaimed take the file's compression only if they can be decoded", async () => {
    const plan = planOf({ codecs, compression: "same" });
    plan.keepUnclaimed(await storeOf(file(block("a", { label: "xyzw" }), zlibBlock("b"))), []);
    expect((await headersOf(await write(plan))).map(({ compression }) => compression)).toEqual([
      "xyzw",
      "same",
    ]);
  });
});

test("a codec that is absent, or only reads, is named before anything is written", async () => {
  await expect(planWith(bytesOf("a"), { compression: "lz4" }).arrange()).rejects.toThrow(
    "@asdf-ts/ext-compress",
  );
  const readOnly = { codecs: [{ label: "blsc", decompress: zlib.decompress }] };
  await expect(planWith(bytesOf("a"), { compression: "blsc" }, readOnly).arrange()).rejects.toThrow(
    "not written",
  );
});
