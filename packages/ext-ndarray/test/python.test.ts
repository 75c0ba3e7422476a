// Forms that Python would read differently, or that only Python's leniency makes readable.
import { Complex, dumps, loads } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import { NDArray } from "../src/index.ts";
import { inspectFile, options, treeOf } from "./support.ts";

async function write(array, more = {}) {
  const warnings = [];
  const bytes = await dumps({ array }, { ...options, onWarning: ({ code }) => warnings.push(code), ...more });
  const node = (await inspectFile(bytes)).nodes.array;
  return { node, warnings, values: await (await loads(bytes, options)).array.toList() };
}

describe("nulls in inline data", () => {
  test("get a mask beside them past two axes", async () => {
    const cube = [[[1, null]]];
    for (const array of [NDArray.from(cube), (await treeOf("cube: !array [[[1.0, null]]]")).cube]) {
      const { node, values } = await write(array, { storage: "inline" });
      expect([node.data, node.mask.data, values]).toEqual([[[[1, 0]]], [[[false, true]]], cube]);
    }
    expect((await write(NDArray.from(cube[0]), { storage: "inline" })).node.data).toEqual(cube[0]);
  });

  test("go when a new mask takes their place", async () => {
    const { list } = await treeOf("list: !array {data: [1.0, null]}");
    expect((await write(list.withMask([true, false]))).node.data).toEqual([1, 0]);
  });
});

describe("a sentinel", () => {
  test.each([
    ["int64", [7n, -(2n ** 63n)], -(2n ** 63n), [7n, null]],
    ["uint64", [7n, 2n ** 64n - 1n], 2n ** 64n - 1n, [7n, null]],
    ["uint8", [7, 255], -1, [7, 255]],
    ["int8", [7, 0], 0.5, [7, 0]],
    ["float32", [7, 0], new Complex(0, 1), [7, 0]],
    ["float64", [1e-9, 0], 0, [1e-9, null]],
    ["float64", [-999.001, -999], -999, [-999.001, null]],
  ])("of %s in %s that Python would misread turns into flags", async (datatype, data, mask, expected) => {
    const { node, values } = await write(NDArray.from(data, [2], { datatype, mask }));
    expect([node.mask.datatype, values]).toEqual(["bool8", expected]);
  });

  test.each([
    ["int64", 2n ** 63n - 1n],
    ["int8", -128],
    ["float32", -999],
    ["float64", Number.NaN],
  ])("of %s that is %s stays", async (datatype, mask) => {
    expect((await write(NDArray.from([1, mask], [2], { datatype, mask }))).node.mask).toBe(mask);
  });

  test("of batches that come only once is warned of", async () => {
    const batches = [Float64Array.of(5, 5.00001)].values();
    const { warnings, values } = await write(
      NDArray.fromChunks(batches, { shape: [2], datatype: "float64", mask: 5 }),
    );
    expect([warnings, values]).toEqual([["python-differs"], [null, 5.00001]]);
  });
});

test.each([
  [["int8", "float64"], 2, ["python-differs"]],
  [["bool8", "bool8"], 2, ["python-differs"]],
  [["int8", "float64"], 3, []],
  [["float64", "int8"], 2, []],
])("inline records of %j, %i of them, give the warnings %j", async (types, length, expected) => {
  const datatype = types.map((type, index) => ({ name: `f${index}`, datatype: type }));
  const records = NDArray.from(Array(length).fill({ f0: 1, f1: 0 }), [length], { datatype });
  expect((await write(records, { storage: "inline" })).warnings).toEqual(expected);
});

test("inline data that Python cannot read is warned of", async () => {
  const datatype = [{ name: "outer", datatype: [{ name: "inner", datatype: "int8" }] }];
  for (const array of [NDArray.from([[[1]]], [1], { datatype }), NDArray.from(new Int8Array(0))]) {
    expect((await write(array, { storage: "inline", version: "1.5.0" })).warnings).toEqual([
      "python-differs",
    ]);
  }
});

describe("text in inline numbers", () => {
  test.each([
    ["float64", "[1e-05, -.5, nan, -inf, 1E3]", [1e-5, -0.5, Number.NaN, -Infinity, 1000]],
    ["int64", "[08, '9007199254740993']", [8n, 9007199254740993n]],
    ["complex128", "[1e3, 1+2j]", [new Complex(1000), new Complex(1, 2)]],
    ["[{name: a, datatype: float32}]", "[[1e3]]", [{ a: 1000 }]],
  ])("is read as %s", async (datatype, data, values) => {
    expect(await (await treeOf(`x: !array {data: ${data}, datatype: ${datatype}}`)).x.toList()).toEqual(
      values,
    );
  });

  test.each(["''", "0x", "1e", "one"])("is refused if it is %s", async (text) => {
    await expect(treeOf(`x: !array {data: [${text}], datatype: float64}`)).rejects.toThrow("cannot hold");
  });

  test("is refused from a caller", () => {
    expect(() => NDArray.from(["1"], [1], { datatype: "float64" })).toThrow("cannot hold");
  });
});

test("lists that the heap cannot hold are an error, not the end of the process", async () => {
  const layout = { shape: [120_000_000], strides: [0], datatype: "float64", byteorder: "little" };
  await expect(NDArray.fromBlock(new Uint8Array(8), layout).toList()).rejects.toMatchObject({
    code: "out-of-memory",
  });
});
