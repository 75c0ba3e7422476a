import { dumps, getTag, loads, withConfig } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { describe, expect, test, vi } from "vitest";
import extensions, { Quantity, Time, TimeDelta, Unit } from "../src/index.ts";

const ASTROPY = "tag:astropy.org:astropy/";
const options = {
  extensions,
  discover: false,
  onWarning(warning) {
    throw new Error(warning.message);
  },
};

function document(body, version = "1.5.0") {
  const root = version < "1.2.0" ? "1.0.0" : "1.1.0";
  const start = `#ASDF 1.0.0\n#ASDF_STANDARD ${version}\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/`;
  return `${start}\n--- !core/asdf-${root}\n${body}\n...\n`;
}

const read = (body, version, more) => loads(document(body, version), { ...options, ...more });
const write = (tree, version = "1.5.0") => dumps(tree, { ...options, version });
const copy = async (x, version) => (await loads(await write({ x }, version), options)).x;
const raw = async (file) => (await loads(file, { ...options, raw: true })).x;
const written = async (x, version) => raw(await write({ x }, version));

/** A round trip of a value that Python will not read as it was, which the write must say once. */
async function copyWithWarning(x, version = "1.5.0") {
  const onWarning = vi.fn();
  const bytes = await dumps({ x }, { ...options, version, onWarning });
  expect(onWarning.mock.calls.map(([{ code }]) => code)).toEqual(["python-differs"]);
  return (await loads(bytes, options)).x;
}

/** A raw node with its tags spelled out, so that they are compared too. */
function outline(node) {
  if (typeof node !== "object" || node === null) return node;
  return [
    getTag(node),
    Object.fromEntries(Object.entries(node).map(([key, child]) => [key, outline(child)])),
  ];
}

describe("units", () => {
  test.each([
    ["km/s", "unit/unit", "km/s"],
    ["km / (s Mpc)", "unit/unit", "km.s**-1.Mpc**-1"],
    ["1e-17 erg / (s cm2 AA)", "unit/unit", "1e-17erg.s**-1.cm**-2.Angstrom**-1"],
    ["Hz(-1/2)", "unit/unit", "Hz**(-1/2)"],
    ["hourangle", "unit/unit", "15deg"],
    ["micron", "unit/unit", "um"],
    ["ct / pix", "unit/unit", "count.pixel**-1"],
    ["", "unit/unit", ""],
    ["furlong", "unit/unit", "furlong"],
    ["electron/s", "units/unit", "electron / s"],
    ["%", "units/unit", "%"],
    ["deg_C", "units/unit", "deg_C"],
    ["dex(cm/s2)", "units/unit", "dex(cm / s2)"],
    ["who knows?", "units/unit", "who knows?"],
  ])("a new %j is written under %s as %j", async (text, name, spelling) => {
    const node = await written(new Unit(text));
    expect([getTag(node), String(node)]).toEqual([expect.stringContaining(`/${name}-1.0.0`), spelling]);
    expect((await copy(new Unit(text))).equals(text)).toBe(true);
  });

  test("a magunit holds its physical unit", async () => {
    expect(String((await written(new Unit("mag(AB)"))).unit)).toBe("AB");
    expect(await written(new Unit("mag(ct/s)"), "1.6.0")).toEqual({
      tag: `${ASTROPY}units/magunit-1.1.0`,
      value: "count / s",
    });
    for (const version of ["1.5.0", "1.6.0"]) {
      for (const text of ["mag(AB)", "mag(1)", "mag((0.01))"]) {
        expect((await copy(new Unit(text), version)).text).toBe(text);
        expect((await copyWithWarning(new Quantity(20, text), version)).unit.text).toBe(text);
      }
    }
  });

  test("a defunit names a unit for its own file only", async () => {
    const speed = "x: !unit/quantity-1.1.0 {value: 2, unit: furlong/s}";
    const definition = "z: !unit/defunit-1.0.0 {name: furlong, unit: 201.168m}";
    for (const lazyTree of [false, true]) {
      expect((await read(`${speed}\n${definition}`, "1.5.0", { lazyTree })).x.to("m/s").value).toBe(402.336);
    }
    expect((await read(speed)).x.unit.isOpaque).toBe(true);
    const furlong = Unit.define("furlong", "201.168 m");
    expect(await copy(furlong)).toMatchObject({ text: "furlong", definition: { text: "201.168m" } });
    expect((await copy(new Quantity(1, furlong))).to("m").value).toBe(201.168);
  });

  test("definitions in a circle are opaque", async () => {
    const { x } = await read(
      "x: [!unit/defunit-1.0.0 {name: aa, unit: bb.bb}, !unit/defunit-1.0.0 {name: bb, unit: aa.aa}]",
    );
    expect(x.map((unit) => unit.isOpaque)).toEqual([true, true]);
  });
});

