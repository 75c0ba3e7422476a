import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AsdfFile, dumps, float, getTag, loads, open } from "@asdf-ts/core";
import extensions, { asdfToFits, FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Table } from "@asdf-ts/ext-table";
import { afterAll, describe, expect, test } from "vitest";
import { array, big, PRIMARY_CARDS, rawHdu, rawTable, reopen } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-ts-fits-"));
afterAll(() => rmSync(folder, { recursive: true }));
const options = { extensions, discover: false };
const text = (bytes) => Buffer.from(bytes).toString("latin1");
const document = (yaml) =>
  `#ASDF 1.0.0\n#ASDF_STANDARD 1.5.0\n%YAML 1.1\n%TAG ! tag:stsci.edu:asdf/\n--- !core/asdf-1.1.0\n${yaml}\n...\n`;

function listening() {
  const codes = [];
  return [codes, { ...options, onWarning: ({ code }) => codes.push(code) }];
}

describe("FITS in ASDF", () => {
  test.each([
    ["1.6.0", "tag:astropy.org:astropy/fits/fits-1.2.0"],
    ["1.5.0", "tag:astropy.org:astropy/fits/fits-1.0.0"],
  ])("keeps every card under %s, and scales once", async (version, tag) => {
    const header = [
      ["A", 0],
      ["B", false],
      ["C", ""],
      ["D"],
      ["E", null, "why"],
      ["F", float(2)],
      [],
      ["", "note"],
      ["HISTORY"],
    ];
    const fits = await reopen(
      new FitsFile([{ header, data: BigUint64Array.of(1n) }, {}, { data: new Table({ a: [1.5] }) }]),
    );
    const { hdus } = await loads(await dumps({ hdus: fits }, { ...options, version }), options);
    expect(getTag(hdus)).toBe(tag);
    expect(hdus.hdus.map((hdu) => hdu.header.cards)).toEqual(fits.hdus.map((hdu) => hdu.header.cards));
    expect(await hdus.hdus[0].data.toList()).toEqual([1n]);
    expect(text(await hdus.toBytes())).toBe(text(await fits.toBytes()));
  });

  test.each([
    ["CONTINUE  'idle: 0'", "CONTINUE  'idle: 0'"],
    ["HIERARCH no value here", "HIERARCH no value here"],
    ["\0".repeat(80), ""],
    ["A       = 1".padEnd(80, "\0"), "A       =                    1"],
    ["PLACE   = 'K\xf6ln    '", "PLACE   = 'K\xf6ln    '"],
    ["COMMENT a\tb", "COMMENT a\tb"],
    ["HUGE    = 1E999", "HUGE    =              1.0E999"],
  ])("brings the faulty card %j back to FITS", async (card, record) => {
    const [, settings] = listening();
    const fits = await openFits(rawHdu([...PRIMARY_CARDS, card, "LAST    = 2"]), settings);
    const { hdus } = await loads(await dumps({ hdus: fits }, settings), settings);
    const bytes = await hdus.toBytes(settings);
    expect([
      text(bytes).slice(240, 320).trimEnd(),
      (await openFits(bytes, settings)).hdu(0).header.get("LAST"),
    ]).toEqual([record, 2]);
  });

  test("keeps the standard's own tag", async () => {
    const tree = await loads(
      document("x: !fits/fits-1.0.0 [{header: [[A, 1.0]], data: !core/ndarray-1.0.0 [1, 2]}]"),
      options,
    );
    expect(await tree.x.hdus[0].data.toList()).toEqual([1n, 2n]);
    expect(text(await dumps(tree, options))).toMatch(/x: !fits\/fits-1.0.0.*\[A, 1.0\]/s);
  });

  test.each(["{a: 1}", "[{header: [[{toString: 1}]]}]", "[{header: [[COMMENT, {toString: 1}]]}]"])(
    "leaves the malformed node %s as it is",
    async (node) => {
      const [codes, settings] = listening();
      await loads(document(`x: !fits/fits-1.0.0 ${node}`), { ...settings, validate: false });
      expect(codes).toEqual(["unconverted-node"]);
    },
  );

  test("counts repeated headers against the limit on aliases", async () => {
    const file = document("x: !fits/fits-1.0.0 [&h {header: [[A, 1]]}, *h, *h]");
    const limited = (maxAliasExpansion) => loads(file, { ...options, limits: { maxAliasExpansion } });
    expect((await limited(8)).x.hdus).toHaveLength(3);
    await expect(limited(7)).rejects.toThrow(/maxAliasExpansion/);
  });

  test("leaves a valid node that is not cards as it is", async () => {
    const [codes, settings] = listening();
    const { x } = await loads(
      document("x: !<tag:astropy.org:astropy/fits/fits-1.0.0> [{header: {A: 1}}]"),
      settings,
    );
    expect([x[0].header, codes]).toEqual([{ A: 1 }, ["unconverted-node"]]);
  });
});

