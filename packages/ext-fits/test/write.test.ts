import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { float } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { afterAll, describe, expect, test } from "vitest";
import { encodeChecksum, OnesComplementSum } from "../src/layout/checksum.ts";
import { array, rawTable, reopen, written } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-ts-fits-"));
afterAll(() => rmSync(folder, { recursive: true }));
const rewritten = async (init) => (await reopen(new FitsFile([init]))).hdus.at(-1);

test("encodes the standard's example checksum, and sums bytes cut anywhere", () => {
  expect(encodeChecksum(868229149)).toBe("hcHjjc9ghcEghc9g");
  const bytes = Uint8Array.of(255, 255, 255, 255, 0, 0, 1, 2, 3);
  expect(new OnesComplementSum().add(bytes.subarray(0, 3)).add(bytes.subarray(3)).value).toBe(0x03000102);
});

test("checksums notice damage, which editing the header does not hide", async () => {
  const bytes = await new FitsFile([{ data: Uint8Array.of(1, 2, 3), header: { A: 1 } }]).toBytes({
    checksums: true,
  });
  const fits = await openFits(bytes);
  fits.hdus[0].header.set("A", 2);
  expect(await (await reopen(fits)).verifyChecksums()).toBe(1);
  expect(await (await reopen(fits, { checksums: false })).verifyChecksums()).toBe(0);
  await expect(openFits(bytes.with(2879, 0x41), { validateChecksums: true })).rejects.toThrow(
    "CHECKSUM does not match the header",
  );
  const damaged = await openFits(bytes.with(2880, 9));
  damaged.hdus[0].header.set("A", 2);
  await expect(reopen(damaged)).rejects.toMatchObject({ code: "checksum-mismatch" });
});

test("a header's scaling is kept only where it holds the values exactly", async () => {
  const header = { BITPIX: 16, BSCALE: 0.5, BZERO: 1, BLANK: -1 };
  const exact = await rewritten({ header, data: Float32Array.of(1.5, Number.NaN) });
  expect([await exact.storedData.toList(), await exact.data.toList()]).toEqual([
    [1, -1],
    [1.5, Number.NaN],
  ]);
  for (const value of [1.25, 0.5, 1e6]) {
    const plain = await rewritten({ header, data: Float32Array.of(value) });
    expect([await plain.data.toList(), plain.header.get("BITPIX"), plain.header.has("BSCALE")]).toEqual([
      [value],
      -32,
      false,
    ]);
  }
});

test("a mask gets a null that no value has", async () => {
  const values = {
    bytes: array([255, null, 254], "uint8"),
    long: array([-(2n ** 63n), null, 0n], "int64"),
    flag: [true, null, false],
  };
  const { data } = await rewritten({ data: new Table(values), header: { TNULL1: 254 } });
  expect(await Promise.all(data.columns.map((column) => column.data.toList()))).toEqual([
    [255, null, 254],
    [-(2n ** 63n), null, 0n],
    [true, null, false],
  ]);
});

test("the header cannot contradict data that is copied", async () => {
  const fits = await reopen(new FitsFile([{ data: new Table({ a: Int16Array.of(1, 2) }) }]));
  fits.hdus[1].header.set("NAXIS2", 9).set("TFORM1", "E").set("TUNIT1", "m").delete("BITPIX");
  const column = (await reopen(fits)).hdus[1].data.column("a");
  expect([await column.data.toList(), column.unit]).toEqual([[1, 2], "m"]);
});

test("a column's keywords follow it", async () => {
  const table = new Table([
    new Column("a", [1], { unit: "m" }),
    new Column("b", [2.5], { description: "second" }),
  ]);
  const fits = await reopen(new FitsFile([{ data: table, header: { TDISP1: "I3", TDISP2: "F4.1" } }]));
  fits.hdus[1].data = fits.hdus[1].data.select("b");
  const cards = (await reopen(fits)).hdus[1].header.cards
    .slice(8)
    .map(({ keyword, value }) => [keyword, value]);
  expect(cards).toEqual([
    ["TDISP1", "F4.1"],
    ["TTYPE1", "b"],
    ["TCOMM1", "second"],
    ["TFORM1", "D"],
  ]);
});