describe("new values", () => {
  test.each([
    ["1.1.0", "quantity-1.1.0", "time-1.1.0", "timedelta-1.0.0"],
    ["1.5.0", "quantity-1.1.0", "time-1.1.0", "timedelta-1.0.0"],
    ["1.6.0", "quantity-1.3.0", "time-1.4.0", "timedelta-1.2.0"],
  ])("get the tags of standard %s", async (version, ...names) => {
    const values = [new Quantity([1, 2], "m"), new Time("J2000"), new TimeDelta([1.5], { format: "sec" })];
    const back = await copy(values, version);
    expect(back.map((value) => getTag(value).split("/").at(-1))).toEqual(names);
    expect(await Promise.all(back.map((value) => value.toList()))).toEqual([[1, 2], "J2000", [1.5]]);
    expect(back[1].scale).toBe("tt");
  });

  test("standard 1.0.0 has no quantity, and a location of plain numbers", async () => {
    await expect(write({ x: new Quantity(1, "m") }, "1.0.0")).rejects.toThrow(/Quantity.*1\.0\.0/);
    const time = new Time("2000-01-01", { location: { x: 1, y: 2, z: 3, unit: "km" } });
    expect((await written(time, "1.0.0")).location).toMatchObject({ x: 1000, y: 2000, z: 3000 });
    expect(String((await copy(time, "1.0.0")).location.z)).toBe("3000 m");
  });

  test("a time that one float cannot hold is written as a date", async () => {
    const text = "2025-10-14T13:26:41.123456789";
    for (const version of ["1.0.0", "1.5.0", "1.6.0"]) {
      for (const value of [text, [text]]) {
        const back = await copy(new Time(value).toFormat("jd"), version);
        expect([back.format, await back.toFormat("isot", 9).toList()]).toEqual(["jd", value]);
      }
    }
    expect(await written(new Time("2000-01-01").toFormat("mjd"))).toEqual({ format: "mjd", value: 51544 });
  });

  test("a format that the standard lacks is written as a date", async () => {
    const time = new Time(630720000, { format: "galexsec" });
    expect(String(await written(time))).toBe("2000-01-01T00:00:00.000000000");
    expect(await written(time, "1.6.0")).toEqual({ format: "galexsec", value: 630720000 });
  });

  test("values from another copy of the package are used and written", async () => {
    vi.resetModules();
    const other = await import("../src/index.ts");
    expect(other.Time).not.toBe(Time);
    const [start, step] = [new other.Time("2000-01-01"), new other.TimeDelta(new Quantity(1, "min"))];
    expect(new Time("2000-01-02").add(step).subtract(start).value).toBe(86460);
    const back = await copy([new other.Quantity(1, "km / s"), start, step]);
    expect(back.map(String)).toEqual(["1 km.s**-1", "2000-01-01 utc", "60 s"]);
  });

  test("a computed array is written with its mask", async () => {
    const masked = NDArray.from([1, -9], undefined, { mask: -9 });
    expect(await (await copyWithWarning(new Quantity(masked, "km").to("m"))).toList()).toEqual([1000, null]);
  });
});

