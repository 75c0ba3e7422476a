import { join } from "node:path";
import { AsdfFile, Complex, dump, float } from "@asdf-ts/core";
import extensions, { FitsContainer, FitsFile, fitsToAsdf, Hdu } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";
import { corpus } from "../support/environment.ts";
import { fitsverifyErrors, runScript, temporaryFolder } from "./support.ts";

const folder = temporaryFolder();
const settings = { extensions, discover: false, version: "1.5.0" };
const read = (mode, path) => runScript("read_with_astropy.py", mode, path);
const array = (values, datatype) => NDArray.from(values, undefined, { datatype });
const long = "A string with 'quotes', a slash / and an ampersand, long enough for three records. "
  .repeat(2)
  .trim();

const IMAGES = {
  int8: [[-128, 127]],
  uint8: [[0, 255]],
  int16: [[-32768, 32767]],
  uint16: [[0, 65535]],
  int32: [[-(2 ** 31), 2 ** 31 - 1]],
  uint32: [[0, 2 ** 32 - 1]],
  int64: [[-(2n ** 63n), 2n ** 63n - 1n]],
  uint64: [[2n ** 63n, 2n ** 64n - 1n]],
  float32: [[0.5, -1e10]],
  float64: [[Math.PI, -1e300]],
};
const COLUMNS = {
  id: [[1, 2], "int32"],
  count: [[0, 65535], "uint16"],
  flag: [[true, false], "bool8"],
  name: [
    ["it's", ""],
    ["ascii", 6],
  ],
  words: [
    [
      ["a", "bc"],
      ["def", "g"],
    ],
    ["ucs4", 3],
  ],
  grid: [
    [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [
        [7, 8, 9],
        [0, 1, 2],
      ],
    ],
    "float32",
  ],
  one: [[[1.5], [2.5]], "float64"],
};
const CARDS = [
  ["ZERO", 0, ""],
  ["NO", false, ""],
  ["EMPTY", "", ""],
  ["UNKNOWN", null, "no value"],
  ["TINY", 1.25e-300, "[m] a comment"],
  ["WAVE", new Complex(1, -2.5), ""],
  ["LONG", long, "and a comment"],
  ["DET CHIP1 GAIN", 1.5, "e-/ADU"],
  ["HISTORY", "made in a test", ""],
];

const asJson = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === "bigint" ? String(item) : item)));
const columns = () => Object.entries(COLUMNS).map(([name, spec]) => new Column(name, array(...spec)));
const images = (types) => types.map((name) => ({ name, data: array(IMAGES[name], name) }));

function expectContents({ hdus, warnings }, types) {
  expect(warnings).toEqual([]);
  expect(hdus[0].cards).toEqual(expect.arrayContaining(asJson(CARDS)));
  expect(hdus.slice(1, 1 + types.length).map(({ data }) => data)).toEqual(
    asJson(types.map((type) => IMAGES[type])),
  );
  expect(hdus.at(-1).data).toMatchObject(
    Object.fromEntries(Object.entries(COLUMNS).map(([name, [values]]) => [name, values])),
  );
}

test("astropy and fitsverify accept a file that we create", async () => {
  const path = join(folder, "created.fits");
  const rows = [[1, 2, 3], []].map((row) => array(row, "int16"));
  const ragged = new RaggedArray({
    length: 2,
    datatype: "int16",
    readRows: async (start, stop) => rows.slice(start, stop),
  });
  const more = [
    new Column("ragged", ragged),
    new Column("z", array([new Complex(1, 2), new Complex(3, 4)], "complex64"), { unit: "Jy" }),
    new Column("gaps", array([7, null], "int16")),
  ];
  await new FitsFile([
    { header: [...CARDS, ["WHOLE", float(30)], ["ESO A VERY LONG KEYWORD", long]] },
    ...images(Object.keys(IMAGES)),
    { name: "MASKED", data: array([[1, null]], "int16") },
    { name: "CATALOG", data: new Table([...columns(), ...more]) },
  ]).writeTo(path, { checksums: true });
  expect(fitsverifyErrors(path)).toEqual([]);
  const found = await read("fits", path);
  expectContents(found, Object.keys(IMAGES));
  expect(found.sums.flat()).toEqual(found.hdus.flatMap(() => [1, 1]));
  expect(found.hdus[0].cards).toContainEqual(["ESO A VERY LONG KEYWORD", long, ""]);
  expect(found.hdus.at(-2).data).toEqual([[1, "nan"]]);
  expect(found.hdus.at(-1).data).toMatchObject({
    ragged: [[1, 2, 3], []],
    z: [
      { real: 1, imag: 2 },
      { real: 3, imag: 4 },
    ],
    gaps: [7, -32768],
  });
  expect(found.hdus.at(-1).cards).toEqual(
    expect.arrayContaining([
      ["TUNIT9", "Jy", ""],
      ["TNULL10", -32768, ""],
    ]),
  );
});

test("asdf-astropy reads a list of HDUs that we create", async () => {
  const path = join(folder, "created.asdf");
  const hdus = new FitsFile([
    { header: CARDS },
    ...images(Object.keys(IMAGES)),
    { data: new Table(columns()) },
  ]);
  await dump({ hdus }, path, settings);
  expectContents(await read("hdus", path), Object.keys(IMAGES));
});

test.each([
  "fits/scale",
  "fits/tb",
  "fits/m13_rice",
  "fits/chandra_time",
  "fits/ascii_i4-i20",
  "edge/fits_integer_images",
])("asdf-astropy gives %s, converted, the values that astropy gives the original", async (name) => {
  const [original, path] = [join(corpus, `${name}.fits`), join(folder, `${name.replace("/", "-")}.asdf`)];
  await fitsToAsdf(original, path, settings);
  const [before, after] = await Promise.all([read("fits", original), read("hdus", path)]);
  expect(after.hdus.map(({ name, data }) => [name, data])).toEqual(
    before.hdus.map(({ name, data }) => [name, data]),
  );
});

test("Python asdf reads a new ASDF-in-FITS file", async () => {
  const path = join(folder, "embedded.fits");
  const fields = [
    { name: "id", datatype: "int32" },
    { name: "code", datatype: ["ascii", 3] },
  ];
  const tree = {
    data: array([[1.5, 2.5]], "float32"),
    dq: Uint32Array.of(0, 2 ** 32 - 1),
    catalog: array([{ id: 1, code: "ab" }], fields),
    own: Int16Array.of(4, 5),
  };
  const container = new FitsContainer([
    new Hdu(),
    { name: "SCI", data: tree.data },
    { data: tree.dq },
    { name: "CAT", data: tree.catalog },
  ]);
  await new AsdfFile(tree, { ...settings, container }).writeTo(path);
  expect(fitsverifyErrors(path)).toEqual([]);
  expect(await read("tree", path)).toEqual({
    data: [[1.5, 2.5]],
    dq: [0, 2 ** 32 - 1],
    catalog: [[1, "ab"]],
    own: [4, 5],
    warnings: [],
  });
});
