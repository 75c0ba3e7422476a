import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import {
  cutout,
  definePoint,
  dumps,
  exportTo,
  FitsFile,
  findContribution,
  findData,
  flagNames,
  NDArray,
  open,
  openAny,
  Quantity,
  Table,
  tagObject,
  Wcs,
} from "asdf-ts";
import { expect, test } from "vitest";
import { folder } from "../io/support.ts";

const RAMP = "asdf://example.org/tags/ramp-1.0.0";
let count = 0;
const offering = (contributes) => ({
  extensionUri: `asdf://example.org/extensions/offer${count++}-1.0.0`,
  contributes,
});
const image = (height, width, Type = Float32Array) => NDArray.from(new Type(height * width), [height, width]);
const reopen = async (tree, options) => open(await dumps(tree), options);

test("a typed point checks what is contributed, and a near miss of its name gives a warning", async () => {
  const PALETTES = definePoint({ name: "palettes", accepts: Array.isArray, expected: "a list" });
  const messages = [];
  const extensions = offering({
    palettes: { good: [1], bad: 1 },
    palette: { lost: [] },
    transform: { lost: 1 },
  });
  const options = { extensions, onWarning: ({ message }) => messages.push(message) };
  expect(await (await findContribution(PALETTES, "good", options)).load()).toEqual([1]);
  await expect((await findContribution(PALETTES, "bad", options)).load()).rejects.toThrow("must be a list");
  expect(messages).toEqual([
    expect.stringContaining('did you mean "palettes"'),
    expect.stringContaining('did you mean "transforms"'),
  ]);
});

test("a model makes its tag known, gives the main data, and may pass to the next", async () => {
  const model = (node) => ({
    summary: "A ramp",
    array: node.counts,
    unit: "K",
    flags: { array: node.bits, names: { HOT: 4 } },
  });
  const extensions = [
    offering({ models: { [RAMP]: () => undefined } }),
    offering({ models: { "asdf://example.org/tags/ramp-*": model } }),
  ];
  const ramp = tagObject(RAMP, { counts: image(2, 3), noise: image(2, 3), bits: image(2, 3, Uint8Array) });
  const file = await reopen({ data: image(9, 9), ramp }, { extensions, strict: true });
  const found = await findData(file);
  expect(found).toMatchObject({ path: ["ramp", "counts"], unit: "K", summary: "A ramp" });
  expect([found.array === file.tree.ramp.counts, flagNames(found.flags, 5)]).toEqual([
    true,
    ["bit 0", "HOT"],
  ]);
  expect(await findData(file, file.tree.ramp.noise)).toMatchObject({
    path: ["ramp", "noise"],
    unit: undefined,
    flags: { names: { HOT: 4 } },
  });
  expect((await file.info()).split("\n")[0]).toBe("A ramp");
});

test("a cutout of an array that a model made keeps the node's scalars, and names what it leaves out", async () => {
  const extensions = offering({
    models: { [RAMP]: ({ cube }) => ({ array: cube.frames[0].slice([[0, 4]]) }) },
  });
  const file = await reopen(
    { ramp: tagObject(RAMP, { sensor: "T4", cube: { frames: [image(5, 6)] } }) },
    { extensions },
  );
  const { tree, omitted } = await cutout(file, { pixel: [2, 2], size: 3 });
  expect([tree.ramp.sensor, tree.ramp.data.shape, omitted]).toEqual(["T4", [3, 3], ["ramp.cube"]]);
});

test("a model that gives the wrong thing is named, and spoils only what needs it", async () => {
  const extensions = offering({ models: { [RAMP]: () => ({ array: [1, 2] }) } });
  const codes = [];
  const file = await reopen(
    { data: image(2, 2), ramp: tagObject(RAMP, {}) },
    { extensions, onWarning: ({ code }) => codes.push(code) },
  );
  await expect(findData(file)).rejects.toThrow(
    /at ramp: .*contributes to models, gave a value of type Array/,
  );
  expect((await findData(file, file.tree.data)).path).toEqual(["data"]);
  expect([(await file.info()).includes("ramp"), codes]).toEqual([true, ["model-failed"]]);
});

