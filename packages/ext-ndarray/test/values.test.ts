import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { Complex } from "@asdf-ts/core";
import { describe, expect, expectTypeOf, test } from "vitest";
import { halfValues, numberToHalf } from "../src/elements/float16.ts";
import { NDArray } from "../src/index.ts";
import { collect, range } from "./support.ts";

const hex = (text: string) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));

test("JSON shows an array's datatype and shape", () => {
  const image = NDArray.from(new Int16Array(6), [2, 3]);
  expect(JSON.stringify({ image })).toBe('{"image":{"datatype":"int16","shape":[2,3]}}');
});

describe("datatypes", () => {
  test.each([
    ["int8", "fe", "fe", -2, Int8Array.of(-2)],
    ["uint8", "fe", "fe", 254, Uint8Array.of(254)],
    ["bool8", "02", "02", true, Uint8Array.of(1)],
    ["int16", "fffe", "feff", -2, Int16Array.of(-2)],
    ["uint16", "fffe", "feff", 65534, Uint16Array.of(65534)],
    ["int32", "fffffffe", "feffffff", -2, Int32Array.of(-2)],
    ["uint32", "01020304", "04030201", 0x01020304, Uint32Array.of(0x01020304)],
    ["int64", "fffffffffffffffe", "feffffffffffffff", -2n, BigInt64Array.of(-2n)],
    [
      "uint64",
      "8102030405060708",
      "0807060504030281",
      0x8102030405060708n,
      BigUint64Array.of(0x8102030405060708n),
    ],
    ["float16", "c100", "00c1", -2.5, Float32Array.of(-2.5)],
    ["float32", "3fc00000", "0000c03f", 1.5, Float32Array.of(1.5)],
    ["float64", "3ff8000000000000", "000000000000f83f", 1.5, Float64Array.of(1.5)],
    ["complex64", "3fc00000 c0000000", "0000c03f 000000c0", new Complex(1.5, -2), Float32Array.of(1.5, -2)],
    [
      "complex128",
      "3ff8000000000000 c000000000000000",
      "000000000000f83f 00000000000000c0",
      new Complex(1.5, -2),
      Float64Array.of(1.5, -2),
    ],
    [["ascii", 4], "61006200", "61006200", "a\0b", ["a\0b"]],
    [["ucs4", 2], "0001f52d 00000000", "2df50100 00000000", "🔭", ["🔭"]],
  ])("%s is read in both byte orders", async (datatype, big, little, value, data) => {
    for (const [byteorder, bytes] of Object.entries({ big, little })) {
      const array = NDArray.fromBlock(hex(`00 ${bytes}`), { shape: [1], datatype, byteorder, offset: 1 });
      expect(await array.read()).toEqual({ data, shape: [1], mask: undefined });
      expect(await array.get(0)).toEqual(value);
      expect(await array.bytes()).toEqual(hex(little));
      expect(await collect(array.byteChunks({ byteorder: "big" }))).toEqual([hex(big)]);
      expect((await collect(array.pieces()))[0].data).toEqual(data);
    }
  });

  test("the bits of a NaN survive a swap and a gather", async () => {
    const bytes = hex("7fa00001 00000000 ffc12345");
    const array = NDArray.fromBlock(bytes, {
      shape: [2],
      strides: [8],
      datatype: "float32",
      byteorder: "big",
    });
    expect(await array.bytes()).toEqual(hex("0100a07f 4523c1ff"));
  });

  test("a field takes the byte order of the nearest level that has one", async () => {
    const inner = [
      { name: "x", datatype: "int16" },
      { name: "y", datatype: "int16", byteorder: "big" },
    ];
    const datatype = [
      { name: "id", datatype: "int16" },
      { name: "points", datatype: inner, byteorder: "little", shape: [2] },
    ];
    const array = NDArray.fromBlock(hex("0001 0200 0003 0400 0005"), {
      shape: [1],
      datatype,
      byteorder: "big",
    });
    const points = [
      { x: 2, y: 3 },
      { x: 4, y: 5 },
    ];
    expect((await array.read()).data).toEqual([{ id: 1, points }]);
    expect(await array.bytes()).toEqual(hex("0100 0200 0300 0400 0500"));
    expect(await array.field("points").field("y").toList()).toEqual([[3, 5]]);
    expect(() => array.field("z")).toThrow(/no field "z"/);
  });

  test("a field named __proto__ is an ordinary key", async () => {
    const datatype = [{ name: "__proto__", datatype: [{ name: "polluted", datatype: "int8" }] }];
    const record = await NDArray.from([[[7]]], undefined, { datatype }).get(0);
    expect(Object.entries(record)).toEqual([["__proto__", { polluted: 7 }]]);
    expect(record.polluted).toBeUndefined();
  });

  test("strings of width 0 are empty, and have the bytes that NumPy gives them", async () => {
    const empty = (byteorder) =>
      NDArray.fromBlock(new Uint8Array(), { shape: [2], datatype: ["ucs4", 0], byteorder });
    expect(await empty("big").toList()).toEqual(["", ""]);
    expect([await empty("little").bytes(), await empty("big").bytes()]).toEqual([
      new Uint8Array(0),
      new Uint8Array(8),
    ]);
    expect(await collect(empty("big").byteChunks())).toEqual([]);
  });

  test("a ucs4 value that is no character is an error", async () => {
    const array = NDArray.fromBlock(hex("61000000"), { shape: [], datatype: ["ucs4", 1], byteorder: "big" });
    await expect(array.read()).rejects.toMatchObject({ code: "bad-string" });
  });

  test("every float16 comes back as itself, and halfway cases go to the even one", () => {
    const values = halfValues();
    const wrong = range(0x7bff).filter((bits) => {
      const middle = (values[bits] + values[bits + 1]) / 2;
      const found = [values[bits], -values[bits], middle * (1 - 1e-12), middle, middle * (1 + 1e-12)];
      return (
        String(found.map(numberToHalf)) !== String([bits, bits | 0x8000, bits, bits + (bits % 2), bits + 1])
      );
    });
    expect(wrong).toEqual([]);
    expect([values[1], values[0x7bff], values[0xfc00]]).toEqual([2 ** -24, 65504, -Infinity]);
  });

  test("the datatype narrows the type of the data", async () => {
    const { data } = await NDArray.from(new Int16Array(1)).read();
    expectTypeOf(data).toEqualTypeOf<Int16Array>();
    expect(data).toBeInstanceOf(Int16Array);
  });
});

