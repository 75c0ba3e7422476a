import { Complex, dumps, getTag, loads, open } from "@asdf-ts/core";
import { describe, expect, test } from "vitest";
import { ExternalArrayReference, NDArray } from "../src/index.ts";
import { fileOf, inspectFile, options, range, textOf, treeOf } from "./support.ts";

const SIX = Int16Array.from(range(6));
const INT16 = "datatype: int16, byteorder: little";

const write = (tree, more = {}) => dumps(tree, { ...options, ...more });
const roundTrip = async (tree, more = {}) => loads(await write(tree, more), options);
const rewrite = async (yaml, blocks = [], more = {}) => write(await treeOf(yaml, blocks), more);

describe("inline data", () => {
  test.each([
    ["[[1, 2], [3, 4]]", "int64", [2, 2]],
    ["[1.0, 2]", "float64", [2]],
    ["[true, null]", "bool8", [2]],
    ["[1, !core/complex-1.0.0 (1+2j)]", "complex128", [2]],
    ["[1.0e-7, ab, true]", ["ucs4", 5], [3]],
    ["[[], []]", "bool8", [2, 0]],
    ["{data: [], datatype: int8, shape: [0, 3]}", "int8", [0, 3]],
    ["{data: [1, 2], datatype: int8, shape: ['*']}", "int8", [2]],
    [
      "{data: [[1, a]], datatype: [int8, [ascii, 1]]}",
      [
        { name: "f0", datatype: "int8" },
        { name: "f1", datatype: ["ascii", 1] },
      ],
      [1],
    ],
  ])("%s", async (yaml, datatype, shape) => {
    const tree = await treeOf(`a: !array ${yaml}`);
    expect(tree.a).toMatchObject({ datatype, shape, storage: "inline" });
    const bytes = await write(tree);
    expect((await inspectFile(bytes)).nodes.a).toEqual(
      (await inspectFile(fileOf(`a: !array ${yaml}`))).nodes.a,
    );
    expect((await loads(bytes, options)).a).toMatchObject({ datatype, shape });
  });

  test.each([
    ["{data: [1, 2, 3], datatype: int32, shape: [4]}", /at a: .*shape \[4\]/],
    ["[[1, 2], [3]]", /shape/],
    ["{data: [300], datatype: uint8}", /300, which is out of range/],
    ["{data: [abc], datatype: [ascii, 2]}", /too long/],
    ["{data: [a], datatype: [ucs4, 9999999999]}", /maxDecodedBytes/],
    ["{data: [1], datatype: int8, shape: [99999, 99999, 99999]}", /maxDecodedBytes/],
    ["{data: &loop [*loop]}", /contains itself/],
    ["{data: [], datatype: &loop [{datatype: *loop}]}", /nests/],
    ["{data: [], datatype: [{name: a, datatype: int8}, {name: a, datatype: int8}]}", /two fields/],
    ["{datatype: int8}", /source or data/],
    ["{source: 0, datatype: int8, byteorder: big, shape: [2, '*']}", /shape/],
    ["{source: 0, datatype: int8, byteorder: big, shape: [2], strides: [1, 1]}", /strides/],
    ["text", /must be a map/],
  ])("%s is refused", async (yaml, message) => {
    const error = await treeOf(`a: !array ${yaml}`, [SIX], { validate: false }).catch((error) => error);
    expect(error.message).toMatch(message);
    expect(error.name).toMatch(/ConversionError|LimitError/);
  });

  test("aliases are counted before they are copied out, over the whole file", async () => {
    const levels = range(12).map((n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`);
    const bomb = `l0: &l0 [1]\n${levels.join("\n")}\na: !array {data: *l12}`;
    await expect(treeOf(bomb)).rejects.toThrow(/maxAliasExpansion/);
    const arrays = (count) => `row: &row [1, 2, 3]\nall: [${Array(count).fill("!array [*row]")}]`;
    const limits = { maxAliasExpansion: 30 };
    for (const _ of range(3)) expect((await treeOf(arrays(10), [], { limits })).all).toHaveLength(10);
    await expect(treeOf(arrays(20), [], { limits })).rejects.toThrow(/maxAliasExpansion/);
  });

  test("new arrays are written inline with their types, or in a block if YAML cannot hold them", async () => {
    const datatype = [
      { name: "n", datatype: "float32", byteorder: "big", shape: [2] },
      { name: "z", datatype: "complex64" },
    ];
    const tree = {
      floats: Float32Array.of(1, -0, Number.NaN),
      nulls: NDArray.from([1n, null]),
      records: NDArray.from([{ n: [1, 2], z: new Complex(0, 1) }], undefined, { datatype }),
      huge: BigUint64Array.of(2n ** 63n),
      scalar: NDArray.from(1),
      hollow: NDArray.from([], [0, 3]),
      latin: NDArray.from(Uint8Array.of(0xe9), undefined, { datatype: ["ascii", 1] }),
    };
    const bytes = await write(tree, { storage: "inline" });
    expect(textOf(bytes)).toContain("[1.0, -0.0, .nan]");
    expect(textOf(bytes)).toContain("[1, null]");
    expect((await inspectFile(bytes)).sizes).toEqual([8, 8, 0, 1]);
    const copy = await loads(bytes, options);
    for (const [key, value] of Object.entries(tree)) {
      expect(await copy[key].toList()).toEqual(await NDArray.from(value).toList());
    }
  });

  test("nulls become a mask in a block", async () => {
    const { a } = await loads(await rewrite("a: !array [1.5, null]", [], { storage: "internal" }), options);
    expect([a.storage, await a.toList()]).toEqual(["internal", [1.5, null]]);
  });
});

describe("blocks", () => {
  test("'*' counts the whole rows after the offset", async () => {
    const { a, b } = await treeOf(
      `a: !array {source: 0, ${INT16}, shape: ['*', 2], offset: 2}\nb: !array {source: -1, ${INT16}, shape: ['*'], strides: [4]}`,
      [SIX],
    );
    expect([a.shape, await b.toList()]).toEqual([
      [2, 2],
      [0, 2, 4],
    ]);
  });

  test("bounds are checked on reading, or at open when everything is loaded", async () => {
    const bytes = fileOf(`a: !array {source: 0, ${INT16}, shape: [7]}`, [SIX]);
    await expect((await open(bytes, options)).tree.a.read()).rejects.toThrow(/at a: .*14 bytes/);
    await expect(loads(bytes, options)).rejects.toMatchObject({ code: "out-of-bounds", path: ["a"] });
  });

  test("untouched arrays keep their shared block, layout, sentinel and unknown keys", async () => {
    const yaml = [
      `a: !array {source: 0, ${INT16}, shape: [3], offset: 10, strides: [-4], mask: 1, note: kept}`,
      "b: !array {source: 0, datatype: [int16, {datatype: int8}], byteorder: big, shape: [2]}",
    ].join("\n");
    const [before, after] = [
      await inspectFile(fileOf(yaml, [SIX])),
      await inspectFile(await rewrite(yaml, [SIX])),
    ];
    expect([after.nodes.a, after.nodes.b, after.sizes]).toEqual([before.nodes.a, before.nodes.b, [12]]);
  });

  test("a view writes its own bytes, or with saveBase shares its base", async () => {
    const { a } = await treeOf(`a: !array {source: 0, ${INT16}, shape: [6]}`, [SIX]);
    const tree = {
      odd: a.slice([[5, 0, -2]]),
      head: SIX.subarray(0, 2),
      tail: SIX.subarray(4),
      text: Buffer.from("abc"),
    };
    for (const [saveBase, sizes] of [
      [false, [6, 4, 4, 3]],
      [true, [12, 12, 3]],
    ]) {
      const bytes = await write(tree, { saveBase });
      expect((await inspectFile(bytes)).sizes).toEqual(sizes);
      const copy = await loads(bytes, options);
      expect(await copy.odd.toList()).toEqual([5, 3, 1]);
      expect(await copy.tail.toList()).toEqual([4, 5]);
    }
  });

  test("a sliced broadcast mask is written in full", async () => {
    const a = NDArray.from(SIX, [2, 3], { mask: [true, false, false] }).slice([null, [0, 2]]);
    expect(await (await roundTrip({ a }, { saveBase: true })).a.toList()).toEqual([
      [null, 1],
      [null, 4],
    ]);
  });

  test("a new broadcast mask is written in full, and one from a file as it was", async () => {
    const made = NDArray.from(SIX, [2, 3], { mask: [true, false, false] });
    const { read } = await treeOf("read: !array {data: [[1, 2], [3, 4]], mask: !array [true, false]}");
    const copy = await roundTrip({ made, read });
    expect([copy.made.mask.shape, copy.read.mask.shape]).toEqual([[2, 3], [2]]);
    expect(await copy.made.toList()).toEqual(await made.toList());
  });

  test("a mask may be shared, untagged or a reference", async () => {
    const array = (mask) => `!array {data: [1, 2], datatype: int8, mask: ${mask}}`;
    const yaml = `m: &m !array [true, false]\na: ${array("*m")}\nb: ${array("[true, false]")}\nc: ${array("{$ref: '#/m'}")}`;
    const tree = await loads(await rewrite(yaml), options);
    expect(tree.a.mask).toBe(tree.m);
    for (const key of "abc") expect(await tree[key].toList()).toEqual([null, 2]);
  });

  test("a mask that cannot be used fails the read, and survives a rewrite", async () => {
    const tree = await loads(
      await rewrite("a: !array {data: [1, 2], mask: !array [true, true, true]}"),
      options,
    );
    await expect(tree.a.read()).rejects.toThrow(/at a: a mask of shape \[3\] does not fit/);
    expect(await tree.a.withMask(null).toList()).toEqual([1n, 2n]);
  });

  test("storage goes by the file's option, the array's own, how it was read, then the threshold", async () => {
    const { read } = await treeOf(`read: !array {source: 0, ${INT16}, shape: [6]}`, [SIX]);
    const own = NDArray.from(new Int8Array(99), undefined, { storage: "inline", mask: new Uint8Array(99) });
    const tree = { read, own, small: new Int8Array(9), large: new Int8Array(10) };
    const storages = async (more) => {
      const copy = await roundTrip(tree, more);
      return [...Object.keys(tree).map((key) => copy[key].storage), copy.own.mask.storage];
    };
    expect(await storages({ inlineThreshold: 10 })).toEqual([
      "internal",
      "inline",
      "inline",
      "internal",
      "inline",
    ]);
    expect(await storages({ storage: "internal" })).toEqual(Array(5).fill("internal"));
    expect(() => own.setStorage("cloud")).toThrow(/storage is one of/);
  });

  test("compression is kept, set and removed for each array", async () => {
    const compressor = {
      label: "same",
      compress: (data) => [data.slice()],
      async decompress(chunks, out) {
        let at = 0;
        for await (const chunk of chunks) {
          out.set(chunk, at);
          at += chunk.length;
        }
        return at;
      },
    };
    const both = {
      ...options,
      extensions: [
        options.extensions,
        { extensionUri: "asdf://example.org/same", compressors: [compressor] },
      ],
    };
    const again = async (tree) => loads(await dumps(tree, both), both);
    const tree = await again(await again({ a: NDArray.from(SIX).setCompression("same"), b: SIX.slice() }));
    expect([await tree.a.getCompression(), await tree.b.getCompression()]).toEqual(["same", null]);
    expect(await tree.a.slice([[0, 6, 5]]).toList()).toEqual([0, 5]);
    expect(await (await again({ a: tree.a.setCompression(null) })).a.getCompression()).toBeNull();
  });

  test("the tag follows the standard, and float16 needs 1.6.0", async () => {
    expect(getTag((await roundTrip({ a: SIX }, { version: "1.5.0" })).a)).toMatch(/ndarray-1.0.0$/);
    const a = NDArray.from([[1]], undefined, { datatype: [{ name: "h", datatype: "float16" }] });
    await expect(write({ a }, { version: "1.5.0" })).rejects.toThrow(/at a: float16 needs standard 1.6.0/);
    const loose = { ...options, validate: false };
    const old = await loads(fileOf("a: !array {data: [1], datatype: float16}", [], "1.5.0"), loose);
    expect((await loads(await dumps(old, loose), loose)).a.datatype).toBe("float16");
  });

  test("an array that a container holds is written as a link", async () => {
    const datatype = [{ name: "n", datatype: "int16", byteorder: "little" }];
    const linked = NDArray.from([[1]], undefined, { datatype });
    const container = {
      getBlock: () => undefined,
      link: (value) => (value === linked ? "box:1" : undefined),
      write: (sink, asdf) => sink.write(asdf),
    };
    const { nodes, sizes } = await inspectFile(await write({ linked, other: SIX }, { container }));
    expect(nodes.linked).toEqual({
      source: "box:1",
      datatype: [{ name: "n", datatype: "int16" }],
      byteorder: "big",
      shape: [1],
    });
    expect(sizes).toEqual([12]);
  });
});

describe("integers and references", () => {
  test("bigints beyond a literal are written as words", async () => {
    const values = [2n ** 63n - 1n, 2n ** 63n, -(2n ** 63n) + 1n, -(10n ** 400n), 2n ** 96n];
    const bytes = await write({ values });
    expect(textOf(bytes).match(/core\/integer/g)).toHaveLength(4);
    expect((await loads(bytes, options)).values).toEqual(values);
    await expect(write({ values }, { version: "1.2.0" })).rejects.toThrow(
      /values\[1\]: .*needs standard 1.3.0/,
    );
  });

  test("words may be in a block, and must be uint32", async () => {
    const integer = (words) => `n: !core/integer-1.1.0 {sign: '-', words: !array ${words}}`;
    const yaml = integer("{source: 0, datatype: uint32, byteorder: little, shape: [2]}");
    const bytes = await rewrite(yaml, [Uint32Array.of(1, 2)]);
    expect([(await loads(bytes, options)).n, (await inspectFile(bytes)).sizes]).toEqual([
      -(2n ** 33n) - 1n,
      [8],
    ]);
    expect((await treeOf(integer("[]"))).n).toBe(0n);
    await expect(treeOf(integer("[4294967296]"))).rejects.toMatchObject({ code: "bad-integer" });
  });

  test("an external array reference keeps its other keys", async () => {
    const tree = await treeOf(
      "r: !core/externalarray-1.0.0 {fileuri: a.fits, target: 1, datatype: x, shape: [2], note: kept}",
    );
    expect(tree.r).toEqual(new ExternalArrayReference("a.fits", 1, "x", [2]));
    tree.r.target = "SCI";
    expect((await inspectFile(await write(tree))).nodes.r).toMatchObject({ target: "SCI", note: "kept" });
  });
});

describe("schema keywords", () => {
  const passes = (rules, array) =>
    treeOf(`a: !array ${array}`, [], { customSchema: { properties: { a: rules } } }).then(
      () => true,
      (error) => (error.name === "ValidationError" ? false : Promise.reject(error)),
    );

  test.each([
    [{ ndim: 2 }, "[[1]]", true],
    [{ ndim: 2 }, "{data: [[1, 2]], datatype: [int8, int8]}", false],
    [{ max_ndim: 1 }, "{data: [[1]], shape: [1, 1]}", false],
    [{ max_ndim: 2 }, "[1]", true],
    [{ datatype: "float64" }, "[!core/complex-1.0.0 1j]", false],
    [{ datatype: "complex128", exact_datatype: true }, "[!core/complex-1.0.0 1j]", true],
    [{ datatype: "int64" }, "[1.0]", false],
    [{ datatype: "float64", exact_datatype: true }, "[1]", false],
  ])("%j on %s is %s", async (rules, array, verdict) => {
    expect(await passes(rules, array)).toBe(verdict);
  });

  test.each([
    ["int16", "float32", true],
    ["int32", "float32", false],
    ["uint64", "float64", true],
    ["bool8", "uint8", true],
    ["uint8", "int8", false],
    ["uint8", "int16", true],
    ["float64", "complex64", false],
    [["ascii", 3], ["ucs4", 3], true],
    [["ucs4", 3], ["ascii", 3], false],
    [[{ name: "a", datatype: "int8" }], [{ name: "b", datatype: "int16" }], true],
    [["int8", "int8"], ["int8"], false],
  ])("%j to %j is safe: %s", async (from, datatype, verdict) => {
    expect(await passes({ datatype }, `{data: [], shape: [0], datatype: ${JSON.stringify(from)}}`)).toBe(
      verdict,
    );
  });
});

describe("a shape that no data stands behind", () => {
  const claim = (layout) => `a: !core/ndarray-1.0.0 {source: 0, ${INT16}, ${layout}}`;
  const refusal = { code: "limit-exceeded", path: ["a"] };

  test("is not repeated into a terabyte", async () => {
    const tree = await treeOf(claim("shape: [1000000000000], strides: [0]"), [SIX], { validate: false });
    expect(await tree.a.get(-1)).toBe(0);
    await expect(write(tree)).rejects.toMatchObject(refusal);
    await expect(tree.a.pieces().next()).rejects.toMatchObject(refusal);
    await expect(tree.a.byteChunks().next()).rejects.toMatchObject(refusal);
  });

  test("gives no endless run of empty rows", async () => {
    const { a } = await treeOf(claim("shape: [1000000000000, 0]"), [SIX]);
    expect((await a.read()).data).toHaveLength(0);
    await expect(a.pieces({ rows: 10 }).next()).rejects.toMatchObject(refusal);
  });
});

test("a mask whose reference is not text spoils only reads", async () => {
  const yaml = "a: !core/ndarray-1.0.0 {data: [1], mask: {$ref: {toString: 1}}}";
  const { a } = await treeOf(yaml, [], { validate: false });
  await expect(a.read()).rejects.toMatchObject({ code: "bad-mask" });
});

test("an external array whose target is a map is refused", async () => {
  const yaml = "a: !core/externalarray-1.0.0 {fileuri: f, target: {toString: 1}, datatype: d, shape: []}";
  await expect(treeOf(yaml, [], { validate: false })).rejects.toMatchObject({ code: "bad-node" });
});
