import { NDArray } from "@asdf-ts/ext-ndarray";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Quantity, Time, TimeDelta } from "../src/index.ts";
import { TIME_FORMATS } from "../src/time/formats.ts";
import { toDayParts } from "../src/time/time-delta.ts";

const failure = (code) => expect.objectContaining({ code });
const seconds = (value) => new TimeDelta(value, { format: "sec" });

describe("formats", () => {
  test.each([
    ["iso", "2000-01-01 00:00:00.000000"],
    ["yday", "2000:001:00:00:00.000000"],
    ["jd", 2451544.5],
    ["mjd", 51544],
    ["decimalyear", 2000],
    ["plot_date", 730120],
    ["unix", 946684800],
    ["unix_tai", 946684832],
    ["gps", 630720013],
    ["galexsec", 630720000],
    ["utime", 662688000],
    ["tai_seconds", 1325376032],
    ["cxcsec", 63072064.184],
  ])("the start of 2000 UTC in %s is %s", (format, value) => {
    expect(new Time("2000-01-01").toFormat(format).value).toBe(value);
    expect(new Time(value, { format }).toScale("utc").toFormat("isot").value).toBe(
      "2000-01-01T00:00:00.000000",
    );
  });

  test("text shows its format, and epoch years are in TT", () => {
    const times = ["2000-01-01 12:00", "2000-01-01T12:00Z", "2000:001", "J2000", "B1950"].map(
      (text) => new Time(text),
    );
    expect(times.map(({ format }) => format)).toEqual(["iso", "isot", "yday", "jyear_str", "byear_str"]);
    expect(String(times[3].toFormat("isot", 0))).toBe("2000-01-01T12:00:00 tt");
    expect(times[4].toFormat("isot", 3).value).toBe("1949-12-31T22:09:46.862");
    expect(new Time("2000-01-01T00:30+02:00").toFormat("isot", 0).value).toBe("1999-12-31T22:30:00");
    expect(new Time("+12025-10-14T13:26:41").toFormat("fits", 0).value).toBe("+12025-10-14T13:26:41");
    expect(new Time("0050-03-01").toFormat("yday", 0).value).toBe("0050:060:00:00:00");
  });

  test("two parts, or text, hold more than a float", () => {
    const expected = "2025-10-14T12:00:00.000008640";
    expect(new Time(2460963, { format: "jd", value2: 1e-10 }).toFormat("isot", 9).value).toBe(expected);
    expect(new Time("2460963.0000000001", { format: "jd" }).toFormat("isot", 9).value).toBe(expected);
    expect(new Time("-0.25", { format: "mjd" }).toJulianDate()).toEqual([2399999.5, 0.75]);
  });

  test("no chain of conversions loses a nanosecond", () => {
    const date = fc.date({ min: new Date("1972-01-02"), max: new Date("2100-01-01"), noInvalidDate: true });
    const scale = fc.constantFrom("utc", "tai", "tt", "tcg");
    const property = fc.property(date, fc.constantFrom(...TIME_FORMATS), scale, (moment, format, via) => {
      const text = moment.toISOString().replace("Z", "456789");
      return new Time(text).toFormat(format).toScale(via).toScale("utc").toFormat("isot", 9).value === text;
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test.each([
    ["2021-02-29"],
    ["2021-00-10"],
    ["2021:366"],
    ["2021-01-01T24:00:00"],
    ["2015-12-31T23:59:60"],
    ["2016-12-31T23:59:60", { scale: "tai" }],
    ["2016-12-31T00:00:00Z", { scale: "tt" }],
    ["soon"],
    [5],
    [[1, 2]],
    [5, { format: "iso" }],
    [Number.NaN, { format: "mjd" }],
    [1e300, { format: "unix" }],
    ["0x10", { format: "mjd" }],
    [["2000-01-01", "never"]],
    [new Date(Number.NaN)],
  ])("%j is refused", (value, options) => {
    expect(() => new Time(value, options)).toThrow(failure("bad-time"));
  });
});

describe("scales", () => {
  test.each([
    ["2016-12-31T23:59:59.5", "2017-01-01T00:00:35.5"],
    ["2016-12-31T23:59:60.5", "2017-01-01T00:00:36.5"],
    ["2017-01-01T00:00:00.0", "2017-01-01T00:00:37.0"],
    ["1972-01-01T00:00:00.0", "1972-01-01T00:00:10.0"],
  ])("%s UTC is %s TAI", (utc, tai) => {
    expect(new Time(utc, { precision: 1 }).toScale("tai").value).toBe(tai);
    expect(new Time(tai, { precision: 1, scale: "tai" }).toScale("utc").value).toBe(utc);
  });

  test("rounding runs into a leap second, not past it", () => {
    expect(new Time("2016-12-31T23:59:59.9").toFormat("isot", 0).value).toBe("2016-12-31T23:59:60");
    expect(new Time("2016-12-31T23:59:60.9").toFormat("isot", 0).value).toBe("2017-01-01T00:00:00");
  });

  test("what cannot be done exactly is refused", () => {
    for (const scale of ["ut1", "tdb", "tcb"]) {
      expect(() => new Time("2000-01-01").toScale(scale)).toThrow(failure("unsupported-time-scale"));
      expect(() => new Time(["2000-01-01"], { scale }).toFormat("unix")).toThrow(/not supported/);
      expect(new Time("2000-01-01", { scale }).toFormat("mjd").value).toBe(51544);
    }
    expect(() => new Time("1971-12-31T23:59:59").toScale("tai")).toThrow(failure("utc-before-1972"));
    expect(() => new Time("1972-01-01T00:00:09", { scale: "tai" }).toDate()).toThrow(/1972/);
    expect(() => new Time("2016-12-31T23:59:60").toDate()).toThrow(/leap second/);
  });

  test("Dates go in and out", () => {
    for (const date of ["1900-02-03T04:05:06.007Z", "2016-12-31T12:00:00.000Z"].map(
      (text) => new Date(text),
    )) {
      expect(Time.fromDate(date).toDate()).toEqual(date);
    }
    expect(new Time(new Date("2020-01-01"), { scale: "tai", precision: 0 }).value).toBe(
      "2020-01-01T00:00:37",
    );
  });
});

describe("intervals", () => {
  test("leap seconds count", () => {
    const [before, after] = [new Time("2016-12-31T23:59:59"), new Time("2017-01-01T00:00:00")];
    expect(String(after.subtract(before))).toBe("2 s tai");
    expect(before.add(seconds(1)).value).toBe("2016-12-31T23:59:60.000000");
    expect(after.subtract(new Quantity(2000, "ms")).compare(before)).toBe(0);
    expect(new Time("2016-12-31T23:59:60").compare(after)).toBe(-1);
  });

  test("seconds are stored as the nearest whole days and the rest", () => {
    expect(toDayParts({ days: 0, dayFraction: 0, seconds: 151_200 })).toEqual([2, -0.25]);
    expect(toDayParts({ days: 1, dayFraction: 0.25, seconds: -86_400 })).toEqual([0, 0.25]);
  });

  test("a long run of steps neither drifts nor piles up", () => {
    let time = new Time(0, { format: "gps" });
    for (let step = 0; step < 20_000; step++) time = time.add(seconds(0.25));
    expect(time.value).toBe(5000);
  });

  test("they convert and add", () => {
    expect(seconds(43200).toFormat("jd").value).toBe(0.5);
    expect(seconds(-1e-9).toFormat("jd").toFormat("sec").value).toBe(-1e-9);
    expect(seconds(90).add(new Quantity(1, "h")).to("min").value).toBe(61.5);
    expect(() => new TimeDelta(1)).toThrow(/needs a format/);
    const [tdb, tai] = ["tdb", "tai"].map((scale) => new TimeDelta(1, { format: "sec", scale }));
    expect(() => tdb.add(tai)).toThrow(failure("unsupported-time-scale"));
  });
});

describe("arrays", () => {
  test("they convert, slice and keep their masks", async () => {
    const times = new Time(
      [
        [51544, null],
        [51545, 51546.5],
      ],
      { format: "mjd" },
    );
    expect(await times.toFormat("isot", 0).toList()).toEqual([
      ["2000-01-01T00:00:00", null],
      ["2000-01-02T00:00:00", "2000-01-03T12:00:00"],
    ]);
    expect(await times.slice([1]).subtract(new Time("2000-01-01")).toList()).toEqual([86400, 216000]);
    expect(
      await new Time("2000-01-01")
        .add(seconds([0, 43200]))
        .toFormat("mjd")
        .toList(),
    ).toEqual([51544, 51544.5]);
    expect(() => times.toDate()).toThrow(failure("not-a-scalar"));
  });

  test("text with no format is understood when it is read", async () => {
    const times = new Time(NDArray.from(["2000:002", "nonsense"]));
    expect(times.format).toBeUndefined();
    expect(
      await times
        .toFormat("mjd")
        .slice([[0, 1]])
        .toList(),
    ).toEqual([51545]);
    await expect(times.toFormat("mjd").toList()).rejects.toThrow(/"nonsense" is not a time/);
  });

  test("a location for each time is sliced with it", async () => {
    const location = { x: new Quantity([1, 2], "km"), y: 0, z: 0 };
    const last = new Time([1, 2], { format: "unix", location }).slice([[1, 2]]);
    expect(await last.location.x.toList()).toEqual([2]);
  });
});

test("a location cannot be changed", () => {
  const { location } = new Time("2020-01-01", { location: { x: 1, y: 2, z: 3 } });
  expect(() => Object.assign(location, { x: 7 })).toThrow(TypeError);
});
