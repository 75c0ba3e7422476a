import { AsdfFile, dump } from "@asdf-ts/core";
import { FitsContainer, FitsFile } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { Quantity, Time } from "@asdf-ts/ext-units";
import { expect, test } from "vitest";
import { aliasBomb, cli, patch, scratch, writeYaml } from "./support.ts";

const at = scratch();
const [a, b] = [at("a.asdf"), at("b.asdf")];

async function compare(first, second, ...flags) {
  const { status, stdout, stderr } = await cli("diff", first, second, "--json", ...flags);
  expect(status, stderr).toBeLessThan(2);
  const { same, differences } = JSON.parse(stdout);
  expect([status, same]).toEqual(differences.length > 0 ? [1, false] : [0, true]);
  return differences.map(({ path, kind }) => `${path} ${kind}`);
}

async function trees(first, second, ...flags) {
  await dump(first, a);
  await dump(second, b, { compression: "zlib", version: "1.5.0" });
  return compare(a, b, ...flags);
}

const yamls = (first, second, ...flags) => compare(writeYaml(a, first), writeYaml(b, second), ...flags);

test("storage and bookkeeping are no difference, and trouble is status 2", async () => {
  const tree = { x: Float64Array.of(1, Number.NaN, Infinity), nan: Number.NaN };
  expect(await trees(tree, tree)).toEqual([]);
  expect(await compare(a, b, "--all")).toContain("history.extensions[0].extension_uri value");
  expect(await compare(a, writeYaml(b, "x: !core/ndarray-1.1.0 [1.0, .nan, .inf]\nnan: .nan"))).toEqual([]);
  expect((await cli("diff", a, at("none.asdf"))).status).toBe(2);
});

test("the report says where, how much and what", async () => {
  await trees(
    {
      x: NDArray.from([
        [1, 2],
        [3, 4],
      ]),
      old: "a",
    },
    {
      x: NDArray.from([
        [1, 2],
        [5, 9],
      ]),
      new: [1],
    },
  );
  expect((await cli("diff", a, b)).stdout).toBe(
    'x: 2 of 4 elements differ, by up to 5; first at [1, 0]\n< 3\n> 5\nold: only in the first file\n< "a"\nnew: only in the second file\n> list of 1\n',
  );
});

test.each([
  ["9007199254740993", "9007199254740992", ["v value"]],
  ["1", "1.0", []],
  ["1", "true", ["v value"]],
  ["1", '"1"', ["v value"]],
  ["null", "{}", ["v value"]],
  ["[]", "{}", ["v value"]],
  [".inf", "1.0e+308", ["v value"]],
  ["2020-01-01T00:00:00.000001Z", "2020-01-01T00:00:00.000002Z", ["v value"]],
  ["2020-01-01T01:00:00+01:00", "2020-01-01", []],
  ["2020-01-01", "!!binary aGk=", ["v value"]],
  ["!!binary aGk=", "!!binary aGo=", ["v value"]],
  ["!!set {a, b}", "!!set {b, a}", []],
  ["{1: a}", '{"1": a}', ["v[1] removed", 'v["1"] added']],
  ["!<tag:example.org:a> {}", "!<tag:example.org:b> {}", ["v tag"]],
  ["!<tag:example.org:a> x", "x", ["v tag"]],
  ["!core/complex-1.0.0 1+2j", "!core/complex-1.0.0 1+3j", ["v value"]],
])("%s against %s", async (first, second, expected) => {
  expect(await yamls(`v: ${first}`, `v: ${second}`)).toEqual(expected);
});

test("tolerance applies to scalars and elements, but never to NaN or infinity", async () => {
  const [first, second] = [100, 100.5].map((value) => ({ s: value, x: Float64Array.of(value) }));
  expect(await trees(first, second, "--rtol", "1e-3")).toEqual(["s value", "x elements"]);
  expect(await compare(a, b, "--rtol", "1e-2")).toEqual([]);
  expect(await compare(a, b, "--atol", "0.5")).toEqual([]);
  expect(await trees({ x: 1, y: 1 }, { x: Number.NaN, y: Infinity }, "--rtol", "9")).toHaveLength(2);
});

