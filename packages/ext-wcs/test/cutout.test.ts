import { dumps, open } from "@asdf-ts/core";
import { FitsFile, openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity } from "@asdf-ts/ext-units";
import { cutout, findWcs, separation, Wcs } from "@asdf-ts/ext-wcs";
import { describe, expect, test } from "vitest";
import { options as chunking, server } from "../../ext-chunked/test/support.ts";
import { camera, cameraNode, expectNear, options } from "./support.ts";

/** Planes of 300 by 200 pixels, each of whose values is a million times the plane, plus 1000 y + x. */
const ramp = (Data, planes = []) =>
  NDArray.from(
    new Data((planes[0] ?? 1) * 60_000).map(
      (_, i) => 1e6 * Math.floor(i / 60_000) + 1000 * (Math.floor(i / 300) % 200) + (i % 300),
    ),
    [...planes, 200, 300],
  );

const product = await dumps(
  {
    data: new Quantity(ramp(Float32Array), "Jy"),
    dq: ramp(Uint32Array),
    reads: ramp(Int32Array, [2]),
    amp: NDArray.from(new Float32Array(200 * 128), [200, 128]),
    meta: {
      wcs: cameraNode(),
      gains: NDArray.from([1, 2]),
      wcsinfo: { s_region: "POLYGON ICRS 0 0", crpix1: 151, y_ref: 99.5 },
    },
  },
  options,
);
const whole = await camera();
const cut = (more, source = product) => cutout(source, { ...options, ...more });

describe("a cutout of ASDF", async () => {
  const part = await cut({ at: whole.pixelToWorld([200.4, 119.6]), size: [61, 41] });

  test("has every array on the grid, and names the large ones that it leaves out", async () => {
    const { data, dq, reads, amp, meta } = (await open(await part.toBytes(options), options)).tree;
    expect([part.origin, part.size, part.omitted, amp]).toEqual([[170, 100], [61, 41], ["amp"], undefined]);
    expect([String(data.unit), data.value.shape, reads.shape]).toEqual(["Jy", [41, 61], [2, 41, 61]]);
    expect([await data.value.get(0, 0), await dq.get(40, 60), await reads.get(1, 2, 3)]).toEqual([
      100_170, 140_230, 1_102_173,
    ]);
    expect(await meta.gains.toList()).toEqual([1, 2]);
  });

  test("has its WCS, bounding box and footprint renewed", async () => {
    const file = await open(await part.toBytes(options), options);
    const wcs = await findWcs(file);
    expectNear(wcs.pixelToWorld([3, 4]), whole.pixelToWorld([173, 104]), 14);
    expect(wcs.boundingBox.flat()).toEqual([-0.5, 60.5, -0.5, 40.5]);
    const { s_region, crpix1, y_ref } = file.tree.meta.wcsinfo;
    expectNear([...s_region.split(" ").slice(2).map(Number), crpix1], [...wcs.footprint().flat(), -19], 10);
    expect(y_ref).toBe(-0.5);
  });

  test("is written as FITS with a fitted header, and can be cut again", async () => {
    const bytes = await part.toBytes({ ...options, format: "fits" });
    const again = await cut({ pixel: [10, 10], size: 5 }, bytes);
    const fits = await openFits(await again.toBytes(options));
    expect(fits.hdus.map(({ name }) => name)).toEqual(["PRIMARY", "SCI", "DQ", "READS", "ASDF"]);
    expect([fits.hdu("SCI").header.get("BUNIT"), await fits.hdu("DQ").data.get(0, 0)]).toEqual([
      "Jy",
      108_178,
    ]);
    const fitted = await Wcs.from(fits.hdu("SCI"));
    expect(separation(fitted.pixelToWorld([0, 0]), whole.pixelToWorld([178, 108]))).toBeLessThan(1e-9);
  });
});

test.each([
  [{ pixel: [10, 20], size: 4 }, [8, 18], [4, 4]],
  [{ pixel: [10.6, 20.4], size: "3x5" }, [10, 18], [3, 5]],
  [{ at: "02:00:00 -40:00:00", size: "2.1x1.1arcsec" }, [140, 95], [21, 11]],
  [{ pixel: [1, 198], size: 7 }, [0, 195], [5, 5]],
])("%j is the window from %j of %j", async (given, origin, size) => {
  expect(await cut(given)).toMatchObject({ origin, size });
});

test("a padded window is NaN, or 0 for integers, beyond the edge", async () => {
  const { tree, origin } = await cut({ pixel: [299, 0], size: 3, pad: true });
  const { NaN: _ } = Number;
  expect([origin, (await tree.data.value.toList()).flat(), (await tree.dq.toList()).flat()]).toEqual([
    [298, -1],
    [_, _, _, 298, 299, _, 1298, 1299, _],
    [0, 0, 0, 298, 299, 0, 1298, 1299, 0],
  ]);
});

test.each([
  [
    { at: whole.pixelToWorld([150, 299.5], { boundingBox: false }), size: 5 },
    /100\.0 pixels \(10\.00 arcsec\) off the image/,
  ],
  [{ at: [210, 40], size: 5 }, /off the image, 180\.00 degrees from its centre/],
  [{ size: 5 }, /one centre/],
  [{ pixel: [1, 1], size: "5kg" }, /whole pixels or an angle/],
])("%j is refused", async (given, message) => {
  await expect(cut(given)).rejects.toThrow(message);
});

