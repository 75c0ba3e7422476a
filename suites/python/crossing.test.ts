// Crosses every writable type with masks, storage and standard version. Python must read the values that we
// wrote, unless the write said that it would not. Standard 1.6.0 is compared only with Python asdf 3 or later.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Column, Complex, dump, isAsdfError, load, NDArray, Quantity, Table, Time, TimeDelta } from "asdf-ts";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { python } from "../support/environment.ts";

const SEED = Number(process.env.ASDF_TS_SEED ?? 20261221);

const FLOATS = [-999, 0, 1.5, -999.001, 1e-9, Number.NaN, -Infinity];
const RECORD = [
  { name: "id", datatype: "int16", byteorder: "big" },
  { name: "band", datatype: ["ascii", 2] },
];

/** Each datatype, and values at its edges. */
const DATATYPES = [
  ...[8, 16, 32].flatMap((bits) => [
    [`int${bits}`, [-(2 ** (bits - 1)), 0, 7, 2 ** (bits - 1) - 1]],
    [`uint${bits}`, [2 ** bits - 1, 0, 7]],
  ]),
  ["int64", [-(2n ** 63n), 2n ** 63n - 1n, 1n - 2n ** 63n, 1700000000123456789n, 0n]],
  ["uint64", [2n ** 64n - 1n, 2n ** 63n, 2n ** 53n + 1n, 0n]],
  ["float16", FLOATS],
  ["float32", FLOATS],
  ["float64", FLOATS],
  ["complex64", [new Complex(1, -2), new Complex(0, 0), new Complex(Number.NaN, 1)]],
  ["complex128", [new Complex(0.1, 1e300), new Complex(0, 0), new Complex(-999, 0)]],
  ["bool8", [true, false]],
  [
    ["ascii", 3],
    ["a", "", "1e3"],
  ],
  [
    ["ucs4", 2],
    ["星雲", "", "no"],
  ],
  [
    RECORD,
    [
      { id: 1, band: "g" },
      { id: -2, band: "" },
    ],
  ],
  [[{ name: "flag", datatype: "bool8" }], [{ flag: true }, { flag: false }]],
  [[{ name: "inner", datatype: RECORD }], [{ inner: { id: 3, band: "Ks" } }]],
];

const TIMES = [
  [{}, ["2024-03-01T10:00:00", "2016-12-31T23:59:60.25", "1999-01-01T00:00:00Z"]],
  [{}, ["2024-03-01T12:00:00+02:00", "2024-03-01T12:00:00"]],
  [{}, ["2024-03-01 10:00:00", "2024-03-02", "2024-03-01T10:00", "2024:061:10:00:00"]],
  [{ scale: "tai" }, ["2024:061:10:00:00.5", "2020:001"]],
  [{ scale: "local" }, ["2024-03-01T10:00:00"]],
  [{ format: "fits" }, ["2024-03-01T10:00:00", "2024-03-01"]],
  [{}, ["J2000.0", "J2015.5"]],
  [{ format: "mjd", scale: "tt" }, [60000, 51544.25]],
  [{ format: "jd" }, [2451545, 2460000.5]],
  [{ format: "unix" }, [0, 1.7e9]],
  [{ format: "jyear" }, [2000, 2015.5]],
  [{ format: "utime" }, [0, 1.25e9]],
  [{ format: "galexsec" }, [1e9, 1.25e9]],
];

const count = (shape) => shape.reduce((a, b) => a * b, 1);
const isNumeric = (datatype) => typeof datatype === "string";

