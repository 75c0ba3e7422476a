import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { AsdfFile, dump, dumps, load, loads, open } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chunkedFile, counting, inspect, options, scratch } from "./support.ts";

const at = scratch();
const write = (data, more = {}) => dumps({ data }, { ...options, ...more });
const reopen = async (data, more) => (await open(await write(data, more), options)).tree.data;

test("the node and the chunks are as Zarr has them", async () => {
  const values = Int16Array.of(1, 2, 3, 7, 7, 7, 7, 7, 4);
  const data = NDArray.from(values, [3, 3], {
    chunks: [2, 2],
    fillValue: 7,
    compression: "zlib",
    compressionOptions: { level: 2 },
  });
  const { zarray, map, chunks, headers } = await inspect(await write(data));
  expect(zarray).toEqual({
    chunks: [2, 2],
    compressor: { id: "zlib", level: 2 },
    dtype: "<i2",
    fill_value: 7,
    filters: null,
    order: "C",
    shape: [3, 3],
    zarr_format: 2,
  });
  expect([map, headers.map(({ compression }) => compression)]).toEqual([
    [0, 1, -1, 2],
    [null, null, null, null],
  ]);
  const decoded = chunks.map(
    (chunk) => chunk && [...new Int16Array(Uint8Array.from(inflateSync(chunk)).buffer)],
  );
  expect(decoded).toEqual([[1, 2, 7, 7], [3, 7, 7, 7], undefined, [4, 7, 7, 7]]);
});

test("any shape reads back, in any chunks and codec, also when memory is short", async () => {
  const axes = fc.array(fc.tuple(fc.integer({ min: 0, max: 6 }), fc.integer({ min: 1, max: 7 })), {
    maxLength: 3,
  });
  const label = fc.constantFrom(null, "zlib", "bzp2", "lz4", "zstd", "blsc");
  await fc.assert(
    fc.asyncProperty(axes, label, fc.boolean(), async (pairs, compression, isShort) => {
      const [shape, chunks] = [0, 1].map((index) => pairs.map((pair) => pair[index]));
      const plain = counting(shape);
      const limits = isShort
        ? { ...plain.limits, maxDecodedBytes: 4 * chunks.reduce((a, b) => a * b, 1) }
        : undefined;
      const layout = { shape, datatype: "int32", byteorder: "little", limits };
      const copy = await reopen(NDArray.fromBlock(await plain.bytes(), { ...layout, chunks, compression }));
      expect([await copy.read(), copy.chunks, await copy.getCompression()]).toEqual([
        await plain.read(),
        chunks,
        compression,
      ]);
    }),
    { seed: 15, numRuns: 120 },
  );
});

test.each([
  [["ab", "", "星"], undefined],
  [[true, false, false], undefined],
  [[2n ** 64n - 1n, 0n, 1n], "uint64"],
  [
    [
      { a: 1, b: "x" },
      { a: 0, b: "" },
    ],
    [
      { name: "a", datatype: "int16", byteorder: "big" },
      { name: "b", datatype: ["ascii", 2] },
    ],
  ],
])("%o is written in chunks", async (values, datatype) => {
  expect(await (await reopen(NDArray.from(values, undefined, { datatype, chunks: [1] }))).toList()).toEqual(
    values,
  );
});

test("only the very bits of the fill value are left out", async () => {
  const values = Float64Array.of(0, -0, Number.NaN);
  expect((await inspect(await write(NDArray.from(values, [3], { chunks: [1] })))).map).toEqual([-1, 0, 1]);
  const { map, zarray } = await inspect(
    await write(NDArray.from(values, [3], { chunks: [1], fillValue: Number.NaN })),
  );
  expect([map, zarray.fill_value]).toEqual([[0, 1, -1], "NaN"]);
});

test("a generator is run once, by the write and not by a validation", async () => {
  function* rows() {
    for (let row = 0; row < 5; row++) yield new Uint16Array(3).fill(row < 2 ? 0 : row);
  }
  const data = NDArray.fromChunks(rows(), {
    shape: [5, 3],
    datatype: "uint16",
    chunks: [2, 2],
    compression: "lz4",
  });
  const file = new AsdfFile({ data }, options);
  await file.validate();
  const bytes = await file.toBytes();
  expect((await inspect(bytes)).map).toEqual([-1, -1, 0, 1, 2, 3]);
  expect(await (await loads(bytes, options)).data.slice([null, 2]).toList()).toEqual([0, 0, 2, 3, 4]);
});

