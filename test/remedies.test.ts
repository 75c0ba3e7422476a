import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AsdfFile, checkOptions, dumps, load, NDArray, open, Table, Time, withConfig } from "asdf-ts";
import { expect, onTestFinished, test } from "vitest";

async function warningsOf(work) {
  const messages = [];
  await withConfig({ onWarning: ({ message }) => messages.push(message) }, work);
  return messages;
}

const bytes = await dumps({ a: Int32Array.of(1, 2, 3) });
const array = NDArray.from(Int32Array.of(1, 2, 3));

test.each([
  ["compression", () => dumps({}, { compresion: "zlib" })],
  ["compression", () => dumps({}, { compress: "zlib" })],
  ["compression", () => new AsdfFile().toBytes({ all_array_compression: "zlib" })],
  ["lazyLoad", () => open(bytes, { lazy_load: false })],
  ["validateChecksums", () => load(bytes, { validateCheksum: true })],
  ["extensions", () => withConfig({ extension: [] }, () => load(bytes))],
  ["version", () => new AsdfFile({}, { verison: "1.5.0" }).copy().toBytes()],
  ["maxRows", () => new AsdfFile().info({ maxrows: 3 })],
  ["slice", () => array.read({ slices: [0] })],
  ["datatype", () => NDArray.from([1], [1], { dtype: "int8" })],
  ["delimiter", () => new Table({ a: array }).toCsv({ delimeter: ";" })],
  ["scale", () => new Time("2020-01-01", { sacle: "tt" })],
])("a misspelling of %s is warned of once", async (name, work) => {
  expect(await warningsOf(work)).toEqual([expect.stringContaining(`did you mean "${name}"?`)]);
});

test("a name that is near none gets the list, or nothing", async () => {
  expect(await warningsOf(() => array.read({ from: 1 }))).toEqual([
    'read has no option "from", which is ignored; it takes slice, into',
  ]);
  expect(await warningsOf(() => load(bytes, { memmap: true }))).toEqual([
    'load has no option "memmap", which is ignored',
  ]);
  expect(await warningsOf(() => dumps({}, "zlib"))).toContain(
    "dumps takes its options as an object, so this string is ignored",
  );
});

test("the warning goes to the handler of the call, or of the file", async () => {
  const codes = [];
  const onWarning = ({ code }) => codes.push(code);
  await (await open(bytes, { onWarning, stirct: true })).toBytes({ gzpi: true });
  expect(codes).toEqual(["unknown-option", "unknown-option"]);
});

test("one object serves reading and writing, and a plugin may add its own names", async () => {
  const options = { compression: "zlib", validateChecksums: true };
  const openTiles = (given) => open(bytes, { ...checkOptions("openTiles", given, ["tileSize"]) });
  const work = async () => {
    await load(await dumps({}, options), options);
    await openTiles({ tileSize: 2 });
    await Promise.all([bytes, bytes].map(load));
  };
  expect(await warningsOf(work)).toEqual([]);
});

test("a misspelled field of a package.json is warned of, and the rest is used", async () => {
  const project = mkdtempSync(join(tmpdir(), "asdf-ts-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  const asdf = { plugin: {}, plugins: { a: { schemas: [], tag: ["a"] } } };
  writeFileSync(join(project, "package.json"), JSON.stringify({ name: "slips", asdf }));
  expect(await warningsOf(() => load(bytes, { project }))).toEqual([
    expect.stringMatching(/slips.*"asdf" has no field "plugin"; did you mean "plugins"/),
    expect.stringMatching(/"asdf.plugins.a" has no field "tag"; did you mean "tags"/),
  ]);
});

test("an unknown compression lists the labels, a plugin's too", async () => {
  const compressors = [{ label: "mine", compress: (data) => [data], decompress() {} }];
  const extensions = { extensionUri: "asdf://example.org/extensions/mine-1.0.0", compressors };
  await expect(dumps({ array }, { compression: "gzip", extensions })).rejects.toThrow(
    /no codec for "gzip" compression, only for mine, zlib, .*zstd/,
  );
});

test("a slice in the place of options is refused with the right form", async () => {
  await expect(array.read([[0, 2]])).rejects.toThrow("read({ slice: [[0, 2]] })");
  await expect(array.read(1)).rejects.toThrow("read({ slice: [1] })");
  await expect(array.set([5], [[0, 1]])).rejects.toThrow("set(values, { slice: [[0, 1]] })");
});

test("a value with no converter says how to add one", async () => {
  await expect(dumps({ link: new URL("a:b") })).rejects.toThrow(
    /extensions: .*types: \[URL\], toTree, fromTree/,
  );
});

test("NDArray.is tells datatypes apart", () => {
  const text = NDArray.from(["é"]);
  const records = NDArray.from([{ a: 1 }], [1], { datatype: [{ name: "a", datatype: "int8" }] });
  const kinds = ["int32", "uint32", "ascii", "ucs4", "record"];
  const kindsOf = (value) => kinds.filter((kind) => NDArray.is(value, kind));
  expect([array, text, records, Int32Array.of(1)].map(kindsOf)).toEqual([
    ["int32"],
    ["ucs4"],
    ["record"],
    [],
  ]);
  expect(NDArray.is(array, ["float32", "int32"])).toBe(true);
  expect([array, 1, text].filter(NDArray.is)).toHaveLength(2);
});
