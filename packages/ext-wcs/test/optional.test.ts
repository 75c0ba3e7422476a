import { tagObject } from "@asdf-ts/core";
import { Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Unit } from "@asdf-ts/ext-units";
import { separation, Wcs } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import {
  beside,
  build,
  cameraNode,
  chain,
  expectMapping,
  expectNear,
  g,
  options,
  shift,
  t,
} from "./support.ts";

const between = (frame, transform, more = {}) =>
  Wcs.from(
    g("wcs", { steps: [g("step", { frame, transform }), g("step", { frame: "world" })], ...more }),
    options,
  );
const doubled = (node, times, join = chain) =>
  times === 0 ? node : doubled(join(node, node), times - 1, join);

test.each([
  [t("linear1d", { slope: 2 }), [10], [20]],
  [t("linear1d", { intercept: 2 }), [10], [12]],
  [t("polynomial", { coefficients: [1, 2], window: [0, 5] }), [10], [56]],
  [t("ortho_polynomial", { polynomial_type: "legendre", coefficients: [1, 2], window: [0, 5] }), [10], [21]],
  [t("plate_carree"), [270, 33], [270, 33]],
  [t("spline1d", { knots: [0, 0, 1, 1, 2, 2], coefficients: [0, 1, 5, 6], degree: 1 }), [1], [5]],
  [t("spline1d", { knots: [0, 0, 1, 2, 2, 2], coefficients: [0, 1, 5, 9], degree: 1 }), [2], [5]],
])("%j takes %j to %j", async (node, inputs, outputs) => expectMapping(await build(node), inputs, outputs));

test("a box has a unit for each axis, and a units mapping uses its equivalencies", async () => {
  const [x_0, x_width, y_0, y_width] = [
    [1, "um"],
    [2, "um"],
    [1, "s"],
    [3, "s"],
  ].map((pair) => new Quantity(...pair));
  const box = await build(t("box2d", { amplitude: 2, x_0, x_width, y_0, y_width }));
  expectNear(box.evaluate([1500, [2, 3]], { inputUnits: ["nm", "s"] })[0], [2, 0]);
  const unit_inputs = [{ name: "x", unit: "um", equivalencies: [{ name: "spectral" }] }];
  const mapping = await build(t("units_mapping", { unit_inputs, unit_outputs: [{ name: "x" }] }));
  expectNear(mapping.evaluate([100], { inputUnits: ["THz"] }), [2.99792458]);
});

test("the inverse that is implied by an equivalency is used, and solved for", async () => {
  const scale = [{ name: "pixel_scale", kwargs_values: [new Quantity(2, "deg / pix")] }];
  const turn = t("shift", { offset: new Quantity(1, "deg"), input_units_equivalencies: { x: scale } });
  const wcs = await between(
    g("frame", { unit: [new Unit("pix")] }),
    chain(shift(new Quantity(1, "pix")), turn),
  );
  for (const exact of [false, true]) expectNear(wcs.worldToPixel([9], { exact }), [3], 6);
});

describe("a bounding box", () => {
  test("is implied by a table, and survives a shift", async () => {
    const wcs = await between("pixel", t("tabular", { lookup_table: [1, 2, 4, 9] }));
    expectNear(wcs.pixelToWorld([[-1, 1.5, 4]])[0], [Number.NaN, 3, Number.NaN]);
    expect(wcs.shift([1]).boundingBox).toEqual([[-1, 2]]);
  });

  test("moves with a slice", async () => {
    const slices_array = [{ start: 3 }, { start: 4 }];
    const node = tagObject("tag:astropy.org:astropy/wcs/slicedwcs-1.1.0", {
      wcs: cameraNode(),
      slices_array,
    });
    const wcs = await Wcs.from(node, options);
    expect(wcs.boundingBox.flat()).toEqual([-4.5, 295.5, -3.5, 196.5]);
    expect([295, 296].map((x) => wcs.pixelToWorld([x, 0]).some(Number.isNaN))).toEqual([false, true]);
  });

  test("stays whole beside a window that misses it", async () => {
    const wcs = (await Wcs.from(cameraNode(), options)).shift([400, 0], { size: [10, 10] });
    expect(wcs.boundingBox.flat()).toEqual([-400.5, -100.5, -0.5, 9.5]);
    await expect(wcs.fitHeader({ tolerance: 1 })).rejects.toThrow(/outside the bounding box/);
  });
});