test("a codec that Zarr does not know compresses the chunks' blocks", async () => {
  const reverse = {
    label: "rev",
    compress: (data) => [data.toReversed()],
    async decompress(pieces, out) {
      for await (const piece of pieces) out.set(piece.toReversed());
      return out.length;
    },
  };
  const more = {
    extensions: [
      options.extensions,
      { extensionUri: "asdf://example.org/rev-1.0.0", compressors: [reverse] },
    ],
  };
  const bytes = await write(counting([3], { chunks: [2], compression: "rev" }), more);
  const { zarray, headers } = await inspect(bytes);
  expect([zarray.compressor, headers.map(({ compression }) => compression)]).toEqual([
    null,
    ["rev", "rev", null],
  ]);
  expect(await (await loads(bytes, { ...options, ...more })).data.toList()).toEqual([1, 2, 3]);
});

test("a mask is refused, since Zarr would lose it", async () => {
  await expect(write(counting([2], { chunks: [1], mask: 1 }))).rejects.toMatchObject({
    code: "cannot-chunk",
    path: ["data"],
  });
});

describe("a rewrite", () => {
  // No compressor of ours would make these bytes.
  const stored = [1, 3].map((first) =>
    Uint8Array.from(deflateSync(Uint8Array.of(first, first + 1), { level: 0 })),
  );
  const fields = {
    shape: [6],
    chunks: [2],
    dtype: "|u1",
    fill_value: 9,
    compressor: { id: "zlib", level: 0 },
  };
  const opened = (more = {}) =>
    open(chunkedFile({ ...fields, ...more }, [stored[0], null, stored[1]]), options);
  const values = [1, 2, 9, 9, 3, 4];

  test.each([{}, { compression: "zlib" }, { version: "1.5.0" }])(
    "with %j copies the chunks",
    async (more) => {
      const { chunks, headers, zarray } = await inspect(await (await opened()).toBytes(more));
      expect([chunks, headers.length, zarray]).toMatchObject([[stored[0], undefined, stored[1]], 3, fields]);
    },
  );

  test.each([
    [(data) => data.setChunks([4]), {}, { chunks: [4], fill_value: 9, compressor: { id: "zlib" } }, 3],
    [() => {}, { compression: "zstd" }, { chunks: [2], compressor: { id: "zstd" } }, 3],
    [(data) => data.setCompression(null), {}, { compressor: null }, 3],
    [(data) => data.setChunks(null), {}, undefined, 1],
    [() => {}, { storage: "inline" }, undefined, 0],
  ])("in another form leaves no old chunk behind: %#", async (change, more, expected, blocks) => {
    const file = await opened();
    change(file.tree.data);
    const bytes = await file.toBytes(more);
    const { zarray, headers } = await inspect(bytes);
    expect([zarray, headers.length]).toMatchObject([expected, blocks]);
    expect(await (await loads(bytes, options)).data.toList()).toEqual(values);
  });

  test("after set makes only the touched chunks anew", async () => {
    const file = await opened();
    await file.tree.data.set([7, 8], { slice: [[3, 5]] });
    const bytes = await file.toBytes();
    expect((await inspect(bytes)).chunks[0]).toEqual(stored[0]);
    for (const { data } of [file.tree, await loads(bytes, options)])
      expect(await data.toList()).toEqual([1, 2, 9, 7, 8, 4]);
    await expect(file.tree.data.set(0, { slice: [[0, 6, 2]] })).rejects.toThrow("no steps");
  });

  test("after set keeps the values of an array in a form that we do not write", async () => {
    const form = { shape: [2, 2], chunks: [2, 2], dtype: ">u2", order: "F" };
    const file = await open(chunkedFile(form, [Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4)]), options);
    await file.tree.data.set(300, { slice: [0, 1] });
    expect(await (await loads(await file.toBytes(), options)).data.toList()).toEqual([
      [1, 300],
      [2, 4],
    ]);
  });

  test("of a file over itself keeps its neighbours, and an array that stands twice is stored once", async () => {
    const data = counting([5, 5], { chunks: [2, 2], compression: "blsc" });
    await dump({ before: counting([3]), data, again: data, after: counting([2]) }, at("a.asdf"), options);
    const file = await open(at("a.asdf"), options);
    delete file.tree.before;
    await file.update();
    await file.close();
    const tree = await load(at("a.asdf"), { ...options, validateChecksums: true });
    expect([tree.again === tree.data, await tree.data.toList(), await tree.after.toList()]).toEqual([
      true,
      await data.toList(),
      [1, 2],
    ]);
    expect((await inspect(readFileSync(at("a.asdf")))).headers).toHaveLength(11);
  });
});
