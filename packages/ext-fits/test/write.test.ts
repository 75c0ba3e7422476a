import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, Table } from "@asdf-ts/ext-table";
import { afterAll, expect, test } from "vitest";
import { encodeChecksum, OnesComplementSum } from "../src/layout/checksum.ts";
import { array, rawTable, reopen } from "./support.ts";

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
