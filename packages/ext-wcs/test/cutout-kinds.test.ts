import { AsdfFile, dumps, getTag, open, tagObject } from "@asdf-ts/core";
import { FitsContainer, FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Time, Unit } from "@asdf-ts/ext-units";
import { cutout, findWcs, separation, Wcs } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import { beside, camera, cameraNode, chain, expectNear, g, options, scale, shift, t } from "./support.ts";

const TAN = {
  CTYPE1: "RA---TAN",
  CTYPE2: "DEC--TAN",
  CRVAL1: 150,
  CRVAL2: 30,
  CRPIX1: 50,
  CRPIX2: 40,
  CDELT1: -1e-3,
  CDELT2: 1e-3,
};
const ramp = (...shape) =>
  NDArray.from(
    Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i),
    shape,
  );

/** Cuts 3 by 3 pixels from (19, 9), and notes all warnings. */
async function cut(source, more = {}) {
  const said = [];
  const settings = {
    ...options,
    onWarning: ({ message }) => said.push(message),
    ...(more.extensions && { extensions: more.extensions }),
  };
  const part = await cutout(source, { ...settings, pixel: [20, 10], size: 3, ...more });
  const asFits = async () => openFits(await part.toBytes({ format: "fits" }));
  const asAsdf = async () => open(await part.toBytes({ format: "asdf" }), settings);
  return { part, said, asFits, asAsdf };
}

describe("a FITS header", () => {
  const headersAfter = async (...hdus) =>
    (await (await cut(new FitsFile(hdus))).asFits()).hdus.map(({ header }) => header);

  test("that an image inherits is found and moved", async () => {
    const hdus = [{ header: TAN }, { name: "SCI", header: { INHERIT: true }, data: ramp(80, 100) }];
    expect((await cut(new FitsFile(hdus), { pixel: undefined, at: [150, 30] })).part.origin).toEqual([
      48, 38,
    ]);
    expect((await headersAfter(...hdus))[0].get("CRPIX1")).toBe(31);
  });

  test("keeps one of its repeated cards, the one that counted", async () => {
    const [header] = await headersAfter({
      header: [...Object.entries(TAN), ["CRPIX1", 60]],
      data: ramp(80, 100),
    });
    expect(header.getAll("CRPIX1")).toEqual([41]);
  });

  test("with a plate solution is cut by pixels, and not by positions", async () => {
    const plate = new FitsFile([
      { header: { ...TAN, AMDX1: 67, CNPIX1: 4000, CNPIX2: 5000 }, data: ramp(80, 100) },
    ]);
    const { said, asFits } = await cut(plate);
    expect((await asFits()).hdu(0).header.toObject()).toMatchObject({ CNPIX1: 4019, CNPIX2: 5009 });
    expect(said.join()).toMatch(/AMDX1/);
    await expect(cut(plate, { size: "1arcmin" })).rejects.toThrow(/AMDX1/);
  });

  test("loses a WCS that cannot be moved", async () => {
    const [header] = await headersAfter({ header: { ...TAN, CPDIS1: "TPD" }, data: ramp(80, 100) });
    expect(["CTYPE1", "CPDIS1"].filter((keyword) => header.has(keyword))).toEqual([]);
  });

  test.each([
    [0, 0],
    [1, 0],
    [1, 1],
    [1, 19],
  ])("keeps a lookup table with CRPIX %d and CRVAL %d in place", async (CRPIX1, CRVAL1) => {
    const table = { name: "WCSDVARR", header: { CRPIX1, CRVAL1, CDELT1: 10 }, data: ramp(2, 10) };
    const fits = new FitsFile([{ header: { ...TAN, CPDIS1: "Lookup" }, data: ramp(80, 100) }, table]);
    const [before, after] = await Promise.all(
      [fits, await (await cut(fits)).asFits()].map((one) => Wcs.from(one, options)),
    );
    expectNear(after.pixelToWorld([2, 0]), before.pixelToWorld([21, 9]), 13);
  });
});

