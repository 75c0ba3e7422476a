import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { binary, Complex, dump, float, isBinary, isFloat, load, NDArray } from "asdf-ts";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { python } from "../support/environment.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-exchange-"));
afterAll(() => rmSync(folder, { recursive: true }));

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const bits = (number) =>
  Number.isNaN(number) ? "nan" : hex(new Uint8Array(Float64Array.of(number).buffer).reverse());
const KEY_TYPES = { string: "str", number: "int", boolean: "bool" };

/** The counterpart of `describe` in peer.py. */
async function describe(parent, key) {
  const value = parent instanceof Map ? parent.get(key) : parent[key];
  if (isFloat(parent, key)) return ["float", bits(+value)];
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value !== "object") return ["int", String(value)];
  if (Complex.is(value)) return ["complex", bits(value.real), bits(value.imag)];
  if (isBinary(value)) return ["binary", hex(value)];
  if (value instanceof Date) return ["time", value.toISOString()];
  if (NDArray.is(value)) {
    const hash = createHash("sha256")
      .update(await value.bytes())
      .digest("hex");
    return [
      "array",
      value.shape,
      value.itemSize,
      hash,
      value.hasMask ? [...(await value.read()).mask] : null,
    ];
  }
  if (Array.isArray(value))
    return { list: await Promise.all(value.map((_, index) => describe(value, index))) };
  const keys = value instanceof Map ? [...value.keys()] : Object.keys(value);
  return {
    map: Object.fromEntries(
      await Promise.all(
        keys.map(async (one) => [`${KEY_TYPES[typeof one]} ${one}`, await describe(value, one)]),
      ),
    ),
  };
}

/** We write each value; Python reads it and writes it; we read that. All three must agree. */
async function exchange(values, options = {}) {
  const fail = ({ message }) => expect.unreachable(message);
  const paths = values.map((_, index) => join(folder, `${index}.asdf`));
  for (const [index, value] of values.entries())
    await dump({ value }, paths[index], { version: "1.5.0", sync: false, ...options });
  const seen = JSON.parse(
    await python(join(import.meta.dirname, "peer.py"), options.compression ?? "none", ...paths),
  );
  for (const [index, path] of paths.entries()) {
    const written = await describe(values, index);
    expect(seen[index]).toEqual(written);
    expect(
      await describe(await load(`${path}.out`, { validateChecksums: true, onWarning: fail }), "value"),
    ).toEqual(written);
  }
}

const LOOKALIKES = [
  "",
  "y",
  "no",
  "~",
  "1e3",
  "010",
  "1_0",
  "12:30",
  "2001-01-02",
  "=",
  "<<",
  "...",
  "- a",
  "a: b",
  " #",
  "\x7f\x85\u2028",
  "__proto__",
  "10",
];
const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constantFrom(...LOOKALIKES));
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: "small" },
    fc.oneof(
      text,
      fc.constantFrom(null, true, false),
      fc.maxSafeInteger(),
      fc.double(),
      fc.integer().map(float),
      fc.bigInt({ min: -(2n ** 63n - 2n), max: 2n ** 63n - 1n }),
      fc.tuple(fc.double(), fc.double()).map(([real, imag]) => new Complex(real, imag)),
      fc.date({ min: new Date("1900-01-01"), max: new Date("2200-01-01"), noInvalidDate: true }),
      fc.uint8Array().map(binary),
      fc.float64Array().map((data) => NDArray.from(data)),
    ),
    fc.array(tie("tree"), { maxLength: 6 }),
    fc.dictionary(text, tie("tree"), { maxKeys: 6 }),
    fc.array(fc.tuple(fc.integer(), tie("tree")), { maxLength: 3 }).map((entries) => new Map(entries)),
  ),
}));

test("random trees", () =>
  exchange(fc.sample(fc.array(tree, { minLength: 3 }), { seed: 20261220, numRuns: 200 })));

test("shared nodes and big integers", () => {
  const shared = { array: NDArray.from(Int32Array.of(1, 2)) };
  return exchange([
    [shared, shared, shared.array],
    [2n ** 64n, -(10n ** 40n)],
  ]);
});

const NUMBERS = [
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float32",
  "float64",
  "complex64",
  "complex128",
];
const noise = (length, seed) =>
  fc
    .sample(fc.uint8Array({ minLength: length, maxLength: length }), { seed, numRuns: 1 })[0]
    .map((byte) => byte % 120);
const RECORD = [
  { name: "id", datatype: "int32", byteorder: "big" },
  { name: "name", datatype: ["ascii", 3] },
  { name: "inner", datatype: [{ name: "xy", datatype: "float32", shape: [2] }] },
];

function arraysOfEveryKind() {
  const base = NDArray.from(
    Float64Array.from({ length: 24 }, (_, index) => index / 3),
    [4, 6],
  );
  return [
    ...NUMBERS.flatMap((datatype, seed) =>
      ["big", "little"].map((byteorder) =>
        NDArray.fromBlock(noise(96, seed), { shape: [2, 3], datatype, byteorder }),
      ),
    ),
    NDArray.from([true, false]),
    NDArray.from(["a", "", "abc"], [3], { datatype: ["ascii", 3] }),
    NDArray.from(["星雲", "🔭"]),
    NDArray.from(
      [
        [1, "ab", [[0.5, 1]]],
        [-2, "", [[2, 3]]],
      ],
      [2],
      { datatype: RECORD },
    ),
    NDArray.from(Int16Array.of(1, 2, 3), [3], { mask: [false, true, false] }),
    NDArray.from(new Float32Array(0), [0, 3]),
    base.slice([
      [1, 3],
      [0, 6, 2],
    ]),
    base,
  ];
}

test.each([null, "zlib", "bzp2", "lz4"])("every datatype, compressed with %s", (compression) =>
  exchange([arraysOfEveryKind(), NDArray.from(noise(4000, 1)), NDArray.from(new Uint8Array(5_000_000))], {
    compression,
  }),
);

test.each([
  { storage: "external" },
  { saveBase: true },
  { padding: 1000, blockIndex: false },
  { checksums: false },
])("arrays written with %o", (options) => exchange([arraysOfEveryKind()], options));

test("inline arrays", () =>
  exchange([arraysOfEveryKind().filter((array) => typeof array.datatype === "string" && array.size > 0)], {
    storage: "inline",
  }));

test("a streamed array", () =>
  exchange([NDArray.from(Int32Array.of(1, 2, 3, 4), [2, 2], { storage: "streamed" })]));
