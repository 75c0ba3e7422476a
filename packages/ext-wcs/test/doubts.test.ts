import { FitsFile, Header } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Wcs } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import { expectNear, options } from "./support.ts";

const sky = (code = "TAN") => ({
  ...{ CTYPE1: `RA---${code}`, CTYPE2: `DEC--${code}`, CRVAL1: 150, CRVAL2: 30 },
  ...{ CRPIX1: 50, CRPIX2: 40, CDELT1: -0.1, CDELT2: 0.1 },
});
const alternate = Object.fromEntries(Object.entries(sky()).map(([keyword, value]) => [`${keyword}A`, value]));
const SIP = { A_ORDER: 2, B_ORDER: 2, A_2_0: 1e-3 };

async function read(source, key = undefined) {
  const warnings = [];
  const given = FitsFile.is(source) ? source : new Header(source);
  const wcs = await Wcs.from(given, { ...options, key, onWarning: ({ message }) => warnings.push(message) });
  return { wcs, said: warnings.join("\n") };
}

// The positions of the pixel (90, 10), from astropy 8.
const PLAIN = [145.40999064, 27.02789936];
const TURNED = [146.83167817, 25.84532329];
const SLANTED = [145.34251764, 27.0143726];

test.each([
  ["nothing unusual", sky(), PLAIN, /^$/],
  ["CROTA1 equal to CROTA2", { ...sky(), CROTA1: 20, CROTA2: 20 }, TURNED, /^$/],
  ["an alternate's CROTA", { ...alternate, CROTA2A: 20 }, TURNED, /^$/],
  ["PROJPn", { ...sky("SIN"), PROJP1: 0.2 }, SLANTED, /^$/],
  ["PV with leading zeros", { ...sky("SIN"), PV2_001: 0.2 }, SLANTED, /^$/],
  ["PROJPn against PV", { ...sky("SIN"), PROJP1: 1, PV2_1: 0.2 }, SLANTED, /PROJP1/],
  ["a repeated card", [["CRVAL1", 10], ...Object.entries(sky())], PLAIN, /CRVAL1 is repeated.*last/],
  ["CROTA1 alone", { ...sky(), CROTA1: 20 }, PLAIN, /CROTA1 is ignored/],
  ["LONGPOLE", { ...sky(), LONGPOLE: 170 }, PLAIN, /LONGPOLE is ignored/],
  ["PCi-j", { ...sky(), "PC1-2": 0.1 }, PLAIN, /PC1-2 is ignored/],
  ["IRAF's terms", { ...sky(), WAT1_001: 'lngcor = "3. 4."' }, PLAIN, /WAT1_001 is ignored/],
  ["CD against PC", { ...sky(), PC1_1: 1, CD1_1: -0.2 }, PLAIN, /CDi_j differs/],
  ["SIP under plain TAN", { ...sky(), ...SIP }, [145.22265425, 27.021687], /does not end in -SIP/],
  ["SIP beside SCAMP's terms", { ...sky(), ...SIP, PV1_1: 1, PV1_5: 0, PV2_1: 1 }, PLAIN, /only TPV/],
  ["SCAMP's terms under TAN-SIP", { ...sky("TAN-SIP"), ...SIP, PV1_5: 1 }, [145.22265425, 27.021687], /^$/],
  ["a SIP term above the order", { ...sky("TAN-SIP"), A_ORDER: 1, B_ORDER: 1, A_3_0: 1 }, PLAIN, /A_3_0/],
  ["-SIP with no terms", sky("TAN-SIP"), PLAIN, /has none/],
  ["zeros in CD for a spare axis", { ...sky(), CD1_1: -0.1, CD2_2: 0.1, CD3_3: 0 }, PLAIN, /^$/],
])("a header with %s", async (_, header, position, message) => {
  const { wcs, said } = await read(header, "CTYPE1A" in header ? "A" : undefined);
  expectNear(wcs.pixelToSky([90, 10]), position, 9);
  expect(said).toMatch(message);
});

test.each([
  [{ ...sky("QSC"), CTYPE3: "CUBEFACE" }, /CUBEFACE.*CTYPE3/],
  [{ ...sky(), AMDY1: 67 }, /AMDY1/],
  [{ TCTYP2: "RA---TAN" }, /TCTYP2/],
  [{ CTYPE1: "TIME-F2W" }, /TIME-F2W/],
  [[...Object.entries(sky()), ["CPDIS1", "Lookup"], ["DP1", "OFFSET.1: 4"]], /OFFSET.1 in DP1/],
])("%j is refused by name", async (header, message) => {
  await expect(read(header)).rejects.toThrow(message);
});

test.each([
  [{ CTYPE1: "VELO-LSR", VELREF: 257 }, "spect.dopplerVeloc.radio", "m/s"],
  [{ CTYPE1: "VELO-HEL" }, "spect.dopplerVeloc.opt", "m/s"],
  [{ CTYPE1: "VELO" }, "spect.dopplerVeloc", "m/s"],
  [{ CTYPE1: "TIME", TIMEUNIT: "d" }, "time", "d"],
])("%j is an axis of %s in %s", async (header, physicalType, unit) => {
  expect((await read(header)).wcs.worldFrame.axes[0]).toMatchObject({ physicalType, unit });
});

test.each([
  [1, 1, 3, /^$/],
  [3, 11, 4, /^$/],
  [0, 0, 3, /^$/],
  [1, 0, 4, /count from 0/],
])(
  "a lookup table with CRPIX %d and CRVAL %d has pixel 30 in cell %d",
  async (CRPIX1, CRVAL1, cell, message) => {
    const data = NDArray.from(
      Float32Array.from({ length: 20 }, (_, i) => i % 10),
      [2, 10],
    );
    const table = { name: "WCSDVARR", header: { CRPIX1, CRVAL1, CDELT1: 10 }, data };
    const { wcs, said } = await read(
      new FitsFile([{ header: { CRPIX1: 1, CRPIX2: 0, CPDIS1: "Lookup" } }, table]),
    );
    expectNear(wcs.pixelToWorld([30, 0]), [30 + cell, 1]);
    expect(said).toMatch(message);
  },
);

test.each([
  [64, 127],
  [65, 0],
])("on an all-sky map with CRPIX1 %d, the seam is column %d", async (CRPIX1, column) => {
  const map = { ...sky("CAR"), NAXIS: 2, NAXIS1: 128, NAXIS2: 64, CRVAL2: 0, CRPIX1, CDELT1: -2.8125 };
  const { wcs } = await read(map);
  for (const ra of [330, -30]) expectNear(wcs.worldToPixel([ra, 0]), [column, 39]);
  expectNear(wcs.pixelScale([column, 39]), [2.8125, 0.1]);
});