describe("a cube as FITS", () => {
  function cube(third, frame) {
    const [first, second, { frame: sky }] = cameraNode().steps;
    const transform = beside(chain(first.transform, second.transform), third);
    const world = g("composite_frame", { frames: [sky, frame] });
    return {
      tree: {
        data: ramp(4, 30, 40),
        wcs: g("wcs", { steps: [{ frame: "pixel", transform }, { frame: world }] }),
      },
    };
  }
  const spectral = g("spectral_frame", {
    axes_order: [2],
    unit: [new Unit("um")],
    axis_physical_types: ["em.wl"],
  });

  test.each([
    ["WAVE", chain(scale(0.5), shift(2)), 3.5e-6],
    ["WAVE-LOG", t("exponential1d", { amplitude: 2, tau: 3 }), 2e-6 * Math.E],
  ])("keeps an axis as %s, and its distortion as TPV", async (type, third, last) => {
    const { said, asFits } = await cut(cube(third, spectral), { size: 19 });
    const hdu = (await asFits()).hdu("SCI");
    const [ra, dec, wavelength] = (await Wcs.from(hdu)).pixelToWorld([18, 0, 3]);
    expect([hdu.header.get("CTYPE1"), hdu.header.get("CTYPE3"), said]).toEqual(["RA---TPV", type, []]);
    expect(separation([ra, dec], (await camera()).pixelToWorld([29, 1]))).toBeLessThan(1e-9);
    expectNear([wavelength], [last]);
  });

  test("keeps a time axis with its epoch", async () => {
    const reference_frame = new Time("2020-01-01T12:00:00", { scale: "tai" });
    const clock = g("temporal_frame", {
      axes_order: [2],
      unit: [new Unit("min")],
      axis_physical_types: ["time"],
      reference_frame,
    });
    const { header } = (await (await cut(cube(scale(2), clock))).asFits()).hdu("SCI");
    expect(header.toObject()).toMatchObject({
      CTYPE3: "TIME",
      CD3_3: 120,
      TIMESYS: "TAI",
      MJDREFI: 58849,
      MJDREFF: 0.5,
    });
  });

  test("warns of an axis in uneven steps", async () => {
    const { said, asFits } = await cut(cube(t("tabular", { lookup_table: [1, 2, 5, 6] }), spectral));
    expect((await asFits()).hdu("SCI").header.has("CTYPE3")).toBe(false);
    expect(said.join()).toMatch(/lacks the axis em.wl/);
  });
});

test("astropy's node keeps its three attributes, and a slice moves its ranges", async () => {
  const attrs = {
    naxis: 2,
    pixel_shape: [100, 80],
    pixel_bounds: [
      [0, 20],
      [0, 50],
    ],
  };
  const wcs = tagObject("tag:astropy.org:astropy/wcs/wcs-1.1.0", {
    hdulist: new FitsFile([{ header: TAN }]),
    attrs,
  });
  const { tree } = (await cut({ tree: { data: ramp(80, 100), wcs } })).part;
  expect(tree.wcs.attrs).toEqual({
    naxis: 2,
    pixel_shape: [3, 3],
    pixel_bounds: [
      [-0.5, 1],
      [-0.5, 2.5],
    ],
  });
  const sliced = tagObject("tag:astropy.org:astropy/wcs/slicedwcs-1.1.0", {
    wcs,
    slices_array: [{ start: 5 }, {}],
  });
  const { slices_array } = (await cut({ tree: { data: ramp(75, 100), wcs: sliced } })).part.tree.wcs;
  expect(slices_array.map(({ start, stop }) => [start, stop])).toEqual([
    [14, 17],
    [19, 22],
  ]);
});

test("a cutout by pixels leaves out a GWCS that cannot be built", async () => {
  const wcs = g("wcs", { steps: [{ frame: "a", transform: t("unheard_of") }, { frame: "b" }] });
  const { part, said } = await cut({ tree: { data: ramp(30, 40), wcs } });
  expect([Object.keys(part.tree), part.omitted, said.join()]).toEqual([
    ["data"],
    ["wcs"],
    expect.stringMatching(/unheard_of/),
  ]);
});

