import { dumps, loads, open } from "@asdf-ts/core";
import { Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Unit } from "@asdf-ts/ext-units";
import { convertSky, findWcs, positionAngle, separation, Wcs } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { beside, camera, cameraNode, expectNear, g, options, scale, shift, t } from "./support.ts";

const RADIAN = Math.PI / 180;
const onSphere = (arcseconds) => Math.atan((arcseconds / 3600) * RADIAN) / RADIAN;
const GRID = [
  [0, 299, 0, 299, 150, 151.25, 37],
  [0, 0, 199, 199, 100, 100, 163.5],
];
const farthest = ([x, y], [u, v]) =>
  Math.max(...Array.from(x, (_, i) => Math.hypot(x[i] - u[i], y[i] - v[i])));

test("pixels lead through each frame to the sky", async () => {
  const wcs = await camera([30, 0]);
  expect(wcs.frames.map(({ name, axes }) => `${name} ${axes[0].unit}`)).toEqual([
    "detector pixel",
    "focal arcsec",
    "world deg",
  ]);
  expect(wcs.worldFrame.axes[1]).toEqual({ name: "lat", unit: "deg", physicalType: "pos.eq.dec" });
  expectNear(wcs.transform("detector", "focal").evaluate([250, 120]), [-10.1, 2]);
  expectNear(wcs.transform("focal", "detector").evaluate([-10.1, 2]), [250, 120], 8);
  expectNear(wcs.pixelToWorld([250, 100]).slice(0, 1), [30 - onSphere(10.1)], 14);
  expectNear(wcs.pixelToWorld([150, 190]), [30, onSphere(9)]);
  expect(() => wcs.transform("detector", "v2v3")).toThrow(/only detector, focal, world/);
});

test("the bounding box holds both ways, unless it is switched off", async () => {
  const wcs = await camera();
  const world = wcs.pixelToWorld([10, 250], { boundingBox: false });
  expect([...wcs.pixelToWorld([10, 250]), ...wcs.worldToPixel(world)]).toEqual(Array(4).fill(Number.NaN));
  expectNear(wcs.worldToPixel(world, { boundingBox: false }), [10, 250], 6);
  expectNear(wcs.worldToPixel(wcs.pixelToWorld([299.5, -0.5])), [299.5, -0.5], 6);
});

test.each([[[30, -40]], [[0.001, 10]], [[200, 89.999]], [[0, -90]]])(
  "with no inverse stored, pixels are solved for around %j",
  async (center) => {
    const wcs = await camera(center);
    expect(farthest(wcs.worldToPixel(wcs.pixelToWorld(GRID)), GRID)).toBeLessThan(1e-5);
  },
);

test("a position that no pixel has is NaN", async () => {
  const wcs = await camera([30, 0]);
  // The stretch turns back at 250 arcseconds to the east; the others are on the far side.
  const [x] = wcs.worldToPixel([[30.1, 210, 121], 0], { boundingBox: false });
  expect([...x]).toEqual(Array(3).fill(Number.NaN));
});

test("a fitted inverse is used, unless the exact one is asked for", async () => {
  const wcs = await camera([30, -40], t("identity"));
  const world = wcs.pixelToWorld([250, 120]);
  expectNear(wcs.worldToPixel(world), [251, 120], 8);
  expectNear(wcs.worldToPixel(world, { exact: true }), [250, 120], 8);
});

test("a tangent plane has the centre, scale, north and footprint that it was given", async () => {
  const wcs = await Wcs.tangentPlane({ center: [150, 2], scale: 1e-4, size: [81, 61], rotation: 30 });
  expectNear([...wcs.center, ...wcs.pixelToWorld([40, 30])], [40, 30, 150, 2]);
  expectNear([...wcs.pixelScale(), wcs.north()], [1e-4, 1e-4, 30], 8);
  expectNear([positionAngle([150, 2], wcs.pixelToWorld([40, 50]))], [330], 8);
  expectNear([positionAngle([150, 2], wcs.pixelToWorld([20, 30]))], [60], 8);
  const corners = [
    [-0.5, -0.5],
    [-0.5, 60.5],
    [80.5, 60.5],
    [80.5, -0.5],
  ];
  expect(wcs.footprint()).toEqual(corners.map((corner) => wcs.pixelToWorld(corner)));
  const toPole = positionAngle([150, 2], convertSky([0, 90], "galactic", "icrs"));
  expectNear([wcs.north(undefined, { frame: "galactic" })], [30 + toPole], 7);
  await expect(Wcs.tangentPlane({ center: [2, 150], scale: 1, size: [1, 1] })).rejects.toThrow(/latitude/);
});

