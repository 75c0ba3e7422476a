import { readFileSync, writeFileSync } from "node:fs";
import { dump } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";
import { cli, patch, scratch } from "./support.ts";

const at = scratch();
const image = NDArray.from(
  Float32Array.from({ length: 1200 }, (_, index) => Math.sin(index * index)),
  [30, 40],
);
const load = (path) => openFits(path, { lazyLoad: false, validateChecksums: true });
const namesIn = async (path) => (await load(path)).hdus.map(({ name, kind }) => `${name} ${kind}`);

async function sample(name) {
  const hdus = [
    { header: { OBJECT: "M 31" } },
    { name: "SCI", data: image },
    { name: "SCI", version: 2, data: Int16Array.of(1, 2) },
    { name: "CAT", data: new Table({ RA: [1.5] }) },
  ];
  await new FitsFile(hdus).writeTo(at(name), { checksums: true });
  return at(name);
}

test.each(["cards.fits", "cards.fits.gz", "cards.fits.bz2"])(
  "cards of %s are set with their types, and deleted",
  async (name) => {
    const path = await sample(name);
    const start = readFileSync(path).subarray(0, 2);
    for (const args of [
      ["OBJECT", "31"],
      ["GAIN", "-2.0", "--comment", "e/DN"],
      ["N", "7"],
      ["OK", "T"],
      ["VISIT", "007"],
      ["ID", "12", "--string"],
      ["UNIT", "m", "--hdu", "SCI,2"],
    ]) {
      expect(await cli("card", "set", path, ...args)).toMatchObject({ status: 0, stderr: "" });
    }
    await cli("card", "delete", path, "n", "N");
    const fits = await load(path);
    expect(fits.hdu(0).header.toObject()).toMatchObject({ OBJECT: "31", OK: true, VISIT: "007", ID: "12" });
    expect(fits.hdu(0).header.card("GAIN")).toMatchObject({ value: -2, type: "float", comment: "e/DN" });
    expect([
      fits.hdu(0).header.has("N"),
      fits.hdu(2).header.get("UNIT"),
      readFileSync(path).subarray(0, 2),
    ]).toEqual([false, "m", start]);
  },
);

test.each([
  [["card", "set"], ["NAXIS1", "5", "--hdu", "1"], "says how the data is stored"],
  [["card", "set"], ["NOTE", "é"], "printable ASCII"],
  [["card", "delete"], ["OBJECT", "NONE"], "has no card NONE"],
  [["hdu", "remove"], ["ERR"], "there is no HDU ERR"],
  [["hdu", "remove"], ["0", "1", "2", "3"], "would leave no HDU"],
])("%j %j fails, and leaves the file alone", async (command, args, message) => {
  const path = await sample("refused.fits");
  const before = readFileSync(path);
  expect(await cli(...command, path, ...args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("HDUs are extracted, removed and appended", async () => {
  const [path, part] = [await sample("hdus.fits"), at("part.fits")];
  await cli("hdu", "extract", path, "SCI", "CAT", "-o", part);
  expect(await namesIn(part)).toEqual(["SCI primary", "CAT bintable"]);
  await cli("hdu", "remove", path, "1", "CAT");
  await cli("hdu", "append", path, part);
  expect(await namesIn(path)).toEqual(["PRIMARY primary", "SCI image", "SCI image", "CAT bintable"]);
  expect(await (await load(path)).hdu(2).data.toList()).toEqual(await image.toList());
  expect((await cli("hdu", "extract", path, "1", "-o", path)).stderr).toContain("--force");
  expect((await cli("get", path, "CAT.data.ra")).stdout).toContain("1.5");
});

test("a truncated file is invalid, gives its whole HDUs, and is not cut further in place", async () => {
  const path = await sample("cut.fits");
  writeFileSync(path, readFileSync(path).subarray(0, 7000));
  expect(await cli("validate", path)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("truncated"),
  });
  expect((await cli("get", path, "hdus[0].header.OBJECT")).stdout).toContain("M 31");
  expect((await cli("card", "set", path, "A", "1")).stderr).toContain("would be lost");
  expect(readFileSync(path)).toHaveLength(7000);
});

test("an HDU that cannot be decoded is not called invalid", async () => {
  await new FitsFile([{ data: image }]).writeTo(at("odd.fits.fz"));
  patch(at("odd.fits.fz"), "GZIP_2", "OTHER2");
  expect(await cli("validate", at("odd.fits.fz"))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("not checked"),
  });
  expect((await cli("validate", at("odd.fits.fz"), "--strict")).status).toBe(1);
});

test("convert compresses for .fz or --compress, loses nothing unless asked, and decompresses", async () => {
  const path = await sample("plain.fits");
  const sci = async (name, ...args) => {
    expect(await cli("convert", path, at(name), ...args)).toMatchObject({ status: 0, stderr: "" });
    const { header, data } = (await load(at(name))).hdu("SCI");
    return [
      header.get("ZCMPTYPE"),
      header.get("ZTILE2"),
      String(await data.toList()) === String(await image.toList()),
    ];
  };
  expect(await sci("a.fits.fz")).toEqual(["GZIP_2", 1, true]);
  expect(await sci("b.fits", "--compress", "gzip", "--tile", "20x10")).toEqual(["GZIP_1", 10, true]);
  expect(await sci("c.fits.fz", "--quantize", "4")).toEqual(["RICE_1", 1, false]);
  await cli("convert", at("a.fits.fz"), at("back.fits"), "--compress", "none");
  expect(await namesIn(at("back.fits"))).toEqual(await namesIn(path));
  await dump({ image }, at("tree.asdf"));
  await cli("convert", at("tree.asdf"), at("tree.fits.fz"));
  expect(await namesIn(at("tree.fits.fz"))).toContain("IMAGE compressed");
  for (const args of [
    ["x.fits", "--compress", "zlib"],
    ["x.fits", "--compress", "none", "--quantize", "4"],
    ["x.asdf", "--quantize", "4"],
  ]) {
    expect((await cli("convert", path, at(args[0]), ...args.slice(1))).status).toBe(1);
  }
});

test("a card gets the type that the standard gives its keyword", async () => {
  const path = await sample("types.fits");
  for (const card of [
    ["BZERO", "hello"],
    ["EXTVER", "T"],
    ["CHECKSUM", "abc"],
  ])
    expect(await cli("card", "set", path, ...card)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(card[0]),
    });
  await cli("card", "set", path, "EXTNAME", "5");
  expect((await load(path)).hdu(0).header.get("EXTNAME")).toBe("5");
});