describe("ASDF in FITS", async () => {
  const [first, second, errors] = [0, 0, 0].map(() => ramp(30, 40));
  const container = new FitsContainer([
    {},
    { name: "SCI", version: 1, header: TAN, data: first },
    { name: "SCI", version: 2, header: { ...TAN, CRVAL1: 83 }, data: second },
    { name: "ERR", version: 2, data: errors },
  ]);
  const slits = [{ data: first }, { data: second, err: errors, wcs: cameraNode() }];
  const bytes = await new AsdfFile({ slits }, { ...options, container }).toBytes();

  test("an HDU has the GWCS of its array, and an array without one has its HDU's header", async () => {
    const file = await open(bytes, options);
    expect((await findWcs(file, file.container.hdu("SCI", 2))).node).toBe(file.tree.slits[1].wcs);
    expectNear((await findWcs(file, file.tree.slits[0].data)).pixelToWorld([49, 39]), [150, 30]);
  });

  test.each([
    [
      ["slits[1].data"],
      [
        [30, 40],
        [3, 3],
      ],
      ["slits[1].err", "ERR,2"],
    ],
    [
      ["SCI,2", "err"],
      [
        [30, 40],
        [3, 3],
        [3, 3],
      ],
      [],
    ],
  ])("the arrays %j are cut in their own HDUs, and stay linked", async (arrays, shapes, omitted) => {
    const { part } = await cut(bytes, { arrays });
    const { container, tree } = await open(await part.toBytes(), options);
    expect([container.hdus.slice(1, -1).map(({ image }) => image.shape), part.omitted]).toEqual([
      shapes,
      omitted,
    ]);
    expect(tree.slits.map(({ data }) => container.hduOf(data).version)).toEqual([1, 2]);
  });

  test("an array that is not there is an error", async () => {
    await expect(cut(bytes, { arrays: ["dq"] })).rejects.toThrow(/no array dq.*slits\[0\].data/);
  });
});

describe("a plugin's object", () => {
  const tag = "asdf://example.org/tags/box-1.0.0";
  class Box {
    #node;
    constructor(node) {
      this.#node = node;
    }
    get node() {
      return this.#node;
    }
  }
  const plugin = (more) => [
    options.extensions,
    { extensionUri: "asdf://example.org/extensions/box-1.0.0", ...more },
  ];
  const converting = (toTree) =>
    plugin({
      tags: [tag],
      converters: [{ tags: [tag], types: [Box], toTree, fromTree: (node) => new Box(node) }],
    });

  test("shows its image and its WCS, and is rebuilt around the cut ones", async () => {
    const extensions = converting(({ node }) => ({ ...node }));
    const bytes = await dumps(
      { box: new Box({ data: ramp(200, 300), wcs: cameraNode() }) },
      { ...options, extensions },
    );
    expectNear(
      (await findWcs(await open(bytes, { ...options, extensions }))).pixelToWorld([150, 100]),
      [30, -40],
    );
    const { part, asAsdf, said } = await cut(bytes, { extensions });
    expect(await part.tree.box.node.data.get(0, 0)).toBe(2719);
    expectNear((await findWcs(await asAsdf())).pixelToWorld([1, 1]), (await camera()).pixelToWorld([20, 10]));
    expect(said).toEqual([]);
  });

  test("keeps its block where its plugin is missing", async () => {
    const extensions = converting((_box, _tag, ctx) => ({ source: ctx.addBlock(Uint8Array.of(9, 8)) }));
    const file = await (
      await cut(await dumps({ box: new Box(), data: ramp(30, 40) }, { ...options, extensions }))
    ).asAsdf();
    expect([...(await file.getBlock(file.tree.box.source).read())]).toEqual([9, 8]);
  });

  test("is renewed by its rule, and gives the image that its model makes", async () => {
    const contributes = {
      models: { [tag]: ({ planes }) => ({ array: planes.slice([1]) }) },
      cutouts: { [tag]: (node, ctx) => ctx.set(node, "corner", [...ctx.origin]) },
    };
    const tree = { box: tagObject(tag, { planes: ramp(2, 30, 40), corner: [0, 0] }) };
    const { part } = await cut({ tree }, { extensions: plugin({ contributes }) });
    const { box } = part.tree;
    expect([getTag(box), box.planes.shape, box.corner, await part.image.get(0, 0)]).toEqual([
      tag,
      [2, 3, 3],
      [19, 9],
      1579,
    ]);
  });
});
