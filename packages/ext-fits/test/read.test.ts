import { isAsdfError } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import fc from "fast-check";
import { expect, test } from "vitest";
import { array, big, counting, openWithWarnings, PRIMARY, rawHdu, rawTable } from "./support.ts";

const image = (cards, data) => rawHdu({ SIMPLE: true, BITPIX: 16, NAXIS: 1, NAXIS1: 3, ...cards }, data);
const pixels = big(Int16Array, [-32768, 0, 10]);
const lastData = async (bytes) => (await openFits(bytes)).hdus.at(-1).data;
const columnsOf = async (bytes) =>
  Promise.all((await lastData(bytes)).columns.map(({ data }) => data.toList()));

test.each([
  [{}, "int16", [-32768, 0, 10]],
  [{ BZERO: 32768 }, "uint16", [0, 32768, 32778]],
  [{ BZERO: 32768, BLANK: 0 }, "uint16", [0, null, 32778]],
  [{ BSCALE: 0.5, BZERO: 1 }, "float32", [-16383, 1, 6]],
  [{ BLANK: 0 }, "float32", [-32768, Number.NaN, 10]],
])("scales by %j", async (cards, datatype, values) => {
  const [{ data, storedData }] = (await openFits(image(cards, pixels))).hdus;
  expect([data.datatype, await data.toList(), await storedData.toList()]).toEqual([
    datatype,
    values,
    [-32768, 0, 10],
  ]);
});

test.each([
  [8, Uint8Array, [0, 255], { BZERO: -128 }, "int8", [-128, 127]],
  [8, Uint8Array, [1, 255], { BSCALE: 2 }, "float32", [2, 510]],
  [
    32,
    Int32Array,
    [-(2 ** 31), 2 ** 31 - 1],
    { BSCALE: 0.5, BZERO: 1 },
    "float64",
    [-1073741823, 1073741824.5],
  ],
  [32, Int32Array, [-3, 16777217], { BLANK: -3 }, "float64", [Number.NaN, 16777217]],
  [32, Int32Array, [-(2 ** 31), 1], { BZERO: 2 ** 31 }, "uint32", [0, 2 ** 31 + 1]],
  [64, BigInt64Array, [-3n, 2n ** 40n], { BSCALE: 2 }, "float64", [-6, 2 ** 41]],
  [64, BigInt64Array, [-1n, 1n], { BZERO: 2n ** 63n }, "uint64", [2n ** 63n - 1n, 2n ** 63n + 1n]],
  [-32, Float32Array, [-1.5, 0.1], { BSCALE: 3 }, "float32", [-4.5, 0.30000001192092896]],
  [-64, Float64Array, [-1.5, 0.1], { BSCALE: 3, BZERO: 1 }, "float64", [-3.5, 1.3]],
])("scales BITPIX %i, case %#, and writes it back", async (BITPIX, Type, stored, cards, datatype, values) => {
  const bytes = image({ BITPIX, NAXIS1: 2, ...cards }, big(Type, stored));
  const [{ header, data }] = (await openFits(bytes)).hdus;
  expect([data.datatype, await data.toList()]).toEqual([datatype, values]);
  expect(await (await lastData(await new FitsFile([{ header, data }]).toBytes())).toList()).toEqual(values);
});

test("the heap starts at THEAP, past a gap", async () => {
  const data = Buffer.concat([big(Int32Array, [2, 1]), Buffer.of(9, 9, 9, 1, 2, 3)]);
  expect(await columnsOf(rawTable(8, 1, { TFIELDS: 1, TFORM1: "PB", THEAP: 11 }, data))).toEqual([[[2, 3]]]);
});

test("scales only the real part of a complex column by TZERO", async () => {
  const bytes = rawTable(8, 1, { TFIELDS: 1, TFORM1: "C", TSCAL1: 2, TZERO1: 10 }, big(Float32Array, [1, 3]));
  expect(await columnsOf(bytes)).toMatchObject([[{ real: 12, imag: 6 }]]);
});

