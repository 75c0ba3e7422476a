import { mkdirSync, writeFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import { Complex, dump, dumps, getTag, load, loads, open } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { describe, expect, test } from "vitest";
import { chunkedFile, fileOf, inspect, options, scratch, server, sky, TAG, zarrayOf } from "./support.ts";

const at = scratch();
const bytes = (...values) => Uint8Array.of(...values);
const arrayOf = async (fields, chunks) => (await open(chunkedFile(fields, chunks), options)).tree.data;
const listOf = async (fields, chunks) => (await arrayOf(fields, chunks)).toList();

describe("the layout", () => {
  const grid = { shape: [3, 3], chunks: [2, 2], dtype: "|u1", fill_value: 9 };
  const chunks = [bytes(1, 2, 3, 4), bytes(5, 0, 6, 0), null, bytes(7, 0, 0, 0)];

  test("edge chunks are cut, and a missing one is the fill value", async () => {
    expect(await listOf(grid, chunks)).toEqual([
      [1, 2, 5],
      [3, 4, 6],
      [9, 9, 7],
    ]);
  });

  test("chunks in Fortran order", async () => {
    expect(await listOf({ ...grid, order: "F" }, chunks)).toEqual([
      [1, 3, 5],
      [2, 4, 0],
      [9, 9, 7],
    ]);
  });

  test("the node's keys and tag are still there", async () => {
    const array = await arrayOf(grid, chunks);
    expect([NDArray.is(array), array.chunks, getTag(array), { ...array }]).toMatchObject([
      true,
      [2, 2],
      TAG,
      { ".zarray": grid, chunk_block_map: 3 },
    ]);
  });

  test.each([
    [">i2", -2, bytes(1, 2), [258, -2]],
    ["<f4", "NaN", bytes(0, 0, 0xc0, 0x3f), [1.5, Number.NaN]],
    [">f2", "-Infinity", bytes(0x3e, 0), [1.5, -Infinity]],
    [
      ">c8",
      [1, "NaN"],
      bytes(0x3f, 0xc0, 0, 0, 0x40, 0, 0, 0),
      [new Complex(1.5, 2), new Complex(1, Number.NaN)],
    ],
    ["|b1", true, bytes(0), [false, true]],
    ["<u8", null, bytes(255, 255, 255, 255, 255, 255, 255, 255), [2n ** 64n - 1n, 0n]],
    ["|S3", "YWI=", bytes(120, 0, 0), ["x", "ab"]],
    [">U1", "é", bytes(0, 0, 0x66, 0x1f), ["星", "é"]],
    [
      [
        ["a", ">i2"],
        ["b", "|u1", [2]],
      ],
      "AAcICQ==",
      bytes(1, 0, 2, 3),
      [
        { a: 256, b: [2, 3] },
        { a: 7, b: [8, 9] },
      ],
    ],
  ])("%j, with the fill value %j", async (dtype, fill_value, chunk, values) => {
    expect(await listOf({ shape: [2], chunks: [1], dtype, fill_value }, [chunk, null])).toEqual(values);
  });
});

describe("codecs", () => {
  const plain = bytes(1, 0, 2, 0, 3, 1);
  test.each([
    [{ compressor: { id: "zlib" } }, deflateSync(plain)],
    [{ compressor: { id: "gzip" } }, gzipSync(plain)],
    [{ compressor: { id: "lz4" } }, bytes(6, 0, 0, 0, 0x60, ...plain)],
    [{ filters: [{ id: "shuffle", elementsize: 2 }] }, bytes(1, 2, 3, 0, 0, 1)],
    [{ filters: [{ id: "delta", dtype: "<i2", astype: ">i4" }] }, bytes(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 1)],
    [
      { filters: [{ id: "fixedscaleoffset", dtype: "<i2", astype: "<i2", scale: 2, offset: 2 }] },
      Int16Array.of(-2, 0, 514),
    ],
    [{ filters: [{ id: "astype", decode_dtype: "<i2", encode_dtype: "<f4" }] }, Float32Array.of(1, 2, 259)],
    [
      {
        filters: [
          { id: "delta", dtype: "<i2" },
          { id: "shuffle", elementsize: 2 },
        ],
        compressor: { id: "zlib" },
      },
      deflateSync(bytes(1, 1, 1, 0, 0, 1)),
    ],
  ])("%j", async (codecs, chunk) => {
    expect(await listOf({ shape: [3], chunks: [3], dtype: "<i2", ...codecs }, [chunk])).toEqual([1, 2, 259]);
  });

  test("a delta wraps, in the array's byte order, and packed bits start at the top", async () => {
    const delta = { shape: [2], chunks: [2], dtype: ">u2", filters: [{ id: "delta", dtype: ">u2" }] };
    expect(await listOf(delta, [bytes(255, 255, 0, 3)])).toEqual([65535, 2]);
    const bits = { shape: [3], chunks: [3], dtype: "|b1", filters: [{ id: "packbits" }] };
    expect(await listOf(bits, [bytes(5, 0b1100_0000)])).toEqual([true, true, false]);
  });

  test("one that we lack is named when it is needed, and its chunks survive a rewrite", async () => {
    const data = await arrayOf({ shape: [1], chunks: [1], dtype: "|u1", compressor: { id: "lzma" } }, [
      bytes(4, 5),
    ]);
    await expect(data.read()).rejects.toMatchObject({
      code: "unsupported-codec",
      path: ["data"],
      message: expect.stringContaining("lzma"),
    });
    expect((await inspect(await dumps({ data }, options))).chunks).toEqual([bytes(4, 5)]);
  });
});

describe("damage", () => {
  const row = { shape: [4], chunks: [2], dtype: "|u1" };

  test.each([
    [row, [bytes(1, 2), bytes(3)], "in the chunk 1, it holds 1 bytes"],
    [row, [bytes(1, 2)], "holds 4 bytes, but there are 2 chunks"],
    [
      { ...row, compressor: { id: "zlib" } },
      [null, deflateSync(bytes(1, 2, 3))],
      "more than the declared size",
    ],
    [{ ...row, compressor: { id: "gzip" } }, [null, gzipSync(new Uint8Array(1e6))], "where 2 are needed"],
    [
      { ...row, compressor: { id: "gzip" } },
      [null, gzipSync(bytes(1, 2)).subarray(0, -3)],
      "gzip data is damaged",
    ],
    [{ ...row, chunks: [2 ** 40] }, [bytes(1)], "maxDecodedBytes"],
  ])("is an error when the array is read: %#", async (fields, chunks, message) => {
    await expect(listOf(fields, chunks)).rejects.toMatchObject({
      path: ["data"],
      message: expect.stringContaining(message),
    });
  });

  test.each([{ dtype: "<M8[s]" }, { chunks: [0] }, { zarr_format: 3 }, { fill_value: 300 }, { order: "K" }])(
    "metadata with %j leaves the node as it is, with its blocks",
    async (change) => {
      const warnings = [];
      const file = await open(chunkedFile({ ...row, ...change }, [bytes(1, 2), null]), {
        ...options,
        onWarning: ({ code }) => warnings.push(code),
      });
      expect([NDArray.is(file.tree.data), warnings]).toEqual([false, ["unconverted-node"]]);
      expect((await inspect(await file.toBytes())).chunks).toEqual([bytes(1, 2), undefined]);
    },
  );
});

describe("a store outside the file", () => {
  mkdirSync(at("inside/my store/1"), { recursive: true });
  const zarray = zarrayOf({
    shape: [2, 2],
    chunks: [1, 2],
    dtype: "|u1",
    fill_value: 7,
    dimension_separator: "/",
    compressor: { id: "gzip" },
  });
  writeFileSync(at("inside/my store/.zarray"), JSON.stringify(zarray));
  writeFileSync(at("inside/my store/1/0"), gzipSync(bytes(1, 2)));
  const values = [
    [7, 7],
    [1, 2],
  ];
  function naming(name, path) {
    writeFileSync(at(name), fileOf(JSON.stringify({ store: { type_string: "DirectoryStore", path } })));
    return at(name);
  }

  test("is read, named again beside its file, and brought inside elsewhere", async () => {
    for (const path of ["my store", at("inside/my store")]) {
      const tree = await load(naming("inside/a.asdf", path), options);
      expect(await tree.data.toList()).toEqual(values);
      await dump(tree, at("inside/b.asdf"), options);
      expect((await load(at("inside/b.asdf"), options)).data.store.path).toBe(path);
      expect(await (await loads(await dumps(tree, options), options)).data.toList()).toEqual(values);
    }
  });

  test("may have a chunk that starts as gzip does", async () => {
    mkdirSync(at("inside/plain"));
    writeFileSync(
      at("inside/plain/.zarray"),
      JSON.stringify(zarrayOf({ shape: [3], chunks: [3], dtype: "|u1" })),
    );
    writeFileSync(at("inside/plain/0"), bytes(0x1f, 0x8b, 8));
    expect(await (await load(naming("inside/c.asdf", "plain"), options)).data.toList()).toEqual([
      0x1f, 0x8b, 8,
    ]);
  });

  test("is left alone outside the file's folder, unless that is allowed", async () => {
    mkdirSync(at("other"));
    const path = naming("other/a.asdf", "../inside/my store");
    const warnings = [];
    const { data } = await load(path, { ...options, onWarning: ({ message }) => warnings.push(message) });
    expect([NDArray.is(data), warnings]).toEqual([false, [expect.stringContaining("allowOutside")]]);
    expect(await (await load(path, { ...options, allowOutside: true })).data.toList()).toEqual(values);
  });
});

describe("over HTTP", () => {
  const URL = "http://127.0.0.1/image.asdf";
  const window = [
    [1000, 1100],
    [1500, 1600],
  ];

  test("a window costs under 5% of the file, and a row of chunks one request", async () => {
    const image = sky(2048, { chunks: [128, 128], compression: "zlib", compressionOptions: { level: 1 } });
    const bytes = await dumps({ image }, options);
    const { fetch, sent } = server(bytes);
    const file = await open(URL, { ...options, fetch });
    expect((await file.tree.image.read({ slice: window })).data).toEqual(
      (await image.read({ slice: window })).data,
    );
    expect(sent.bytes / bytes.length).toBeLessThan(0.05);
    const before = sent.requests;
    await file.tree.image.read({ slice: [400] });
    expect(sent.requests - before).toBeLessThanOrEqual(2);
  });

  test("a file of 100,000 chunks opens without visiting each", async () => {
    const data = NDArray.from(
      new Float64Array(8e5).map((_, index) => index + 1),
      [8e5],
      { chunks: [8] },
    );
    const bytes = await dumps({ data }, { ...options, checksums: false });
    const { fetch, sent } = server(bytes);
    expect(await (await open(URL, { ...options, fetch })).tree.data.get(654_320)).toBe(654_321);
    expect([sent.requests < 12, sent.bytes / bytes.length < 0.2]).toEqual([true, true]);
  });

  test.each(["zlib", "bzp2"])(
    "the first rows of a plain %s array cost only the start of its block",
    async (compression) => {
      const image = sky(1024, { compression, compressionOptions: { level: 1 } });
      const bytes = await dumps({ image }, options);
      const { fetch, sent } = server(bytes);
      const { data } = await (await open(URL, { ...options, fetch })).tree.image.read({ slice: [[0, 10]] });
      expect(data).toEqual((await image.read({ slice: [[0, 10]] })).data);
      expect(sent.bytes / bytes.length).toBeLessThan(0.25);
    },
  );
});
