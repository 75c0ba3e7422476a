import { isAsdfError, UsageError } from "@asdf-ts/core";
import { Unit } from "@asdf-ts/ext-units";
import { formatAngle, parseSky, type SkyFrame, separation, type Wcs } from "@asdf-ts/ext-wcs";
import { orientationAt, type SkyPlane, signedAngle, skyGrid, skyPlane } from "../image/sky-grid.ts";
import type { ImageInfo, RequestOf, SkyOverlay, Span, WorldAxis } from "../protocol.ts";
import { oneLine } from "./text.ts";

type FrameName = SkyFrame["name"];

const FRAME_LABELS: Record<FrameName, string> = {
  icrs: "ICRS",
  fk5: "FK5",
  fk4: "FK4",
  fk4noeterms: "FK4 without E-terms",
  galactic: "Galactic",
  supergalactic: "Supergalactic",
  barycentricmeanecliptic: "Ecliptic",
};
const OFFERED: SkyFrame[] = [
  { name: "icrs" },
  { name: "fk5", equinox: "J2000" },
  { name: "fk4", equinox: "B1950" },
  { name: "galactic" },
  { name: "barycentricmeanecliptic", equinox: "J2000" },
];

/** How many values stand for a world coordinate along a plot. */
const AXIS_SAMPLES = 1025;

const NUMBER = String.raw`([-+]?\d+(?:\.\d*)?)`;
const NAMED_PIXEL = new RegExp(String.raw`^x\s*=?\s*${NUMBER}[\s,]*y\s*=?\s*${NUMBER}$`, "i");
const BARE_PIXEL = new RegExp(String.raw`^${NUMBER}[\s,]+${NUMBER}$`);

/** The world coordinates of one array, if it has any. A `frame` is a name from `frames`; the empty name is the WCS's own. */
export class World {
  readonly #wcs: Wcs | undefined;
  readonly #size: number[];
  /** For each world axis, the unit to show it in and the factor to that unit. */
  readonly #units: { unit: string; factor: number }[];

  /** `shape` is the array's, and `source` is the node or HDU that the WCS was built from. */
  constructor(wcs: Wcs | undefined, shape: readonly number[], source?: unknown) {
    this.#wcs = wcs;
    this.#size = shape.toReversed();
    // A FITS WCS gives SI units, but users know a spectrum by the unit in its header.
    const { imageHeader } = Object(source);
    this.#units =
      wcs?.worldFrame.axes.map(({ unit }, axis) => inUnit(unit, imageHeader?.get?.(`CUNIT${axis + 1}`))) ??
      [];
  }

