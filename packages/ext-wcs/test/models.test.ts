// What any transform may have (a box, units, a stored inverse), plugins' transforms, and bad models.
import { tagObject } from "@asdf-ts/core";
import { Quantity } from "@asdf-ts/ext-units";
import { Transform } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import { beside, build, chain, expectNear, options, scale, shift, t } from "./support.ts";

const NONE = [Number.NaN, Number.NaN];

test.each([
  [
    "a list, last input first",
    [
      [0, 2],
      [0, 9],
    ],
  ],
  ["named intervals", t("property/bounding_box", { intervals: { x1: [0, 2], x0: [0, 9] }, order: "C" })],
])("a bounding box as %s holds its edges and nothing beyond", async (_, bounding_box) => {
  const model = await build(Object.assign(t("identity", { n_dims: 2 }), { bounding_box }));
  expect([model.evaluate([9, 2]), model.evaluate([0, 0])]).toEqual([
    [9, 2],
    [0, 0],
  ]);
  for (const outside of ["9.01,1", "1,2.01", "-0.01,1"])
    expect(model.evaluate(outside.split(",").map(Number))).toEqual(NONE);
  expect(model.evaluate([1, 5], { boundingBox: false })).toEqual([1, 5]);
});

test("a compound box goes by the value of an input", async () => {
  const entry = (key, x0) => ({ key: [key], bbox: t("property/bounding_box", { intervals: { x0 } }) });
  const bounding_box = { selector_args: [{ argument: "x1" }], cbbox: [entry(1, [0, 5]), entry(2, [5, 9])] };
  const [x] = (await build(t("identity", { n_dims: 2, bounding_box }))).evaluate([7, [1, 2, 3]]);
  expect([...x]).toEqual([Number.NaN, 7, Number.NaN]);
});

test("a stored inverse wins, also within a compound, and may lead back to its parent", async () => {
  const node = scale(2);
  node.inverse = t("scale", { factor: 0.4, inverse: node });
  const { inverse } = await build(chain(node, shift(1)));
  expect([inverse.evaluate([11]), inverse.inverse.evaluate([5])]).toEqual([[4], [11]]);
  expect((await build(t("polynomial", { coefficients: [0, 1, 1] }))).inverse).toBeUndefined();
});

test("units are converted on the way in and out, and one that does not fit is an error", async () => {
  const model = await build(shift(new Quantity(1, "um")));
  expectNear(model.evaluate([500], { inputUnits: ["nm"], outputUnits: ["Angstrom"] }), [15_000]);
  expect(() => model.evaluate([1], { inputUnits: ["s"] })).toThrow(/"s" stands where "um" is needed/);
});

test("more points than one run are all evaluated, and a number stands for all", async () => {
  const xs = Float32Array.from({ length: 1301 }, (_, index) => index);
  const model = await build(t("polynomial", { coefficients: [0, 1].map((row) => [0, 0, row]) }));
  expect([...model.evaluate([xs, 3])[0]]).toEqual(Array.from(xs, (x) => 9 * x));
  expect(() => model.evaluate([xs, [1]])).toThrow(/1301 points, and another has 1/);
  expect(() => model.evaluate([1])).toThrow(/each of 2 axes/);
});

describe("a plugin's transform", () => {
  const node = tagObject("asdf://example.org/tags/cube-1.3.0", { factor: 2 });
  const each = (formula) => ({ inputs: 1, outputs: 1, evaluate: ([x], [y]) => y.set(x.map(formula)) });
  const using = (factory) => ({
    ...options,
    extensions: [
      {
        extensionUri: "asdf://example.org/cube",
        contributes: { transforms: { "asdf://example.org/tags/cube-*": factory } },
      },
      options.extensions,
    ],
  });

  test("works inside a compound, both ways", async () => {
    const cube = (_, ctx) => ({
      ...each((x) => ctx.number("factor") * x ** 3),
      inverse: each((y) => Math.cbrt(y / ctx.number("factor"))),
    });
    const model = await Transform.from(chain(shift(1), node), using(cube));
    expect([model.evaluate([2]), model.inverse.evaluate([54])]).toEqual([[54], [2]]);
  });

  test("is refused if it is no definition", async () => {
    const broken = using(() => ({ inputs: 1 }));
    await expect(Transform.from(node, broken)).rejects.toMatchObject({ code: "bad-definition" });
  });
});

describe("a bad model is refused", () => {
  test("an unknown transform, with its tag, its path and the package to install", async () => {
    const node = chain(shift(1), beside(tagObject("tag:stsci.edu:jwst_pipeline/snell-1.1.0", {})));
    await expect(
      Transform.from(node, { ...options, place: { file: "a.asdf", path: ["model"] } }),
    ).rejects.toThrow(
      /a\.asdf.*model\.forward\[1\]\.forward\[0\].*jwst_pipeline\/snell-1\.1\.0; install @asdf-ts\/ext-jwst/,
    );
  });

  const circle = chain(shift(1));
  circle.forward.push(circle);
  const doubled = (times) => Array.from({ length: times }).reduce((inner) => chain(inner, inner), shift(1));

  test.each([
    ["wrong-axis-count", chain(shift(1), t("rotate2d", { angle: 1 }))],
    ["bad-transform", t("shift")],
    ["bad-transform", t("tabular", { points: [[0, 2, 1]], lookup_table: [1, 2, 3] })],
    ["bad-projection", t("conic_equal_area", { sigma: 0 })],
    ["circular-transform", circle],
    ["transform-too-large", doubled(60)],
  ])("%s (case %#)", async (code, node) => {
    await expect(build(node)).rejects.toMatchObject({ code });
  });

  test("a singular matrix, when it is inverted; a point beyond a table, when it is asked for", async () => {
    const flat = await build(t("affine", { matrix: [1, 2].map((row) => [row, 2 * row]) }));
    expect(() => flat.inverse.evaluate([1, 1])).toThrow(/singular/);
    const table = await build(t("tabular", { lookup_table: [1, 2] }));
    expect(() => table.evaluate([1.5])).toThrow(/outside a table that goes from 0 to 1/);
  });
});