describe("ASDF in FITS", () => {
  async function created(name) {
    const path = join(folder, name);
    const tree = {
      data: NDArray.from(new Float32Array(5000).fill(2)),
      dq: Uint16Array.of(1, 65535),
      gain: 2,
    };
    const container = new FitsContainer([{}, { name: "A,B", data: tree.data }, { data: tree.dq }]);
    await new AsdfFile(tree, { ...options, container }).writeTo(path);
    return path;
  }

  test("stores linked arrays once, through an update too", async () => {
    const path = await created("linked.fits");
    const size = readFileSync(path).length;
    const file = await open(path, options);
    for (const gain of [3, 4]) {
      file.tree.gain = gain;
      file.container.hdu(0).header.set("GAIN", gain);
      await file.update();
    }
    expect(await file.tree.dq.toList()).toEqual([1, 65535]);
    await file.close();
    const saved = readFileSync(path);
    expect([saved.length, text(saved).match(/fits:[\w,]*\d/g)]).toEqual([size, ["fits:A,B,1", "fits:2"]]);
    expect(text(saved)).toMatch(/GAIN += +4 .*gain: 4/s);
  });

  test("a replaced array goes to its HDU if it is put there too, and otherwise gives a warning", async () => {
    const [codes, settings] = listening();
    const file = await open(readFileSync(await created("replaced.fits")), settings);
    const path = join(folder, "replaced-copy.fits");
    file.tree.data = array([7, 8], "int32");
    await file.writeTo(path);
    expect([codes, await (await loads(readFileSync(path), options)).data.toList()]).toEqual([
      ["fits-unlinked-hdu"],
      [7, 8],
    ]);
    file.container.hdu("A,B").data = file.tree.data;
    await file.writeTo(path);
    expect([codes.length, await (await openFits(readFileSync(path))).hdu("A,B").data.toList()]).toEqual([
      1,
      [7, 8],
    ]);
  });

  test("saved as .asdf, it holds its own arrays", async () => {
    const file = await open(readFileSync(await created("plain.fits")), options);
    await file.writeTo(join(folder, "plain.asdf"));
    const bytes = readFileSync(join(folder, "plain.asdf"));
    expect([text(bytes).slice(0, 5), await (await loads(bytes, options)).dq.toList()]).toEqual([
      "#ASDF",
      [1, 65535],
    ]);
  });

  test.each([
    [Uint8Array.of(3, 4), [3, 4]],
    [Int32Array.of(3, -4), /datatype uint16 cannot hold the HDU's int32/],
    [Uint16Array.of(3, 4, 5), /the tree gives the shape \[2\], but the HDU has \[3\]/],
  ])("follows an HDU changed without the tree only if its values fit: %s", async (data, outcome) => {
    const fits = await openFits(readFileSync(await created("stale.fits")));
    fits.hdus[2].data = data;
    const values = (await open(await fits.toBytes(), options)).tree.dq.toList();
    await (Array.isArray(outcome)
      ? expect(values).resolves.toEqual(outcome)
      : expect(values).rejects.toThrow(outcome));
  });

  test("a missing HDU spoils only its own array", async () => {
    const fits = await openFits(readFileSync(await created("missing.fits")));
    fits.hdus[1].header.set("EXTNAME", "OTHER");
    const { tree } = await open(await fits.toBytes(), options);
    await expect(tree.data.read()).rejects.toThrow("at data: the source fits:A,B,1 names no HDU");
    expect(await tree.dq.toList()).toEqual([1, 65535]);
  });

  test("warns when the headers no longer match the tree's _fits_hash", async () => {
    const write = (_fits_hash) =>
      new AsdfFile(
        { _fits_hash },
        { ...options, container: new FitsContainer([{ header: { RA: 10.5 } }]) },
      ).toBytes();
    const bytes = await write(
      createHash("sha256")
        .update((await write("")).subarray(0, 2880))
        .digest("hex"),
    );
    const [codes, settings] = listening();
    await open(bytes, settings);
    expect(codes).toEqual([]);
    await open(Buffer.from(text(bytes).replace("10.5", "20.5"), "latin1"), settings);
    expect(codes).toEqual(["fits-stale-tree"]);
  });

  test("links only to an HDU that its name finds, and warns of namesakes", async () => {
    const [a, b] = [Float32Array.of(1), Float32Array.of(7)];
    const container = new FitsContainer([{}, { name: "SCI", data: a }, { name: "sci", data: b }]);
    const [codes, settings] = listening();
    const bytes = await new AsdfFile({ a, b }, { ...settings, container }).toBytes();
    expect([text(bytes).match(/fits:[\w,]*\d/g), codes[0]]).toEqual([["fits:SCI,1"], "fits-ambiguous-link"]);
    expect(await (await loads(bytes, options)).b.toList()).toEqual([7]);
  });

  test("a linked table gives its physical values, whatever stored types the tree names", async () => {
    const columns = {
      TTYPE1: "n",
      TFORM1: "I",
      TZERO1: 32768,
      TTYPE2: "bits",
      TFORM2: "3X",
      TTYPE3: "v",
      TFORM3: "PB",
    };
    const row = Buffer.concat([big(Int16Array, [7232]), Buffer.of(0xa0), Buffer.alloc(8)]);
    const fields =
      "{name: n, datatype: int16}, {name: bits, datatype: uint8, shape: [1]}, {name: v, datatype: int32, shape: [2]}";
    const asdf = Buffer.from(
      document(
        `t: !core/ndarray-1.0.0 {source: 'fits:1', datatype: [${fields}], byteorder: big, shape: [1]}`,
      ),
    );
    const holder = { XTENSION: "IMAGE", BITPIX: 8, NAXIS: 1, NAXIS1: asdf.length, EXTNAME: "ASDF" };
    const [codes, settings] = listening();
    const file = await open(
      Buffer.concat([rawTable(11, 1, { TFIELDS: 3, ...columns }, row), rawHdu(holder, asdf)]),
      settings,
    );
    const records = [{ n: 40000, bits: [true, false, true] }];
    expect([await file.tree.t.toList(), codes]).toEqual([records, ["fits-column-left-out"]]);
    for (const container of [undefined, null]) {
      expect(await (await loads(await file.toBytes({ container }), options)).t.toList()).toEqual(records);
    }
  });

  test("a file of early asdf, with its own type of extension and an old root tag, can be saved", async () => {
    const asdf = Buffer.from(document("a: 1").replace("1.5.0", "1.2.0").replace("asdf-1.1.0", "asdf-1.0.0"));
    const holder = { XTENSION: "ASDF", BITPIX: 8, NAXIS: 1, NAXIS1: asdf.length, EXTNAME: "ASDF" };
    const file = await open(Buffer.concat([rawHdu(PRIMARY_CARDS), rawHdu(holder, asdf)]), options);
    const tree = await loads(await file.toBytes(), options);
    expect([tree.a, getTag(tree)]).toEqual([1, "tag:stsci.edu:asdf/core/asdf-1.1.0"]);
  });

  test("a file cut in its tree is called truncated", async () => {
    const bytes = readFileSync(await created("cut.fits")).subarray(0, -2880);
    await expect(open(bytes, listening()[1])).rejects.toMatchObject({ code: "fits-truncated" });
  });

  test("a name in .fz compresses the linked images", async () => {
    const bytes = readFileSync(await created("packed.fits.fz"));
    expect((await openFits(bytes)).hdus.map(({ kind }) => kind)).toEqual([
      "primary",
      "compressed",
      "compressed",
      "bintable",
    ]);
    expect(await (await loads(bytes, options)).dq.toList()).toEqual([1, 65535]);
  });

  test("a plain FITS file points to openFits", async () => {
    await expect(open(await new FitsFile().toBytes(), options)).rejects.toThrow("read it with openFits()");
  });

  test("any tree converts to FITS, with its images as HDUs", async () => {
    const path = join(folder, "tree.fits");
    await asdfToFits(await dumps({ image: Float32Array.of(1, 2), note: "hello" }, options), path, {
      discover: false,
    });
    const bytes = readFileSync(path);
    expect((await openFits(bytes)).hdus.map(({ name }) => name)).toEqual(["PRIMARY", "IMAGE", "ASDF"]);
    const tree = await loads(bytes, options);
    expect([tree.note, await tree.image.toList()]).toEqual(["hello", [1, 2]]);
  });
});
