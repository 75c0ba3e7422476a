import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Unit } from "../src/index.ts";

const unit = (text) => new Unit(text);
const failure = (code, ...words) =>
  expect.objectContaining({ code, message: expect.stringMatching(words.join(".*")) });

describe("parsing", () => {
  test.each([
    ["km.s**-1", "km / s"],
    ["km s-1", "km/s"],
    ["m^2", "m*m"],
    ["/s", "Hz"],
    ["1 / s", "Hz"],
    ["J/kg K", "J / (kg K)"],
    ["m/s/s", "m.s**-2"],
    ["m**(1/2)", "m(1/2)"],
    ["sqrt(Hz)", "s**(-0.5)"],
    ["m**2.s", "s m2"],
    ["(m/s)**2", "J/kg"],
    ["10**3m", "km"],
    ["1e-26W.m**-2.Hz**-1", "Jy"],
    ["2.5 10-3kg m2 s-2", "2.5mJ"],
    ["1eV", "eV"],
    ["15deg", "hourangle"],
    ["pix.pixel**-1", ""],
    ["µm", "micron"],
    ["10³ m·s⁻¹", "km/s"],
    ["Å", "0.1nm"],
    ["kilometer", "km"],
    ["KiB", "8192 bit"],
    ["dam", "10m"],
    ["centiday", "864 s"],
    ["k'furlong'", "1000'furlong'"],
    ["%", "0.01"],
    ["log(Hz)", "dex(1/s)"],
  ])("%s is %s", (text, same) => {
    expect(unit(text).isOpaque).toBe(false);
    expect(unit(text).equals(same)).toBe(true);
    expect(String(unit(text))).toBe(text);
  });

  test.each([
    ...["furlong", "yd", "Kim", "unknown", "m**", "m2/3", "m**1/2", "(m", "m)", "m//s", "m/", "m.", "0m"],
    ...["mag(AB)/s", "exp(m)", "m**(1/0)", "1e999m", "m**1001", "10**999999999999m", "m\0", "constructor"],
    `${"(".repeat(400)}m${")".repeat(400)}`,
    `${"(".repeat(15)}m${")**999".repeat(15)}`,
    "m.".repeat(1e6),
  ])("bad text %# is opaque", (text) => {
    expect(unit(text).isOpaque).toBe(true);
    expect(unit(text).equals(text)).toBe(true);
    expect(unit(text).equals("m")).toBe(false);
    expect(() => unit(text).to("m")).toThrow(failure("opaque-unit", "not a known unit"));
  });

  test("any text either converts or gives one of our errors", () => {
    const pieces = fc.constantFrom(..."m s k g mag ( ) / . * ** - 1 2 0 e ' ^ 10 dex".split(" "), " ");
    const property = fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
      const made = unit(parts.join(""));
      try {
        return made.isOpaque || made.to(made, 2) === 2;
      } catch (error) {
        return error.name === "UsageError";
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe("conversion", () => {
  test.each([
    [3, "km", "m", 3000],
    [3, "mm", "m", 0.003],
    [1, "Ym", "dam", 1e23],
    [1, "deg", "mas", 3_600_000],
    [90, "min", "h", 1.5],
    [5000, "Angstrom", "nm", 500],
    [1, "erg / (s cm2 Hz)", "Jy", 1e23],
    [1, "solMass / yr", "solMass / kyr", 1000],
  ])("%d %s in %s is exactly %d", (value, from, to, expected) => {
    expect(unit(from).to(to, value)).toBe(expected);
  });

  test("a refusal names both units, and an equivalency that would help", () => {
    expect(() => unit("km").to("kg")).toThrow(failure("incompatible-units", '"km"', '"kg"'));
    expect(() => unit("nm").to("Hz")).toThrow(failure("incompatible-units", "spectral"));
    expect(() => unit("m").to("m", 1, "doppler")).toThrow(failure("unknown-equivalency", "doppler"));
    expect(() => unit("Ym**100").to("m**100")).toThrow(failure("unit-out-of-range"));
  });

  test("temperatures convert only on request, with their offsets", () => {
    expect(() => unit("deg_C").to("K")).toThrow(failure("incompatible-units", "temperature"));
    expect(unit("deg_C").to("K", 20, "temperature")).toBe(293.15);
    expect(unit("deg_C").to("deg_F", 100, "temperature")).toBe(212);
    expect(unit("deg_C/s").isConvertibleTo("K/s", "temperature")).toBe(false);
  });

  test("logarithms shift and exponentiate", () => {
    expect(unit("dB(W)").to("dB(mW)", 0)).toBeCloseTo(30, 12);
    expect(unit("dex(cm / s2)").to("m / s2", 4)).toBeCloseTo(100, 10);
    expect(unit("mag(AB)").to("Jy", 8.9)).toBeCloseTo(1, 12);
    expect(unit("Jy").to("mag(AB)", 1)).toBeCloseTo(8.9, 12);
    expect(unit("mag").to("mmag", 2)).toBe(2000);
    expect(unit("mag/kpc").to("mag/pc", 2)).toBe(0.002);
    expect(unit("mag").isConvertibleTo("")).toBe(false);
    expect(() => unit("mag/arcsec2").to("mag/arcmin2")).toThrow(failure("incompatible-units", "logarithm"));
    expect(() => unit("mag(AB)").multiply("s")).toThrow(failure("logarithmic-unit"));
  });
});

describe("algebra", () => {
  test("results are in the generic spelling", () => {
    expect(unit("km").divide("s").divide("Mpc").text).toBe("km / (s Mpc)");
    expect(unit("Hz").pow(-0.5).text).toBe("1 / Hz(1/2)");
    expect(unit("100m").pow(2).text).toBe("10000 m2");
    expect(
      unit("m")
        .pow(1 / 3)
        .pow(3).text,
    ).toBe("m");
    expect(unit("pix").divide("pixel").text).toBe("");
  });

  test("dividing undoes multiplying", () => {
    const any = fc.constantFrom("km", "1e-3 Jy", "deg2", "s(1/3)", "%", "DN / s", "'tick'", "", "2.5 mag");
    const property = fc.property(any, any, (a, b) => unit(a).multiply(b).divide(b).equals(a));
    fc.assert(property, { seed: 1 });
  });

  test("a defined unit stands for its definition, or for itself", () => {
    expect(Unit.define("furlong", "201.168 m").to("m")).toBe(201.168);
    expect(Unit.define("tick").divide("ms").to("'tick' / s")).toBe(1000);
    expect(() => Unit.define("a b")).toThrow(failure("bad-unit"));
  });
});
