import { AsdfFile, findData, open } from "@asdf-ts/core";
import fits, { FitsContainer, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import units from "@asdf-ts/ext-units";
import wcs, { cutout, Wcs } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import jwst from "../src/index.ts";

const BASE = "http://stsci.edu/schemas/jwst_datamodel";
const card = (fits_keyword, fits_hdu = undefined) => ({ fits_keyword, ...(fits_hdu && { fits_hdu }) });
const map = (properties) => ({ properties });
const resources = {
  [`${BASE}/core.schema`]: map({
    meta: map({ target: map({ name: card("TARGET") }), instrument: map({ filter: card("FILTER") }) }),
  }),
  [`${BASE}/two_slits.schema`]: {
    id: `${BASE}/two_slits.schema`,
    allOf: [{ $ref: "core.schema" }, map({ slits: { items: map({ width: card("WIDTH", "SCI") }) } })],
  },
};
const plain = {
  extensions: [jwst, wcs, units, fits],
  discover: false,
  onWarning: ({ message }) => expect.fail(message),
};
const withSchemas = { ...plain, resources };

const { node } = await Wcs.tangentPlane({ center: [80, -69], scale: 1e-5, size: [6, 4] });
const slits = [1, 2].map((width) => ({
  width,
  data: NDArray.from(new Float32Array(24), [4, 6]),
  dq: NDArray.from(new Uint32Array(24), [4, 6]),
  meta: { bunit_data: `${width} Jy`, wcs: width === 2 ? node : null, wcsinfo: { crpix1: 3.5, cdelt1: 1 } },
}));
const hdus = slits.flatMap(({ data, dq }, index) => [
  { name: "SCI", version: index + 1, data, header: { BUNIT: "Jy" } },
  { name: "DQ", version: index + 1, data: dq },
]);
const meta = { telescope: "JWST", model_type: "TwoSlitsModel", target: { name: "OLD" } };
const container = new FitsContainer([{ header: { TELESCOP: "JWST" } }, ...hdus]);
const original = await new AsdfFile({ meta, slits }, { ...withSchemas, container }).toBytes();

/** Saves a change, and opens the result. The warnings of both are in `said`. */
async function saved(options, change, bytes = original, more = {}) {
  const said = [];
  const noting = { ...options, onWarning: ({ code }) => said.push(code) };
  const file = await open(bytes, noting);
  await change(file);
  const result = await file.toBytes(more);
  const { tree, container } = await open(result, noting);
  return { tree, said, bytes: result, cards: container.hdus.map(({ header }) => header.toObject()) };
}

const setCard = (hdu, keyword, value) => (file) => file.container.hdu(hdu).header.set(keyword, value);
const rename = (name) => (file) => Object.assign(file.tree.meta.target, { name });

test("each slit has its own unit and flags, in the tree and as an HDU", async () => {
  const file = await open(original, plain);
  const second = await findData(file, file.tree.slits[1].data);
  expect([second.unit, second.flags.array === file.tree.slits[1].dq, second.flags.names.OUTLIER]).toEqual([
    "2 Jy",
    true,
    16,
  ]);
  const bare = await openFits(original);
  const { unit, flags } = await findData(bare, bare.hdu("SCI", 2), plain);
  expect([unit, flags.array === bare.hdu("DQ", 2).data, flags.names.OUTLIER]).toEqual(["Jy", true, 16]);
});

describe("with the schemas", () => {
  test("a new file gets its cards and its hash", async () => {
    const { cards, said } = await saved(plain, () => {});
    expect([cards[0].TARGET, cards[1].WIDTH, cards[3].WIDTH, said]).toEqual(["OLD", 1, 2, []]);
  });

  test("changes cross in both directions, and the hash is renewed", async () => {
    const change = ({ tree, container }) => {
      delete tree.meta.target.name;
      tree.slits[1].width = 2.5;
      container.hdu(0).header.set("FILTER", "F200W").set("NOTE", "x");
    };
    const { tree, cards, said } = await saved(withSchemas, change, original, { checksums: true });
    expect([cards[0].TARGET, cards[1].WIDTH, cards[3].WIDTH, tree.meta.instrument.filter, said]).toEqual([
      undefined,
      1,
      2.5,
      "F200W",
      [],
    ]);
  });

  test("two different changes are a conflict, but not if a save lies between", async () => {
    const both = (isSaved) => async (file) => {
      rename("A")(file);
      if (isSaved) await file.toBytes();
      setCard(0, "TARGET", "B")(file);
    };
    await expect(saved(withSchemas, both(false))).rejects.toThrow(/meta.target.name.*"A".*TARGET.*"B"/);
    expect((await saved(withSchemas, both(true))).tree.meta.target.name).toBe("B");
  });

  test("a card that another program has changed reaches the tree", async () => {
    const { bytes } = await saved(plain, setCard(0, "TARGET", "B"));
    const { tree, said } = await saved(withSchemas, () => {}, bytes);
    expect([tree.meta.target.name, said]).toEqual(["B", ["fits-stale-tree"]]);
  });
});

test.each([
  ["the tree", [rename("A")], []],
  ["another card", [setCard(0, "NOTE", "x")], ["fits-stale-tree"]],
  ["a card that the tree repeats", [setCard(0, "TARGET", "B")], ["jwst-out-of-step", "fits-stale-tree"]],
  ["the tree and a card", [rename("A"), setCard(0, "NOTE", "x")], ["jwst-out-of-step", "fits-stale-tree"]],
])("without the schemas, a change of %s gives its warnings", async (_, changes, said) => {
  expect((await saved(plain, (file) => changes.map((change) => change(file)))).said).toEqual(said);
});

test.each([plain, withSchemas])(
  "a cutout's wcsinfo repeats its header, and its hash is current",
  async (options) => {
    const part = await cutout(original, { ...options, pixel: [2, 2], size: 3 });
    const { tree, container } = await open(await part.toBytes(), plain);
    const { crpix1, cd1_1, cdelt1 } = tree.slits[1].meta.wcsinfo;
    expect([crpix1, cd1_1, cdelt1]).toEqual(
      ["CRPIX1", "CD1_1", "CDELT1"].map((keyword) => container.hdu("SCI", 2).header.get(keyword)),
    );
    expect(tree._fits_hash).not.toBe((await open(original, plain)).tree._fits_hash);
  },
);