describe("with several WCS side by side", async () => {
  const plane = async (ra) => (await Wcs.tangentPlane({ center: [ra, 0], scale: 1e-4, size: [9, 9] })).node;
  const image = () => NDArray.from(new Uint8Array(81), [9, 9]);
  const raOf = async (node, pixel) => (await Wcs.from(node, options)).pixelToWorld(pixel)[0];

  test.each([
    ["image_wcs", "slit_wcs", "slit_data"],
    ["wcs1", "wcs2", "sci2"],
    ["wcs", "slit_wcs", "slit"],
  ])("of %s and %s, the second goes with %s, and only it is shifted", async (other, own, name) => {
    const tree = { [other]: await plane(10), [own]: await plane(20), [name]: image() };
    expectNear((await findWcs({ tree }, tree[name], options)).pixelToWorld([4, 4]), [20, 0]);
    const part = await cut({ at: [20, 0], size: 3 }, { tree });
    expectNear([await raOf(part.tree[own], [1, 1]), await raOf(part.tree[other], [4, 4])], [20, 10]);
  });

  test("one that is named after another array is not shifted with the image", async () => {
    const [wcs, old_wcs, slit_wcs] = await Promise.all([10, 15, 20].map(plane));
    const source = { tree: { data: image(), slit: image(), meta: { wcs, old_wcs, slit_wcs } } };
    const { meta, slit } = (await cut({ pixel: [4, 4], size: 3 }, source)).tree;
    expectNear([await raOf(meta.old_wcs, [1, 1]), await raOf(meta.slit_wcs, [4, 4])], [15, 20]);
    expect(slit.shape).toEqual([9, 9]);
  });

  test("a guess is warned of", async () => {
    const tree = { data: image(), first: await plane(10), second: await plane(20) };
    const messages = [];
    await findWcs({ tree }, tree.data, { ...options, onWarning: ({ message }) => messages.push(message) });
    expect(messages).toEqual([expect.stringMatching(/several WCS .* so first is used/)]);
  });
});

describe("a cutout of FITS", () => {
  const header = {
    CTYPE1: "RA---TAN",
    CTYPE2: "DEC--TAN",
    CRVAL1: 30,
    CDELT1: -1e-3,
    CDELT2: 1e-3,
    CRPIX1: 101,
    CRPIX2: 51,
  };
  const image = { name: "SCI", data: ramp(Float32Array), header: { ...header, CRPIX1A: 1 } };

  test.each(["fits", "asdf"])("written as %s has its header shifted and its own size", async (format) => {
    const chip = { ...image, version: 2, header: { ...header, CRPIX1: 401 } };
    const source = await new FitsFile([{}, image, { name: "DQ", data: ramp(Int32Array) }, chip]).toBytes();
    const part = await cut({ at: [30, 0], size: [5, 3] }, source);
    const file = await (format === "fits" ? openFits : open)(
      await part.toBytes({ ...options, format }),
      options,
    );
    const [wcs, fits] = [await findWcs(file), file.tree?.hdus ?? file];
    expectNear([...wcs.center, ...wcs.pixelToWorld([2, 1])], [2, 1, 30, 0]);
    expect([fits.hdu("SCI").header.get("CRPIX1A"), await fits.hdu("DQ").data.get(1, 2)]).toEqual([
      -97, 50_100,
    ]);
    expect(part.omitted).toEqual(["SCI,2"]);
  });

  test("moves its table of distortion along", async () => {
    const distorted = { ...image, header: { ...header, CPDIS1: "Lookup", DP1: "EXTVER: 1" } };
    const data = NDArray.from(Float32Array.of(0, 1, 2, 3), [2, 2]);
    const table = { name: "WCSDVARR", data, header: { CDELT1: 300, CDELT2: 200 } };
    const source = await new FitsFile([{}, distorted, table]).toBytes();
    const part = await (await cut({ pixel: [200, 120], size: 5 }, source)).toBytes(options);
    const [before, after] = await Promise.all(
      [source, part].map(async (bytes) => Wcs.from(await openFits(bytes))),
    );
    expectNear(after.pixelToWorld([2, 2]), before.pixelToWorld([200, 120]), 12);
  });

  test("does not take a table of distortion for the image", async () => {
    const source = await new FitsFile([{}, { name: "D2IMARR", data: ramp(Float32Array) }]).toBytes();
    await expect(cut({ pixel: [1, 1], size: 1 }, source)).rejects.toMatchObject({ code: "no-image" });
  });
});

test.each([[{}], [{ chunks: [128, 128], compression: "zlib" }]])(
  "a cutout of a remote 4088 by 4088 image %j moves under 3 percent of it, in few requests",
  async (form) => {
    const values = new Int16Array(4088 * 4088);
    for (let i = 0; i < values.length; i += 16) values[i] = Math.imul(i, i + 7) >> 13;
    const { node } = await Wcs.tangentPlane({ center: [30, -40], scale: 3e-5, size: [4088, 4088] });
    const extensions = [options.extensions, chunking.extensions];
    const bytes = await dumps({ data: NDArray.from(values, [4088, 4088], form), wcs: node }, { extensions });
    const { fetch, sent } = server(bytes);
    const { image, origin } = await cut(
      { at: [30, -40.001], size: [61, 41], fetch, extensions },
      "https://example.org/a.asdf",
    );
    const start = origin[1] * 4088 + origin[0];
    expect((await image.read({ slice: [0] })).data).toEqual(values.slice(start, start + 61));
    expect(sent.bytes / bytes.length).toBeLessThan(0.03);
    expect(sent.requests).toBeLessThan(9);
  },
);

test("a cutout of a damaged block is refused", async () => {
  const bytes = Buffer.from(await dumps({ data: ramp(Int32Array) }, options));
  bytes[bytes.length - 1000] ^= 1;
  await expect(cutout(bytes, { ...options, pixel: [5, 5], size: 3 })).rejects.toMatchObject({
    code: "checksum-mismatch",
  });
});