test("text under TDIM = (1) is whole, and other fill is named", async () => {
  const cards = { TFIELDS: 2, TFORM1: "3A", TDIM1: "(1)", TFORM2: "3B", TDIM2: "(2)" };
  const { fits, warnings } = await openWithWarnings(rawTable(6, 1, cards, "abcdef"));
  expect(await fits.hdu(1).data.toRows()).toEqual([{ col1: "abc", col2: [100, 101] }]);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("TDIM2 has 2 of the 3")]);
});

test.each([
  [100, 2500],
  [60, 75_000],
])("a table of %i columns and %i rows is read about once for a pass over its rows", async (width, length) => {
  const cards = Array.from({ length: width }, (_, index) => [`TFORM${index + 1}`, "D"]);
  const source = counting(
    rawTable(
      8 * width,
      length,
      { TFIELDS: width, ...Object.fromEntries(cards) },
      Buffer.alloc(8 * width * length),
    ),
  );
  const { header, data } = (await openFits(source)).hdu(1);
  await new FitsFile([{ header, data }]).toBytes();
  expect(source.bytes / source.size).toBeLessThan(1.2);
  source.bytes = 0;
  await data.slice(7, 2007).toCsv();
  expect(source.bytes / (8 * width * 2000)).toBeLessThan(3);
});

test.each([
  [8640 + 4, /HDU 2 \(CUT\): the header claims 6 bytes of data, but only 4 follow/],
  [5760 + 200, /HDU 2: the header has no END card/],
])("a file cut at byte %i gives the HDUs before the cut", async (length, message) => {
  const bytes = await new FitsFile([
    {},
    { name: "WHOLE" },
    { name: "CUT", data: Int16Array.of(1, 2, 3) },
  ]).toBytes();
  const { fits, warnings } = await openWithWarnings(bytes.subarray(0, length));
  expect(fits.hdus.map(({ name }) => name)).toEqual(["PRIMARY", "WHOLE"]);
  expect(warnings).toMatchObject([{ code: "fits-truncated", message: expect.stringMatching(message) }]);
});

test("finds HDUs by position, name and version", async () => {
  const fits = await openFits(
    await new FitsFile([{}, { name: "SCI" }, { name: "Sci", version: 2 }]).toBytes(),
  );
  expect(
    [fits.hdu("primary"), fits.hdu("sci"), fits.hdu("SCI", 2)].map((hdu) => fits.hdus.indexOf(hdu)),
  ).toEqual([0, 1, 2]);
  expect(() => fits.hdu("SCI", 3)).toThrow("there is no HDU SCI,3; the file has PRIMARY,1 SCI,1 Sci,2");
});

test("reads headers in few requests, and only a slice's rows", async () => {
  const data = NDArray.from(
    Uint16Array.from({ length: 1e6 }, (_, index) => index),
    [1000, 1000],
  );
  const source = counting(await new FitsFile([{ data }, ...Array(200).fill({})]).toBytes());
  const fits = await openFits(source);
  expect(source.reads).toBeLessThan(10);
  source.bytes = 0;
  expect((await fits.hdus[0].data.read({ slice: [[2, 4]] })).data[1]).toBe(2001);
  expect(source.bytes).toBe(4000);
});

test("gathers a column from many rows", async () => {
  const values = Float64Array.from({ length: 300_000 }, (_, row) => row);
  const table = new Table({ a: new Uint8Array(values.length), b: values, c: new Int32Array(values.length) });
  const { data } = await (await lastData(await new FitsFile([{ data: table }]).toBytes()))
    .column("b")
    .data.read();
  expect(data.every((value, row) => value === row) && data.length).toBe(values.length);
});

test("reads nulls, bits, padded strings and columns without names", async () => {
  const cards = {
    TFIELDS: 4,
    TFORM1: "L",
    TFORM2: "3X",
    TFORM3: "4A",
    TFORM4: "B",
    TSCAL4: 2,
    TNULL4: 9,
    TTYPE1: "a",
    TTYPE2: "a",
  };
  const bytes = rawTable(7, 2, cards, Buffer.from("T\xa0 a  \x04\0\x40b\0zz\x09", "latin1"));
  expect((await lastData(bytes)).columnNames).toEqual(["a", "_a", "col3", "col4"]);
  expect(await columnsOf(bytes)).toEqual([
    [true, null],
    [
      [true, false, true],
      [false, true, false],
    ],
    [" a", "b"],
    [8, null],
  ]);
});