test("a shifted WCS is written, and has the same positions within a box of its own", async () => {
  const whole = await camera();
  const { node } = whole.shift([280, 30], { size: [40, 10] });
  const part = await Wcs.from((await loads(await dumps({ node }, options), options)).node, options);
  expectNear(part.pixelToWorld([5, 7]), whole.pixelToWorld([285, 37]), 14);
  expect([part.boundingBox.flat(), whole.boundingBox.flat()]).toEqual([
    [-0.5, 19.5, -0.5, 9.5],
    [-0.5, 299.5, -0.5, 199.5],
  ]);
});

test("a fitted header is of the lowest order that will do, and as far off as it says", async () => {
  const wcs = await camera();
  for (const [tolerance, order] of [
    [3, 1],
    [1e-4, 2],
  ]) {
    const fit = await wcs.fitHeader({ tolerance });
    const fitted = await Wcs.from(new Header(fit.cards));
    const off = Math.max(...separation(fitted.pixelToWorld(GRID), wcs.pixelToWorld(GRID))) * 36_000;
    expect([fit.order, fit.error <= tolerance]).toEqual([order, true]);
    expect(Math.abs(off - fit.error)).toBeLessThan(0.05 * fit.error + 1e-8);
  }
  await expect(wcs.fitHeader({ tolerance: 1e-16 })).rejects.toMatchObject({ code: "tolerance-not-met" });
});

test("a fitted header's AP undoes its A, for the readers that use it", async () => {
  const { cards } = await (await camera()).fitHeader({ tolerance: 1e-4 });
  const header = new Header(cards);
  const corrected = (name, u) =>
    [0, 1, 2, 3, 4, 5].reduce((sum, p) => sum + (header.get(`${name}_${p}_0`) ?? 0) * u ** p, u);
  expectNear([corrected("A", 100), corrected("AP", corrected("A", 100))], [101, 100], 5);
});

test("a frame's axes_order places its axes, and its units are those of the results", async () => {
  const spectral = g("spectral_frame", { axes_order: [0], axes_names: ["wave"], unit: [new Unit("um")] });
  const sky = g("celestial_frame", { axes_order: [2, 1], axes_names: ["lon", "lat"] });
  const transform = beside(t("multiplyscale", { factor: new Quantity(500, "nm") }), shift(10), scale(20));
  const steps = [
    { frame: "detector", transform },
    { frame: g("composite_frame", { frames: [sky, spectral] }) },
  ];
  const wcs = await Wcs.from(g("wcs", { steps }), options);
  expect(wcs.worldFrame.axes.map(({ name }) => name)).toEqual(["wave", "lat", "lon"]);
  expectNear([...wcs.pixelToWorld([3, 4, 5]), ...wcs.pixelToSky([3, 4, 5])], [1.5, 14, 100, 100, 14]);
});

test("each array finds the WCS that goes with it, and a rewrite leaves the nodes as they were", async () => {
  const image = (shape) => NDArray.from(new Uint8Array(shape[0] * shape[1]), shape);
  const chip = (ra) => ({
    data: image([200, 300]),
    amp: image([200, 4]),
    meta: { wcs: cameraNode([ra, 5]) },
  });
  const bytes = await dumps({ a: chip(10), b: chip(20) }, options);
  const file = await open(bytes, options);
  expectNear((await findWcs(file, undefined, options)).pixelToWorld([150, 100]), [10, 5]);
  expectNear((await findWcs(file, file.tree.b.data, options)).pixelToWorld([150, 100]), [20, 5]);
  expect(await findWcs(file, file.tree.b.amp, options)).toBeUndefined();
  expect(await findWcs(file, undefined, { ...options, key: "A" })).toBeUndefined();
  expect(await file.toBytes(options)).toEqual(bytes);
});

test("steps that do not fit together are refused, with their place", async () => {
  const node = cameraNode();
  node.steps[1].transform = shift(1);
  await expect(Wcs.from(node, options)).rejects.toThrow(/steps\[1\]\.transform.*takes 1 value.*gives 2/);
});