test("a shift is in the first frame's unit, and a frame that is only a name gets no shape", async () => {
  const plate = await between(g("frame", { unit: [new Unit("mm")] }), shift(new Quantity(1, "mm")));
  expect(String(plate.shift([10]).node.steps[0].transform.forward[0].offset.unit)).toBe("mm");
  const named = await between("pixel", shift(1), { pixel_shape: [20] });
  expect(named.shift([10], { size: [5] }).node.pixel_shape).toBeNull();
});

describe("a fitted header", () => {
  const plane = () => Wcs.tangentPlane({ center: [150, 30], scale: 1e-3, size: [600, 600], rotation: 20 });

  test("is plain TAN for any window of a tangent plane", async () => {
    const window = (await plane()).shift([500, 20], { size: [21, 21] });
    const { order, cards } = await window.fitHeader({ tolerance: 1e-7 });
    expect(order).toBe(1);
    expect(
      separation((await Wcs.from(new Header(cards))).pixelToSky([0, 0]), window.pixelToSky([0, 0])),
    ).toBeLessThan(1e-10);
  });

  test("counts a bump in a table that lies between the points of any coarse grid", async () => {
    const { node } = await plane();
    const bump = new Float64Array(602 * 602);
    bump[302 * 602 + 404] = 0.3;
    const points = Array.from({ length: 602 }, (_, i) => i - 1);
    const table = t("tabular", { points: [points, points], lookup_table: NDArray.from(bump, [602, 602]) });
    const [x, y] = [0, 1].map((axis) => t("remap_axes", { mapping: [axis], n_inputs: 2 }));
    const bent = chain(
      t("remap_axes", { mapping: [0, 1, 0, 1] }),
      beside(t("add", { forward: [x, table] }), y),
    );
    node.steps[0].transform = chain(bent, node.steps[0].transform);
    const wcs = await Wcs.from(node, { ...options, size: [600, 600] });
    expect((await wcs.fitHeader({ tolerance: 1 })).error).toBeCloseTo(0.3, 2);
    await expect(wcs.fitHeader({ tolerance: 0.1 })).rejects.toThrow(/off by 0.30/);
  });
});

describe("the work for one point is bounded", () => {
  const mapper = t("label_mapper", { mapper: t("constant", { value: 2 }) });
  const select = (cheap, costly) =>
    t("regions_selector", {
      label_mapper: mapper,
      selector: { labels: [1, 2], transforms: [cheap, costly] },
    });
  const sum = (...forward) => t("add", { forward });

  test.each([
    ["many axes", doubled(t("identity", { n_dims: 1000 }), 14), 1000],
    [
      "long polynomials",
      doubled(t("polynomial", { coefficients: NDArray.from(new Float64Array(1e5)) }), 14),
      1,
    ],
    ["growing sums", doubled(sum(t("identity"), t("math_functions", { func_name: "sin" })), 13), 1],
    ["costly cases", doubled(select(shift(1), doubled(shift(1), 9)), 7), 1],
  ])("with %s", async (_, node, inputs) => {
    const run = async () => (await build(node)).evaluate(Array(inputs).fill(1));
    await expect(run()).rejects.toMatchObject({ code: "transform-too-large" });
  });

  test("and many cases count as one", async () => {
    const labels = Array.from({ length: 100 }, (_, label) => label + 1);
    const transforms = labels.map(() => doubled(shift(1), 9));
    const label_mapper = t("label_mapper", { mapper: t("identity") });
    const model = await build(t("regions_selector", { label_mapper, selector: { labels, transforms } }));
    expectNear(
      model.evaluate([labels])[0],
      labels.map((label) => label + 512),
    );
  });
});