test("reads variable-length rows of every kind", async () => {
  const cards = { TFIELDS: 3, TFORM1: "PL", TFORM2: "PX", TFORM3: "PI", TZERO3: 32768 };
  const bytes = rawTable(
    24,
    1,
    cards,
    Buffer.concat([big(Int32Array, [3, 0, 2, 0, 1, 1]), Buffer.from("TF\x01")]),
  );
  const expected = [[[true, false, true]], [[false, true]], [[0xc601]]];
  expect(await columnsOf(bytes)).toEqual(expected);
  const [, { header, data }] = (await openFits(bytes)).hdus;
  expect(await columnsOf(await new FitsFile([{ header, data }]).toBytes())).toEqual(expected);
});

test("reads an ASCII table's Fortran numbers, and names a bad one", async () => {
  const cards = { XTENSION: "TABLE", TFIELDS: 1, TBCOL1: 1, TFORM1: "E6.2", TNULL1: "*" };
  expect(await columnsOf(rawTable(6, 5, cards, "1.5D+2  12341.0-03*           "))).toEqual([
    [150, 12.34, 0.001, null, Number.NaN],
  ]);
  const integers = rawTable(2, 3, { ...cards, TFORM1: "I2", TNULL1: undefined }, "-7   0");
  expect(await columnsOf(integers)).toEqual([[-7, null, 0]]);
  const [, { header, data }] = (await openFits(integers)).hdus;
  const copy = Buffer.from(await new FitsFile([{ header, data }]).toBytes());
  expect(copy.toString("latin1", 5760, 5766)).toBe("-7   0");
  await expect(columnsOf(rawTable(6, 2, cards, "   1.0 1,5  "))).rejects.toThrow(
    'HDU 1: row 1 of column 1 holds "1,5"',
  );
});

test("reads random groups as a table", async () => {
  const cards = {
    NAXIS: 2,
    NAXIS1: 0,
    NAXIS2: 2,
    GROUPS: true,
    PCOUNT: 1,
    GCOUNT: 2,
    PTYPE1: "DATE",
    PZERO1: 0.5,
  };
  expect(await columnsOf(image(cards, big(Int16Array, [1, 2, 3, 4, 5, 6])))).toEqual([
    [1.5, 4.5],
    [
      [2, 3],
      [5, 6],
    ],
  ]);
});

test.each([
  ["fits-short-record", image({}, pixels).subarray(0, 2886)],
  ["fits-trailing-bytes", Buffer.concat([image({}, pixels), Buffer.alloc(100)])],
  [
    "fits-malformed-card",
    Buffer.from(image({ OBJECT: "M 31" }, pixels).toString("latin1").replace("'M 31", " M 31"), "latin1"),
  ],
  [
    "fits-non-ascii",
    Buffer.from(image({ OBJECT: "M 31" }, pixels).toString("latin1").replace("M 31", "M\xb031"), "latin1"),
  ],
])("%s is a warning", async (code, bytes) => {
  const { fits, warnings } = await openWithWarnings(bytes);
  expect(warnings.map((warning) => warning.code)).toEqual([code]);
  expect(await fits.hdus[0].data.toList()).toEqual([-32768, 0, 10]);
  const copy = Buffer.from(await fits.toBytes());
  expect([copy.length, copy.subarray(0, 2886).equals(bytes.subarray(0, 2886))]).toEqual([5760, true]);
});

