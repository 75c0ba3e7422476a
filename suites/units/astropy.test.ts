import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dump, dumps, getTag, load, loads } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import extensions, { Quantity, Time, TimeDelta, Unit } from "@asdf-ts/ext-units";
import { afterAll, expect, test } from "vitest";
import { python } from "../support/environment.ts";

const folder = await mkdtemp(join(tmpdir(), "asdf-ts-units-"));
afterAll(() => rm(folder, { recursive: true }));

const astropy = async (...args) =>
  JSON.parse(await python(join(import.meta.dirname, "astropy_side.py"), ...args));
const options = {
  extensions,
  discover: false,
  onWarning(warning) {
    throw new Error(warning.message);
  },
};
const writing = { ...options, version: "1.5.0" };
const isNear = (found, expected) => Math.abs(found / expected - 1) <= 1e-12;

/** The same values as `samples` in astropy_side.py. */
const samples = () => ({
  unit: new Unit("km / (s Mpc)"),
  length: new Quantity(3, "km"),
  noise: new Quantity(2.5, "Jy / sqrt(Hz)"),
  scaled: new Quantity(7, "1e-20 W / (m2 nm)"),
  angle: new Quantity(1.5, "hourangle"),
  pure: new Quantity(0.25, ""),
  image: new Quantity(NDArray.from(Float32Array.of(1, 2, 3, 4), [2, 2]), "MJy/sr"),
  converted: new Quantity([1, 2], "km").to("m"),
  isot: new Time("2016-12-31T23:59:60.500"),
  iso: new Time("2020-01-02 03:04:05.678", { scale: "tai" }),
  yday: new Time("2020:060:12:00:00.000"),
  fits: new Time("2020-01-02T03:04:05.000", { format: "fits" }),
  zoned: new Time("2020-01-02T03:04:05+02:00"),
  epoch: new Time("J2000.000"),
  besselian: new Time(1950, { format: "byear" }),
  mjd: new Time(58849.25, {
    format: "mjd",
    scale: "tdb",
    location: { x: 6378.1, y: 1.5, z: -2, unit: "km" },
  }),
  observatory: new Time("2020-01-02T00:00:00", {
    scale: "tt",
    location: { long: -155.5, lat: 19.8, h: 4200 },
  }),
  gps: new Time(630720013, { format: "gps" }),
  unix_tai: new Time(946684832, { format: "unix_tai" }),
  dates: new Time(["2020-01-01T00:00:00", "2021-06-01T12:00:00"]),
  days: new Time([[51544, 51545.5]], { format: "mjd" }),
  computed: new Time(["2020-01-01T03:00:00"]).toFormat("jd"),
  exposure: new TimeDelta(133.76, { format: "sec" }),
  gaps: new TimeDelta([1.5, -0.25], { format: "jd", scale: "tai" }),
});

test("every name that astropy knows means the same here, and is written so that it reads back", async () => {
  const names = await astropy("names");
  expect(names.filter(({ name }) => new Unit(name).isOpaque)).toEqual([]);
  expect(names.filter(({ name, scale, base }) => !isNear(new Unit(name).to(base), scale))).toEqual([]);

  // This astropy has no converter for the tag of units that VOUnit cannot express.
  const units = Object.fromEntries(names.map(({ name }) => [name, new Unit(name)]));
  const tagged = (await loads(await dumps({ units }, writing), { ...options, raw: true })).units;
  for (const name in units) if (!getTag(tagged[name]).includes("stsci.edu")) delete units[name];
  expect(Object.keys(units).length).toBeGreaterThan(3000);
  await dump({ units }, join(folder, "names.asdf"), writing);
  expect(await astropy("compare_units", join(folder, "names.asdf"))).toEqual([]);
});

test("unit conversions agree to 1e-12, and so do refusals", async () => {
  const cases = await astropy("unit_conversions");
  const wrong = cases.filter(({ value, from, to, equivalency, result }) => {
    const equivalencies = equivalency ? [equivalency] : [];
    if (result === null) return new Unit(from).isConvertibleTo(to, ...equivalencies);
    return !isNear(new Quantity(value, from).to(to, ...equivalencies).value, result);
  });
  expect(wrong).toEqual([]);
  expect(cases.filter(({ result }) => result !== null).length).toBeGreaterThan(600);
});

test("time conversions agree to a microsecond, round every leap second too", async () => {
  const cases = await astropy("time_conversions");
  const wrong = cases.filter(({ value, formats, scales, result, jd }) => {
    const time = new Time(value, { format: formats[0], scale: scales[0] })
      .toScale(scales[1])
      .toFormat(formats[1], 9);
    const [midnight, fraction] = time.toJulianDate();
    if (Math.abs(midnight - jd[0] + (fraction - jd[1])) * 86400 > 1e-6) return true;
    // One float holds a Julian date or a year to some tens of microseconds, so allow for its last bit.
    const microsecond = 1e-6 / (/year/.test(formats[1]) ? 3.15e7 : /jd|date/.test(formats[1]) ? 86400 : 1);
    if (typeof result === "number")
      return Math.abs(time.value - result) > Math.max(microsecond, Math.abs(result) * Number.EPSILON);
    const [ours, theirs] = [time.value, result].map((text) => new Time(text, { scale: scales[1] }));
    return time.value.slice(0, -12) !== result.slice(0, -12) || Math.abs(ours.subtract(theirs).value) > 1e-6;
  });
  expect(wrong).toEqual([]);
  expect(cases.length).toBeGreaterThan(300);
});

test("astropy reads our values as equal objects, with no warning", async () => {
  await dump(samples(), join(folder, "ours.asdf"), writing);
  expect(await astropy("compare", join(folder, "ours.asdf"))).toEqual({ unequal: [], warnings: [] });
});

test("we read astropy's values, and it reads them again once we have rewritten them", async () => {
  await astropy("write", join(folder, "theirs.asdf"));
  const tree = await load(join(folder, "theirs.asdf"), options);
  for (const [key, sample] of Object.entries(samples())) {
    const found = tree[key];
    expect(found.constructor, key).toBe(sample.constructor);
    if (Unit.is(sample)) expect(found.equals(sample), key).toBe(true);
    else expect(await contents(found, sample), key).toEqual(await contents(sample, sample));
  }
  await dump(tree, join(folder, "again.asdf"), writing);
  expect(await astropy("compare", join(folder, "again.asdf"))).toEqual({ unequal: [], warnings: [] });
});

async function contents(value, like) {
  if (Quantity.is(value)) return [value.unit.equals(like.unit), await value.toList()];
  if (TimeDelta.is(value)) return [value.format, value.scale, await value.toList()];
  const place = Object.values(value.location ?? {}).map((length) => length.to("m").value.toFixed(6));
  return [value.scale, value.shape, place, await value.toFormat("isot", 4).toList()];
}
