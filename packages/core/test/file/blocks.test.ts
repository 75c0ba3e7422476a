import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { AsdfFile, dump, dumps, editBlock, load, loads, open, tagObject } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import {
  block,
  bytesOf,
  indexedFile,
  passThrough,
  pattern,
  same,
  spy,
  storeOf,
  text,
  zlib,
} from "../blocks/support.ts";
import { folder } from "../io/support.ts";
import { extensionOf, failureOf, listening, Payload, payloads, TAGS } from "../support/shapes.ts";

const codecs = { extensionUri: "asdf://example.org/codecs", compressors: [zlib] };

class Series {
  constructor(make, options?) {
    Object.assign(this, { make, options });
  }
}

/** Writes a series, and a block that lists where its members went. */
const series = extensionOf(
  ["series-1.0.0"],
  [
    {
      tags: ["**"],
      types: [Series],
      toTree({ make, options }, _tag, ctx) {
        const [blocks, title] = [ctx.addBlocks(make, options), ctx.addBlock(bytesOf("title"))];
        return {
          list: ctx.addBlock({
            chunks: () => [bytesOf(JSON.stringify([ctx.sourceOf(title), ...blocks.sources()]))],
          }),
        };
      },
      async fromTree({ list }, _tag, ctx) {
        const sources = JSON.parse(text(await ctx.getBlock(list).read()));
        return {
          items: await Promise.all(sources.map(async (source) => text(await ctx.getBlock(source).read()))),
        };
      },
    },
  ],
);

describe("a series of blocks", () => {
  const extensions = [series, codecs];
  function* letters() {
    const reused = new Uint8Array(2);
    for (const letter of "abc") yield reused.fill(letter.charCodeAt(0));
    yield new Uint8Array();
  }

  test.each(["internal", "external"])(
    "is written as %s blocks, and another block holds their numbers",
    async (storage) => {
      const path = join(folder(), "a.asdf");
      await dump({ x: new Series(letters, { storage }) }, path, { extensions });
      expect((await load(path, { extensions })).x.items).toEqual(["title", "aa", "bb", "cc", ""]);
    },
  );

  test("is not made for a validation, and `encoded` exempts it from the file's compression", async () => {
    const once = letters();
    const file = new AsdfFile({ x: new Series(() => once, { encoded: true }) }, { extensions });
    await file.validate();
    const written = await open(await file.toBytes({ compression: "zlib" }), { extensions });
    expect((await written.blocks()).map(({ compression }) => compression)).toEqual([
      null,
      null,
      null,
      null,
      "zlib",
      "zlib",
    ]);
  });

  test("may be larger than the limit on memory, and leaves no temporary file", async () => {
    const home = folder();
    const make = () => Array.from({ length: 40 }).fill(new Uint8Array(2 ** 20));
    await dump({ x: new Series(make) }, join(home, "a.asdf"), {
      extensions,
      limits: { maxDecodedBytes: 2 ** 21 },
      sync: false,
    });
    expect(statSync(join(home, "a.asdf")).size).toBeGreaterThan(40 * 2 ** 20);
    expect(readdirSync(home)).toEqual(["a.asdf"]);
  });

  test("whose maker throws names the node", async () => {
    const tree = { x: new Series(() => JSON.parse("{")) };
    expect(await failureOf(dumps(tree, { extensions }))).toMatch(/^producer-failed: at x: /);
  });
});

test("a block cannot be added after the layout, nor its number known before", async () => {
  const using = (toTree) => ({
    extensions: extensionOf(["x-1.0.0"], [{ tags: ["**"], types: [Series], toTree, fromTree() {} }]),
  });
  const late = (_, __, ctx) => ({ at: ctx.addBlock({ chunks: () => ctx.addBlock(bytesOf("a")) && [] }) });
  expect(await failureOf(dumps({ x: new Series() }, using(late)))).toMatch(
    /^not-writing.*after the blocks were laid out/,
  );
  const early = (_, __, ctx) => ({ at: ctx.sourceOf(ctx.addBlock(bytesOf("a"))) });
  expect(await failureOf(dumps({ x: new Series() }, using(early)))).toMatch(/^not-numbered/);
});

test("a block is read by its number, and a rewrite still keeps it", async () => {
  const file = await open(indexedFile([block("one"), block("two")]));
  expect([text(await file.getBlock(0).read()), text(await file.getBlock(-1).read({ offset: 1 }))]).toEqual([
    "one",
    "wo",
  ]);
  expect((await file.getBlock(1).location()).header).toEqual((await file.blocks())[1]);
  expect(await failureOf(file.getBlock(2).read())).toMatch(/^no-such-block/);
  expect(await (await open(await file.toBytes())).blocks()).toHaveLength(2);
});

test.each(["source", "block", "chunk_block_map", "dataBlocks"])(
  "a block that a converter claims keeps its number if an unknown tag has that under %s",
  async (key) => {
    const tree = {
      a: new Payload(bytesOf("a")),
      b: new Payload(bytesOf("b")),
      x: tagObject(`${TAGS}odd-1.0.0`, { [key]: [1] }),
    };
    const file = await open(await dumps(tree, { extensions: payloads }), listening({ extensions: payloads }));
    delete file.tree.a;
    delete file.tree.b;
    expect(text(await (await open(await file.toBytes(), listening())).getBlock(1).read())).toBe("b");
  },
);

