import { expect, test } from "vitest";
import { Viewport } from "../src/views/viewport.ts";
import { sizeText, ticks } from "../src/widgets/numbers.ts";

const viewportOf = (plane) => Object.assign(new Viewport(plane), { screen: [824, 624] });
const labels = (...range) => ticks(...range).map(([, label]) => label);

test("a plane fits the screen with its origin at the lower left", () => {
  const viewport = viewportOf([8, 6]);
  expect(viewport.toScreen([0, 0])).toEqual([12, 612]);
  expect(viewport.toPlane([812, 12])).toEqual([8, 6]);
  expect(viewport.closeUp()).toBeUndefined();
});

test("zooming keeps a point in place, and brings a close-up of what is in sight", () => {
  const viewport = viewportOf([40_000, 30_000]);
  expect(viewport.overview()).toEqual({ x: [0, 40_000, 20], y: [0, 30_000, 15] });
  expect(viewport.closeUp()).toBeUndefined();
  viewport.zoom(100, [212, 162]);
  expect(viewport.toPlane([212, 162])).toEqual([10_000, 22_500]);
  expect(viewport.closeUp()).toEqual({ x: [9894, 10_306, 1], y: [22_269, 22_581, 1] });
});

test("a thin plane is stretched until zooming makes its pixels square", () => {
  const viewport = viewportOf([8000, 2]);
  expect(viewport.scale).toEqual([0.1, 25]);
  viewport.zoom(500);
  expect(viewport.scale).toEqual([50, 50]);
});

test("ticks are round and distinct, whatever the range", () => {
  expect(labels(-0.05, 0.35, 4)).toEqual(["0", "0.1", "0.2", "0.3"]);
  expect(labels(60_000.0001, 60_000.00035, 3)).toEqual(["60000.0001", "60000.0002", "60000.0003"]);
  expect(labels(0, 2.5e-20, 3)).toEqual(["0", "1e-20", "2e-20"]);
  expect(labels(-Number.MAX_VALUE, Number.MAX_VALUE, 4)).toEqual(["-1e+308", "0", "1e+308"]);
  expect(labels(7, 7, 5)).toEqual(["7"]);
  expect(labels(0, 2, 10, 1)).toEqual(["0", "1", "2"]);
});

test("sizes have three digits", () => {
  expect([0, 999, 1234, 5.4e9].map(sizeText)).toEqual(["0 bytes", "999 bytes", "1.23 kB", "5.4 GB"]);
});
