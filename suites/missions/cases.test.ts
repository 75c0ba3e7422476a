import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cutout, findData, findWcs, getTag, open, openFits, Unit, Wcs } from "asdf-ts";
import { describe, expect, test } from "vitest";
import { fitsverifyErrors, temporaryFolder } from "../fits/support.ts";
import { corpus, officialSchemas, shared } from "../support/environment.ts";

const at = (...names) => join(shared, "missions", ...names);
const json = (name) => JSON.parse(readFileSync(at(name), "utf8"));
const folder = temporaryFolder();
const STRICT = {
  onWarning({ message }) {
    throw new Error(message);
  },
};
const RAD = { ...STRICT, schemas: [at("site-packages/rad"), officialSchemas] };
const STDATAMODELS = { ...STRICT, schemas: at("site-packages/stdatamodels") };
const flags = json("flags.json");

describe("Roman", () => {
  const models = readdirSync(at("roman/models"));

  test("there are 43 data models", () => expect(models).toHaveLength(43));

  test.each(models)("%s opens in silence, is valid, and gives its data", async (name) => {
    await (await open(at("roman/models", name), RAD)).close();
    await using file = await open(at("roman/models", name), STRICT);
    const found = await findData(file);
    if (file.tree.roman.data?.shape)
      expect(found).toMatchObject({ path: ["roman", "data"], summary: expect.stringMatching(/^Roman /) });
  });

  test.each(Object.entries(json("roman/verdicts.json")))(
    "%s gets Python's verdict",
    async (name, { valid }) => {
      const opening = open(at("roman", name), { ...RAD, onWarning() {} }).then((file) => file.close());
      await (valid ? expect(opening).resolves.toBeUndefined() : expect(opening).rejects.toThrow());
    },
  );

  test.each(Object.entries(json("roman/schema-info.json")))(
    "schemaInfo of %s is Python's",
    async (name, byKeyword) => {
      await using file = await open(at("roman", name), {
        ...STRICT,
        schemas: [at("site-packages"), officialSchemas],
      });
      for (const [keyword, expected] of Object.entries(byKeyword)) {
        const found = (await file.schemaInfo(keyword)).map(({ path, info }) => [path.join("."), info]);
        expect(Object.fromEntries(found)).toEqual(expected);
      }
    },
  );

  test("the exposure has its image, unit, WCS and flags", async () => {
    await using file = await open(at("roman/exposure.asdf"), STRICT);
    const { roman } = file.tree;
    const found = await findData(file);
    expect([
      found.array === roman.data,
      found.wcs === roman.meta.wcs,
      found.flags.array === roman.dq,
    ]).toEqual([true, true, true]);
    expect(found.flags.names).toEqual(flags.roman.pixel);
    expect(found.summary).toBe("Roman WFI Level 2 image, WFI01, F158, 107.5 s, 200×200 pixels");
    expect(new Unit(found.unit).to("DN / s")).toBe(1);
    expect((await findData(file, roman.var_poisson)).unit).toBe("DN2/s2");
  });

  test.each([
    ["exposure.asdf", undefined],
    ["exposure.asdf", ["roman.data", "dq"]],
    ["models/MosaicModel.asdf", undefined],
    ["models/RampModel.asdf", ["data"]],
  ])(
    "a cutout of %s, with the arrays %j, is valid with or without the schemas at hand",
    async (name, arrays) => {
      for (const options of [STRICT, RAD]) {
        const part = await cutout(at("roman", name), {
          ...options,
          arrays,
          pixel: [0, 0],
          size: 5,
          pad: true,
        });
        await using file = await open(await part.toBytes(options), RAD);
        expect(getTag(file.tree.roman)).toMatch(/roman\/tags/);
        expect(file.tree.roman.data.shape.slice(-2)).toEqual([5, 5]);
      }
    },
  );

  test("a cutout as FITS has the usual cards", async () => {
    const path = join(folder, "roman.fits");
    await (await cutout(at("roman/exposure.asdf"), { ...STRICT, pixel: [90, 90], size: 21 })).writeTo(path);
    await using fits = await openFits(path, STRICT);
    expect(fits.hdu("SCI").header.toObject()).toMatchObject({
      ...{ BUNIT: "DN/s", FILTER: "F158", "DATE-OBS": "2020-01-01T00:00:00.000", EXPTIME: 107.5 },
      ...{ TELESCOP: "ROMAN", DETECTOR: "WFI01", "MJD-OBS": 58849 },
    });
    expect([fits.hdu("ERR").header.get("BUNIT"), fits.hdu("DQ").header.get("BUNIT")]).toEqual([
      "DN/s",
      undefined,
    ]);
    expect(fitsverifyErrors(path)).toEqual([]);
  });
});

