import { dataOf, float, getTag, type Tree } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, type Time } from "@asdf-ts/ext-units";
import { type CutoutContext, type CutoutFits, positionAngle, Wcs } from "@asdf-ts/ext-wcs";
import { known, observationOf, unitOf } from "./model.ts";

/** Keeps the cutout of a product valid by its schema, and true to its own pixels. */
export async function renewProduct(node: Tree, ctx: CutoutContext): Promise<void> {
  // The schemas require arrays such as amp33, with their datatype and number of axes, but of no size.
  for (const { holder, key, value } of ctx.leftOut) {
    const array = dataOf(value);
    if (holder === node.meta && key === "wcs") ctx.set(holder, key, null);
    if (!NDArray.is(array) || !(array === value || Quantity.is(value))) continue;
    const empty = NDArray.fromBlock(new Uint8Array(0), {
      shape: array.shape.fill(0),
      datatype: array.datatype,
      byteorder: "little",
    });
    ctx.set(holder, key, Quantity.is(value) ? new Quantity(empty, value.unit) : empty);
  }
  if (getTag(node)?.includes("mosaic") && node.meta.wcsinfo) await renewWcsinfo(node, ctx);
  ctx.onFits((fits) => addCards(node, fits));
}

/** A mosaic's `wcsinfo` describes the middle and the corners of its own pixels. The names differ between versions. */
async function renewWcsinfo(node: Tree, ctx: CutoutContext): Promise<void> {
  const { wcsinfo } = node.meta;
  const { size } = ctx;
  const set = (keys: string[], value: unknown): void =>
    ctx.set(
      wcsinfo,
      keys.find((key) => key in wcsinfo),
      value,
    );
  const [height, width] = (dataOf(node.data) as NDArray | undefined)?.shape ?? [];
  for (const key of ["image_shape", "pixel_shape", "shape"]) {
    const isHeightFirst = width !== height && String(wcsinfo[key]) === String([height, width]);
    set([key], isHeightFirst ? size.toReversed() : [...size]);
  }
  const wcs = ctx.wcs && (await Wcs.from(ctx.wcs, { ...ctx.options, size }));
  if (!wcs?.worldFrame.sky) return;
  const [x, y] = size.map((length) => (length - 1) / 2);
  const onSky = (...pixel: number[]): number[] => wcs.pixelToSky(pixel, { boundingBox: false });
  const [ra, dec] = onSky(x, y);
  const [alongX, alongY] = wcs.pixelScale([x, y]);
  // Early mosaics give their scale in degrees.
  const perDegree = wcsinfo.pixel_scale > 0 && wcsinfo.pixel_scale < 1e-3 ? 1 : 3600;
  const angle = positionAngle([ra, dec], onSky(x, y + 1));
  set(["ra", "ra_center"], float(ra));
  set(["dec", "dec_center"], float(dec));
  set(["pixel_scale_local", "pixel_scale"], float(Math.sqrt(alongX * alongY) * perDegree));
  set(["orientation", "orientat_local"], float(angle > 180 ? angle - 360 : angle));
  for (const [index, corner] of (wcs.footprint() ?? []).entries()) {
    set([`ra_corn${index + 1}`], float(corner[0]));
    set([`dec_corn${index + 1}`], float(corner[1]));
  }
}

/** FITS programs read the header of the image that they show, so each has these cards, as the primary HDU does. */
function addCards(node: Tree, { container, images }: CutoutFits): void {
  const { observation, photometry, program } = node.meta;
  const { instrument, detector, filter, seconds, start, end } = observationOf(node);
  const real = (value: unknown): unknown => (typeof value === "number" ? float(value) : undefined);
  const inUtc = (time: Time | undefined, format: "isot" | "mjd"): unknown =>
    time?.toScale("utc").toFormat(format, 3).value;
  const cards: [keyword: string, value: unknown, comment: string][] = [
    ["TELESCOP", "ROMAN", "telescope"],
    ["INSTRUME", instrument, "instrument"],
    ["DETECTOR", detector, "detector"],
    ["FILTER", filter, "optical element"],
    ["TIMESYS", start && "UTC", "time scale"],
    ["DATE-OBS", inUtc(start, "isot"), "start of the exposure"],
    ["MJD-OBS", real(inUtc(start, "mjd")), "[d] start of the exposure"],
    ["DATE-END", inUtc(end, "isot"), "end of the exposure"],
    ["MJD-END", real(inUtc(end, "mjd")), "[d] end of the exposure"],
    ["EXPTIME", real(seconds), "[s] exposure time"],
    ["PROGRAM", known(observation?.program), "program number"],
    ["OBS_ID", known(observation?.observation_id), "observation identifier"],
    ["TITLE", known(program?.title), ""],
    ["PHOTMJSR", real(known(photometry?.conversion_megajanskys)), "MJy/sr for 1 DN/s"],
    ["PIXAR_SR", real(known(photometry?.pixel_area)), "[sr] nominal area of a pixel"],
  ];
  const fitting = cards.filter(([, value]) => value !== undefined && /^[ -~]*$/.test(String(value)));
  for (const { header } of [container.hdu(0), ...images.map(({ hdu }) => hdu)]) {
    for (const [keyword, value, comment] of fitting) header.set(keyword, value as string, comment);
  }
  for (const { hdu, path } of images) {
    const unit = path && unitOf(node, String(path.at(-1)));
    if (unit) hdu.header.set("BUNIT", unit);
  }
}
