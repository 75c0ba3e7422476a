import { Complex, dump } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";
import { cli, scratch } from "../../packages/cli/test/support.ts";
import { python } from "../support/environment.ts";

const at = scratch();

/** What NumPy reads in the .npy file of each value. */
async function throughNumpy(tree, paths = Object.keys(tree)) {
  await dump(tree, at("in.asdf"), { compression: "zlib" });
  const outputs = paths.map((_, index) => at(`${index}.npy`));
  for (const [index, path] of paths.entries())
    expect(await cli("get", at("in.asdf"), path, "-fo", outputs[index])).toMatchObject({
      status: 0,
      stderr: "",
    });
  return JSON.parse(await python(`${import.meta.dirname}/read_npy.py`, ...outputs));
}

const array = (values, datatype) => NDArray.from(values, undefined, { datatype });

test("every numeric datatype", async () => {
  const types = "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float16 float32 float64".split(" ");
  const values = [
    [1, 2, 3],
    [4, 5, 100],
  ];
  const read = await throughNumpy(Object.fromEntries(types.map((type) => [type, array(values, type)])));
  expect(read).toEqual(types.map((dtype) => ({ dtype, names: null, shape: [2, 3], values })));
});

test("booleans, complex numbers, strings, big-endian data, slices, 0-d and empty arrays", async () => {
  const tree = {
    flags: array([true, false], "bool8"),
    complex: array([new Complex(1, -2)], "complex64"),
    ascii: array(["a", "abc"], ["ascii", 3]),
    ucs4: array(["é", "🔭x"], ["ucs4", 2]),
    big: NDArray.fromBlock(Uint8Array.of(0, 1, 0, 2, 0, 3), {
      shape: [3],
      datatype: "int16",
      byteorder: "big",
    }),
    empty: NDArray.from(new Float32Array(), [0, 4]),
  };
  const read = await throughNumpy(tree, [...Object.keys(tree), "big[::-2]", "big[1]"]);
  expect(read.map(({ values }) => values)).toEqual([
    [true, false],
    [[1, -2]],
    ["a", "abc"],
    ["é", "🔭x"],
    [1, 2, 3],
    [],
    [3, 1],
    2,
  ]);
  expect(read[5].shape).toEqual([0, 4]);
});

test("records and tables", async () => {
  const datatype = [
    { name: "id", datatype: "uint64", byteorder: "big" },
    { name: "it's \\é", datatype: ["ucs4", 2] },
    { name: "at", datatype: [{ name: "xy", datatype: "float32", shape: [2] }] },
  ];
  const records = array([{ id: 2n ** 63n + 1n, "it's \\é": "ab", at: { xy: [1.5, 2] } }], datatype);
  const count = 300_000;
  const long = new Table({
    n: new Int32Array(count).map((_, i) => i),
    v: NDArray.from(
      new Float64Array(2 * count).map((_, i) => i),
      [count, 2],
    ),
  });
  const wide = new Table(
    Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`${"x".repeat(70)}${i}`, Int16Array.of(i)])),
  );
  const [first, second, third] = await throughNumpy({ records, long, wide });
  expect(first).toMatchObject({
    names: ["id", "it's \\é", "at"],
    values: [["9223372036854775809", "ab", [[1.5, 2]]]],
  });
  expect(second.values.filter(([n, [x, y]], i) => n === i && x === 2 * i && y === x + 1)).toHaveLength(count);
  expect(third.values[0][999]).toBe(999);
});