test("an ASCII table becomes a binary one when its formats cannot hold a value", async () => {
  const { header } = (
    await openFits(
      rawTable(5, 1, { XTENSION: "TABLE", TFIELDS: 1, TTYPE1: "x", TBCOL1: 1, TFORM1: "F5.2" }, " 1.00"),
    )
  ).hdus[1];
  for (const [value, kind] of [
    [-2.25, "table"],
    [Math.PI, "bintable"],
  ]) {
    const hdu = await rewritten({ header, data: new Table({ x: [value] }) });
    expect([hdu.kind, await hdu.data.column("x").data.toList()]).toEqual([kind, [value]]);
  }
});

test("images can trade places with the primary HDU", async () => {
  const fits = await reopen(new FitsFile([{ data: Uint16Array.of(1) }, { data: Float32Array.of(2) }]));
  fits.hdus.reverse();
  const { hdus } = await reopen(fits);
  expect(await Promise.all(hdus.map(async ({ kind, data }) => [kind, await data.toList()]))).toEqual([
    ["primary", [2]],
    ["image", [1]],
  ]);
});

test("replaces the file that it was opened from, and leaves it alone after a failure", async () => {
  const path = join(folder, "a.fits.gz");
  await new FitsFile([{ data: Int32Array.of(1, 2) }]).writeTo(path);
  const fits = await openFits(path);
  fits.hdus[0].header.set("OBJECT", "M 31");
  await fits.writeTo(path);
  const saved = readFileSync(path);
  fits.hdus.push(...new FitsFile([{ name: "BAD", data: new Table({ text: ["é"] }) }]).hdus);
  await expect(fits.writeTo(path)).rejects.toThrow(/a.fits.gz: HDU 1 \(BAD\): .*printable ASCII/);
  await expect(fits.writeTo(path, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
  await fits.close();
  expect([saved[0], readFileSync(path).equals(saved), readdirSync(folder)]).toEqual([
    0x1f,
    true,
    ["a.fits.gz"],
  ]);
  expect((await openFits(saved)).hdus[0].header.get("OBJECT")).toBe("M 31");
});

test("refuses what an image cannot hold", async () => {
  await expect(rewritten({ data: NDArray.from(["a"]) })).rejects.toThrow("HDU 0: an image cannot hold ucs4");
  expect(() => new FitsFile([{ data: [1, 2] }])).toThrow("must be an NDArray");
});

test("warns that a column of times loses its format and scale", async () => {
  const when = { value: NDArray.from([50_000]), format: "mjd", scale: "tt" };
  const warnings = [];
  const fits = new FitsFile([{ data: new Table({ when, flux: [1] }) }]);
  const bytes = await fits.toBytes({ onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toMatchObject([
    { code: "fits-time-column", message: expect.stringMatching(/column when .* \(mjd, tt\)/) },
  ]);
  expect(await (await openFits(bytes)).hdu(1).data.toRows()).toEqual([{ when: 50_000, flux: 1 }]);
});

test("checksums: true renews wrong sums, and says so unless they were deleted", async () => {
  const good = await new FitsFile([{ data: Int16Array.of(1, 2, 3) }]).toBytes({ checksums: true });
  const fits = await openFits(good.with(2881, 9));
  for (const expected of [["checksum-mismatch"], []]) {
    const { bytes, codes } = await written(fits, { checksums: true });
    expect([await (await openFits(bytes)).verifyChecksums(), codes]).toEqual([1, expected]);
    for (const keyword of ["CHECKSUM", "DATASUM"]) fits.hdu(0).header.delete(keyword);
  }
  expect((await written(await openFits(good), { checksums: true })).bytes.equals(good)).toBe(true);
});

describe("a header after its data is replaced", () => {
  const cards = { TDISP1: "I5", TNULL1: 0, TLMIN1: 1, TDMAX1: 7, TUCD1: "meta.number" };
  const counts = new Column("n", array([7, null], "int32"), { unit: "ct", description: "counts" });
  const stored = async () =>
    (await reopen(new FitsFile([{ data: new Table([counts]), header: cards }]))).hdu(1);
  const labels = ({ header }) => Object.keys(header.toObject()).slice(8).sort().join(" ");

  test.each([
    ["some rows", (table) => table.slice(0, 1), "TCOMM1 TDISP1 TFORM1 TLMIN1 TNULL1 TTYPE1 TUCD1 TUNIT1"],
    [
      "the same column",
      (table) => table.select("n"),
      "TCOMM1 TDISP1 TDMAX1 TFORM1 TLMIN1 TNULL1 TTYPE1 TUCD1 TUNIT1",
    ],
    ["other numbers", () => new Table({ n: Int32Array.of(0, 5) }), "TFORM1 TTYPE1"],
    ["text", () => new Table([new Column("n", ["a", ""], { unit: "ct" })]), "TFORM1 TTYPE1 TUNIT1"],
  ])("keeps what is true of %s", async (_, change, keywords) => {
    const hdu = await stored();
    const data = change(hdu.data);
    const inNewHdu = await rewritten({ header: hdu.header, data });
    hdu.data = data;
    for (const saved of [inNewHdu, await rewritten(hdu)]) {
      expect([labels(saved), await saved.data.toRows()]).toEqual([keywords, await data.toRows()]);
    }
  });

  test("keeps the cards that the user set", async () => {
    const hdu = await stored();
    hdu.header.set("TUNIT1", "adu");
    for (const data of [hdu.data.slice(0, 1), new Table({ n: [1.5] })]) {
      hdu.data = data;
      expect((await rewritten(hdu)).header.get("TUNIT1")).toBe("adu");
    }
  });

  test("has no BLANK or DATAMAX of the old image", async () => {
    const hdu = await rewritten({ data: Int16Array.of(0, 1), header: { BLANK: 0, DATAMAX: 1, BUNIT: "ct" } });
    expect(await hdu.data.toList()).toEqual([Number.NaN, 1]);
    hdu.data = Int16Array.of(0, 5);
    const { header, data } = await rewritten(hdu);
    expect([await data.toList(), header.has("DATAMAX"), header.get("BUNIT")]).toEqual([[0, 5], false, "ct"]);
  });

  test("moves world coordinates with their columns", async () => {
    const before =
      "TCTY2A TP2_3 TC3_2B TV3_1 1CTYP4 2CDE4A 12PC4 1V4_2 WCSN4A EQUI2 OBSGX3 TRPOS2 TCTYP1 TP1_2 EQUI100";
    const header = Object.fromEntries(before.split(" ").map((keyword) => [keyword, 1]));
    const hdu = await rewritten({ data: new Table({ t: [1], x: [2], y: [3], s: [[4, 5]] }), header });
    hdu.data = hdu.data.select("x", "y", "s");
    expect(
      Object.keys((await rewritten(hdu)).header.toObject())
        .slice(8, 21)
        .join(" "),
    ).toBe("TCTY1A TP1_2 TC2_1B TV2_1 1CTYP3 2CDE3A 12PC3 1V3_2 WCSN3A EQUI1 OBSGX2 TRPOS1 EQUI100");
  });
});

test("a column of empty strings is one character wide", async () => {
  const { header, data } = await rewritten({ data: new Table({ note: ["", ""] }) });
  expect([header.get("TFORM1"), await data.column("note").data.toList()]).toEqual(["A", ["", ""]]);
});

test("rows of a table with Latin-1 text are saved as they were", async () => {
  const fits = await openFits(
    rawTable(4, 2, { TFIELDS: 1, TFORM1: "4A" }, Buffer.from("K\xf6lnBonn", "latin1")),
  );
  fits.hdu(1).data = fits.hdu(1).data.slice(0, 1);
  const { bytes, codes } = await written(fits);
  expect([bytes.toString("latin1", 5760, 5765), codes]).toEqual(["K\xf6ln\0", ["fits-non-ascii"]]);
});

test.each([
  ["1e-17Angstrom**-1.erg", "10**-17 Angstrom**-1.erg", []],
  ["1e+03 m / s", "10**3 m / s", []],
  ["0.001.Jy", "10**-3 Jy", []],
  ["10**-3 Jy", "10**-3 Jy", []],
  ["10-3 Jy", "10-3 Jy", []],
  ["1 / s", "1 / s", []],
  ["µm", "um", []],
  ["2.5 m", "2.5 m", ["fits-unit"]],
])("the unit %s is written as %s", async (unit, text, warnings) => {
  const { bytes, codes } = await written(
    new FitsFile([{ data: new Table([new Column("a", [1], { unit })]) }]),
  );
  expect([(await openFits(bytes)).hdu(1).header.get("TUNIT1"), codes]).toEqual([text, warnings]);
});

test("a table's meta becomes cards, and what cannot is named", async () => {
  const meta = {
    observer: "Leavitt",
    exposure_time: float(30),
    comments: ["a", "b"],
    BAND: ["g", "r"],
    nested: { a: 1 },
    NAXIS2: 9,
  };
  const warnings = [];
  const fits = await reopen(new FitsFile([{ data: new Table({ a: [1] }, { meta }) }]), {
    onWarning: ({ message }) => warnings.push(message),
  });
  const { header, data } = fits.hdu(1);
  expect(header.toObject()).toMatchObject({
    OBSERVER: "Leavitt",
    EXPOSURE_TIME: 30,
    COMMENT: ["a", "b"],
    NAXIS2: 1,
  });
  expect([header.getAll("BAND"), header.card("exposure_time").type]).toEqual([["g", "r"], "float"]);
  expect(warnings).toEqual(["HDU 1: no card can hold the table's meta nested, NAXIS2"]);
  data.meta.OBSERVER = "Cannon";
  expect((await reopen(fits)).hdu(1).header.getAll("OBSERVER")).toEqual(["Cannon"]);
});

test("data that comes short fails the write, and leaves no file", async () => {
  const short = NDArray.from(new Int16Array(4));
  short.pieces = async function* () {};
  for (const data of [short, new Table({ short })]) {
    await expect(new FitsFile([{ data }]).writeTo(join(folder, "short.fits"))).rejects.toMatchObject({
      code: "fits-cannot-write",
    });
  }
  expect(readdirSync(folder)).not.toContain("short.fits");
});

test("a name in .bz2 is written and read with ext-compress", async () => {
  const [path, options] = [join(folder, "a.fits.bz2"), { extensions: compress, discover: false }];
  const pixels = Int32Array.from({ length: 400_000 }, (_, index) => index % 1000);
  await new FitsFile([{ data: pixels }]).writeTo(path, options);
  const bytes = readFileSync(path);
  const fits = await openFits(path, options);
  expect([
    bytes.toString("latin1", 0, 3),
    Buffer.from(pixels.buffer).equals(await fits.hdu(0).data.bytes()),
  ]).toEqual(["BZh", true]);
  expect(() => fits.hdu("NONE")).toThrow("a.fits.bz2");
  await fits.close();
  await expect(openFits(bytes.subarray(0, -9), options)).rejects.toMatchObject({ code: "damaged-bzip2" });
  await expect(openFits(path, { ...options, limits: { maxDecodedBytes: 1e6 } })).rejects.toThrow(
    /a.fits.bz2: .*maxDecodedBytes/,
  );
  await expect(openFits(bytes, { discover: false })).rejects.toThrow("needs @asdf-ts/ext-compress");
  await expect(new FitsFile([{ data: new Table({ text: ["é"] }) }]).writeTo(path, options)).rejects.toThrow(
    "printable ASCII",
  );
  expect(readFileSync(path).equals(bytes)).toBe(true);
});

test("variable-length columns that a user made are written, nulls and text too", async () => {
  const rows = [
    { n: [-32768, null], flag: [true, null], note: "two words" },
    { n: [], flag: [], note: "" },
  ];
  const column = (name, datatype) =>
    RaggedArray.from(
      rows.map((row) => row[name]),
      { datatype },
    );
  const { header, data } = await rewritten({
    data: new Table({ n: column("n", "int16"), flag: column("flag"), note: column("note") }),
  });
  expect([await data.toRows(), header.get("TNULL1")]).toEqual([rows, -32767]);
  expect([1, 2, 3].map((number) => header.get(`TFORM${number}`))).toEqual(["PI(2)", "PL(2)", "PA(9)"]);
});
