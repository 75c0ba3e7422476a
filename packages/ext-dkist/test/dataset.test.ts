import { dumps, findData, findModels, open, tagObject } from "@asdf-ts/core";
import fits, { FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import units, { Quantity } from "@asdf-ts/ext-units";
import wcs, { cutout, findWcs } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { g, t } from "../../ext-wcs/test/support.ts";
import dkist from "../src/index.ts";

const options = { extensions: [dkist, wcs, units, fits], discover: false };
const tagged = (name, node) => tagObject(`asdf://dkist.nso.edu/tags/${name}`, node);

const dataset = (fileuris, frames = {}, more = {}, version = "1.2.0") =>
  tagged(`dataset-${version}`, {
    data: tagged("file_manager-1.0.0", {
      fileuris,
      target: 1,
      datatype: "float32",
      shape: [1, 2, 3],
      ...frames,
    }),
    meta: { inventory: { instrumentName: "VBI", datasetId: "ABCDE" } },
    ...more,
  });

/** Serves a dataset. The frame `N.fits` holds 10 N to 10 N + 5, and other names are missing. */
async function served(node, header = {}) {
  const log = { frames: [], warnings: [], running: 0, most: 0 };
  const bytes = await dumps({ dataset: node }, options);
  async function fetch(url) {
    const name = String(url).split("/").at(-1);
    if (name === "set.asdf") return new Response(bytes);
    log.frames.push(name);
    log.most = Math.max(log.most, ++log.running);
    await new Promise((resume) => setTimeout(resume, 1));
    log.running--;
    if (!/^\d+\.fits$/.test(name)) return new Response("", { status: 404 });
    const data = NDArray.from(
      Int16Array.from({ length: 6 }, (_, i) => 10 * Number.parseInt(name, 10) + i),
      [1, 2, 3],
    );
    const frame = Buffer.from(
      await new FitsFile([{}, { data, header: { XSCALE: 1, XZERO: 0, ...header } }]).toBytes(),
    );
    for (const keyword of ["SCALE", "ZERO"]) frame.write("B", frame.indexOf(`X${keyword}`));
    return new Response(frame);
  }
  const onWarning = ({ code }) => code !== "no-ranges" && log.warnings.push(code);
  const file = await open("https://example.org/data/set.asdf", { ...options, fetch, onWarning });
  return { file, log, ...(await findData(file)) };
}

const names = (count, start = 0) => Array.from({ length: count }, (_, index) => `${start + index}.fits`);

test("a slice opens only its own frames, a few at a time", async () => {
  const { array, log, summary } = await served(dataset([names(40), names(40, 40)]));
  expect([array.shape, log.frames, summary]).toEqual([
    [2, 40, 2, 3],
    [],
    "DKIST VBI dataset ABCDE, 3×2×40×2 pixels, 80 frames",
  ]);
  expect(await array.slice([1, [0, 40, 15], 1, 2]).toList()).toEqual([405, 555, 705]);
  expect(log.frames.sort()).toEqual(["40.fits", "55.fits", "70.fits"]);
  await array.read();
  expect([log.most > 1, log.most <= 6]).toEqual([true, true]);
});

test.each([
  [
    "one file",
    dataset(["7.fits"]),
    [
      [70, 71, 72],
      [73, 74, 75],
    ],
  ],
  [
    "a subslice",
    dataset(names(2), { subslice: [1, [null, 2, null]] }),
    [
      [3, 4],
      [13, 14],
    ],
  ],
  [
    "tiles",
    tagged("tiled_dataset-1.3.0", {
      datasets: [[null, dataset(["1.fits"]), dataset(["2.fits"])]],
      mask: [[true, true, false]],
    }),
    [
      [20, 21, 22],
      [23, 24, 25],
    ],
  ],
])("a dataset with %s", async (_, node, values) => {
  expect(await (await served(node)).array.toList()).toEqual(values);
});

test("frames are read without scaling", async () => {
  const { array } = await served(dataset(["7.fits"]), { XSCALE: 0.5, XZERO: 100 });
  expect(await array.get(1, 2)).toBe(75);
});

test("missing frames are NaN with one warning, and are counted", async () => {
  const { file, array, log } = await served(dataset(["a", "1.fits", "b"]));
  expect([await array.slice([null, 0, 0]).toList(), log.warnings]).toEqual([
    [Number.NaN, 10, Number.NaN],
    ["missing-frame"],
  ]);
  expect(await (await findModels(file))[0].check()).toEqual(["2 of 3 frames are missing, such as a"]);
});

test.each([
  [dataset(["https://example.com/1.fits"]), /allowOutside/],
  [dataset(["1.fits"], { shape: [3, 2] }), /1.fits.*shape \[1,2,3\]/],
  [dataset([names(2), names(3)]), /differ in length/],
  [dataset(["a"], { datatype: "int16" }), /no NaN/],
])("a frame that cannot be read is an error: %#", async (node, message) => {
  await expect((await served(node)).array.read()).rejects.toThrow(message);
});

test("a cutout holds its pixels itself", async () => {
  const { file } = await served(dataset(names(2), {}, { unit: "count" }));
  const { dataset: cut } = (
    await open(await (await cutout(file, { pixel: [2, 1], size: 1 })).toBytes(), options)
  ).tree;
  expect([await cut.data.value.toList(), String(cut.data.unit), cut.meta.inventory.datasetId]).toEqual([
    [[[5]], [[15]]],
    "count",
    "ABCDE",
  ]);
});

test.each([
  ["1.1.0", 1],
  ["1.2.0", 0],
])("in version %s, the first of a Stokes table from 0 means %d", async (version, first) => {
  const steps = (unit) => new Quantity(Float64Array.of(0, 1, 2, 3), unit);
  const transform = t("tabular", { lookup_table: steps(""), points: [steps("pixel")] });
  const node = g("wcs", { steps: [{ frame: "pixel", transform }, { frame: g("stokes_frame") }] });
  const { file } = await served(dataset(names(1), { shape: [4] }, { wcs: node }, version));
  expect((await findWcs(file)).pixelToWorld([0])).toEqual([first]);
});
