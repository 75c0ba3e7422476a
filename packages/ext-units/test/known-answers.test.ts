// The expected values are astropy 5.2's and ERFA's, or follow from the SI's definitions.
import { expect, test } from "vitest";
import { Quantity, Time, Unit } from "../src/index.ts";

/** For each product of base units, the size of the named units of that kind. */
const SIZES = {
  bit: { byte: 8.0 },
  rad2: { sr: 1.0, spat: 12.56637061436 },
  rad: {
    deg: 0.01745329251994,
    arcmin: 0.0002908882086657,
    arcsec: 4.848136811095e-6,
    mas: 4.848136811095e-9,
    uas: 4.848136811095e-12,
    hourangle: 0.2617993877991,
    cycle: 6.28318530718,
  },
  s: {
    min: 60.0,
    h: 3600.0,
    d: 86400.0,
    yr: 31557600.0,
    sday: 86164.09053,
    wk: 604800.0,
    fortnight: 1209600.0,
  },
  "1 / s": { Hz: 1.0, Bq: 1.0, Ci: 37000000000.0 },
  "kg m / s2": { N: 1.0, dyn: 1e-5 },
  "kg m2 / s2": { J: 1.0, eV: 1.602176634e-19, Ry: 2.179872361104e-18, erg: 1e-7, foe: 1e44 },
  "kg m2 / s3": { W: 1.0, solLum: 3.828e26, Bol: 3.0128e28 },
  "kg / (m s2)": { Pa: 1.0, Ba: 0.1, bar: 100000.0, Torr: 133.3223684211 },
  "A s": { C: 1.0 },
  "kg m2 / (A s3)": { V: 1.0 },
  "kg m2 / (A2 s3)": { Ohm: 1.0 },
  "A2 s3 / (kg m2)": { S: 1.0 },
  "A2 s4 / (kg m2)": { F: 1.0 },
  "kg m2 / (A s2)": { Wb: 1.0, Mx: 1e-8 },
  "kg / (A s2)": { T: 1.0, G: 0.0001 },
  "kg m2 / (A2 s2)": { H: 1.0 },
  "cd rad2": { lm: 1.0 },
  "cd rad2 / m2": { lx: 1.0 },
  "A m s": { D: 3.333333333333e-30 },
  m2: { hectare: 1e4, barn: 1e-28 },
  kg: {
    u: 1.6605390666e-27,
    solMass: 1.988409870698e30,
    t: 1000.0,
    earthMass: 5.972167867791e24,
    jupiterMass: 1.898124597336e27,
    M_p: 1.67262192369e-27,
    M_e: 9.1093837015e-31,
  },
  m: {
    Angstrom: 1e-10,
    AU: 149597870700.0,
    pc: 3.085677581491e16,
    lyr: 9460730472581000.0,
    solRad: 695700000.0,
    micron: 1e-6,
    lsec: 299792458.0,
    earthRad: 6378100.0,
    jupiterRad: 71492000.0,
  },
  "kg / s2": { Jy: 1e-26, AB: 3.630780547701e-23 },
  "ph / (m2 rad2 s)": { R: 795774715.4595 },
  dex: { dB: 0.1 },
  m3: { l: 0.001 },
  "m / s2": { Gal: 0.01 },
  "kg / (m s)": { P: 0.1 },
  "m2 / s": { St: 0.0001 },
  "1 / m": { k: 100.0 },
  mgy: { nmgy: 1e-9 },
  "": { "%": 0.01 },
  "kg(1/2) m(3/2) / s": { Fr: 3.162277660168e-5 },
  "kg(1/2) m(3/2) / s2": { statA: 3.162277660168e-5 },
  "kg(1/2) m(1/2) / s": { Bi: 0.003162277660168 },
  "kg(1/2) m(1/2)": { abC: 0.003162277660168 },
  "kg / s3": { bol: 2.518021002633e-8 },
  "kg / (m s3)": { ST: 0.03630780547701 },
  "m2 / s2": { Gy: 1, Sv: 1 },
  "mol / s": { kat: 1 },
  "A / m": { Oe: 79.57747154595 },
};

test.each(Object.entries(SIZES))("the sizes of units in %j", (base, sizes) => {
  for (const [name, size] of Object.entries(sizes))
    expect(new Unit(name).to(base) / size, name).toBeCloseTo(1, 11);
});

