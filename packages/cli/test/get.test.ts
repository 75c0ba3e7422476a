import { existsSync, readFileSync } from "node:fs";
import { Complex, dump, float } from "@asdf-ts/core";
import { FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { Quantity } from "@asdf-ts/ext-units";
import { expect, test } from "vitest";
import { aliasBomb, cli, cliOnTerminal, scratch, writeYaml } from "./support.ts";

const at = scratch();
const file = at("a.asdf");
const cube = NDArray.from(
  new Int16Array(12).map((_, i) => i),
  [2, 2, 3],
);
const table = Table.fromRows([
  { name: "=1+1", flux: 1.5 },
  { name: "a,b", flux: null },
]);
await dump(
  {
    meta: { "a b": [10, 20, 30], whole: float(2), big: 2n ** 62n + 1n, z: new Complex(1, -2) },
    cube,
    table,
    odd: Float64Array.of(Number.NaN, -Infinity, -0, 1e20),
    masked: cube.withMask([false, true, false]),
    text: NDArray.from([
      ["a\nb", '"'],
      ["", "-x"],
    ]),
    empty: NDArray.from(new Int8Array(), [2, 0]),
    speed: new Quantity([1, 2], "km/s"),
  },
  file,
);

const text = async (...argv) => {
  const { status, stdout, stderr } = await cli("get", ...argv);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
};
const json = async (...argv) => JSON.parse(await text(...argv));

test.each([
  ['meta["a b"][-1]', 30],
  ["/meta/a b/1", 20],
  ["meta.a b[::2]", [10, 30]],
  ["meta.z", { real: 1, imag: -2 }],
  [
    "cube[1, :, 1:]",
    [
      [7, 8],
      [10, 11],
    ],
  ],
  ["cube[1][0][::-1]", [8, 7, 6]],
  ["cube[0, 1, 2]", 5],
  ["cube.shape", [2, 2, 3]],
  [
    "masked",
    [
      [
        [0, null, 2],
        [3, null, 5],
      ],
      [
        [6, null, 8],
        [9, null, 11],
      ],
    ],
  ],
  ["empty", [[], []]],
  ["speed[1:]", { value: [2], unit: "km/s" }],
  ["table[1:]", [{ name: "a,b", flux: null }]],
  ["table[0]", { name: "=1+1", flux: 1.5 }],
  ["table.flux", [1.5, null]],
])("the path %s", async (path, expected) => {
  expect(await json(file, path)).toEqual(expected);
});

test("a wrong path says what there is", async () => {
  expect((await cli("get", file, "meta.hole")).stderr).toMatch(
    /a\.asdf, at meta: .* no hole; it has a b, whole/,
  );
  expect((await cli("get", file, "table[2]")).stderr).toContain("the length is 2");
  expect((await cli("get", file, "cube[1")).stderr).toContain("is not a path");
  expect((await cli("get", file, "constructor")).status).toBe(1);
});

test("numbers and timestamps are exact in JSON", async () => {
  expect(await text(file, "meta.big")).toBe("4611686018427387905\n");
  expect(await text(file, "meta.whole")).toBe("2.0\n");
  expect(await text(file, "odd")).toBe('["NaN", "-Infinity", -0.0, 100000000000000000000.0]\n');
  expect(await text(file, "odd[:2]", "--non-finite", "null")).toBe("[null, null]\n");
  expect(await text(file, "odd[:2]", "--non-finite", "bare")).toBe("[NaN, -Infinity]\n");
  const dated = writeYaml(at("date.asdf"), "t: 2020-01-02 03:04:05.000006+01:00\nb: !!binary aGk=");
  expect(await json(dated)).toEqual({ t: "2020-01-02T02:04:05.000006Z", b: "aGk=" });
});

test("a cycle becomes a reference, and an alias bomb is refused before any output", async () => {
  const cyclic = writeYaml(at("cycle.asdf"), "a/b: &a {self: [*a]}\nc: &c [1]\nd: *c");
  expect(await json(cyclic)).toEqual({ "a/b": { self: [{ $ref: "#/a~1b" }] }, c: [1], d: [1] });
  for (const leaf of ["1", "*l0"]) {
    const bomb = writeYaml(at("bomb.asdf"), aliasBomb(leaf));
    const result = await cli("get", bomb, "--limit", "maxAliasExpansion=100000");
    expect(result).toMatchObject({ status: 1, stdout: "" });
    expect(result.stderr).toContain("--limit maxAliasExpansion=");
  }
});

test("CSV escapes formulas unless told not to", async () => {
  const csv = (...argv) => text(file, ...argv, "--format", "csv");
  expect(await csv("table")).toBe(`name,flux\n'=1+1,1.5\n"a,b",\n`);
  expect(await csv("table[:1]", "--no-escape-formulas", "--no-header", "--columns", "flux,name")).toBe(
    "1.5,=1+1\n",
  );
  expect(await csv("masked[0]", "--delimiter", "tab")).toBe("0\t\t2\n3\t\t5\n");
  expect(await csv("text")).toBe(`"a\nb",""""\n"",'-x\n`);
  expect((await cli("get", file, "cube", "--format", "csv")).stderr).toContain("a slice such as [0]");
});

test("an array of many pieces keeps its order and its mask", async () => {
  const values = new Float64Array(600_000).map((_, i) => i);
  const mask = Uint8Array.from(values, (value) => Number(value % 7 === 0));
  await dump({ a: NDArray.from(values, [2, 300_000], { mask }) }, at("long.asdf"));
  const read = (await json(at("long.asdf"), "a")).flat();
  expect(read.filter((value, i) => value === (i % 7 ? i : null))).toHaveLength(values.length);
});

test(".npy goes by the output's name, replaces nothing, and stays off a terminal", async () => {
  await text(file, "cube[1, 1]", "-o", at("row.npy"));
  const bytes = readFileSync(at("row.npy"));
  expect(bytes.toString("latin1", 10, 128).trim()).toBe(
    "{'descr': '<i2', 'fortran_order': False, 'shape': (3,), }",
  );
  expect([...bytes.subarray(128)]).toEqual([9, 0, 10, 0, 11, 0]);
  expect((await cli("get", file, "cube", "-o", at("row.npy"))).stderr).toContain("--force");
  expect((await cli("get", file, "masked", "-fo", at("row.npy"))).stderr).toContain("cannot hold the mask");
  expect(await cliOnTerminal("get", file, "cube", "--format", "npy")).toMatchObject({
    status: 1,
    stdout: "",
  });
  expect((await cli("get", file, "meta", "-o", at("map.npy"))).stderr).toContain("needs an array or a table");
  expect(existsSync(at("map.npy"))).toBe(false);
});

test("HDUs are found by number, name and version", async () => {
  const hdus = [1, 2].map((version) => ({ name: "SCI", version, data: Int16Array.of(version) }));
  await new FitsFile([{}, ...hdus]).writeTo(at("a.fits"));
  for (const path of ["hdus[2].data", "hdus[-1].data", 'hdus["sci,2"].data', "SCI,2.data", "2.data"])
    expect(await json(at("a.fits"), path)).toEqual([2]);
  expect(await text(at("a.fits"), "SCI", "--format", "csv")).toBe("1\n");
});

test("a table goes to Parquet, and an image does not", async () => {
  expect((await cli("get", file, "table", "--columns", "flux", "-o", at("t.parquet"))).status).toBe(0);
  const pieces = [];
  for await (const piece of table.select("flux").parquetChunks()) pieces.push(piece);
  expect(readFileSync(at("t.parquet"))).toEqual(Buffer.concat(pieces));
  expect((await cli("get", file, "cube", "--format", "parquet")).stderr).toContain("needs a table");
});