describe("from", () => {
  test("wraps a typed array, and read gives a copy", async () => {
    const source = Float32Array.of(1, 2, 3, 4);
    const array = NDArray.from(source, [2, 2]);
    source[0] = 9;
    (await array.read()).data.fill(0);
    (await array.bytes()).fill(0);
    expect(await array.toList()).toEqual([
      [9, 2],
      [3, 4],
    ]);
    expect(NDArray.from(array)).toBe(array);
  });

  test.each([
    [Buffer.from([1, 2, 3, 4]).subarray(1, 3), "uint8"],
    [Uint8ClampedArray.of(2, 3), "uint8"],
    [Int32Array.of(1, 2, 3, 4).subarray(1, 3), "int32"],
    [runInNewContext("Float64Array.of(2, 3)"), "float64"],
  ])("takes only a view's own values (%#)", async (values, datatype) => {
    const array = NDArray.from(values);
    expect([array.datatype, await array.toList()]).toEqual([datatype, [2, 3]]);
  });

  test.each([
    [[1, 2], "float64", [2]],
    [[[1n], [2]], "int64", [2, 1]],
    [[true, null], "bool8", [2]],
    [["é", "🔭🔭"], ["ucs4", 2], [2]],
    [[1, new Complex(0, 1)], "complex128", [2]],
    [[Float32Array.of(1.5), Float32Array.of(2)], "float64", [2, 1]],
    [[], "float64", [0]],
    [2.5, "float64", []],
  ])("infers a datatype and a shape (%#)", (values, datatype, shape) => {
    expect(NDArray.from(values)).toMatchObject({ datatype, shape });
  });

  test("converts a typed array's values to another datatype", async () => {
    const from = (values, datatype) => NDArray.from(values, undefined, { datatype }).toList();
    expect(await from(Float32Array.of(0.1, 2), "float16")).toEqual([0.0999755859375, 2]);
    expect(await from(Uint8Array.of(1, 2), "int64")).toEqual([1n, 2n]);
    expect(await from(Float32Array.of(1, 2), "complex64")).toEqual([new Complex(1, 2)]);
    expect(await from(Buffer.from("abc\0"), ["ascii", 2])).toEqual(["ab", "c"]);
  });

  test("takes records as objects or as lists", async () => {
    const datatype = [
      { name: "v", datatype: "int8", shape: [2] },
      { name: "s", datatype: ["ascii", 1] },
    ];
    const record = { v: [1, 2], s: "a" };
    for (const row of [record, [[1, 2], "a"]]) {
      expect(await NDArray.from([null, row], undefined, { datatype }).toList()).toEqual([null, record]);
    }
    expect(() => NDArray.from([{ v: [1, 2] }], undefined, { datatype })).toThrow(/without the field "s"/);
  });

  test.each([
    [[128], "int8", /out of range/],
    [[-1], "uint64", /out of range/],
    [[2n ** 63n], "int64", /out of range/],
    [[2], "bool8", /out of range/],
    [[1e39], "float32", /out of range/],
    [[65520], "float16", /out of range/],
    [[1.5], "int32", /not whole/],
    [[Number.NaN], "int32", /not whole/],
    [["1"], "float64", /cannot hold "1"/],
    [[undefined], "float64", /cannot hold undefined/],
    [[new Complex(1, 1)], "float64", /complex/],
    [["abc"], ["ascii", 2], /too long/],
    [["é"], ["ascii", 2], /not ASCII/],
    [[[1, 2], [3]], "int8", /shape/],
    [[1, [2]], "int8", /cannot hold a list/],
    [[1], "constructor", /not a datatype/],
  ])("refuses what a datatype cannot hold (%#)", (values, datatype, message) => {
    expect(() => NDArray.from(values, undefined, { datatype })).toThrow(message);
  });

  test("refuses a wrong shape, a cycle and a transferred buffer", async () => {
    expect(() => NDArray.from(new Int8Array(5), [2, 3])).toThrow(/6 elements, but the data has 5/);
    const cycle = [1];
    cycle.push(cycle);
    expect(() => NDArray.from(cycle)).toThrow(expect.objectContaining({ name: "UsageError" }));
    const values = new Int8Array(4);
    const array = NDArray.from(values);
    structuredClone(values, { transfer: [values.buffer] });
    await expect(array.read()).rejects.toMatchObject({ code: "detached-buffer" });
  });
});