test("with no model, the main data is an image with a WCS, or the largest, and never a WCS's matrix", async () => {
  const { node: wcs } = await Wcs.tangentPlane({ center: [1, 2], scale: 1e-4, size: [4, 3] });
  wcs.matrix = image(2, 2);
  const pathIn = async (tree) => (await findData(await reopen(tree, { strict: true })))?.path;
  expect(await pathIn({ big: image(9, 9), part: { data: image(3, 4), wcs } })).toEqual(["part", "data"]);
  expect(await pathIn({ small: image(2, 2), a: image(9, 9), data: image(9, 9) })).toEqual(["data"]);
  expect(await pathIn({ wcs })).toBeUndefined();
  const found = await findData(
    await reopen({ sky: new Quantity(image(2, 2), "Jy"), dq: image(2, 2, Uint8Array) }),
  );
  expect([found.path, found.unit, found.flags.array.datatype]).toEqual([["sky"], "Jy", "uint8"]);
});

test("openAny opens FITS by its content, with its unit and flags", async () => {
  const hdus = [
    {},
    { name: "SCI", data: image(2, 2), header: { BUNIT: "MJy/sr" } },
    { name: "DQ", data: image(2, 2, Int16Array) },
  ];
  const file = await openAny(await new FitsFile(hdus).toBytes());
  const { path, unit, flags } = await findData(file);
  expect([file.format, path, unit, flags.array.datatype]).toEqual([
    "FITS",
    ["hdus", 1, "data"],
    "MJy/sr",
    "int16",
  ]);
});

test("a contributed format reads and writes, and a failed write leaves the old file", async () => {
  const lines = {
    read: async (source) => ({
      words: new TextDecoder().decode(await source.read(0, source.size)).split("\n"),
    }),
    async *write({ words }) {
      for (const word of words) yield word;
    },
  };
  const options = { extensions: offering({ formats: { lines } }) };
  const path = join(folder(), "a.LINES.gz");
  await exportTo({ words: ["a\n", Uint8Array.of(98)] }, path, options);
  await expect(exportTo({ words: ["c", 4] }, path, options)).rejects.toThrow(
    /write of the format "lines".* gave 4/,
  );
  expect(String(gunzipSync(readFileSync(path)))).toBe("a\nb");
  const file = await openAny(path, options);
  expect([file.format, file.tree]).toEqual(["LINES", { words: ["a", "b"] }]);
  await file.close();
  await expect(exportTo({}, "a.line", options)).rejects.toThrow('did you mean "lines"');
});

test("a program writes what the commands do", async () => {
  const at = (name) => join(home, name);
  const home = folder();
  const array = NDArray.from(Int16Array.of(1, 2, 3, 4, 5, 6), [2, 3]);
  for (const name of ["a.png", "a.npy", "a.tsv", "a.json", "a.fits"]) await exportTo(array, at(name));
  expect([16, 20].map((offset) => readFileSync(at("a.png")).readUInt32BE(offset))).toEqual([3, 2]);
  expect(readFileSync(at("a.npy"), "latin1")).toMatch(/^\x93NUMPY.{4}\{'descr': '<i2'.*\(2, 3\)/s);
  expect([readFileSync(at("a.tsv"), "utf8"), JSON.parse(readFileSync(at("a.json")))]).toEqual([
    "1\t2\t3\n4\t5\t6\n",
    await array.toList(),
  ]);
  await exportTo(new Table({ x: [1.5] }), at("t.csv"));
  for (const [name, expected] of [
    [
      "a.fits",
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    ["t.csv", [{ x: 1.5 }]],
  ]) {
    const file = await openAny(at(name));
    const { array: data } = await findData(file);
    expect(await (data.toRows?.() ?? data.toList())).toEqual(expected);
    await file.close();
  }
});
