import { Complex, dumps, getTag, loads, open } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import tables, { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import units, { Quantity, Time, Unit } from "@asdf-ts/ext-units";
import { tableFromIPC, tableToIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";

const alone = { extensions: tables, discover: false };
const withUnits = { extensions: [tables, units], discover: false };
const fileOf = (yaml) =>
  `#ASDF 1.0.0\n#ASDF_STANDARD 1.5.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n${yaml}\n...\n`;
const textOf = async (tree, options) => new TextDecoder().decode(await dumps(tree, options));

const stars = () =>
  new Table(
    [
      new Column("name", ["Vega", "=SUM(A1)", 'a,"b"']),
      new Column("flux", NDArray.from(Float32Array.of(0.1, -2, 3), [3], { mask: [false, false, true] }), {
        unit: "Jy",
        description: "at 1 GHz",
        meta: { band: "L" },
      }),
      new Column("xy", NDArray.from(Int16Array.of(1, 2, 3, 4, 5, 6), [3, 2])),
      new Column("ok", [true, false, null]),
    ],
    { meta: { survey: "test" } },
  );
const starRows = [
  { name: "Vega", flux: Math.fround(0.1), xy: [1, 2], ok: true },
  { name: "=SUM(A1)", flux: -2, xy: [3, 4], ok: false },
  { name: 'a,"b"', flux: null, xy: [5, 6], ok: null },
];
const ragged = () => {
  const rows = [[1], [], [2, 3], [4]].map((row) => NDArray.from(Int32Array.from(row)));
  return new RaggedArray({
    length: 4,
    datatype: "int32",
    readRows: async (start, stop) => rows.slice(start, stop),
  });
};

describe("in a file", () => {
  test.each([
    ["1.0.0", "tag:stsci.edu:asdf/core/table-1.0.0", "core/column-1.0.0"],
    ["1.5.0", "tag:astropy.org:astropy/table/table-1.0.0", "core/column-1.0.0"],
    ["1.6.0", "tag:astropy.org:astropy/table/table-1.3.0", "table/column-1.2.0"],
  ])("a table round-trips under %s", async (version, tag, columnTag) => {
    const { table } = await loads(await dumps({ table: stars() }, { ...alone, version }), alone);
    expect([getTag(table), getTag(table.column("xy"))]).toEqual([tag, `tag:stsci.edu:asdf/${columnTag}`]);
    expect(await table.toRows()).toEqual(starRows);
    expect(table.meta).toEqual({ survey: "test" });
    expect(table.column("flux")).toMatchObject({ unit: "Jy", description: "at 1 GHz", meta: { band: "L" } });
    const moved = await loads(await dumps({ table }, { ...alone, version: "1.6.0" }), alone);
    expect(await moved.table.toRows()).toEqual(starRows);
  });

  test("quantities and times are columns, with or without ext-units", async () => {
    const table = new Table({
      wave: new Quantity([1.5, 2, 3], "um"),
      when: new Time([58849, 58850, 58851.5], { format: "mjd" }),
    });
    const bytes = await dumps({ table }, withUnits);
    for (const options of [withUnits, { ...alone, onWarning() {} }]) {
      const sliced = await dumps({ table: (await loads(bytes, options)).table.slice(1) }, options);
      const read = (await loads(sliced, withUnits)).table;
      expect([read.qtable, String(read.column("wave").unit), read.column("when").content.format]).toEqual([
        true,
        "um",
        "mjd",
      ]);
      expect(await read.toRows()).toEqual([
        { wave: 2, when: 58850 },
        { wave: 3, when: 58851.5 },
      ]);
    }
  });

  test("columns may share a record block, and stay lazy", async () => {
    const datatype = [
      { name: "id", datatype: "int16" },
      { name: "x", datatype: "float64" },
    ];
    const table = Table.fromRecords(
      NDArray.from(
        [
          [1, 0.5],
          [2, 1.5],
        ],
        [2],
        { datatype },
      ),
    );
    const file = await open(await dumps({ table }, { ...alone, saveBase: true }), alone);
    expect(await file.blocks()).toHaveLength(1);
    expect(await file.tree.table.toRows()).toEqual([
      { id: 1, x: 0.5 },
      { id: 2, x: 1.5 },
    ]);
    await file.close();
    await expect(file.tree.table.toRows()).rejects.toThrow(/closed/);
  });

  test("a standard table keeps its tag, and keys that we do not model", async () => {
    const options = { ...alone, validate: false };
    const yaml =
      "t: !core/table-1.0.0 {extra: 1.0, columns: [!core/column-1.0.0 {name: a, format: '%d', data: !core/ndarray-1.0.0 [1]}]}";
    const text = await textOf(await loads(fileOf(yaml), options), options);
    expect(text).toMatch(/!core\/table-1.0.0\s+extra: 1.0.*format: '%d'/s);
  });

  test("a valid table that cannot be built stays tagged, with a warning", async () => {
    const column = (name, data) => `!core/column-1.0.0 {name: ${name}, data: !core/ndarray-1.0.0 ${data}}`;
    const warnings = [];
    const tree = await loads(
      fileOf(`t: !core/table-1.0.0 {columns: [${column("a", "[1]")}, ${column("b", "[1, 2]")}]}`),
      {
        ...alone,
        onWarning: ({ message }) => warnings.push(message),
      },
    );
    expect([Table.is(tree.t), getTag(tree.t)]).toEqual([false, "tag:stsci.edu:asdf/core/table-1.0.0"]);
    expect(warnings).toEqual([expect.stringMatching(/at t: .*column b has 2 rows/)]);
  });

  test("variable-length columns come back, with a warning for Python", async () => {
    const rows = Array.from({ length: 5000 }, (_, row) => ({
      v: row % 3 ? [row, null] : [],
      note: "é ".repeat(row % 4),
    }));
    const v = new Column(
      "v",
      RaggedArray.from(
        rows.map((row) => row.v),
        { datatype: "int16" },
      ),
      { unit: "m", meta: { a: 1 } },
    );
    const t = new Table({ v, note: RaggedArray.from(rows.map((row) => row.note)) });
    const codes = [];
    const options = { ...alone, onWarning: ({ code }) => codes.push(code) };
    const back = (await loads(await dumps(await loads(await dumps({ t }, options), alone), options), alone))
      .t;
    expect([await back.toRows(), codes[0]]).toEqual([rows, "python-differs"]);
    expect(back.column("V")).toMatchObject({ unit: "m", meta: { a: 1 }, data: { datatype: "int16" } });
    expect([
      (await back.column("note").data.toStrings())[2],
      (await back.column("note").data.toList())[1],
    ]).toEqual(["é é ", ["é", " "]]);
    expect(RaggedArray.from([Float32Array.of(1), new Float32Array()]).datatype).toBe("float32");
    expect(() => new Table({ ra: [1], RA: [2] }).column("Ra")).toThrow("no column Ra");
  });

  test("what the tags cannot hold is an error", async () => {
    const when = new Column("when", new Time([1, 2], { format: "mjd" }), { description: "lost?" });
    await expect(dumps({ t: new Table([when]) }, withUnits)).rejects.toThrow(/column when .* description/);
  });
});

describe("working with a table", () => {
  test("select, slice and add", async () => {
    const table = stars()
      .select("xy", "name")
      .withColumn(new Column("xy", [7, 8, 9]));
    expect(await table.slice(0, 99, 2).toRows()).toEqual([
      { xy: 7, name: "Vega" },
      { xy: 9, name: 'a,"b"' },
    ]);
    expect([table.slice(-1).rowCount, table.slice(2, 1).rowCount]).toEqual([1, 0]);
    expect(() => table.column("flux")).toThrow(/no column flux; there are xy, name/);
    expect(await new Table({ v: ragged() }).slice(0, 4, 2).toRows()).toEqual([{ v: [1] }, { v: [2, 3] }]);
  });

  test("rows build a table, and gaps are masked", async () => {
    const table = Table.fromRows([{ a: 1, constructor: "x" }, { a: 2.5 }], { datatypes: { a: "float32" } });
    expect(table.column("a").data.datatype).toBe("float32");
    expect(await table.toRows()).toEqual([
      { a: 1, constructor: "x" },
      { a: 2.5, constructor: null },
    ]);
  });

  test("rows run on across batches", async () => {
    const length = 300_000;
    let [count, sum] = [0, 0];
    for await (const { n } of new Table({ n: Int32Array.from({ length }, (_, index) => index) }))
      [count, sum] = [count + 1, sum + n];
    expect([count, sum]).toEqual([length, (length * (length - 1)) / 2]);
  });

  test("unequal or repeated columns are refused", () => {
    expect(() => new Table({ a: [1], b: [1, 2] })).toThrow(/b has 2 rows/);
    expect(() => new Table([new Column("a", [1]), new Column("a", [2])])).toThrow(/two columns/);
  });
});

describe("export", () => {
  test("CSV quotes text, and escapes formulas on request", async () => {
    expect(await stars().toCsv()).toBe(
      'name,flux,xy,ok\nVega,0.1,"[1,2]",true\n=SUM(A1),-2,"[3,4]",false\n"a,""b""",,"[5,6]",\n',
    );
    expect(await stars().slice(1, 2).toCsv({ escapeFormulas: true, header: false, delimiter: ";" })).toBe(
      "'=SUM(A1);-2;[3,4];false\n",
    );
  });

  test("Arrow keeps types, nulls and units through its own file format", async () => {
    const datatype = [{ name: "p", datatype: "uint8", shape: [2] }];
    const table = stars()
      .withColumn(new Column("z", [new Complex(1, 2), null, new Complex(3, 4)]))
      .withColumn(new Column("v", new Table({ v: ragged() }).slice(0, 3).column("v").data))
      .withColumn(new Column("s", ["a", null, "星"]))
      .withColumn(new Column("r", NDArray.from([[[1, 2]], [[3, 4]], [[5, 6]]], [3], { datatype })));
    const arrow = tableFromIPC(tableToIPC(await table.toArrow()));
    expect(JSON.parse(JSON.stringify(arrow.toArray()))).toEqual([
      { ...starRows[0], z: { real: 1, imag: 2 }, v: [1], s: "a", r: { p: [1, 2] } },
      { ...starRows[1], z: null, v: [], s: null, r: { p: [3, 4] } },
      { ...starRows[2], z: { real: 3, imag: 4 }, v: [2, 3], s: "星", r: { p: [5, 6] } },
    ]);
    const flux = arrow.schema.fields[1];
    expect([String(flux.type), Object.fromEntries(flux.metadata)]).toEqual([
      "Float32",
      { unit: "Jy", description: "at 1 GHz" },
    ]);
  });
});

test.each(["name", "unit", "description"])("a column whose %s is not text is left as a node", async (key) => {
  const codes = [];
  const file = fileOf(`c: !core/column-1.0.0 {${key}: [{toString: 1}], data: !core/ndarray-1.0.0 [1]}`);
  const { c } = await loads(file, { ...alone, validate: false, onWarning: ({ code }) => codes.push(code) });
  expect([Column.is(c), codes]).toEqual([false, ["unconverted-node"]]);
});

test("a column of times shows its format and scale", () => {
  const when = new Column("when", new Time([58849, 58850], { format: "mjd", scale: "tai" }));
  expect(String(when)).toBe("float64 [2] mjd tai");
});

test("changes that a write would lose are refused", () => {
  const table = new Table({ length: new Quantity([1, 2], "m") });
  const column = table.column("length");
  expect(() => Object.assign(column, { name: "width" })).toThrow(TypeError);
  expect(() => Object.assign(column, { unit: "km" })).toThrow(TypeError);
  expect(() => Object.assign(table, { columns: [] })).toThrow(TypeError);
  expect(() => table.columns.push(new Column("more", [1]))).toThrow(TypeError);
  expect(table.columns.map(String)).toEqual(["float64 [2] m"]);
});

describe("what astropy makes of a table", () => {
  const arrival = new Column("arrival", BigInt64Array.of(1700000000123456789n), { unit: "ns" });
  const energy = new Quantity([6.4], "keV");

  test("it is no QTable, unless asked, if that would turn integers into floats", async () => {
    expect(new Table({ energy }).qtable).toBe(true);
    expect([new Table({ arrival, energy }).qtable, new Table({ energy }).withColumn(arrival).qtable]).toEqual(
      [false, false],
    );
    const warnings = [];
    await dumps(
      { t: new Table({ arrival }, { qtable: true }) },
      { ...withUnits, onWarning: (one) => warnings.push(one) },
    );
    expect(warnings).toMatchObject([{ code: "python-differs", message: expect.stringContaining("arrival") }]);
  });

  test.each(["1.0.0", "1.5.0", "1.6.0"])("a column's unit is text under %s", async (version) => {
    for (const unit of [new Unit("mag(AB)"), Unit.define("furlong", "201.168 m"), Unit.define("tick")]) {
      const bytes = await dumps(
        { t: new Table([new Column("g", [20.5], { unit })]) },
        { ...withUnits, version },
      );
      expect(unit.equals((await loads(bytes, withUnits)).t.column("g").unit), String(unit)).toBe(true);
    }
  });

  test("a SkyCoord column gives its components, and does not stop `info`", async () => {
    const angle = (kind, values) =>
      `!<tag:astropy.org:astropy/coordinates/${kind}-1.0.0> {unit: !unit/unit-1.0.0 deg, value: !core/ndarray-1.0.0 [${values}]}`;
    const text = fileOf(`t: !<tag:astropy.org:astropy/table/table-1.0.0>
  colnames: [at]
  columns:
  - !<tag:astropy.org:astropy/coordinates/skycoord-1.0.0>
    {dec: ${angle("latitude", [3.5, -4])}, frame: icrs, ra: ${angle("longitude", [1.5, 2])}}`);
    const file = await open(new TextEncoder().encode(text), { ...withUnits, onWarning() {} });
    const { t } = file.tree;
    expect(await t.slice(1).toRows()).toEqual([{ "at.ra": 2, "at.dec": -4 }]);
    expect(await t.toCsv()).toMatch(/^at\.ra,at\.dec\s+1\.5,3\.5\s+2,-4\s+$/);
    expect([...(await t.toArrow()).getChild("at.dec")]).toEqual([3.5, -4]);
    expect(await file.info()).toMatch(/at \(Column\).*skycoord/);
  });

  test("a column whose name has no letter is written", async () => {
    const { t } = await loads(await dumps({ t: new Table({ 12: [1], é: [2] }) }, withUnits), withUnits);
    expect(await t.toRows()).toEqual([{ 12: 1, é: 2 }]);
  });

  test("a column of any other tag is written under a tag that allows it", async () => {
    const quiet = { ...withUnits, onWarning() {} };
    const { t } = await loads(
      fileOf(`t: !<tag:astropy.org:astropy/table/table-1.0.0>
  colnames: [at]
  columns: [!<tag:astropy.org:astropy/coordinates/representation-1.0.0> {type: CartesianRepresentation}]`),
      quiet,
    );
    const again = (await loads(await dumps({ t }, { ...quiet, version: "1.6.0" }), quiet)).t;
    expect(again.column("at").content.type).toBe("CartesianRepresentation");
  });

  test("a Longitude column has its unit, and is written under a tag that allows it", async () => {
    const quiet = { ...withUnits, onWarning() {} };
    const { t } = await loads(
      fileOf(`t: !<tag:astropy.org:astropy/table/table-1.0.0>
  colnames: [ra]
  qtable: true
  columns:
  - !<tag:astropy.org:astropy/coordinates/longitude-1.0.0> {unit: !unit/unit-1.0.0 deg, value: !core/ndarray-1.0.0 [1.5, 2.5]}`),
      quiet,
    );
    for (const table of [t, t.slice(1)]) {
      const again = (await loads(await dumps({ table }, { ...quiet, version: "1.6.0" }), quiet)).table;
      const ra = again.column("ra");
      expect([getTag(again), getTag(ra.content), String(ra.unit), await again.toRows()]).toEqual([
        "tag:astropy.org:astropy/table/table-1.2.0",
        "tag:astropy.org:astropy/coordinates/longitude-1.0.0",
        "deg",
        await table.toRows(),
      ]);
    }
  });
});

test.each(["toRows", "toCsv", "toArrow"])(
  "%s keeps to the limit that the file was opened with",
  async (method) => {
    const bytes = await dumps(
      { t: new Table({ a: new Int8Array(5000).fill(-100), b: new Int8Array(5000) }) },
      alone,
    );
    const file = await open(bytes, { ...alone, limits: { maxDecodedBytes: 9000 } });
    await expect(file.tree.t[method]()).rejects.toMatchObject({ code: "limit-exceeded" });
    await expect(file.tree.t.slice(0, 50)[method]()).resolves.toBeDefined();
  },
);