describe("masks", () => {
  const flags = async (values, datatype, mask) => [
    ...(await NDArray.from(values, undefined, { datatype, mask }).read()).mask,
  ];

  test("a sentinel matches exactly, in the array's own precision", async () => {
    expect(await flags([1, 1.000001], "float64", 1)).toEqual([1, 0]);
    expect(await flags([-999.9, 0], "float32", -999.9)).toEqual([1, 0]);
    expect(await flags([Infinity, 0], "float32", 1e300)).toEqual([0, 0]);
    expect(await flags([Number.NaN, 0], "float16", Number.NaN)).toEqual([1, 0]);
    expect(await flags([255, 0], "uint8", -1)).toEqual([0, 0]);
    expect(await flags([1, 0], "int16", Number.NaN)).toEqual([0, 0]);
    expect(await flags([2n ** 53n, 2n ** 53n + 1n], "int64", 2n ** 53n + 1n)).toEqual([0, 1]);
    expect(await flags([5n, 6n], "uint64", 5)).toEqual([1, 0]);
    expect(await flags([new Complex(1, 2), 1], "complex64", new Complex(1, 2))).toEqual([1, 0]);
    expect(await flags([new Complex(1, Number.NaN), 1], "complex128", Number.NaN)).toEqual([1, 0]);
  });

  test("flags broadcast, and follow slices, fields and pieces", async () => {
    const array = NDArray.from(range(6), [2, 3], { mask: [false, true, false] });
    expect(array.mask.shape).toEqual([3]);
    expect((await array.read()).mask).toEqual(Uint8Array.of(0, 1, 0, 0, 1, 0));
    expect(await array.slice([1, [1, 3]]).toList()).toEqual([null, 5]);
    expect((await collect(array.pieces({ rows: 1 })))[1].mask).toEqual(Uint8Array.of(0, 1, 0));
    const datatype = [{ name: "v", datatype: "int8", shape: [2] }];
    const records = NDArray.from([[[1, 2]], [[3, 4]]], undefined, { datatype, mask: [true, false] });
    expect(await records.field("v").toList()).toEqual([
      [null, null],
      [3, 4],
    ]);
    expect(() => array.withMask([true, false])).toThrow(/does not fit/);
  });

  test("a mask overrides nulls, and can be taken away", async () => {
    const array = NDArray.from([1, null, 3]);
    expect(await array.withMask(3).toList()).toEqual([1, 0, null]);
    expect(array.withMask(null).hasMask).toBe(false);
    expect(await array.toList()).toEqual([1, null, 3]);
  });
});

test("console.log shows the values of a small array in memory", () => {
  expect(inspect(NDArray.from([1, null], undefined, { datatype: "int8" }))).toBe(
    "NDArray(int8 [2], masked) [ 1, null ]",
  );
  expect(inspect(NDArray.from([new Complex(1, 2)]))).toBe("NDArray(complex128 [1]) [ (1+2j) ]");
  expect(inspect(NDArray.from(new Float32Array(1e4), [100, 100]))).toBe("NDArray(float32 [100, 100])");
});

test("the fields of a datatype cannot be changed", () => {
  const { datatype } = NDArray.from([{ x: 1 }], [1], { datatype: [{ name: "x", datatype: "int8" }] });
  expect(() => Object.assign(datatype[0], { name: "y" })).toThrow(TypeError);
  expect(() => datatype.pop()).toThrow(TypeError);
});

test.each([[[true, false, false]], [1]])("a null stays missing under the mask %j", async (mask) => {
  expect(await NDArray.from([1, null, 3], [3], { mask }).toList()).toEqual([null, null, 3]);
});