test("every prefix", () => {
  const powers = [
    -30, -27, -24, -21, -18, -15, -12, -9, -6, -3, -2, -1, 1, 2, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30,
  ];
  const decimal = "q r y z a f p n u m c d da h k M G T P E Z Y R Q".split(" ");
  expect(decimal.map((prefix) => Math.round(1e6 * Math.log10(new Unit(`${prefix}W`).to("W"))) / 1e6)).toEqual(
    powers,
  );
  expect([..."KMGTPE"].map((prefix) => Math.log2(new Unit(`${prefix}ibit`).to("bit")))).toEqual([
    10, 20, 30, 40, 50, 60,
  ]);
});

test.each([
  ["µas", "uas"],
  ["μas / yr", "uas / yr"],
  ["M☉", "solMass"],
  ["L⊙ pc⁻²", "solLum / pc2"],
  ["R⊕", "earthRad"],
  ["M♃", "jupiterMass"],
  ["″", "arcsec"],
  ["mag ″⁻²", "mag / arcsec2"],
  ["′", "arcmin"],
  ["ʰ", "hourangle"],
  ["e⁻ s⁻¹", "electron / s"],
  ["byte⁻¹", "1 / byte"],
  ["Mₑ", "M_e"],
  ["Mₚ", "M_p"],
  ["kR∞", "kRy"],
  ["mℓ", "ml"],
  ["kΩ", "kOhm"],
  ["mSv", "mJ / kg"],
  ["kBq", "1000 / s"],
  ["Gyr", "1e9 yr"],
])("%s is %s", (text, plain) => {
  expect(new Unit(text).equals(plain)).toBe(true);
});

test.each([
  [500, "nm", "eV", "spectral", 2.479683968664005],
  [500, "nm", "THz", "spectral", 599.584916],
  [500, "nm", "rad / um", "spectral", 4 * Math.PI],
  [1, "eV", "K", "temperature-energy", 11604.518121550082],
  [300, "K", "deg_F", "temperature", 80.33],
])("%d %s in %s", (value, from, to, equivalency, result) => {
  expect(new Quantity(value, from).to(to, equivalency).value / result).toBeCloseTo(1, 12);
});

/** The months that began just after a leap second. */
const LEAPS = [
  "1972-07",
  "1973-01",
  "1974-01",
  "1975-01",
  "1976-01",
  "1977-01",
  "1978-01",
  "1979-01",
  "1980-01",
  "1981-07",
  "1982-07",
  "1983-07",
  "1985-07",
  "1988-01",
  "1990-01",
  "1991-01",
  "1992-07",
  "1993-07",
  "1994-07",
  "1996-01",
  "1997-07",
  "1999-01",
  "2006-01",
  "2009-01",
  "2012-07",
  "2015-07",
  "2017-01",
];

test("TAI minus UTC on both sides of the start of every half year since 1972", () => {
  const lag = (text) => new Time(text).subtract(new Time(text, { scale: "tai" })).value;
  let expected = 10;
  for (let year = 1972; year <= 2030; year++) {
    for (const [last, month] of [
      [`${year}-06-30`, `${year}-07`],
      [`${year}-12-31`, `${year + 1}-01`],
    ]) {
      expect(lag(`${last}T23:59:59`), last).toBe(expected);
      if (LEAPS.includes(month)) expected++;
      expect(lag(`${month}-01T00:00:00`), month).toBe(expected);
    }
  }
  expect(expected).toBe(37);
});

const MOMENT = "2021-07-04T05:06:07.25";

test.each(
  Object.entries({
    jd: 2459399.712583912,
    mjd: 59399.212583912034,
    jyear: 2021.50503103056,
    byear: 2021.5067678708233,
    decimalyear: 2021.504692010718,
    unix: 1625375167.25,
    unix_tai: 1625375204.25,
    cxcsec: 741762436.434,
    gps: 1309410385.25,
  }),
)("a moment as %s", (format, value) => {
  expect(new Time(MOMENT).toFormat(format).value / value).toBeCloseTo(1, 14);
});

test.each([
  ["tt", "2021-07-04T05:07:16.4340000"],
  ["tcg", "2021-07-04T05:07:17.4128022"],
])("a moment in %s", (scale, text) => {
  expect(new Time(MOMENT).toScale(scale).toFormat("isot", 7).value).toBe(text);
  expect(new Time(text, { scale }).toScale("utc").toFormat("isot", 6).value).toBe(`${MOMENT}0000`);
});

test("a geodetic location", () => {
  const { x, y, z } = new Time(MOMENT, { location: { long: -155.5, lat: 19.8, h: 4200 } }).location;
  expect([x, y, z].map(({ value }) => value.toFixed(4))).toEqual([
    "-5466432.4454",
    "-2491196.7895",
    "2148300.9462",
  ]);
});