test("masks, shapes, datatypes, records and the last element of a long array", async () => {
  const masked = (values, mask) => NDArray.from(Int8Array.from(values), undefined, { mask });
  const record = (value, byteorder) =>
    NDArray.from([{ f: value }], undefined, { datatype: [{ name: "f", datatype: "int32", byteorder }] });
  const long = new Float64Array(700_000);
  const first = {
    hidden: masked([1, 2], [0, 1]),
    mask: masked([1, 2], [0, 1]),
    shape: new Int8Array(2),
    type: Int8Array.of(1),
    order: record(1, "big"),
    record: record(1),
    long,
  };
  const second = {
    hidden: masked([1, 3], [0, 1]),
    mask: Int8Array.of(1, 2),
    shape: new Int8Array(3),
    type: BigInt64Array.of(1n),
    order: record(1, "little"),
    record: record(2),
    long: long.with(-1, 1),
  };
  expect(await trees(first, second)).toEqual([
    "mask elements",
    "shape shape",
    "type.datatype datatype",
    "record elements",
    "long elements",
  ]);
});

test("quantities, times and tables", async () => {
  const first = {
    q: new Quantity(1, "km"),
    spelled: new Quantity(1, "m/s"),
    t: new Time("2020-01-01T00:00:00"),
    table: new Table({ x: [1], y: [2] }, { meta: { k: 1 } }),
  };
  const second = {
    q: new Quantity(1000, "m"),
    spelled: new Quantity(1, "m s-1"),
    t: new Time("2020-01-01T00:00:00", { scale: "tai" }),
    table: new Table({ y: [3], x: [1] }, { meta: { k: 2 } }),
  };
  expect(await trees(first, second)).toEqual([
    "q.unit value",
    "t.scale value",
    "table column-order",
    "table.y.data elements",
    "table.meta.k value",
  ]);
});

test("FITS headers and data, also around a tree", async () => {
  const hdus = (n) => [
    { header: { GAIN: n, NOTE: [1, `comment ${n}`], HISTORY: ["a", `b${n}`] }, data: Int16Array.of(n) },
  ];
  const expected = [
    "hdus[0].header.GAIN value",
    "hdus[0].header.NOTE.comment value",
    "hdus[0].header.HISTORY[1] value",
    "hdus[0].data elements",
  ];
  for (const n of [1, 2]) await new FitsFile(hdus(n)).writeTo(at(`${n}.fits`));
  expect(await compare(at("1.fits"), at("2.fits"))).toEqual(expected);
  for (const n of [1, 2])
    await new AsdfFile({ n }, { container: new FitsContainer(hdus(n)) }).writeTo(at(`${n}.fits`));
  expect(await compare(at("1.fits"), at("2.fits"))).toEqual(["n value", ...expected]);
  expect(await compare(at("1.fits"), at("2.fits"), "-i", "hdus[*].header", "-i", "**.data")).toEqual([
    "n value",
  ]);
});

test("cycles and alias bombs end, and ignoring one path to a shared node does not hide another", async () => {
  expect(await yamls("a: &a {self: *a, v: 1}", "a: &a {self: *a, v: 2}")).toEqual(["a.v value"]);
  expect(await yamls(aliasBomb(1), aliasBomb(2))).toEqual(["l0[0] value"]);
  expect(await yamls("a: &a {v: 1}\nb: *a", "a: &a {v: 2}\nb: *a", "-i", "a.v")).toEqual(["b.v value"]);
});

test("a block behind an unknown tag is compared", async () => {
  await dump({ x: Int8Array.of(1) }, a);
  await dump({ x: Int8Array.of(2) }, b);
  for (const file of [a, b]) patch(file, "!core/ndarray-", "!mine/ndarray-");
  expect(await compare(a, b)).toEqual(["x.source block"]);
  expect(await compare(a, a)).toEqual([]);
});