describe("values from a file", () => {
  test.each([
    "!unit/unit-1.0.0 arcsec pixel-1",
    `!<${ASTROPY}units/unit-1.0.0> m`,
    `!<${ASTROPY}units/magunit-1.0.0> {unit: !unit/unit-1.0.0 Jy, note: a}`,
    "!unit/defunit-1.0.0 {name: tick, unit: null, note: a}",
    "!unit/quantity-1.1.0 {value: 3, unit: km / s, datatype: float32, note: a}",
    "!unit/quantity-1.1.0 {value: [1, 2], unit: !unit/unit-1.0.0 DN}",
    "!time/time-1.1.0 2025-09-03T19:16:58.881809Z",
    "!time/time-1.1.0 ['2020-01-02T03:04:05', '2021-01-01']",
    "!time/time-1.1.0 {value: '2460963.060197', format: jd, scale: utc, note: a}",
    "!time/time-1.1.0 {value: B1950.000, base_format: byear, scale: tt}",
    "!time/time-1.0.0 {value: J2000, location: {long: 10, lat: 20}}",
    `!<${ASTROPY}time/timedelta-1.0.0> {jd1: 2, jd2: -0.5, format: datetime}`,
  ])("%s is written back as it was", async (node) => {
    const { x } = await read(`x: ${node}`);
    expect([Unit, Quantity, Time, TimeDelta].some((type) => type.is(x))).toBe(true);
    expect(outline(await written(x))).toEqual(outline(await raw(document(`x: ${node}`))));
  });

  test("other keys and an untagged unit survive a change of standard", async () => {
    const { x } = await read(
      "x: [!unit/quantity-1.1.0 {value: [3], unit: km, note: a}, !time/time-1.1.0 {value: J2000, note: b}]",
    );
    expect(await written(x, "1.6.0")).toMatchObject([
      { unit: "km", note: "a" },
      { value: "J2000", scale: "utc", note: "b" },
    ]);
  });

  test("base_format is the time's format", async () => {
    const { x } = await read("x: !time/time-1.1.0 {value: B1950.000, base_format: byear, scale: tt}");
    expect(x).toMatchObject({ value: 1950, format: "byear", scale: "tt" });
  });

  test.each([
    "!time/time-1.1.0 2021-02-30",
    "!time/time-1.1.0 {value: 1.0, format: stardate}",
    "!time/time-1.1.0 {format: mjd}",
    "!time/time-1.1.0 {value: J2000, location: {x: 1}}",
    "!unit/quantity-1.1.0 {value: 9007199254740993, unit: m}",
    "!unit/quantity-1.1.0 {value: [[1], 2], unit: m}",
  ])("%s stays tagged, with a warning", async (node) => {
    const warnings = [];
    const { x } = await read(`x: ${node}`, "1.5.0", { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toMatchObject([{ code: "unconverted-node", path: ["x"] }]);
    expect(outline(await written(x))).toEqual(outline(await raw(document(`x: ${node}`))));
  });

  test("a bad element of an array names its place when it is read", async () => {
    const { x } = await read("x: !time/time-1.1.0 {value: !core/ndarray-1.0.0 [soon]}");
    await expect(x.toFormat("mjd").toList()).rejects.toMatchObject({ code: "bad-time", path: ["x"] });
  });

  test("the lists of a file share the limit on aliases", async () => {
    const times = (count) => `a: &a [J2000, J2001]\nx:${"\n- !time/time-1.1.0 {value: *a}".repeat(count)}`;
    const limits = { maxAliasExpansion: 100 };
    expect((await read(times(4), "1.5.0", { limits })).x).toHaveLength(4);
    await expect(read(times(5), "1.5.0", { limits })).rejects.toThrow(/maxAliasExpansion/);
  });

  test.each([
    [`!time/time-1.1.0 ${"[".repeat(99)}${"]".repeat(99)}`, /nest too deep/],
    ["!unit/defunit-1.0.0 {name: {toString: 1}}", /name is not text/],
  ])("a malformed node is kept, with its cause: %#", async (node, cause) => {
    const onWarning = vi.fn();
    await read(`x: ${node}`, "1.5.0", { validate: false, onWarning });
    expect(onWarning.mock.calls[0][0].message).toMatch(cause);
  });

  test("aliases cannot blow a list up", async () => {
    const levels = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
    const body = ["a0: &a0 [J2000]", ...levels, "x: !time/time-1.1.0 [*a40]"].join("\n");
    await expect(read(body, "1.5.0", { validate: false })).rejects.toThrow(/maxAliasExpansion/);
  });
});

describe("times that astropy can parse", () => {
  const stored = async (time) => (await time.value.read()).data;

  test("a valid time lies under a mask", async () => {
    const days = await copyWithWarning(new Time([null, "2024:061"]));
    expect([await stored(days), await days.toList()]).toEqual([
      ["2024:061", "2024:061"],
      [null, "2024:061"],
    ]);
    const numbers = NDArray.from([Number.NaN, 6e4], [2], { mask: Number.NaN });
    expect([...(await stored(await copyWithWarning(new Time(numbers, { format: "mjd" }))))]).toEqual([
      0, 6e4,
    ]);
    expect(await (await copyWithWarning(new TimeDelta([null, 2], { format: "jd" }))).toList()).toEqual([
      null,
      2,
    ]);
  });

  test.each([
    [["2024-03-01T12:00:00+02:00"], ["2024-03-01T10:00:00.000000000"]],
    [
      ["2024-03-01 10:00", "2024:062"],
      ["2024-03-01T10:00:00.000000000", "2024-03-02T00:00:00.000000000"],
    ],
    [
      ["2024-03-01T10:00", "2024-03-02T00:00:01"],
      ["2024-03-01T10:00", "2024-03-02T00:00:01"],
    ],
  ])("%j is stored as %j", async (given, texts) => {
    expect(await stored(await copy(new Time(NDArray.from(given))))).toEqual(texts);
  });

  test("local time is read, moved and written, but tied to no other scale", async () => {
    const { x } = await read("x: !time/time-1.1.0 {value: '2016-12-31T23:59:59', scale: local}");
    const later = x.add(new TimeDelta(2, { format: "sec", scale: "local" }));
    expect([later.value, later.subtract(x).value]).toEqual(["2017-01-01T00:00:01.000000", 2]);
    expect(() => x.toScale("utc")).toThrow("tied to no other scale");
    expect([(await copy(later)).scale, (await copyWithWarning(x, "1.6.0")).scale]).toEqual([
      "local",
      "local",
    ]);
  });
});

test("a computed array keeps the limits of its file", async () => {
  const bytes = await write({ x: new Quantity(new Float32Array(1000), "m") });
  const { x } = await loads(bytes, { ...options, limits: { maxDecodedBytes: 10_000 } });
  await expect(x.to("km").toList()).rejects.toMatchObject({ code: "limit-exceeded" });
});

test.each(["utime", "tai_seconds"])("the format %s, which astropy lacks, is warned of", async (format) => {
  const time = await copyWithWarning(new Time(1e9, { format }), "1.6.0");
  expect([time.value, time.format]).toEqual([1e9, format]);
});

test("an empty array of dates names a format, which astropy cannot guess", async () => {
  expect((await written(new Time(NDArray.from([], [0], { datatype: ["ucs4", 10] })))).format).toBe("iso");
});

test("a misspelled key of a location is warned of", async () => {
  const messages = [];
  await withConfig(
    { onWarning: ({ message }) => messages.push(message) },
    () => new Time("2020-01-01", { location: { long: 1, lat: 2, height: 3000 } }),
  );
  expect(messages).toEqual([expect.stringContaining('no option "height"')]);
});
