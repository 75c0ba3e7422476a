import { readFileSync } from "node:fs";
import { dump, dumps } from "@asdf-ts/core";
import { createZarrIndex, writeZarrIndex } from "@asdf-ts/ext-chunked";
import { FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { expect, test } from "vitest";
import { counting, options, scratch, server, sky } from "./support.ts";

const at = scratch();

async function saved(name, tree, more = {}) {
  await dump(tree, at(name), { ...options, sync: false, ...more });
  return at(name);
}

async function indexOf(sources, more = {}) {
  const left = [];
  const { refs } = await createZarrIndex(sources, {
    ...options,
    onWarning: ({ message }) => left.push(message),
    ...more,
  });
  const json = (key) => JSON.parse(refs[key]);
  const bytesAt = (key) =>
    Uint8Array.from(readFileSync(refs[key][0]).subarray(refs[key][1], refs[key][1] + refs[key][2]));
  return { refs, left, json, bytesAt };
}

test("a plain array is cut into equal ranges of rows, in its group, with named axes", async () => {
  const image = NDArray.from(
    new Uint16Array(3003 * 2048).map((_, index) => index >> 11),
    [3003, 2048],
  );
  const { refs, json, bytesAt } = await indexOf(
    await saved("plain.asdf", { roman: { image, edge: counting([2, 2048]), x: counting([3]) } }),
  );
  expect(json("roman/image/.zarray")).toEqual({
    zarr_format: 2,
    shape: [3003, 2048],
    chunks: [1001, 2048],
    dtype: "<u2",
    order: "C",
    fill_value: null,
    filters: null,
    compressor: null,
  });
  expect([refs[".zgroup"], refs["roman/.zgroup"], refs["roman/image/3.0"]]).toEqual([
    '{"zarr_format":2}',
    '{"zarr_format":2}',
    undefined,
  ]);
  const last = new Uint16Array(bytesAt("roman/image/2.0").buffer);
  expect([last.length, last[0], last.at(-1)]).toEqual([1001 * 2048, 2002, 3002]);
  const axes = ["edge", "image", "x"].map((name) => json(`roman/${name}/.zattrs`)._ARRAY_DIMENSIONS);
  expect(axes).toEqual([["y_2", "x_2048"], ["y", "x_2048"], ["x_3"]]);
});

test("compressed, chunked, external and inline arrays are described", async () => {
  const compressed = Object.fromEntries(
    ["zlib", "bzp2", "zstd", "blsc"].map((label) => [label, counting([4], { compression: label })]),
  );
  const fillValue = 2n ** 62n + 1n;
  const [tiles, wide] = [1, 300_000].map((length) => {
    const values = new BigInt64Array(2 * length).fill(fillValue, 0, length).fill(5n, length);
    return NDArray.from(values, undefined, { chunks: [length], fillValue });
  });
  const tree = {
    ...compressed,
    tiles,
    wide,
    far: counting([2], { storage: "external" }),
    near: counting([1], { storage: "inline" }),
  };
  const { refs, left, json, bytesAt } = await indexOf(await saved("kinds.asdf", tree));
  expect(left).toEqual([expect.stringMatching(/^wide lacks chunks.*NaN/)]);
  expect(Object.keys(compressed).map((label) => json(`${label}/.zarray`).compressor.id)).toEqual([
    "zlib",
    "bz2",
    "zstd",
    "blosc",
  ]);
  // A missing chunk is spelled out if that is short, and otherwise left to the fill value.
  expect([refs["tiles/0"], json("tiles/.zarray").fill_value]).toEqual(["base64:AQAAAAAAAEA=", null]);
  expect(refs["wide/.zarray"]).toContain('"fill_value":4611686018427387905');
  expect([refs["wide/0"], bytesAt("tiles/1")[0], [...bytesAt("far/0")], refs["near/0"]]).toEqual([
    undefined,
    5,
    [1, 0, 0, 0, 2, 0, 0, 0],
    "base64:AQAAAA==",
  ]);
});

test("what Zarr cannot describe is left out, with its reason", async () => {
  const [base, packed] = [counting([4, 4]), counting([4, 4])];
  const tree = {
    rows: base.slice([[1, 3]]),
    strided: base.slice([null, [0, 2]]),
    part: packed.slice([[1, 3]]).setCompression("zlib"),
    lz4: counting([2], { compression: "lz4" }),
    masked: counting([2], { mask: [true, false] }),
    "a/b": counting([1]),
  };
  const { refs, left, bytesAt } = await indexOf(await saved("odd.asdf", tree, { saveBase: true }));
  expect(Object.keys(refs).filter((key) => key.endsWith(".zarray"))).toEqual(["rows/.zarray"]);
  expect([...new Int32Array(bytesAt("rows/0.0").buffer)]).toEqual([5, 6, 7, 8, 9, 10, 11, 12]);
  for (const reason of [
    /strided .*strided view/,
    /part .*part of a compressed/,
    /lz4 .*framing/,
    /masked .*mask/,
    /a\/b .*slash/,
  ]) {
    expect(left).toContainEqual(expect.stringMatching(reason));
  }
  await expect(indexOf(at("odd.asdf"), { arrays: ["lz4"] })).rejects.toMatchObject({
    code: "nothing-to-index",
  });
  await expect(indexOf(await saved("a.asdf.gz", { base }))).rejects.toMatchObject({ code: "gzipped-file" });
});

test("a FITS image is named by its HDU", async () => {
  const hdus = [
    { name: "SCI", data: Float32Array.of(1.5), header: { BUNIT: "Jy" } },
    { name: "SCI", version: 2, data: Uint16Array.of(1) },
    { name: "DQ", data: NDArray.from([1, null], [2], { datatype: "int16" }) },
  ];
  await new FitsFile([{}, ...hdus]).writeTo(at("a.fits"));
  const { left, json, bytesAt } = await indexOf(at("a.fits"));
  expect([json("SCI/.zarray").dtype, json("SCI/.zattrs").unit, [...bytesAt("SCI/0")]]).toEqual([
    ">f4",
    "Jy",
    [0x3f, 0xc0, 0, 0],
  ]);
  expect(json("SCI_2/.zarray").filters).toEqual([
    { id: "fixedscaleoffset", offset: 32768, scale: 1, dtype: "<u2", astype: ">i2" },
  ]);
  expect(left).toEqual([expect.stringContaining("DQ is left out: BLANK")]);
});

test("several files are groups, or a stack", async () => {
  const files = await Promise.all(
    [1, 2, 3].map((number) => saved(`f${number}.asdf`, { data: Uint8Array.of(number, 0) })),
  );
  const groups = await indexOf([...files, files[0]]);
  expect(["f1", "f3", "f1_4"].map((group) => groups.bytesAt(`${group}/data/0`)[0])).toEqual([1, 3, 1]);
  const progress = [];
  const { refs, json, bytesAt } = await indexOf(files, {
    stack: true,
    onProgress: ({ done, total }) => progress.push(done / total),
  });
  expect([json("data/.zarray"), json("data/.zattrs"), bytesAt("data/2.0")[0], progress.at(-1)]).toMatchObject(
    [{ shape: [3, 2], chunks: [1, 2] }, { _ARRAY_DIMENSIONS: ["file", "x"] }, 3, 1],
  );
  await writeZarrIndex(files.values(), at("refs.json"), { ...options, stack: true });
  expect(JSON.parse(readFileSync(at("refs.json"), "utf8"))).toEqual({ version: 1, refs });
});

test("a stack names each file that differs", async () => {
  const trees = {
    first: { data: new Int8Array(2) },
    longer: { data: new Int8Array(3) },
    same: { data: new Int8Array(2) },
    wider: { data: new Int16Array(2) },
    packed: { data: NDArray.from(new Int8Array(2), [2], { compression: "zlib" }) },
    bare: {},
  };
  const files = await Promise.all(Object.entries(trees).map(([name, tree]) => saved(`${name}.asdf`, tree)));
  const { code, message } = await indexOf(files, { stack: true }).catch((error) => error);
  expect([code, message.includes("same.asdf")]).toEqual(["cannot-stack", false]);
  for (const line of [
    "longer.asdf: data has the shape [3], not [2]",
    "wider.asdf: data has the type",
    "packed.asdf: data has the codecs",
    "bare.asdf: data cannot",
  ]) {
    expect(message).toContain(line);
  }
});

test("a remote file is indexed by its URL, from its tree and headers", async () => {
  const bytes = await dumps({ a: sky(1024), b: sky(1024) }, options);
  const { fetch, sent } = server(bytes);
  const { refs } = await indexOf("http://127.0.0.1/a.asdf", { fetch });
  expect([refs["b/0.0"][0], refs["b/0.0"][2], sent.bytes < 200_000]).toEqual([
    "http://127.0.0.1/a.asdf",
    2 ** 22,
    true,
  ]);
});

test("a missing chunk does not make zeros a fill value, which xarray would read as NaN", async () => {
  const counts = NDArray.from(new Int16Array(256 * 128).fill(1, 1, 9), [256, 128], { chunks: [128, 128] });
  const { refs, json } = await indexOf(await saved("sparse.asdf", { counts }));
  expect([json("counts/.zarray").fill_value, atob(refs["counts/1.0"].slice(7))]).toEqual([
    null,
    "\0".repeat(2 ** 15),
  ]);
});

test.each([
  [BigInt64Array, -(2n ** 63n)],
  [BigUint64Array, 2n ** 64n - 1n],
])("a fill value that YAML cannot spell is stored in its chunks", async (Data, fillValue) => {
  const ids = NDArray.from(Data.of(1n, 2n, fillValue, fillValue), [4], { chunks: [2], fillValue });
  const codes = [];
  const { bytesAt } = await indexOf(
    await saved("ids.asdf", { ids }, { onWarning: ({ code }) => codes.push(code) }),
  );
  expect([new Data(bytesAt("ids/1").buffer)[0], codes]).toEqual([fillValue, ["python-differs"]]);
});

test("an abort ends an index that waits for a server", async () => {
  const { fetch } = server(await dumps({ image: sky(512, { chunks: [64, 64] }) }, options));
  const controller = new AbortController();
  const stalling = (url, init) =>
    init.headers.range.includes("=0-")
      ? fetch(url, init)
      : new Promise(() => controller.abort(new Error("stop")));
  const indexing = indexOf("http://127.0.0.1/a.asdf", { fetch: stalling, signal: controller.signal });
  await expect(indexing).rejects.toThrow("stop");
});
