// FITS headers. Where a formula is not written out, the value is wcslib 7.12's.
import { FitsFile, Header, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { findWcs, Wcs } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { expectNear } from "./support.ts";

const TAN = {
  CTYPE1: "RA---TAN",
  CTYPE2: "DEC--TAN",
  CRVAL1: 30,
  CRVAL2: -40,
  CRPIX1: 11,
  CRPIX2: 21,
  CDELT1: -0.01,
  CDELT2: 0.02,
};
const from = (cards, options) => Wcs.from(new Header(cards), options);
const written = async (hdus, options) => openFits(await new FitsFile(hdus).toBytes(options));

// biome-ignore format: one case a line
test.each([
  ["CDELT", {}, [28.84224867307, -38.99438050662]],
  ["CROTA2", { CROTA2: 25 }, [28.39629515847, -39.46304862082]],
  ["PC", { PC1_2: 0.3, CROTA2: 25 }, [28.64935649184, -38.99231521858]],
  ["CD", { CD1_2: 0.03, CD2_1: 0.04, CD2_2: 0.01 }, [31.84655696137, -35.89284069708]],
  ["arcseconds", { CUNIT1: "arcsec", CUNIT2: "arcsec" }, [0.00808333332887, -0.01083333333322]],
  ["LONPOLE", { LONPOLE: 150 }, [28.34041058071, -39.57217722208]],
  ["an oblique CAR", { CTYPE1: "RA---CAR", CTYPE2: "DEC--CAR" }, [28.84215722663, -38.99415473406]],
  ["LATPOLE", { CTYPE1: "RA---AIT", CTYPE2: "DEC--AIT", LONPOLE: 150, LATPOLE: -90 }, [30.40317657278, -41.31018127959]],
  ["a moved reference point", { CTYPE1: "RA---CAR", CTYPE2: "DEC--CAR", PV1_1: 20, PV1_2: 10, LONPOLE: 170 }, [6.86070458724, -56.96144437060]],
  ["ZPN", { CTYPE1: "RA---ZPN", CTYPE2: "DEC--ZPN", PV2_1: 1, PV2_3: 40 }, [28.86568581495, -39.01514231571]],
  ["NCP", { CTYPE1: "RA---NCP", CTYPE2: "DEC--NCP" }, [28.84224867307, -38.97486969515]],
  ["SIP", { CTYPE1: "RA---TAN-SIP", CTYPE2: "DEC--TAN-SIP", A_ORDER: 2, B_ORDER: 3, A_2_0: 0.0001, A_1_1: -0.0002, B_1_2: 3e-6 }, [28.84363137223, -38.98089890348]],
  ["TPV", { CTYPE1: "RA---TPV", CTYPE2: "DEC--TPV", CD1_1: -0.01, CD2_2: 0.02, PV1_1: 1, PV1_3: 0.01, PV1_5: 0.02, PV2_1: 1, PV2_4: 0.03, PV2_11: 0.004 }, [28.83706873696, -38.95460306958]],
])("the sky by %s", async (_, cards, world) => {
  const wcs = await from({ ...TAN, ...cards });
  expectNear(wcs.pixelToWorld([100, 70]), world, 12);
  expectNear(wcs.worldToPixel(world), [100, 70], 7);
});

// biome-ignore format: one case a line
test.each([
  [{ CTYPE1: "WAVE", CUNIT1: "nm", CRVAL1: 500, CDELT1: 2 }, 5.4e-7],
  [{ CTYPE1: "WAVE-LOG", CRVAL1: 5e-7, CDELT1: 2e-9 }, 5.41643533837e-7],
  [{ CTYPE1: "WAVE-F2W", CRVAL1: 5e-7, CDELT1: 2e-9 }, 5.4347826087e-7],
  [{ CTYPE1: "AWAV-F2A", CRVAL1: 5e-7, CDELT1: 2e-9 }, 5.4347818493e-7],
  [{ CTYPE1: "VELO-F2V", CRVAL1: 10000000, CDELT1: 100000, RESTFRQ: 1420000000 }, 12006230.1268],
  [{ CTYPE1: "VRAD-W2F", CRVAL1: 10000000, CDELT1: 100000, RESTFRQ: 1420000000 }, 11986291.6265],
  [{ CTYPE1: "ZOPT-V2W", CRVAL1: 0.5, CDELT1: 0.01, RESTWAV: 0.21 }, 0.727960953437],
  [{ CTYPE1: "ENER-W2F", CUNIT1: "keV", CRVAL1: 2, CDELT1: 0.01 }, 3.56039222222e-16],
  [{ CTYPE1: "WAVE-GRI", CRVAL1: 5e-7, CDELT1: 2e-9, PV1_0: 300000, PV1_1: 1, PV1_2: 20, PV1_3: 1.5 }, 5.40097023605e-7],
  [{ CTYPE1: "WAVE-GRI", CRVAL1: 5e-7, CDELT1: 2e-9, PV1_0: 300000, PV1_1: 1, PV1_2: 20, PV1_3: 1.5, PV1_4: -100000, PV1_5: 5, PV1_6: 25 }, 5.4037948889089e-7],
])("the spectral axis %j", async (cards, value) => {
  const wcs = await from(cards);
  expectNear(wcs.pixelToWorld([19]), [value]);
  expectNear(wcs.worldToPixel([value]), [19], 8);
});

test.each([
  [{}, { name: "icrs" }],
  [{ EQUINOX: 2000 }, { name: "fk5", equinox: "J2000" }],
  [{ EQUINOX: 1950 }, { name: "fk4", equinox: "B1950" }],
  [{ CTYPE1: "GLON-TAN", CTYPE2: "GLAT-TAN" }, { name: "galactic" }],
])("%j is in the frame %j", async (cards, frame) => {
  expect((await from({ ...TAN, ...cards })).worldFrame.sky.frame).toEqual(frame);
});

test("a longitude on the Sun's disk may be negative", async () => {
  const solar = {
    CTYPE1: "HPLN-ARC",
    CTYPE2: "HPLT-ARC",
    CUNIT1: "arcsec",
    CUNIT2: "arcsec",
    CRPIX1: 37,
    CRPIX2: 1,
  };
  expectNear((await from(solar)).pixelToWorld([0, 0]), [-0.01, 0]);
});

test("a -TAB axis is looked up through its index", async () => {
  const header = { CTYPE1: "WAVE-TAB", PS1_0: "WCS-TAB", PS1_1: "WAVES", PS1_2: "INDEX" };
  const table = new Table({ WAVES: NDArray.from([[100, 200, 600]]), INDEX: NDArray.from([[1, 3, 11]]) });
  const wcs = await Wcs.from(await written([{ header }, { name: "WCS-TAB", data: table }]));
  expectNear([...wcs.pixelToWorld([4]), ...wcs.worldToPixel([150])], [300, 1]);
  await expect(from(header)).rejects.toMatchObject({ code: "needs-file" });
});

test("a table of distortion is added to the pixel", async () => {
  const header = new Header({ CTYPE1: "X", CTYPE2: "Y", CPDIS1: "Lookup", DP1: "EXTVER: 1" });
  const data = NDArray.from(Float32Array.of(0, 1, 2, 3), [2, 2]);
  const table = { name: "WCSDVARR", data, header: { CDELT1: 100, CDELT2: 100 } };
  const wcs = await Wcs.from(await written([{ header }, table]));
  expectNear(wcs.pixelToWorld([50, 25]), [52, 26]);
  expectNear(wcs.worldToPixel([52, 26]), [50, 25], 7);
});

test("a tile-compressed image has its own size and WCS, which its errors share", async () => {
  const data = NDArray.from(new Int16Array(21 * 41), [41, 21]);
  const hdus = [{}, { name: "SCI", data, header: TAN }, { name: "ERR", data }];
  const fits = await written(hdus, { tiles: true });
  const wcs = await findWcs(fits, fits.hdu("ERR"));
  expect([fits.hdu("SCI").kind, wcs.center]).toEqual(["compressed", [10, 20]]);
  expectNear(wcs.pixelToWorld(wcs.center), [30, -40]);
});

test("an alternate is read by its key, and a broken one does not hide the primary", async () => {
  const cards = { ...TAN, CTYPE1A: "X", CRVAL1A: 7, CTYPE1B: "RA---XYZ", CTYPE2B: "DEC--XYZ" };
  expectNear((await from(cards)).pixelToWorld([10, 20]), [30, -40]);
  expectNear((await from(cards, { key: "A" })).pixelToWorld([1]), [9]);
  await expect(from(cards, { key: "B" })).rejects.toThrow(/projection XYZ is not supported/);
  await expect(from(cards, { key: "C" })).rejects.toThrow(/no WCS with the key C/);
});

test.each([
  [{ CTYPE1: "RA---TNX", CTYPE2: "DEC--TNX" }, "unsupported-wcs"],
  [{ CTYPE1: "RA---TAN-TPD", CTYPE2: "DEC--TAN-TPD" }, "unsupported-wcs"],
  [{ CPDIS1: "Polynomial" }, "unsupported-wcs"],
  [{ AMDX1: 67.1 }, "unsupported-wcs"],
  [{ A_2_0: 1e-5 }, "bad-wcs"],
  [{ CTYPE2: "GLAT-TAN" }, "bad-wcs"],
  [{ CRVAL1: "soon" }, "bad-wcs"],
  [{ CUNIT1: "m" }, "incompatible-units"],
  [{ CD1_1: 1, CD1_2: 2, CD2_1: 2, CD2_2: 4 }, "singular-matrix"],
])("%j is refused", async (cards, code) => {
  await expect(from({ ...TAN, ...cards })).rejects.toMatchObject({ code });
});