describe("JWST", () => {
  const holderOf = (tree, path) => path.slice(0, -1).reduce((node, key) => node[key], tree);

  /** Opening warns unless `_fits_hash` is that of the headers. */
  async function edited(name, change) {
    const path = join(folder, name);
    writeFileSync(path, readFileSync(at("jwst", name)));
    await using file = await open(path, STDATAMODELS);
    change(file);
    await file.update();
    return open(readFileSync(path), STRICT);
  }

  test.each(json("jwst/edits.json"))("$keyword follows the tree, and the tree follows it", async (edit) => {
    const { file, path, value, hdu, keyword } = edit;
    for (const change of [
      ({ tree }) => Reflect.set(holderOf(tree, path), path.at(-1), value),
      ({ container }) => container.hdu(hdu).header.set(keyword, value),
    ]) {
      const { tree, container } = await edited(file, change);
      expect([holderOf(tree, path)[path.at(-1)], container.hdu(hdu).header.get(keyword)]).toEqual([
        value,
        value,
      ]);
    }
  });

  test.each(["image_cal.fits", "slits_cal.fits"])(
    "a save of %s that changes nothing keeps its hash",
    async (name) => {
      await using file = await open(at("jwst", name), STRICT);
      expect((await edited(name, () => {})).tree._fits_hash).toBe(file.tree._fits_hash);
    },
  );

  test("the image has its unit, WCS and flags, also as an HDU", async () => {
    await using file = await open(at("jwst/image_cal.fits"), STRICT);
    for (const value of [undefined, file.container.hdu("SCI")]) {
      const found = await findData(file, value);
      expect([found.unit, found.wcs === file.tree.meta.wcs, found.flags.names]).toEqual([
        "MJy/sr",
        true,
        flags.jwst.pixel,
      ]);
      expect((await findWcs(file, value)).node).toBe(file.tree.meta.wcs);
    }
  });

  test.each([
    [at("jwst/image_cal.fits"), STRICT],
    [at("jwst/image_cal.fits"), STDATAMODELS],
    [at("jwst/slits_cal.fits"), STRICT],
    [at("jwst/slits_cal.fits"), STDATAMODELS],
  ])("a cutout of %s has a current hash", async (path, options) => {
    const part = await cutout(path, { ...options, pixel: [2, 2], size: 3 });
    await using file = await open(await part.toBytes(), STRICT);
    expect(file.tree._fits_hash).toMatch(/^[0-9a-f]{64}$/);
    expect(file.container.hduOf((await findData(file)).array).image.shape).toEqual([3, 3]);
  });
});

describe("DKIST", () => {
  test.each(json("dkist/cases.json"))(
    "$file is one array",
    async ({ file: name, shape, datatype, sum, missing, slice, values }) => {
      const warnings = [];
      await using file = await open(at("dkist", name), { onWarning: ({ code }) => warnings.push(code) });
      const { array } = await findData(file);
      const all = [...(await array.read()).data];
      expect([array.shape, array.datatype, all.filter(Number.isNaN).length]).toEqual([
        shape,
        datatype,
        missing,
      ]);
      expect(all.reduce((total, value) => total + (value || 0), 0) / sum).toBeCloseTo(1, 10);
      expect([...(await array.read({ slice })).data]).toEqual(values.map((value) => value ?? Number.NaN));
      expect(warnings).toEqual(missing ? ["missing-frame"] : []);
    },
  );

  test.each(["EIT/eit_test_dataset.asdf", "small_visp/test_visp.asdf"])(
    "a cutout of %s has its pixels and positions",
    async (name) => {
      await using file = await open(at("dkist", name), STRICT);
      const part = await cutout(at("dkist", name), { ...STRICT, pixel: [6, 5], size: 3 });
      const cut = await open(await part.toBytes(), STRICT);
      expect(await (await findData(cut)).array.get(2, 0, 1)).toBe(
        await (await findData(file)).array.get(2, 4, 6),
      );
      expect((await findWcs(cut)).pixelToWorld([1, 0, 2])).toEqual(
        (await findWcs(file)).pixelToWorld([6, 4, 2]).map((value) => expect.closeTo(value, 8)),
      );
    },
  );

  const datasets = readdirSync(join(corpus, "real/dkist")).filter((name) =>
    /^(?!5d).*\.asdf(\.gz)?$/.test(name),
  );

  test.each(datasets)("%s opens in silence, with a WCS for each axis of its array", async (name) => {
    await using file = await open(join(corpus, "real/dkist", name), STRICT);
    const { array, wcs, summary } = await findData(file);
    expect(summary).toMatch(/^DKIST /);
    expect((await Wcs.from(wcs)).pixelFrame.axes).toHaveLength(array.ndim);
  });

  test("an old dataset numbers its Stokes planes from 1", async () => {
    await using file = await open(join(corpus, "real/dkist/test_old_wcs_BRMQY.asdf"), STRICT);
    expect([...(await findWcs(file)).pixelToWorld([0, 0, 0, [0, 1, 2, 3]]).at(-1)]).toEqual([1, 2, 3, 4]);
  });
});
