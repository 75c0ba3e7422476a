import {
  COLOR_MAPS,
  colorTable,
  Downsampler,
  MASKED_COLOR,
  NAN_COLOR,
  percentileLimits,
  pixelValues,
  renderImage,
  STRETCHES,
  stretchFunction,
} from "@asdf-ts/viewer/image";
import { expect, test } from "vitest";

const pixels = (rgba) =>
  Array.from({ length: rgba.length / 4 }, (_, i) => [...rgba.subarray(4 * i, 4 * i + 3)]);

test("percentiles interpolate, and leave out NaN, infinities and masked pixels", () => {
  const values = [40, Number.NaN, 0, Infinity, 10, 999, 30, 20];
  const mask = Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0);
  expect(percentileLimits({ values, mask }, [12.5, 100])).toEqual([5, 40]);
  expect(percentileLimits({ values: [Number.NaN] })).toBeUndefined();
});

test("a sparse image gets its extremes, and sampling is not fooled by stripes", () => {
  const sparse = new Float32Array(2 ** 21);
  sparse[12345] = 7;
  expect(percentileLimits({ values: sparse })).toEqual([0, 7]);
  expect(percentileLimits({ values: sparse.map((_, i) => i % 4) }, [30, 70])).toEqual([1, 2]);
});

test.each(STRETCHES)("the %s stretch rises from 0 to 1", (name) => {
  const levels = [0, 0.01, 0.5, 1].map(stretchFunction(name));
  expect([levels[0], levels[3]]).toEqual([0, 1]);
  expect(levels[1]).toBeLessThan(levels[2]);
});

test("the stretches and colour maps have their known values", () => {
  // astropy's SqrtStretch, LogStretch and AsinhStretch at 0.1.
  const expected = [0.1, 0.31622776601683794, 0.6680104684941226, 0.29396533];
  for (const [index, name] of STRETCHES.entries())
    expect(stretchFunction(name)(0.1)).toBeCloseTo(expected[index], 7);
  const color = (name, level) => [...colorTable(name).subarray(3 * level, 3 * level + 3)];
  expect([color("gray", 64), color("cubehelix", 64)]).toEqual([
    [64, 64, 64],
    [22, 83, 76],
  ]);
});

test.each(COLOR_MAPS)("the %s map gets lighter, and stays clear of the marker colours", (name) => {
  const table = colorTable(name);
  const color = (level) => [...table.subarray(3 * level, 3 * level + 3)];
  const luminance = (level) =>
    color(level).reduce((sum, part, i) => sum + [0.21, 0.72, 0.07][i] * part ** 2.2, 0);
  for (let level = 8; level < 256; level++) {
    expect(luminance(level)).toBeGreaterThan(luminance(level - 8));
    for (const marker of [NAN_COLOR, MASKED_COLOR])
      expect(Math.hypot(...color(level).map((part, i) => part - marker[i]))).toBeGreaterThan(90);
  }
});

test("rendering clips, marks, and puts the first row at the bottom", () => {
  const image = {
    values: [-5, 5, Infinity, Number.NaN, 1, 2],
    width: 3,
    height: 2,
    mask: Uint8Array.of(0, 0, 0, 0, 1, 0),
  };
  const first = [0, 128, 255].map((level) => [level, level, level]);
  const second = [NAN_COLOR, MASKED_COLOR, [51, 51, 51]];
  expect(pixels(renderImage(image, { limits: [0, 10] }))).toEqual([...second, ...first]);
  expect(pixels(renderImage(image, { limits: [0, 10], origin: "upper" }))).toEqual([...first, ...second]);
  expect(renderImage({ values: [0], width: 1, height: 1 }, { limits: [-1e308, 1e308] })[0]).toBe(128);
});

test("downsampling averages good pixels, however the pieces are cut", () => {
  const shrinker = new Downsampler(5, 2, 3);
  shrinker.add([1, 3, Number.NaN]);
  shrinker.add([Number.NaN, 9, 5, 100], Uint8Array.of(0, 1, 0, 1));
  shrinker.add([Number.NaN, 4, 9], Uint8Array.of(0, 1, 1));
  const { values, mask, width, height } = shrinker.finish();
  expect([width, height, values[0], values[1], [...mask]]).toEqual([3, 1, 3, Number.NaN, [0, 0, 1]]);
});

test("64-bit integers and complex numbers become real", () => {
  expect([...pixelValues(BigInt64Array.of(-3n), "int64")]).toEqual([-3]);
  expect([...pixelValues(Float32Array.of(3, 4), "complex64")]).toEqual([5]);
});
