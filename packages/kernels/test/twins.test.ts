import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { compile, MODULES } from "../compile.mjs";
import * as fast from "../src/index.ts";

// A second copy of the package, as it runs under a content policy that forbids WebAssembly.
vi.resetModules();
const plain = await import("../src/index.ts");
const forbidden = vi.spyOn(WebAssembly, "Module").mockImplementation(
  class {
    constructor() {
      throw new Error("forbidden");
    }
  },
);
const hasVectors = [plain.withRuns(1, () => {}), plain.encodeLz4(new Uint8Array(5000)) !== undefined];
forbidden.mockRestore();
afterAll(() => vi.resetModules());

test("one copy has WebAssembly, and the other has none", () => {
  expect([hasVectors, fast.withRuns(1, () => {}), fast.encodeLz4(new Uint8Array(5000))?.length]).toEqual([
    [false, false],
    true,
    30,
  ]);
});

test.each(MODULES)(
  "the compiled %s are those of their source",
  async (name) => {
    expect(readFileSync(new URL(`../src/${name}-code.ts`, import.meta.url), "utf8")).toBe(
      await compile(name),
    );
  },
  120_000,
);

const special = fc.constantFrom(
  0,
  -0,
  1,
  -1,
  45,
  90,
  -90,
  180,
  360,
  Number.NaN,
  Infinity,
  -Infinity,
  1e-300,
  1e300,
  -1e-17,
);
const number = fc.oneof(
  special,
  fc.integer().map((value) => value / 1e9),
  fc.integer().map((value) => value / 1e6),
);

/** Each call of a kernel on its two outputs, three inputs and some numbers. */
const CALLS = {
  sumOne: ([u, , x], [a, b]) => [u, a, b, x],
  sumTwo: ([u, , x, y], [a, b, c]) => [u, a, b, x, c, y],
  sumThree: ([u, , x, y, z], [a, b, c, d]) => [u, a, b, x, c, y, d, z],
  polynomial: ([u, , x, y], [a, b, c, d]) => [
    u,
    fast.points.polynomialTable([
      [a, b, c],
      [0, 0],
      [d, a],
    ]),
    x,
    y,
  ],
  angles: ([u, v, x, y, z], [a]) => [u, v, a > 0 ? 360 : 0, x, y, z],
  sineCosine: ([u, v, x]) => [u, v, x],
  scale: (runs) => runs,
  perspective: (runs) => runs,
  shut: ([u, , x], [a, b]) => [u, x, a, b],
};

test.each(Object.keys(CALLS))(
  "both forms of %s give the same bits, also for NaN, infinities and the poles",
  (name) => {
    const rows = fc.array(fc.tuple(number, number, number), { minLength: 2, maxLength: 70, size: "max" });
    const property = fc.property(rows, fc.tuple(number, number, number, number), (points, numbers) => {
      const resultOn = (runAt) => {
        const runs = [0, 1, 2, 3, 4].map((at) => runAt(at).subarray(0, points.length));
        for (const [at, run] of runs.entries()) run.set(points.map((point) => point[at - 2] ?? 0));
        fast.points[name](...CALLS[name](runs, numbers));
        return [...runs[0], ...runs[1]];
      };
      const expected = resultOn(() => new Float64Array(fast.RUN));
      expect(fast.withRuns(5, (_, runAt) => expect(resultOn(runAt)).toEqual(expected))).toBe(true);
    });
    fc.assert(property, { seed: 25, numRuns: 150 });
  },
);

test("angles agree with Math.atan2 to rounding", () => {
  const [x, y, z] = [1, 2, 3].map((axis) =>
    new Float64Array(20_000).map((_, at) => Math.tan(axis * at * at + axis)),
  );
  const [lons, lats] = [x.slice(), x.slice()];
  fast.points.angles(lons, lats, 0, x, y, z);
  const errorOf = (degrees, radians) => Math.abs((degrees * Math.PI) / 180 / radians - 1);
  const errors = x.map((_, at) =>
    Math.max(
      errorOf(lons[at], Math.atan2(y[at], x[at])),
      errorOf(lats[at], Math.atan2(z[at], Math.hypot(x[at], y[at]))),
    ),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-15);
});

test("both forms shuffle and unshuffle alike", () => {
  const property = fc.property(
    fc.constantFrom(1, 2, 3, 4, 8, 16),
    fc.nat(3000),
    fc.nat(1),
    (size, count, extra) => {
      const bytes = new Uint8Array(size * count + extra).map((_, at) => (at * at) >> 3);
      for (const name of ["shuffleBytes", "unshuffleBytes"]) {
        const [one, other] = [bytes.slice(), bytes.slice()];
        ({ ...fast })[name](bytes, one, size);
        plain[name](bytes, other, size);
        expect(Buffer.compare(one, other)).toBe(0);
      }
    },
  );
  fc.assert(property, { seed: 25, numRuns: 200 });
});
