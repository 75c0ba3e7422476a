// What a save makes of a header whose data has changed, and of data that FITS cannot quite hold.
import { AsdfFile, dumps, loads, withConfig } from "@asdf-ts/core";
import compress from "@asdf-ts/ext-compress";
import extensions, { FitsContainer, FitsFile, Hdu, Header, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Column, RaggedArray, Table } from "@asdf-ts/ext-table";
import { expect, test } from "vitest";
import { array, big, compressed, PRIMARY_CARDS, rawHdu, rawTable, reopen, written } from "./support.ts";

const options = { extensions, discover: false };
const saved = async (init, how?) => (await reopen(new FitsFile([{}, init]), how)).hdu(1);
const present = ({ header }, keywords) => keywords.split(" ").filter((keyword) => header.has(keyword));

test.each([
  ["a new Header", (hdu) => new Header(hdu.header), false],
  ["a list of cards", (hdu) => hdu.header.cards, false],
  ["imageHeader", (hdu) => hdu.imageHeader, true],
  ["a copy of imageHeader", (hdu) => new Header(hdu.imageHeader), true],
])("%s does not blank other data", async (_, copy, tiles) => {
  const old = await saved({ data: Int16Array.of(0, 1), header: { BLANK: 0, DATAMAX: 1 } }, { tiles });
  const hdu = await saved({ header: copy(old), data: Int16Array.of(0, 9) });
  expect([await hdu.image.toList(), present(hdu, "BLANK DATAMAX")]).toEqual([[0, 9], []]);
  const same = await saved({ header: copy(old), data: old.data });
  expect([await same.image.toList(), same.header.get("DATAMAX")]).toEqual([[Number.NaN, 1], 1]);
});

test("a compressed image's ZBLANK does not blank other data", async () => {
  const cards = { ZCMPTYPE: "NOCOMPRESS", ZBLANK: 0 };
  const hdu = (await openFits(compressed(cards, [big(Int16Array, [0, 1])]))).hdu(1);
  expect(await hdu.image.toList()).toEqual([Number.NaN, 1]);
  hdu.data = Int16Array.of(0, 9);
  expect(await (await saved(hdu)).image.toList()).toEqual([0, 9]);
});

test("a copy of a table's header gives other data neither its null nor its unit", async () => {
  const data = new Table([new Column("a", array([1, null], "int32"), { unit: "m" })]);
  const { header } = await saved({ data, header: { TNULL1: 0 } });
  const hdu = await saved({ header: header.cards, data: new Table({ a: Int32Array.of(0, 5) }) });
  expect([await hdu.table.toRows(), present(hdu, "TNULL1 TUNIT1")]).toEqual([[{ a: 0 }, { a: 5 }], []]);
});

test.each([false, true])(
  "a table in the place of an image has none of its cards (tiles: %s)",
  async (tiles) => {
    const header = { BUNIT: "Jy", DATAMAX: 1, CTYPE1: "FREQ", PC1_1A: 2, OBJECT: "M 31" };
    const hdu = await saved({ data: Int16Array.of(1), header }, { tiles });
    hdu.data = new Table({ a: [2] });
    const after = await saved(hdu);
    const keywords = present(after, `${Object.keys(header).join(" ")} ZIMAGE`);
    expect([await after.table.toRows(), keywords]).toEqual([[{ a: 2 }], ["OBJECT"]]);
  },
);

test("an image in the place of a table has none of its columns' cards", async () => {
  const hdu = await saved({
    data: new Table({ a: [1] }),
    header: { TCTY1A: "x", "1CTYP1": "y", OBJECT: "M" },
  });
  hdu.data = Int16Array.of(1);
  expect(present(await saved(hdu), "TCTY1A 1CTYP1 OBJECT")).toEqual(["OBJECT"]);
});