  get frames(): ImageInfo["frames"] {
    const plane = this.#plane([], "");
    if (!plane) return [];
    if (plane.style === "arcseconds") return [["", "Helioprojective"]];
    const { sky, name } = (this.#wcs as Wcs).worldFrame;
    if (!sky?.frame) return [["", oneLine(name, 24) || "Own"]];
    const own = labelOf(sky.frame);
    const others = OFFERED.map((frame): [string, string] => [frame.name, labelOf(frame)]);
    return [["", own], ...others.filter(([, label]) => label !== own)];
  }

  /** Whether its sky frame is one that ICRS and the others can be converted to. */
  get hasKnownFrame(): boolean {
    return this.frames.length > 1;
  }

  /** The coordinates of the pixel at an array index, without those that are the same all over its plane. */
  describePixel(index: number[], frame: string): string {
    const [x, y = 0] = index.toReversed();
    const leading = index.slice(0, -2);
    const plane = this.#plane(leading, frame);
    const [lon, lat] = plane?.toSky(Float64Array.of(x), Float64Array.of(y)).map((values) => values[0]) ?? [];
    const position =
      plane && (Number.isFinite(lon + lat) ? positionText(lon, lat, plane) : "no sky position");
    return [position, ...this.#otherAxes(index.toReversed(), true)].filter(Boolean).join(" · ");
  }

  describePlane(index: number[]): string {
    return this.#otherAxes(this.#middleOf(index), false).join(" · ");
  }

  /** The world coordinate that rises or falls along a span of the last axis. One of the spectrum comes first. */
  axisAlong(index: number[], [start, stop]: Span): WorldAxis | undefined {
    if (!this.#wcs || stop - start < 2) return undefined;
    const xs = new Float64Array(AXIS_SAMPLES).map(
      (_, at) => start + ((stop - 1 - start) * at) / (AXIS_SAMPLES - 1),
    );
    const [, ...others] = this.#whole([0, ...index.toReversed()]);
    const world = this.#wcs.pixelToWorld([xs, ...others], { boundingBox: false }) as Float64Array[];
    const candidates = this.#plainAxes().filter(({ axis }) =>
      [1, -1].some((sign) =>
        world[axis].every((value, at) => at === 0 || sign * (value - world[axis][at - 1]) > 0),
      ),
    );
    const chosen = candidates.find(({ physicalType }) => physicalType.startsWith("em.")) ?? candidates[0];
    if (!chosen) return undefined;
    const { name, unit, factor, axis } = chosen;
    return {
      label: oneLine(unit ? `${name} (${unit})` : name),
      values: world[axis].map((value) => Number((value * factor).toPrecision(15))),
    };
  }

  /** The request has the page's coordinates, in which a pixel starts at its number and is not centred on it. */
  overlay({ index, frame, x, y, compassPlaces }: Omit<RequestOf<"overlay">, "id">): SkyOverlay {
    const plane = this.#plane(index, frame);
    if (!plane) return { lines: [], orientation: undefined };
    // Just inside the edges, where a bounding box ends.
    const [xs, ys] = [x, y].map(([start, stop]) => [start - 0.5 + 1e-6, stop - 0.5 - 1e-6]);
    const lines = skyGrid(plane, xs, ys);
    for (const [place, [left, bottom]] of compassPlaces.entries()) {
      const orientation = orientationAt(plane, left - 0.5, bottom - 0.5);
      if (orientation) return { lines, orientation: { ...orientation, place } };
    }
    return { lines, orientation: undefined };
  }

  /** The pixel that some text names: a position, `x=10 y=20`, or where there is no sky just two numbers. */
  locate(index: number[], frame: string, typed: string): [number, number] {
    const text = typed.trim();
    const plane = this.#plane(index, frame);
    const numbers = (NAMED_PIXEL.exec(text) ?? (plane ? null : BARE_PIXEL.exec(text)))?.slice(1).map(Number);
    if (!numbers && !plane)
      throw new UsageError(
        "bad-position",
        'this image has no sky coordinates; type a pixel, such as "x=10 y=20"',
      );
    const label = this.frames.find(([name]) => name === frame)?.[1];
    const remedy = this.hasKnownFrame ? "; Frame chooses another" : "";
    try {
      return this.#onImage(numbers ?? this.#pixelOf(index, frame, text, plane as SkyPlane), text);
    } catch (error) {
      if (numbers || !isAsdfError(error)) throw error;
      throw new UsageError(error.code, `${error.reason} (read in the frame ${label}${remedy})`);
    }
  }

  #onImage(pixel: number[], text: string): [number, number] {
    const [x, y] = pixel.map(Math.round);
    const off = Math.hypot(...[x, y].map((at, axis) => Math.max(0, -at, at - this.#size[axis] + 1)));
    if (off === 0) return [x + 0, y + 0];
    throw new UsageError(
      "off-image",
      `${oneLine(text, 80)} is ${Math.round(off).toLocaleString("en")} ${off < 1.5 ? "pixel" : "pixels"} off the image`,
    );
  }

  /** The pixels of one plane at positions in degrees. Those that are not on the sky near the image are NaN. */
  toPixels(index: number[], frame: string, position: Float64Array[]): Float64Array[] {
    const wcs = this.#wcs as Wcs;
    const options = { frame: (frame || undefined) as FrameName | undefined, boundingBox: false };
    const [xs, ys] = this.#centeredOn(index).skyToPixel(position, options) as Float64Array[];
    // Far from the image a fitted inverse folds back onto it, so each pixel must lead to its position again.
    const whole = this.#whole([0, 0, ...index.toReversed()]).slice(2);
    const misses = separation(wcs.pixelToSky([xs, ys, ...whole], options), position) as Float64Array;
    const tolerance = 2 * Math.max(...wcs.pixelScale());
    return [xs, ys].map((values) =>
      values.map((value, at) => (misses[at] <= tolerance ? value : Number.NaN)),
    );
  }

  /** `skyToPixel` inverts at the centre of a WCS, and the pointing may change from plane to plane. This WCS has one plane. */
  #centeredOn(index: number[]): Wcs {
    const wcs = this.#wcs as Wcs;
    const origin = this.#whole([0, 0, ...index.toReversed()]);
    if (origin.length <= 2) return wcs;
    try {
      return wcs.shift(origin, { size: origin.map((_, axis) => (axis < 2 ? this.#size[axis] : 1)) });
    } catch (error) {
      if (isAsdfError(error) && error.code === "cannot-shift") return wcs;
      throw error;
    }
  }

  #pixelOf(index: number[], frame: string, text: string, plane: SkyPlane): number[] {
    const offsets = plane.style === "arcseconds" ? BARE_PIXEL.exec(text.replace(/["″]/g, "")) : null;
    const position =
      offsets?.slice(1).map((value) => Number(value) / 3600) ??
      parseSky(text, { style: plane.style === "hours" ? "hours" : "degrees" });
    const pixel = this.toPixels(
      index,
      frame,
      position.map((value) => Float64Array.of(value)),
    ).map(([value]) => value);
    if (pixel.every(Number.isFinite)) return pixel;
    const [x, y] = this.#middleOf(index);
    const distance = separation(
      plane.toSky(Float64Array.of(x), Float64Array.of(y)).map((values) => values[0]),
      position,
    ) as number;
    const where = Number.isFinite(distance)
      ? `${Number(distance.toPrecision(3))}° from the middle of the image`
      : "not on the image";
    throw new UsageError("off-image", `${oneLine(text, 80)} is ${where}`);
  }

  #plane(index: number[], frame: string): SkyPlane | undefined {
    return this.#wcs && skyPlane(this.#wcs, index, (frame || undefined) as FrameName | undefined);
  }

  #middleOf(index: number[]): number[] {
    return [this.#size[0] >> 1, this.#size[1] >> 1, ...index.toReversed()];
  }

  /** One entry for each of the WCS's pixel axes, which may be more or fewer than the array's. */
  #whole(pixel: number[]): number[] {
    return (this.#wcs as Wcs).pixelFrame.axes.map((_, axis) => pixel[axis] ?? 0);
  }

  /** The world axes other than the sky's longitude and latitude. */
  #plainAxes(): { axis: number; name: string; physicalType: string; unit: string; factor: number }[] {
    const { axes = [], sky } = this.#wcs?.worldFrame ?? {};
    const skyAxes = this.frames.length > 0 ? [sky?.longitude, sky?.latitude] : [];
    return axes.flatMap(({ name, physicalType }, axis) =>
      skyAxes.includes(axis)
        ? []
        : { axis, name: name || physicalType || `axis ${axis}`, physicalType, ...this.#units[axis] },
    );
  }

  /** The text of those axes at a pixel: the ones that change across a plane, or the ones that do not. */
  #otherAxes(pixel: number[], acrossPlane: boolean): string[] {
    const wcs = this.#wcs;
    if (!wcs) return [];
    const at = (point: number[]): number[] =>
      wcs.pixelToWorld(this.#whole(point), { boundingBox: false }) as number[];
    const inward = (axis: number): number[] => at(pixel.with(axis, pixel[axis] + (pixel[axis] > 0 ? -1 : 1)));
    const [world, ...nearby] = [at(pixel), ...pixel.slice(0, 2).map((_, axis) => inward(axis))];
    return this.#plainAxes().flatMap(({ axis, name, unit, factor }) => {
      const changes = nearby.some((other) => !Object.is(other[axis], world[axis]));
      return changes === acrossPlane
        ? oneLine(`${name} ${Number((world[axis] * factor).toPrecision(9))} ${unit}`.trimEnd())
        : [];
    });
  }
}

/** The stated unit if values can be converted to it, and otherwise their own. */
function inUnit(own: string, stated: unknown): { unit: string; factor: number } {
  try {
    if (own && stated) return { unit: String(stated), factor: new Unit(own).to(String(stated)) };
  } catch (error) {
    if (!isAsdfError(error)) throw error;
  }
  return { unit: own, factor: 1 };
}

function labelOf({ name, equinox }: SkyFrame): string {
  const usual = name.startsWith("fk4") ? "B1950" : "J2000";
  return /^(?:fk|bary)/.test(name) ? `${FRAME_LABELS[name]} ${equinox ?? usual}` : FRAME_LABELS[name];
}

function positionText(lon: number, lat: number, { style }: SkyPlane): string {
  if (style === "arcseconds")
    return [signedAngle(lon), lat].map((angle) => `${(angle * 3600).toFixed(2)}″`).join(" ");
  const decimal = `${(lon < 0 ? lon + 360 : lon).toFixed(6)}° ${lat < 0 ? "" : "+"}${lat.toFixed(6)}°`;
  return style === "degrees"
    ? decimal
    : `${formatAngle(lon, { style: "hours", digits: 3 })} ${formatAngle(lat)} (${decimal})`;
}
