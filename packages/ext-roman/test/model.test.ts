import { dumps, findData, open, tagObject } from "@asdf-ts/core";
import fits, { openFits } from "@asdf-ts/ext-fits";
import { NDArray } from "@asdf-ts/ext-ndarray";
import units, { Quantity, Time } from "@asdf-ts/ext-units";
import wcs, { cutout, Wcs } from "@asdf-ts/ext-wcs";
import { expect, test } from "vitest";
import roman from "../src/index.ts";

const options = {
  extensions: [roman, wcs, units, fits],
  discover: false,
  onWarning: ({ message }) => expect.fail(message),
};
const plane = await Wcs.tangentPlane({ center: [270, 66], scale: 0.11 / 3600, size: [60, 40], rotation: 30 });
const image = (Data = Float32Array) => NDArray.from(new Data(2400), [40, 60]);

const product = (kind, meta, arrays = {}) =>
  dumps(
    {
      roman: tagObject(`asdf://stsci.edu/datamodels/roman/tags/${kind}-2.1.0`, {
        meta: { wcs: plane.node, ...meta },
        data: image(),
        ...arrays,
      }),
    },
    options,
  );

const exposure = await product(
  "wfi_image",
  {
    instrument: { name: "WFI", detector: "WFI07", optical_element: "F129" },
    exposure: { exposure_time: 140, start_time: new Time("2027-03-01T06:00:00") },
    observation: { program: -999999, observation_id: "?" },
  },
  { dq: image(Uint32Array), err: image(), amp33: NDArray.from(new Uint16Array(40_000), [2, 100, 200]) },
);

test("an exposure has a summary, a WCS and named flags", async () => {
  const file = await open(exposure, options);
  const { path, summary, wcs, flags } = await findData(file);
  expect([path, summary]).toEqual([
    ["roman", "data"],
    "Roman WFI Level 2 image, WFI07, F129, 140 s, 60×40 pixels",
  ]);
  expect([
    wcs === file.tree.roman.meta.wcs,
    flags.array === file.tree.roman.dq,
    flags.names.REFERENCE_PIXEL,
  ]).toEqual([true, true, 2 ** 31]);
});

test.each([
  ["wfi_image", { cal_step: { flux: "INCOMPLETE" } }, {}, "DN/s"],
  ["wfi_image", { cal_step: { flux: "COMPLETE" } }, {}, "MJy/sr"],
  ["wfi_image", {}, { data: new Quantity(image(), "Jy") }, "Jy"],
  ["wfi_mosaic", {}, {}, "MJy/sr"],
])("%s with %j has its unit", async (kind, meta, arrays, unit) => {
  expect((await findData(await open(await product(kind, meta, arrays), options))).unit).toBe(unit);
});

test("a cutout keeps the keys that it leaves out, as empty arrays", async () => {
  const part = await cutout(exposure, { ...options, pixel: [5, 5], size: 3, arrays: ["data", "roman.err"] });
  const { data, err, dq, amp33 } = (await open(await part.toBytes(), options)).tree.roman;
  expect([data, err, dq, amp33].map(({ datatype, shape }) => `${datatype} ${shape}`)).toEqual([
    "float32 3,3",
    "float32 3,3",
    "uint32 0,0",
    "uint16 0,0,0",
  ]);
  expect(part.omitted).toEqual(["roman.dq", "roman.amp33"]);
});

test("a cutout as FITS has cards for what is known", async () => {
  const part = await cutout(exposure, { ...options, pixel: [5, 5], size: 3 });
  const cards = (await openFits(await part.toBytes({ format: "fits" }))).hdu("SCI").header.toObject();
  expect(cards).toMatchObject({
    BUNIT: "DN/s",
    FILTER: "F129",
    EXPTIME: 140,
    "DATE-OBS": "2027-03-01T06:00:00.000",
    "MJD-OBS": 61465.25,
  });
  expect([cards.PROGRAM, cards.OBS_ID]).toEqual([undefined, undefined]);
});

test("a cutout of a mosaic describes its own pixels in wcsinfo", async () => {
  const before = {
    ra: 0,
    dec: 0,
    ra_ref: 270,
    x_ref: 29.5,
    y_ref: 19.5,
    image_shape: [60, 40],
    pixel_scale: 1,
    orientation: 0,
  };
  const part = await cutout(await product("wfi_mosaic", { wcsinfo: before }), {
    ...options,
    pixel: [10, 5],
    size: [7, 5],
  });
  const [ra, dec] = plane.pixelToWorld([10, 5]).map((value) => expect.closeTo(value, 11));
  expect((await open(await part.toBytes(), options)).tree.roman.meta.wcsinfo).toEqual({
    ...{ ra, dec, ra_ref: 270, x_ref: 22.5, y_ref: 16.5, image_shape: [7, 5] },
    ...{ pixel_scale: expect.closeTo(0.11, 6), orientation: expect.closeTo(-30, 2) },
  });
});
