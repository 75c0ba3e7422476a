import { join } from "node:path";
import {
  convertSky,
  cutout,
  dump,
  FitsFile,
  findWcs,
  fittedContainer,
  Header,
  load,
  open,
  openFits,
  readSky,
  separation,
  Wcs,
} from "asdf-ts";
import { describe, expect, test } from "vitest";
import { fitsverifyErrors, temporaryFolder } from "../fits/support.ts";
import { python } from "../support/environment.ts";

const QUIET = { onWarning() {} };
const folder = temporaryFolder();
const at = (name) => join(folder, name);
const peer = async (task, ...args) =>
  JSON.parse(
    await python(join(import.meta.dirname, "peer.py"), task, ...args.map((one) => JSON.stringify(one))),
  );
const farthest = (a, b) => Math.max(...separation(a, b));
const inGalactic = await peer("samples", folder);

test("every projection equals wcslib over the whole plane and sky, and has no answer where that has none", async () => {
  const faults = [];
  for (const { code, header, pixel, toWorld, world, toPixel } of await peer("projections")) {
    const wcs = await Wcs.from(Header.parse(header));
    const [sky, back] = [wcs.pixelToWorld(pixel), wcs.worldToPixel(world)];
    for (const i of pixel[0].keys()) {
      const point = (columns) => columns.map((column) => column[i] ?? Number.NaN);
      const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) / (1 + Math.hypot(...b)) ** 2;
      for (const [way, ours, theirs, apart] of [
        ["to the sky", point(sky), point(toWorld), separation],
        ["to the plane", point(back), point(toPixel), distance],
      ]) {
        // Near a tilted SZP's limb, wcslib has no pixel for some positions that it gives for a pixel.
        const isAtLimb =
          code === "SZP" && apart === distance && separation(wcs.pixelToWorld(ours), point(world)) < 1e-8;
        const agree = Number.isNaN(theirs[0])
          ? Number.isNaN(ours[0]) || isAtLimb
          : apart(ours, theirs) < 1e-8;
        if (!agree) faults.push(`${code} ${way}: ${ours}, not ${theirs}`);
      }
    }
  }
  expect(faults).toEqual([]);
});

const PIXELS = [
  [0, 60, 30.5, 7],
  [0, 40, 11.25, 33],
];
const from = ([x, y]) => [PIXELS[0].map((value) => value + x), PIXELS[1].map((value) => value + y)];

test("gwcs opens our tangent planes, and evaluates them equally", async () => {
  const frames = ["icrs", { name: "fk5", equinox: "J1975" }, "fk4", "galactic"];
  const plane = { center: [359.9995, 71], scale: 1e-4, rotation: 33, size: [61, 41] };
  const all = await Promise.all(frames.map((frame) => Wcs.tangentPlane({ ...plane, frame })));
  await dump({ all: all.map(({ node }) => node) }, at("planes.asdf"), { version: "1.5.0" });
  const found = await peer(
    "evaluate",
    all.map((_, k) => ({ file: at("planes.asdf"), path: ["all", k], pixel: PIXELS })),
  );
  for (const [k, { world, box }] of found.entries()) {
    expect(farthest(world, all[k].pixelToWorld(PIXELS))).toBeLessThan(1e-12);
    expect(box).toEqual([
      [-0.5, 60.5],
      [-0.5, 40.5],
    ]);
  }
  expect(found.map(({ frame }) => frame).join()).toMatch(/ICRS.*FK5.*J1975.*FK4.*B1950.*Galactic/s);
});

describe("a cutout has the positions of the whole image", () => {
  const options = { ...QUIET, pixel: [200, 120], size: [61, 41] };
  const origin = [170, 100];

  test.each([
    ["gwcs.asdf", ["roman", "meta", "wcs"]],
    ["quantities.asdf", ["wcs"]],
  ])("in gwcs and, fitted, in astropy: %s", async (name, path) => {
    const part = await cutout(at(name), options);
    await part.writeTo(at("part.asdf"), QUIET);
    await part.writeTo(at("part.fits"), { ...QUIET, tolerance: 1e-5 });
    const [whole, cut, fitted] = await peer("evaluate", [
      { file: at(name), path, pixel: from(origin) },
      { file: at("part.asdf"), path, pixel: PIXELS },
      { file: at("part.fits"), hdu: "SCI", pixel: PIXELS },
    ]);
    expect(farthest(cut.world, whole.world)).toBeLessThan(1e-12);
    expect(cut.box?.flat()).toEqual(whole.box ? [-0.5, 60.5, -0.5, 40.5] : undefined);
    expect(farthest(fitted.world, whole.world)).toBeLessThan(1e-9);
    expect(fitted.first).toBe(100_170);
    expect(fitsverifyErrors(at("part.fits"))).toEqual([]);
  });

  test("in astropy, with SIP, lookup tables and an alternate", async () => {
    await (await cutout(at("lookup.fits"), options)).writeTo(at("part.fits"));
    const [whole, cut] = await peer("evaluate", [
      { file: at("lookup.fits"), hdu: 0, pixel: from(origin) },
      { file: at("part.fits"), hdu: 0, pixel: PIXELS },
    ]);
    expect(farthest(cut.world, whole.world)).toBeLessThan(1e-12);
    const fits = await openFits(at("part.fits"), { validateChecksums: true, lazyLoad: false });
    expect(farthest((await Wcs.from(fits)).pixelToWorld(PIXELS), whole.world)).toBeLessThan(1e-10);
    expect([fits.hdu(0).header.get("CRPIX1A"), fits.hdu("DQ").data.shape]).toEqual([-167, [41, 61]]);
  });
});

test("astropy agrees with a fitted header to the error that is reported, both ways", async () => {
  const file = await open(at("gwcs.asdf"), QUIET);
  const { container, error, order } = await fittedContainer(file, { tolerance: 0.1 });
  await file.writeTo(at("whole.fits"), { ...QUIET, container });
  const pixel = [
    [-0.5, 299.5, 299.5, -0.5, 150],
    [-0.5, -0.5, 199.5, 199.5, 100],
  ];
  const [{ world }] = await peer("evaluate", [{ file: at("whole.fits"), hdu: "DQ", pixel }]);
  const off = farthest(world, (await findWcs(file)).pixelToWorld(pixel)) / 3e-5;
  await file.close();
  expect(order).toBe(2);
  expect(off).toBeGreaterThan(error / 2);
  expect(off).toBeLessThan(error * 1.02);
  expect(fitsverifyErrors(at("whole.fits"))).toEqual([]);
});

test("astropy's SkyCoord column gives its positions, and its components in FITS", async () => {
  const { table } = await load(at("table.asdf"), QUIET);
  const { position, frame } = await readSky(table.column("at").content);
  expect(farthest(convertSky(position, frame, "galactic"), inGalactic)).toBeLessThan(1e-10);
  const { data } = (await openFits(await new FitsFile([{ data: table }]).toBytes(QUIET))).hdu(1);
  expect(await data.toRows()).toEqual([
    { "at.ra": 10, "at.dec": 1, n: 1n },
    { "at.ra": 20.5, "at.dec": -2, n: 2n },
  ]);
  expect(String(data.column("at.dec").unit)).toBe("deg");
});
