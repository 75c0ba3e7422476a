import { drawGrid, skyGrid, skyPlane } from "@asdf-ts/viewer/image";
import { Column, dumps, FitsFile, loads, NDArray, openFits, Table, Wcs } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { orientationAt, roundAngle } from "../src/image/sky-grid.ts";
import { Session } from "../src/worker/session.ts";
import { isLarge, previewOf } from "../src/worker/tiles.ts";

const { signal } = new AbortController();
const ARCSECOND = 1 / 3600;
const ramp = (...shape) =>
  NDArray.from(
    new Float32Array(shape.reduce((a, b) => a * b)).map((_, at) => at),
    shape,
  );
const tangent = (center, scale, rotation = 0) =>
  Wcs.tangentPlane({ center, scale, rotation, size: [101, 101] });
const gridOf = (wcs, frame) => skyGrid(skyPlane(wcs, [], frame), [0, 100], [0, 100]);
const labels = (lines, axis) =>
  lines
    .filter((line) => line.axis === axis)
    .sort((a, b) => a.value - b.value)
    .map(({ label }) => label);

describe("the grid", () => {
  test.each([
    [
      [150, 2],
      0.9 * ARCSECOND,
      undefined,
      "09h59m58s 10h00m00s 10h00m02s",
      "+01°59′20″ +01°59′40″ +02°00′00″ +02°00′20″ +02°00′40″",
    ],
    [[0, -0.22], 0.009, undefined, "00h00m 00h01m 23h59m", "-00°30′ -00°15′ +00°00′"],
    [
      [83.6, 22],
      0.0009 * ARCSECOND,
      undefined,
      "05h34m23.998s 05h34m24.000s 05h34m24.002s",
      "+21°59′59.96″ +21°59′59.98″ +22°00′00.00″ +22°00′00.02″ +22°00′00.04″",
    ],
    [[266.405, -28.936], 0.005, "galactic", "0.0° 0.2° 359.8°", "-0.2° +0.0° +0.2°"],
  ])("around %j has round lines", async (center, scale, frame, longitudes, latitudes) => {
    const lines = gridOf(await tangent(center, scale), frame);
    expect([labels(lines, "longitude").join(" "), labels(lines, "latitude").join(" ")]).toEqual([
      longitudes,
      latitudes,
    ]);
  });

  test.each([
    [[0, 40], 0.02],
    [[10, 89.7], 0.02],
    [[200, -30], 1],
  ])("around %j lies where its labels say", async (center, scale) => {
    const wcs = await tangent(center, scale, 25);
    const lines = gridOf(wcs);
    expect(lines.length).toBeGreaterThan(5);
    for (const { axis, value, segments } of lines) {
      for (let at = 0; at < segments.length; at += 2) {
        const [lon, lat] = wcs.pixelToSky(segments.slice(at, at + 2));
        const off =
          axis === "latitude"
            ? lat - value
            : (((lon - value + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180);
        expect(Math.abs(off) / scale).toBeLessThan(0.5);
      }
    }
  });

  test("is drawn where it lies, for either origin and under binning", () => {
    const line = { label: "", segments: [-0.5, 5, 39.5, 5], anchor: { x: 99, y: 0 } };
    const rowsDrawn = (options) => {
      const rgba = new Uint8ClampedArray(4 * 20 * 10);
      drawGrid({ rgba, width: 20, height: 10, ...options }, [line]);
      return [...new Set([...rgba.keys()].filter((at) => rgba[at] > 0).map((at) => Math.floor(at / 80)))];
    };
    expect([rowsDrawn({}), rowsDrawn({ origin: "upper" }), rowsDrawn({ binning: 2 })]).toEqual([
      [4],
      [5],
      [7],
    ]);
  });

  test("at a pole, the compass is at right angles and the scale is that of the pixels", async () => {
    const { north, east, degreesPerPixel } = orientationAt(
      skyPlane(await tangent([10, 90], 0.01), []),
      50,
      50,
    );
    expect(north[0] * east[0] + north[1] * east[1]).toBeCloseTo(0, 5);
    expect(degreesPerPixel).toBeCloseTo(0.01, 7);
  });

  test("the compass follows the rotation, and the scale bar is round", async () => {
    const { north, east, degreesPerPixel } = orientationAt(
      skyPlane(await tangent([10, 60], ARCSECOND, 30), []),
      50,
      50,
    );
    const expected = [-0.5, Math.sqrt(3) / 2, -Math.sqrt(3) / 2, -0.5, 1];
    for (const [at, value] of [...north, ...east, degreesPerPixel * 3600].entries())
      expect(value).toBeCloseTo(expected[at], 5);
    expect([0.47, 25, 59, 250, 4e4].map((size) => roundAngle(size * ARCSECOND).label)).toEqual([
      "0.3″",
      "20″",
      "50″",
      "3′",
      "10°",
    ]);
  });
});

async function show(bytes, ...keys) {
  const problems = [];
  const session = new Session((found) => problems.push(...found));
  await session.open({ file: new File([bytes], "field.asdf"), siblings: [] });
  const id = session.find({ keys }).at(-1);
  return {
    problems,
    ask: (question, request) =>
      session[question](
        { id, index: [], frame: "", flags: keys[0] === "hdus" ? "DQ" : "dq", ...request },
        signal,
      ),
  };
}

describe("an image with a WCS", async () => {
  const wcs = await tangent([150, 2], ARCSECOND);
  const dq = new Int32Array(101 * 101).fill(-(2 ** 31) + 6, 101 * 100 + 3, 101 * 100 + 4);
  const [ra, dec] = wcs.pixelToSky([Float64Array.of(10, 500, 70.25), Float64Array.of(20, 20, 80)], {
    boundingBox: false,
  });
  const bytes = await dumps({
    data: ramp(101, 101),
    dq: NDArray.from(dq, [101, 101]),
    meta: { wcs: wcs.node },
    stars: new Table([
      new Column(
        "RA",
        ra.map((value) => (value * Math.PI) / 180),
        { unit: "rad" },
      ),
      new Column("DEC", dec),
      new Column("flux", [1.5, 2.5, null], { unit: "Jy" }),
    ]),
    extracted: new Table({ X_IMAGE: [1, 101.6], Y_IMAGE: [3, 3] }),
    other: new Table({ a: [1] }),
  });
  const { ask } = await show(bytes, "data");

  test("knows its frames, flags and catalogues", async () => {
    const { frames, flags, catalogs } = await ask("imageInfo");
    expect([frames.map(([, label]) => label), flags.map(({ name }) => name), catalogs]).toEqual([
      ["ICRS", "FK5 J2000", "FK4 B1950", "Galactic", "Ecliptic J2000"],
      ["dq"],
      ["stars", "extracted"],
    ]);
  });

  test("gives a pixel's position in any frame, and its bits", async () => {
    expect(await ask("probe", { index: [50, 50] })).toEqual({
      world: "10:00:00.000 +02:00:00.00 (150.000000° +2.000000°)",
      flags: "dq 0",
    });
    // From astropy.
    expect((await ask("probe", { index: [50, 50], frame: "galactic" })).world).toBe(
      "236.954583° +41.905110°",
    );
    expect((await ask("probe", { index: [100, 3] })).flags).toBe("dq -2147483642: bits 1, 2, 31");
  });

  test("tints just the flagged pixels", async () => {
    const part = {
      layer: "overview",
      x: [0, 101, 1],
      y: [0, 101, 1],
      style: { stretch: "linear", colorMap: "gray", limits: [2e4, 3e4], tint: { array: "dq", bits: [] } },
    };
    const { rgba, hasFlagged } = await ask("tile", part);
    expect([hasFlagged, [...rgba.subarray(8, 16)], rgba.filter((byte) => byte === 153).length]).toEqual([
      true,
      [0, 0, 0, 255, 153, 29, 29, 255],
      1,
    ]);
  });

  test("finds typed positions, and says how far off others are", async () => {
    const texts = ["10:00:00 +02:00:10", "150.0025, 2", "x=3 y=4"];
    expect(await Promise.all(texts.map((text) => ask("locate", { text })))).toEqual([
      [50, 60],
      [41, 50],
      [3, 4],
    ]);
    await expect(ask("locate", { text: "150 2.1" })).rejects.toThrow("310 pixels off the image");
    await expect(ask("locate", { text: "330 -2" })).rejects.toThrow("180° from the middle");
    await expect(ask("locate", { text: "M 31" })).rejects.toThrow(/no angle|no position/);
  });

  test("places the sources of a table or a CSV, and gives their rows", async () => {
    const places = async (catalog) => {
      const { xs, ys, rows } = await ask("sources", { catalog });
      return Array.from(rows, (row, at) => [row, Number(xs[at].toFixed(3)), Number(ys[at].toFixed(3))]);
    };
    expect([await places("stars"), await places("extracted")]).toEqual([
      [
        [0, 10, 20],
        [2, 70.25, 80],
      ],
      [[0, 0, 2]],
    ]);
    expect([
      (await ask("source", { catalog: "stars", row: 0 }))[2],
      (await ask("source", { catalog: "stars", row: 2 }))[2],
    ]).toEqual([
      ["flux", "1.5 Jy"],
      ["flux", "masked"],
    ]);
    const file = new File(
      ["name,RAJ2000,DEJ2000\nfar,330,-2\nblank,,\nnear,10:00:00,+02:00:05\n"],
      "mine.csv",
    );
    expect(await places(await ask("addCatalog", { file }))).toEqual([[2, 50, 55]]);
    await expect(ask("addCatalog", { file: new File(["a,b\n1,2"], "b.csv") })).rejects.toThrow(
      "b.csv: it has no columns named ra and dec",
    );
  });

  test.each([
    [
      [10, 14],
      [20, 23],
    ],
    [
      [0, 3],
      [99, 101],
    ],
  ])("cuts out the box %j by %j exactly", async (x, y) => {
    const expected = await ramp(101, 101).slice([y, x]).toList();
    const asdf = await ask("cutout", { x, y, format: "asdf" });
    const tree = await loads(asdf.bytes);
    expect([asdf.name, await tree.data.toList()]).toEqual([
      `field_x${x[0]}_y${y[0]}_${x[1] - x[0]}x${y[1] - y[0]}.asdf`,
      expected,
    ]);
    const fits = await openFits((await ask("cutout", { x, y, format: "fits" })).bytes);
    expect(await fits.hdus.find(({ data }) => data).data.toList()).toEqual(expected);
  });
});

describe("a FITS cube", () => {
  const sky = {
    CTYPE1: "HPLN-TAN",
    CTYPE2: "HPLT-TAN",
    CUNIT1: "arcsec",
    CUNIT2: "arcsec",
    CDELT1: 2,
    CDELT2: 2,
    CRPIX1: 3,
    CRPIX2: 1,
  };
  const header = { ...sky, CTYPE3: "FREQ", CUNIT3: "Hz", CRVAL3: 1.4e9, CDELT3: 5e5, CRPIX3: 1 };
  const file = (cards) =>
    new FitsFile([
      {},
      { name: "SCI", data: ramp(3, 4, 5), header: cards },
      { name: "DQ", version: 2, data: NDArray.from(new Uint8Array(20), [4, 5]) },
      { name: "DQ", data: NDArray.from(new Uint8Array(20).fill(8), [4, 5]) },
    ]).toBytes();

  test("gives each plane's frequency, offsets on the Sun, and the flags of its own version", async () => {
    const { ask } = await show(await file(header), "hdus", "1");
    expect(await ask("plane", { index: [2] })).toMatch(/^\S+ 1401000000 Hz$/);
    expect(await ask("probe", { index: [2, 1, 0] })).toEqual({ world: "-4.00″ 2.00″", flags: "DQ 8: bit 3" });
    expect(await ask("locate", { index: [0], text: "-4 2" })).toEqual([0, 1]);
  });

  test("whose pointing moves with the plane is inverted at the plane that is asked for", async () => {
    const { ask } = await show(await file({ ...header, PC1_3: -1 }), "hdus", "1");
    const pixels = await Promise.all(
      [0, 1, 2].map((plane) => ask("locate", { index: [plane], text: "-4 2" })),
    );
    expect(pixels).toEqual([
      [0, 1],
      [1, 1],
      [2, 1],
    ]);
  });

  test("whose WCS is broken is still shown, with a warning", async () => {
    const { ask, problems } = await show(
      await file({ ...header, CTYPE1: "RA---XYZ", CTYPE2: "DEC--XYZ" }),
      "hdus",
      "1",
    );
    expect([(await ask("imageInfo")).frames, await ask("locate", { index: [0], text: "4, 2" })]).toEqual([
      [],
      [4, 2],
    ]);
    expect(problems).toMatchObject([
      { severity: "warning", message: expect.stringContaining("its WCS cannot be used") },
    ]);
  });
});

test("a preview takes few rows from all over a plain image, and the first rows of a compressed one", async () => {
  const image = NDArray.from(new Uint8Array(4088 * 4088), [4088, 4088]);
  expect(await previewOf(image, false)).toEqual({ x: [0, 4088, 8], y: [0, 4088, 43] });
  expect(await previewOf(image, true)).toEqual({ x: [0, 4088, 8], y: [0, 128, 8] });
  expect([isLarge(image), isLarge(ramp(100, 100))]).toEqual([true, false]);
});