test.each([
  [Buffer.alloc(0), /not a FITS file: it is empty/],
  [Buffer.from("#ASDF 1.0.0\n"), /it is an ASDF file/],
  [Buffer.from("\xfd7zXZ\0", "latin1"), /it is compressed with xz/],
  [image({}, pixels).subarray(0, 200), /no END card/],
  [image({ NAXIS1: 1e15 }, pixels), /claims 2000000000000000 bytes.*truncated/],
  [image({ NAXIS: 1e9 }, pixels), /NAXIS must be a whole number from 0 to 999/],
  [image({ NAXIS1: -3 }, pixels), /NAXIS1 must be/],
  [image({ BITPIX: 12 }, pixels), /<bytes>: HDU 0: BITPIX must be/],
])("refuses to open case %#", (bytes, message) => expect(openFits(bytes)).rejects.toThrow(message));

test.each([
  [
    { XTENSION: "FOREIGN", EXTNAME: "ODD" },
    /HDU 1 \(ODD\): an extension of type "FOREIGN" cannot be decoded/,
  ],
  [{ TFIELDS: 1e9 }, /HDU 1: TFIELDS must be/],
  [{ TFIELDS: 1, TFORM1: "9999999999J" }, /the columns take 39999999996 bytes/],
  [{ TFIELDS: 1, TFORM1: "Z" }, /"Z" is not a column format/],
  [{ TFIELDS: 1, TFORM1: "PJ" }, /row 0 of column 1 points outside the heap/],
])("names an HDU with %j when it is read, and copies it", async (cards, message) => {
  const bytes = rawTable(8, 1, cards, big(Int32Array, [2 ** 30, 0]));
  await expect(columnsOf(bytes)).rejects.toThrow(message);
  expect(bytes.equals(await (await openFits(bytes)).toBytes())).toBe(true);
});

test("keeps to the limits", async () => {
  const overlapping = rawTable(
    8,
    2,
    { TFIELDS: 1, TFORM1: "PB" },
    Buffer.concat([big(Int32Array, [2000, 0, 2000, 0]), Buffer.alloc(2000)]),
  );
  const { hdus } = await openFits(overlapping, { limits: { maxDecodedBytes: 3000 } });
  await expect(hdus[1].data.columns[0].data.rows()).rejects.toThrow(/limits.maxDecodedBytes/);
  const [{ data }] = (await openFits(image({}, pixels), { limits: { maxDecodedBytes: 4 } })).hdus;
  await expect(data.read()).rejects.toThrow(/limits.maxDecodedBytes/);
  const endless = rawHdu({ ...PRIMARY, HISTORY: Array(100).fill("x") });
  await expect(openFits(endless, { limits: { maxTreeBytes: 3000 } })).rejects.toThrow(/limits.maxTreeBytes/);
});

test("after close, headers stay and data is an error", async () => {
  const fits = await openFits(await new FitsFile([{ data: new Table({ a: [1], b: [2] }) }]).toBytes());
  const [a, b] = fits.hdus[1].data.columns;
  await a.data.read();
  await fits[Symbol.asyncDispose]();
  expect(fits.hdus[1].header.get("TTYPE2")).toBe("b");
  await expect(b.data.read()).rejects.toThrow(/closed/);
});

test("a damaged file gives values or one of our errors", async () => {
  const table = new Table({ a: array([1, null], "int16"), b: ["x", "yz"], c: [[true], [false]] });
  const bytes = await new FitsFile([{ data: array([[1, 2]], "uint16") }, { data: table }]).toBytes();
  const place = fc
    .tuple(fc.constantFrom(0, 5760), fc.nat(16), fc.nat(31))
    .map(([start, card, column]) => start + card * 80 + column);
  const edits = fc.array(fc.tuple(place, fc.constantFrom(..."0199-.'= PQXA\xff")), {
    minLength: 1,
    maxLength: 6,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const damaged = bytes.slice();
    for (const [offset, character] of changes) damaged[offset] = character.charCodeAt(0);
    try {
      const { fits } = await openWithWarnings(damaged, { limits: { maxDecodedBytes: 1e6 } });
      for (const { data } of fits.hdus)
        for (const part of data?.columns ?? [{ data }]) await part.data?.toList();
      await new FitsFile(fits.hdus.map(({ header, data }) => ({ header, data }))).toBytes();
    } catch (error) {
      if (!isAsdfError(error)) throw error;
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});
