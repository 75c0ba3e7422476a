import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { expect, test } from "vitest";
import { seeded } from "../../packages/ext-fits/test/support.ts";
import { fitsverifyErrors, runScript, sha256, temporaryFolder } from "./support.ts";

const folder = temporaryFolder();
const hashes = await runScript("compress_with_cfitsio.py", folder);
const load = (path) => openFits(path, { lazyLoad: false, validateChecksums: true });
const run = (program, ...args) => execFileSync(program, args, { stdio: "pipe" });

test.each(Object.entries(hashes))("CFITSIO's %s gives CFITSIO's pixels", async (name, hash) => {
  const [, hdu] = (await load(join(folder, `${name}.fits`))).hdus;
  expect([hdu.kind, sha256(await hdu.data.bytes())]).toEqual(["compressed", hash]);
});

test.each(["default", "GZIP_1", "RICE_1"])(
  "a table that fpack compressed with %s is the table that it was",
  async (algorithm) => {
    const path = join(folder, `table-${algorithm}.fits`);
    await runScript("make_tables.py", path, algorithm);
    run("fpack", "-table", path);
    const [plain, packed] = [(await load(path)).hdu("CAT"), await load(`${path}.fz`)];
    const { header, data } = packed.hdu("CAT");
    expect([header.get("ZTABLE"), header.get("NAXIS2"), data.column("unsigned").unit]).toEqual([
      true,
      3,
      "ct",
    ]);
    const csv = await plain.data.toCsv();
    expect(await data.toCsv()).toBe(csv);
    expect(await data.slice(90, 210, 7).toCsv()).toBe(await plain.data.slice(90, 210, 7).toCsv());
    const unpacked = (await load(await packed.toBytes({ tiles: false }))).hdu("CAT");
    expect([unpacked.header.has("ZTABLE"), await unpacked.data.toCsv()]).toEqual([false, csv]);
  },
);

const random = seeded(5);
const TYPES = ["uint8", "int8", "int16", "uint16", "int32", "uint32", "float32", "float64"];

/** Noise, with a flat stretch, both ends of the type's range, and NaN among floats. */
function image(datatype, shape) {
  const bits = Number(datatype.replace(/\D+/, ""));
  const least = datatype.startsWith("int") ? -(2 ** (bits - 1)) : 0;
  const isFloat = datatype.startsWith("float");
  const ends = isFloat ? [Number.NaN, 1e4] : [least, least + 2 ** bits - 1];
  const values = Array.from({ length: shape.reduce((a, b) => a * b) }, (_, index) => {
    if (index < 140) return 3;
    if (random() < (index < 400 ? 0.3 : 0.005)) return ends[index % 2];
    return isFloat ? 20 + random() * 10 : Math.floor(20 + random() * 10);
  });
  return NDArray.from(values, shape, { datatype });
}

test.each([
  ["default", undefined],
  ["gzip", { algorithm: "GZIP_1", shape: [7, 20] }],
  ["shuffled", { algorithm: "GZIP_2", shape: [2, 9, 1000] }],
  ["quantized", { quantize: 4 }],
  ["quantized-gzip", { quantize: 16, algorithm: "GZIP_2", shape: [10, 70] }],
])("funpack and astropy read our %s tiles as we do", async (name, tiles) => {
  const path = join(folder, `ours-${name}.fits`);
  const fits = new FitsFile(
    TYPES.map((type) => ({ data: image(type, [3, 19, 70]), header: { OBJECT: type } })),
  );
  await fits.writeTo(`${path}.fz`, { tiles, checksums: true });
  expect(fitsverifyErrors(`${path}.fz`)).toEqual([]);
  run("funpack", `${path}.fz`);
  const [packed, unpacked] = [await load(`${path}.fz`), await load(path)];
  const astropy = await runScript("read_with_astropy.py", "fits", `${path}.fz`);
  expect([astropy.warnings, unpacked.hdus.length]).toEqual([[], TYPES.length]);
  for (const [index, type] of TYPES.entries()) {
    const ours = await packed.hdu(index + 1).data.toList();
    expect([packed.hdu(index + 1).kind, unpacked.hdu(index).header.get("OBJECT")]).toEqual([
      "compressed",
      type,
    ]);
    expect(String(await unpacked.hdu(index).data.toList()), type).toBe(String(ours));
    // astropy 5.2 turns the NaN of any quantised image into a number, fpack's too.
    const values = ours.flat(2);
    const theirs = astropy.hdus[index + 1].data
      .flat(2)
      .map((value, at) => (tiles?.quantize && Number.isNaN(values[at]) ? Number.NaN : Number(value)));
    expect(theirs, type).toEqual(values);
    if (!tiles?.quantize || type.includes("int")) expect(ours).toEqual(await fits.hdu(index).data.toList());
  }
});

test("what fpack compressed, we decompress to the file that it was", async () => {
  const path = join(folder, "there-and-back.fits");
  await new FitsFile([
    { data: image("uint16", [30, 40]), header: { A: 1 } },
    { name: "B", data: image("int32", [30, 40]) },
  ]).writeTo(path);
  run("fpack", "-C", "-h", path);
  const back = await (await load(`${path}.fz`)).toBytes({ tiles: false });
  expect(readFileSync(path).equals(back)).toBe(true);
});
