import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { open } from "@asdf-ts/core";
import extensions, { asdfToFits, FitsFile, fitsToAsdf, openFits } from "@asdf-ts/ext-fits";
import { describe, expect, test } from "vitest";
import { at, expectArray, expectScalars, lasting } from "../corpus/expected.ts";
import { corpus, expectedTool, python } from "../support/environment.ts";
import { expectData, expectFile, expectHeader, fitsverifyErrors, temporaryFolder } from "./support.ts";

const folder = temporaryFolder();
const quiet = { onWarning() {}, discover: false, extensions };
const expectedOf = (path) => JSON.parse(readFileSync(`${path}.expected.json`));
const files = readdirSync(corpus, { recursive: true })
  .filter((name) => name.endsWith(".fits"))
  .map((name) => ({ name, path: join(corpus, name), expected: expectedOf(join(corpus, name)) }));
const scratch = (name, suffix) => join(folder, name.replaceAll("/", "-") + suffix);
const SUMS = /^(CHECK|DATA)SUM$/;
const cardsOf = ({ header }) => header.cards.map((card) => (SUMS.test(card.keyword) ? card.keyword : card));

test("the corpus has FITS files", () => expect(files.length).toBeGreaterThan(40));

describe.each(files)("$name", ({ name, path, expected }) => {
  test("gives its expected values, gzipped too, and is copied byte for byte", async () => {
    const bytes = readFileSync(path);
    for (const source of [path, gzipSync(bytes)]) {
      const fits = await openFits(source, quiet);
      await expectFile(fits, expected);
      expect(bytes.equals(await fits.toBytes())).toBe(true);
      await fits.close();
    }
  });

  if (expected.hdus.some(({ kind }) => kind === "groups")) {
    test("is refused by the fits tag, with the reason", async () => {
      const refusal = /HDU \d.* has random groups/;
      await expect(fitsToAsdf(path, scratch(name, ".asdf"), quiet)).rejects.toThrow(refusal);
    });
    return;
  }

  test.each(["1.5.0", "1.6.0"])("comes back from ASDF %s with equal cards and data", async (version) => {
    const [middle, back] = [scratch(name, ".asdf"), scratch(name, ".back.fits")];
    await fitsToAsdf(path, middle, { ...quiet, version });
    await asdfToFits(middle, back, quiet);
    const [before, after] = await Promise.all(
      [path, back].map((one) => openFits(one, { ...quiet, lazyLoad: false })),
    );
    expect(after.hdus.length).toBe(expected.hdus.length);
    await after.verifyChecksums();
    for (const [index, hdu] of after.hdus.entries()) {
      await expectData(hdu, expected.hdus[index]);
      // Neither tiles nor a gap before the heap come back.
      if (before.hdus[index].kind === "compressed" || before.hdus[index].header.has("THEAP")) continue;
      expectHeader(hdu, expected.hdus[index], SUMS);
      expect(cardsOf(hdu)).toEqual(cardsOf(before.hdus[index]));
    }
    if (fitsverifyErrors(path).length === 0) expect(fitsverifyErrors(back)).toEqual([]);
  });
});

describe.each(files.filter(({ expected }) => expected.arrays))(
  "the tree in $name",
  ({ name, path, expected }) => {
    test("gives its expected values", async () => {
      const file = await open(path, quiet);
      expect(file.version).toBe(expected.standard);
      expectScalars(file.tree, expected.scalars);
      for (const array of expected.arrays) await expectArray(at(file.tree, array.path), array);
      await file.close();
    });

    test("is saved with its links and its HDUs", async () => {
      const file = await open(path, quiet);
      const copy = scratch(name, ".copy.fits");
      const warnings = [];
      await file.writeTo(copy, { onWarning: ({ code }) => warnings.push(code) });
      await file.close();
      expect(warnings).not.toContain("fits-unlinked-hdu");
      const found = JSON.parse(await python(expectedTool, copy));
      expect(lasting(found)).toEqual(lasting(expected));
      expect(found.hdus.slice(0, -1)).toEqual(expected.hdus.slice(0, -1));
      expect(found.hdus.at(-1)).toMatchObject({ name: "ASDF", kind: expected.hdus.at(-1).kind });
      const links = (one) =>
        readFileSync(one, "latin1")
          .match(/fits:\w+,\d+/g)
          .sort();
      expect(links(copy)).toEqual(links(path));
      if (fitsverifyErrors(path).length === 0) expect(fitsverifyErrors(copy)).toEqual([]);
    });
  },
);

test.each(["astropy_hdulist", "astropy_hdulist_no_data"])(
  "%s.asdf keeps its tags and values",
  async (name) => {
    const [path, copy] = [join(corpus, "edge", `${name}.asdf`), scratch(name, ".asdf")];
    const file = await open(path, quiet);
    expect(FitsFile.is(file.tree.hdus)).toBe(true);
    expect(file.tree.hdus.hdu("sci").data.shape).toEqual([2, 3]);
    await file.writeTo(copy);
    await file.close();
    expect(lasting(JSON.parse(await python(expectedTool, copy)))).toEqual(lasting(expectedOf(path)));
    const cards = (one) =>
      readFileSync(one, "latin1")
        .replaceAll("'", "")
        .match(/- \[[A-Z].*\]/g);
    expect(cards(copy)).toEqual(cards(path));
  },
);
