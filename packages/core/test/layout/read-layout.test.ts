import { expect, test } from "vitest";
import {
  block,
  bytesOf,
  concat,
  HEADER,
  indexedFile,
  layoutOf,
  pattern,
  spy,
  TREE,
} from "../blocks/support.ts";

const treeOf = (size) => `%YAML 1.1\n---\na: ${"x".repeat(size - 22)}\n...\n`;

test("separates the standard version, comments and tree", async () => {
  const layout = await layoutOf(Buffer.from(`#ASDF 1.0.0\n# café\n#ASDF_STANDARD 1.5.0\n\n#b\n \n  ${TREE}`));
  expect(layout).toMatchObject({
    standardVersion: "1.5.0",
    comments: [" café", "b"],
    tree: { text: TREE, firstLine: 7 },
    firstBlock: undefined,
  });
});

const clean = `${HEADER}#note\n${TREE}`;
test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${clean}`)],
  ["CRLF", Buffer.from(clean.replaceAll("\n", "\r\n"))],
  ["no final newline", Buffer.from(clean.trimEnd())],
  ["trailing blank lines", Buffer.from(`${clean}\n \n\n`)],
  ["spaces after the end marker", Buffer.from(`${clean.trimEnd()}  \n`)],
  ["UTF-16LE", Buffer.from(`\ufeff${clean}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(clean, "utf16le")],
])("a file with %s reads like a clean one", async (_, bytes) => {
  const { standardVersion, comments, tree } = await layoutOf(bytes, {
    onWarning: () => expect.unreachable(),
  });
  expect([standardVersion, comments, tree.firstLine]).toEqual(["1.6.0", ["note"], 4]);
  expect(tree.text.replaceAll("\r", "").trimEnd()).toBe(TREE.trimEnd());
});

test("the tree, the blocks and the standard line are all optional", async () => {
  expect(await layoutOf(bytesOf("#ASDF 1.0.0"))).toMatchObject({
    standardVersion: undefined,
    tree: undefined,
  });
  const layout = await layoutOf(concat(HEADER, block("abc")));
  expect([layout.tree, layout.firstBlock.offset]).toEqual([undefined, HEADER.length]);
});

test("only a line of three dots ends the tree", async () => {
  const tree = "%YAML 1.1\n---\n....: 1\n...a: |\n  ...\n...\n";
  expect((await layoutOf(concat(HEADER, tree, "any padding", block("\n...\n")))).tree.text).toBe(tree);
});

test("finds markers that straddle the end of the first read", async () => {
  for (let end = 2 ** 16 - 60; end < 2 ** 16 + 12; end++) {
    const tree = treeOf(end - HEADER.length);
    const layout = await layoutOf(concat(HEADER, tree, block("abc")));
    expect([layout.treeEnd, layout.firstBlock.offset, layout.firstBlock.header.length]).toEqual([
      end,
      end,
      54,
    ]);
  }
});

test.each([
  [1000, 1],
  [400_000, 3],
  [5_000_000, 3],
])("a tree of %i bytes takes %i reads and little array data", async (size, reads) => {
  const source = spy(indexedFile([block(new Uint8Array(4e6))], undefined, HEADER + treeOf(size)));
  expect((await layoutOf(source)).tree.text.length).toBe(size);
  // Opening a source also looks at its first bytes, for gzip.
  expect(source.reads.filter(([, length]) => length > 16)).toHaveLength(reads);
  expect(source.total()).toBeLessThan(size + 330_000);
});

test("a stale index does not cut the tree short", async () => {
  const bytes = indexedFile([block(pattern(10))], () => [70_000], HEADER + treeOf(3e6));
  expect((await layoutOf(bytes)).tree.text.length).toBe(3e6);
});

test("stops reading at maxTreeBytes", async () => {
  const limits = { maxTreeBytes: 1000 };
  const source = spy(concat(HEADER, treeOf(900_000)));
  await expect(layoutOf(source, { limits })).rejects.toThrow("limits.maxTreeBytes");
  expect(source.total()).toBeLessThan(70_000);
  await expect(layoutOf(concat(HEADER, treeOf(1001)), { limits })).rejects.toThrow("limits.maxTreeBytes");
  expect((await layoutOf(concat(HEADER, treeOf(1000)), { limits })).treeEnd).toBe(HEADER.length + 1000);
});

test("warns of text after the end marker", async () => {
  const warnings = [];
  await layoutOf(concat(HEADER, TREE, "b: 2\n"), { onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(["text-after-tree"]);
});

const twoBlocks = indexedFile([block("first"), block("second")]);
test.each([
  ["", /empty/],
  ["name,value\n", /not an ASDF file.*"name,value\\x0a"/],
  ["version https://git-lfs.github.com/spec/v1\n", /LFS/],
  ["\x89HDF\r\n\x1a\n", /HDF5/],
  ["\n<!DOCTYPE html>", /HTML page/],
  ["SIMPLE  =                    T", /install @asdf-ts\/ext-fits/],
  [TREE, /YAML without/],
  ["#ASDF one.0\n", /line 1.*version/],
  ["#ASDF 2.0.0\n", /only 1\.x/],
  ["#ASDF 1.0.0\n#ASDF_STANDARD new\n", /line 2.*"new"/],
  [clean.replaceAll("\n", "\r"), /lone CR/],
  [`${HEADER}a: 1\n`, /line 3.*%YAML/],
  [`${HEADER}%YAML 1.1\n---\na: 1`, /truncated/],
  [concat(HEADER, "%YAML 1.1\n---\na: 1\n", block("\n...\n")), /end marker before the first block/],
  [Buffer.from(`\ufeff${twoBlocks.toString("latin1")}`, "utf16le"), /UTF-16/],
  [Buffer.from(twoBlocks.toString("latin1")), /text-mode/],
  [
    Buffer.from(twoBlocks).fill(0, HEADER.length + TREE.length, HEADER.length + TREE.length + 20),
    /block 0.*damaged/,
  ],
])("names the cause of fault %#", async (bytes, message) => {
  await expect(layoutOf(concat(bytes))).rejects.toMatchObject({
    name: "FormatError",
    file: "<bytes>",
    message: expect.stringMatching(message),
  });
});