test("changes in place to a column's description and meta are noticed", async () => {
  const stored = () => saved({ data: new Table([new Column("a", [1], { description: "old" })]) });
  const [bare, tagged] = [await stored(), await stored()];
  bare.table.column("a").description = undefined;
  expect((await saved(bare)).header.has("TCOMM1")).toBe(false);
  tagged.table.column("a").meta.source = "Gaia";
  const { bytes, codes } = await written(new FitsFile([tagged]));
  expect([(await openFits(bytes)).hdu(1).header.get("TCOMM1"), codes]).toEqual([
    "old",
    ["fits-meta-left-out"],
  ]);
});

test("a variable-length column keeps TDIM only for rows of that shape", async () => {
  const cards = { TFIELDS: 1, TTYPE1: "v", TFORM1: "PB(4)", TDIM1: "(2,2)" };
  const bytes = Buffer.concat([big(Int32Array, [4, 0, 4, 0]), Buffer.of(1, 2, 3, 4)]);
  const hdu = (await openFits(rawTable(8, 2, cards, bytes))).hdu(1);
  for (const data of [
    hdu.table.slice(0, 1),
    new Table({ v: RaggedArray.from([Uint8Array.of(5, 6, 7, 8)]) }),
  ]) {
    hdu.data = data;
    expect(await (await saved(hdu)).table.toRows()).toEqual(await data.toRows());
  }
});

test("a masked image whose brightest values are all taken still gets a blank", async () => {
  const pixels = Uint16Array.from({ length: 1000 }, (_, index) => 65535 - index);
  const mask = Array.from(pixels, (value) => value === 65000);
  const data = NDArray.from(pixels, [1000], { mask });
  const hdu = await saved({ data });
  expect([hdu.header.get("BLANK"), await hdu.image.toList()]).toEqual([65000 - 32768, await data.toList()]);
  const full = NDArray.from(Uint8Array.from(pixels), [1000], { mask });
  await expect(saved({ data: full })).rejects.toThrow("no uint8 value is free");
});

test("masked text, which a binary table cannot hold, gives a warning", async () => {
  const codesOf = async (s) => (await written(new FitsFile([{ data: new Table({ s }) }]))).codes;
  expect([await codesOf(["a", null]), await codesOf(["a", ""])]).toEqual([["fits-masked-text"], []]);
});

test("a misspelled part of an HDU gives a warning", () => {
  const messages = [];
  withConfig({ onWarning: ({ message }) => messages.push(message) }, () => new Hdu({ headers: { A: 1 } }));
  expect(messages).toEqual([expect.stringContaining('no part "headers"')]);
});

test("ASDF in FITS takes checksums, and says that compression does not reach its HDUs", async () => {
  const data = Float32Array.of(1, 2);
  const file = new AsdfFile({ data }, { ...options, container: new FitsContainer([{}, { data }]) });
  const outcome = async (how) => {
    const { bytes, codes } = await written(file, how);
    return [await (await openFits(bytes)).verifyChecksums(), codes];
  };
  expect(await outcome({})).toEqual([0, []]);
  expect(await outcome({ checksums: true })).toEqual([3, []]);
  const zlib = { compression: "zlib", extensions: [extensions, compress] };
  expect(await outcome(zlib)).toEqual([0, ["fits-option-unused"]]);
});

test.each(["1E10", "-.25", "30.", "1.5E-7"])(
  "a full card of the float %s comes back from ASDF",
  async (text) => {
    const keyword = "K".repeat(70 - text.length);
    const hdus = await openFits(rawHdu([...PRIMARY_CARDS, `HIERARCH ${keyword}=${text}`]));
    const back = await reopen((await loads(await dumps({ hdus }, options), options)).hdus);
    expect(back.hdu(0).header.card(keyword)).toMatchObject({ value: Number(text), type: "float" });
  },
);

test("billions of empty variable-length rows are refused at once", async () => {
  const hdu = (await openFits(rawTable(0, 2e9, { TFIELDS: 1, TTYPE1: "v", TFORM1: "0PJ" }, []))).hdu(1);
  hdu.data = hdu.table.select("v");
  await expect(saved(hdu)).rejects.toThrow("maxDecodedBytes");
});