test("block 0 keeps its number for an unknown tag too, and a negative count under a block's name pins none", async () => {
  const tree = {
    a: new Payload(bytesOf("a")),
    b: new Payload(bytesOf("b")),
    x: tagObject(`${TAGS}odd-1.0.0`, { first_block: 0, spare_blocks: -1 }),
  };
  const file = await open(await dumps(tree, { extensions: payloads }), listening({ extensions: payloads }));
  delete file.tree.a;
  delete file.tree.b;
  const saved = await open(await file.toBytes(), listening());
  expect(await saved.blocks()).toHaveLength(1);
  expect(text(await saved.getBlock(0).read())).toBe("a");
});

test("toBytes keeps to the limit on memory", async () => {
  const options = { extensions: payloads, limits: { maxDecodedBytes: 2 ** 16 } };
  expect(await failureOf(dumps({ a: new Payload(new Uint8Array(2 ** 17)) }, options))).toMatch(
    /^limit-exceeded/,
  );
});

describe("a far block", () => {
  const blocks = Array.from({ length: 3000 }, (_, number) => block(String(number).padEnd(400)));

  test("is reached through the index when the tree names the last", async () => {
    const source = spy(indexedFile(blocks));
    const store = await storeOf(source);
    store.claim(2999);
    source.reads.length = 0;
    expect(text(await store.claim(2000).read()).trim()).toBe("2000");
    expect(source.reads).toHaveLength(4);
    expect(source.total()).toBeLessThan(source.size / 30);
  });

  test.each([
    ["lacks an entry", (offsets) => offsets.toSpliced(500, 1), 2999],
    ["lacks an entry, and the tree names no later block", (offsets) => offsets.toSpliced(500, 1), 2000],
    ["has one too many", (offsets) => offsets.toSpliced(500, 0, offsets[499] + 1), 2999],
    ["is stale", (offsets) => offsets.map((offset) => offset + 8), 2999],
    ["is wrong at that block", (offsets) => offsets.with(2000, offsets[2000] + 1), 2999],
  ])("is still the right one if the index %s", async (_, edit, last) => {
    const store = await storeOf(indexedFile(blocks, edit));
    store.claim(last);
    expect(text(await store.claim(2000).read()).trim()).toBe("2000");
  });
});

test("the first bytes of a compressed block cost little more than themselves", async () => {
  const data = pattern(2 ** 22);
  const source = spy(indexedFile([block(data, { label: "same" })]));
  const store = await storeOf(source, { codecs: [passThrough()] });
  source.reads.length = 0;
  expect(same(await store.claim(0).read({ length: 50_000 }), data.subarray(0, 50_000))).toBe(true);
  expect(source.total()).toBeLessThan(110_000);
  expect(same(await store.claim(0).read({ offset: 10 }), data.subarray(10))).toBe(true);
});

describe.each([true, false])("in place, with lazyLoad %s", (lazyLoad) => {
  const options = { extensions: [payloads, codecs], validateChecksums: true };
  const contents = async (path) => {
    const file = await open(path, options);
    const all = await Promise.all(
      (await file.blocks()).map(async ({ index }) => text(await file.getBlock(index).read())),
    );
    await file.close();
    return all;
  };
  async function opened(
    tree = { a: new Payload(bytesOf("abcdef")), b: new Payload(bytesOf("packed"), { compression: "zlib" }) },
  ) {
    const path = join(folder(), "a.asdf");
    await dump(tree, path, { ...options, padding: true });
    return { path, inode: statSync(path).ino, file: await open(path, { ...options, lazyLoad }) };
  }
  const edit = (payload, offset, letters) => {
    payload.content = editBlock(payload.content, [{ offset, bytes: bytesOf(letters) }]);
  };

  test("a region changes, and the checksum follows", async () => {
    const { path, inode, file } = await opened();
    edit(file.tree.a, 1, "XYZ");
    edit(file.tree.a, 3, "!");
    expect(text(await file.tree.a.content.read({ offset: 2 }))).toBe("Y!ef");
    expect(text(await (await loads(await file.toBytes(), options)).a.content.read())).toBe("aXY!ef");
    await file.update({ inPlace: true });
    await file.verifyBlocks();
    expect([await contents(path), statSync(path).ino]).toEqual([["aXY!ef", "packed"], inode]);
    expect((await file.blocks())[0].checksum).not.toBeNull();
    await file.close();
  });

  test.each([
    [undefined, ["abcdef", "packed"]],
    [{}, []],
  ])("a block is added once, however often the file is saved", async (tree, old) => {
    const { path, inode, file } = await opened(tree);
    file.tree.c = new Payload(bytesOf("new"), { compression: "zlib" });
    for (const _ of [1, 2]) await file.update({ inPlace: true });
    expect([await contents(path), statSync(path).ino]).toEqual([[...old, "new"], inode]);
    const offsets = (await file.blocks()).map(({ offset }) => `- ${offset}\n`).join("");
    expect(readFileSync(path, "latin1").endsWith(`---\n${offsets}...\n`)).toBe(true);
    await file.update();
    expect(await contents(path)).toEqual([...old, "new"]);
    await file.close();
  });

  test.each([
    ["is compressed", (tree) => edit(tree.b, 0, "x")],
    ["out of bounds", (tree) => edit(tree.a, 5, "xy")],
    [
      "must yield",
      (tree) => Object.assign(tree, { c: new Payload({ chunks: () => [new Uint8Array(2 ** 20), 7] }) }),
    ],
  ])("a failure (%s) leaves the file as it was", async (words, change) => {
    const { path, file } = await opened();
    const before = readFileSync(path);
    change(file.tree);
    await expect(file.update({ inPlace: true })).rejects.toThrow(words);
    expect(readFileSync(path).equals(before)).toBe(true);
    await file.close();
  });
});