/** An array of values from a pool, under one of the kinds of mask. */
function arrayOf(pool, datatype, shape, { mask, picks }) {
  const pick = (index) => picks[index % picks.length];
  const values = Array.from({ length: count(shape) }, (_, index) => pool[(pick(0) + index) % pool.length]);
  const missing = values.map((_, index) => pick(index + 1) % 3 === 0);
  const listed = mask === "nulls" ? values.map((value, index) => (missing[index] ? null : value)) : values;
  const array = NDArray.from(listed, shape, { datatype });
  if (mask === "flags") return array.withMask(Uint8Array.from(missing));
  if (mask === "broadcast" && shape.length > 1)
    return array.withMask(Uint8Array.from(missing.slice(0, shape.at(-1))));
  if (!isNumeric(array.datatype)) return array;
  if (mask === "sentinel")
    return array.withMask(typeof pool[0] === "boolean" ? 1 : pool[pick(1) % 4 === 0 ? 1 : 0]);
  return mask === "foreign sentinel"
    ? array.withMask([-1, 0.5, 1e40, new Complex(0, 1)][pick(0) % 4])
    : array;
}

const choose = (list, { type }) => list[type % list.length];
const REALS = DATATYPES.filter(([datatype]) => /^(u?int|float)/.test(datatype));

const MAKERS = {
  array(choice, shape) {
    const [datatype, pool] = choose(DATATYPES, choice);
    return arrayOf(pool, datatype, shape, choice);
  },
  view: (choice, shape) => MAKERS.array(choice, [2, ...shape]).slice([[null, null, -1]]),
  quantity(choice, shape) {
    const [datatype, pool] = choose(REALS, choice);
    return new Quantity(arrayOf(pool, datatype, shape, choice), choice.unit);
  },
  time(choice, shape) {
    const [options, pool] = choose(TIMES, choice);
    if (shape.length === 0) return new Time(pool[choice.picks[0] % pool.length], options);
    const datatype = typeof pool[0] === "string" ? ["ucs4", 25] : "float64";
    return new Time(arrayOf(pool, datatype, shape, choice), options);
  },
  "computed time": (choice, shape) => MAKERS.time(choice, shape).toFormat("mjd"),
  interval: (choice, shape) =>
    new TimeDelta(arrayOf([0, 1.5, -86400.25], "float64", shape, choice), { format: "sec" }),
  integer: ({ picks }) => (picks[0] % 2 ? -1n : 1n) * 3n ** BigInt(41 + picks[1]),
  table(choice, [rows = 1, ...rest]) {
    const [datatype, pool] = choose(REALS, choice);
    const plain = { ...choice, mask: "none" };
    return new Table({
      cells: MAKERS.array(choice, [rows, ...rest]),
      measured: new Column("measured", arrayOf(pool, datatype, [rows], choice), { unit: choice.unit }),
      other:
        choice.picks[2] % 2 ? MAKERS.quantity({ ...plain, unit: "km" }, [rows]) : MAKERS.time(plain, [rows]),
    });
  },
};

const choices = fc.record({
  shape: fc.constantFrom([], [0], [1], [2], [8], [8], [2, 4], [2, 4], [2, 2, 2], [2, 2, 2]),
  storage: fc.constantFrom("internal", "inline", "inline", "external", "streamed"),
  version: fc.constantFrom("1.0.0", "1.1.0", "1.3.0", "1.5.0", "1.5.0", "1.6.0"),
  unit: fc.constantFrom("km", "Jy", "km / s", "mag", "mag(AB)"),
  picks: fc.array(fc.noBias(fc.nat(999)), { minLength: 9, maxLength: 9 }),
});

const MASKS = ["none", "nulls", "flags", "broadcast", "sentinel", "foreign sentinel"];

/** How many cases each kind has under each mask. They go through its types in turn. */
const COUNTS = {
  array: 3 * DATATYPES.length,
  view: DATATYPES.length,
  quantity: REALS.length,
  time: 2 * TIMES.length,
  "computed time": TIMES.length,
  interval: 3,
  integer: 1,
  table: DATATYPES.length,
};

function allCases() {
  const cases = Object.entries(COUNTS).flatMap(([kind, length]) =>
    MASKS.flatMap((mask) => Array.from({ length }, (_, type) => ({ kind, mask, type }))),
  );
  const drawn = fc.sample(fc.noBias(choices), { seed: SEED, numRuns: cases.length });
  return cases.map((one, index) => ({ ...one, ...drawn[index] }));
}

