import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { dump } from "@asdf-ts/core";
import { asdfToFits, FitsFile, fitsToAsdf, Hdu } from "@asdf-ts/ext-fits";
import { Table } from "@asdf-ts/ext-table";
import { afterAll, expect, test } from "vitest";
import { reopen } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-fits-"));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const floats = new FitsFile([{ data: Float32Array.of(1, 2.5, 7) }]);
const integers = new FitsFile([{ data: Int16Array.of(1, 2) }]);
const table = new FitsFile([{ name: "CAT", data: new Table({ id: [2, 3] }), header: { TSORTKEY: "id" } }]);

async function warningsOf(write) {
  const messages = [];
  await write({ onWarning: ({ message }) => messages.push(message) });
  return messages.join("\n");
}

test.each([
  ["a.asdf", floats, {}, /ends in .asdf, but the file is FITS/],
  ["a.fits.xz", floats, {}, /ends in .xz/],
  ["a.fits", floats, { compression: "zlib" }, /FITS takes tiles/],
  ["a.fits.fz", table, {}, /no image to compress/],
  ["a.fits.fz", integers, { tiles: { quantize: 4 } }, /no image holds floats/],
  ["a.fits", floats, { tiles: { algorithm: "RICE_1" } }, /floats go in GZIP_2/],
  ["a.fits.fz", floats, {}, /^$/],
  ["a.fits.gz", integers, { tiles: { algorithm: "RICE_1" } }, /^$/],
])("what %s will not be is said (%#)", async (name, fits, options, message) => {
  expect(await warningsOf((heard) => fits.writeTo(at(name), { ...options, ...heard }))).toMatch(message);
});

test("conversions and plain ASDF say so too", async () => {
  const bytes = await floats.toBytes();
  const toAsdf = (heard) => fitsToAsdf(bytes, at("b.asdf"), { tiles: true, ...heard });
  expect(await warningsOf(toAsdf)).toMatch(/tiles is for FITS output/);
  const toFits = (heard) => asdfToFits(at("b.asdf"), at("b.fits"), { compression: "lz4", ...heard });
  expect(await warningsOf(toFits)).toMatch(/FITS takes tiles/);
  expect(await warningsOf((heard) => dump({}, at("c.fits"), heard))).toMatch(/plain ASDF; for FITS/);
  expect(await warningsOf((heard) => dump({}, at("c.asdf.bz2"), heard))).toMatch(/only .gz compresses/);
});

test("toBytes gzips on request, and a misspelled tile option is refused", async () => {
  expect(new Uint8Array(gunzipSync(await floats.toBytes({ gzip: true })))).toEqual(await floats.toBytes());
  await expect(floats.toBytes({ tiles: { quantise: 4 } })).rejects.toThrow(/not quantise/);
});

test("a table's sort order goes with its rows", async () => {
  const fits = await reopen(table);
  expect((await reopen(fits)).hdu(1).header.get("TSORTKEY")).toBe("id");
  fits.hdu(1).data = new Table({ id: [3, 2] });
  expect((await reopen(fits)).hdu(1).header.has("TSORTKEY")).toBe(false);
});

test("image and table give the data, or say what the HDU holds", async () => {
  const [empty, catalog] = (await reopen(table)).hdus;
  expect([catalog.table, floats.hdu(0).image]).toEqual([catalog.data, floats.hdu(0).data]);
  expect(() => catalog.image).toThrow("<bytes>: HDU 1 (CAT) holds a table, not an image");
  expect(() => empty.table).toThrow("holds no data, not a table");
  expect(() => new Hdu({ name: "SCI", data: Int16Array.of(1) }).table).toThrow("the HDU SCI holds an image");
});