function spell(value) {
  if (typeof value === "number") {
    return Number.isNaN(value) ? "nan" : Buffer.from(Float64Array.of(value).buffer).reverse().toString("hex");
  }
  if (typeof value === "bigint") return String(value);
  return Complex.is(value) ? [spell(value.real), spell(value.imag)] : value;
}

/** Integers are spelled apart from floats, so that a change of kind shows. */
function spellCell(value, datatype) {
  if (value === null) return null;
  if (isNumeric(datatype)) return /int/.test(datatype) ? String(value) : spell(value);
  return typeof value === "string"
    ? value
    : datatype.map((field) => spellCell(value[field.name], field.datatype));
}

async function cells(value, change = (one) => one) {
  const array = NDArray.from(value);
  const flat = [await array.toList()].flat(array.ndim);
  return [array.shape, flat.map((cell) => spellCell(cell === null ? null : change(cell), array.datatype))];
}

/** The counterpart of `describe` in crossing.py. */
async function describe(value) {
  if (Table.is(value)) {
    return Object.fromEntries(
      await Promise.all(value.columns.map(async (one) => [one.name, await describe(one)])),
    );
  }
  if (Column.is(value))
    return value.unit ? [String(value.unit), await cells(value.data)] : describe(value.content);
  if (Time.is(value)) return [value.scale, await cells(value.toFormat("isot", 4).value)];
  if (TimeDelta.is(value)) return cells(value.value, (seconds) => Number(seconds.toFixed(6)));
  if (Quantity.is(value)) return [String(value.unit), await cells(value.value)];
  return typeof value === "bigint" ? spell(value) : cells(value);
}

/** A unit is written in VOUnit, and read back in that spelling. */
const withPlainUnits = (description) =>
  JSON.parse(JSON.stringify(description).replaceAll("km.s**-1", "km / s"));

test("Python reads what we write as the same values, or we say so", { timeout: 600_000 }, async () => {
  const folder = mkdtempSync(join(tmpdir(), "asdf-crossing-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const knowsNewest = Number.parseInt(await python("-c", "import asdf; print(asdf.__version__)"), 10) >= 3;
  const [silent, said] = [new Map(), new Set()];
  for (const [index, choice] of allCases().entries()) {
    const { kind, shape, storage, version } = choice;
    const value = MAKERS[kind](choice, shape);
    const name = `${index}-case`;
    const path = join(folder, `${name}.asdf`);
    const reasons = [];
    try {
      const onWarning = ({ code }) => reasons.push(code);
      // Only one array of a file can be streamed.
      if (storage === "streamed" && NDArray.is(value)) value.setStorage(storage);
      await dump({ value }, path, {
        version,
        sync: false,
        onWarning,
        ...(storage !== "streamed" && { storage }),
      });
    } catch (error) {
      if (!isAsdfError(error)) throw error;
      said.add(error.code);
      continue;
    }
    const written = await describe(value);
    const read = await describe((await load(path, { onWarning() {} })).value);
    expect(withPlainUnits(read), JSON.stringify(choice)).toEqual(written);
    for (const reason of reasons) said.add(reason);
    if (reasons.length === 0 && (knowsNewest || version !== "1.6.0")) silent.set(name, { choice, written });
    else rmSync(path);
  }

  const seen = JSON.parse(await python(join(import.meta.dirname, "crossing.py"), folder));
  const wrong = [...silent].filter(([name, { written }]) => !isDeepStrictEqual(seen[name], written));
  expect(wrong.map(([name, found]) => JSON.stringify({ ...found, python: seen[name] }))).toEqual([]);
  expect(silent.size).toBeGreaterThan(allCases().length / 2);
  expect([...said].sort()).toEqual([
    "cannot-stream",
    "needs-newer-standard",
    "python-differs",
    "unwritable-column",
    "unwritable-value",
  ]);
});
