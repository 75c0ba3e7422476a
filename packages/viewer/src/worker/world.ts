import { UsageError } from "@asdf-ts/core";
import { formatAngle, parseSky, type SkyFrame, separation, type Wcs } from "@asdf-ts/ext-wcs";
import { bearingsAt, type SkyPlane, signedAngle, skyGrid, skyPlane } from "../image/sky-grid.ts";
import type { SkyOverlay, Span, Surroundings } from "../protocol.ts";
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

const NUMBER = String.raw`([-+]?\d+(?:\.\d*)?)`;
const NAMED_PIXEL = new RegExp(String.raw`^x\s*=?\s*${NUMBER}[\s,]*y\s*=?\s*${NUMBER}$`, "i");
const BARE_PIXEL = new RegExp(String.raw`^${NUMBER}[\s,]+${NUMBER}$`);

/** The world coordinates of one image, if it has any. A frame is a name from `frames`; the empty one is its own. */
export class World {
  readonly #wcs: Wcs | undefined;
  readonly #size: number[];

  /** `shape` is the array's. */
  constructor(wcs: Wcs | undefined, shape: readonly number[]) {
    this.#wcs = wcs;
    this.#size = shape.toReversed();
  }

  get frames(): Surroundings["frames"] {
    if (!this.#plane([], "")) return [];
    const { sky, name } = (this.#wcs as Wcs).worldFrame;
    if (!sky?.frame) return [["", oneLine(name, 24) || "Own"]];
    const own = labelOf(sky.frame);
    const others = OFFERED.map((frame): [string, string] => [frame.name, labelOf(frame)]);
    return [["", own], ...others.filter(([, label]) => label !== own)];
  }

  /** Whether positions in the usual frames can be put on it. */
  get hasKnownFrame(): boolean {
    return this.frames.length > 1;
  }

  /** The coordinates of the pixel at an array index, without those that its whole plane shares. */
  describePixel(index: number[], frame: string): string {
    const [y, x] = index.slice(-2);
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

  /** `x` and `y` are in the page's terms, where a pixel starts at its number. */
  overlay(index: number[], frame: string, x: Span, y: Span): SkyOverlay {
    const plane = this.#plane(index, frame);
    if (!plane) return { lines: [], bearings: undefined };
    // Just inside the edges, where a bounding box ends.
    const [xs, ys] = [x, y].map(([start, stop]) => [start - 0.5 + 1e-6, stop - 0.5 - 1e-6]);
    return {
      lines: skyGrid(plane, xs, ys),
      bearings: bearingsAt(plane, (xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2),
    };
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
    const pixel = numbers ?? this.#pixelOf(index, frame, text, plane as SkyPlane);
    const [x, y] = pixel.map(Math.round);
    const off = Math.hypot(...[x, y].map((at, axis) => Math.max(0, -at, at - this.#size[axis] + 1)));
    if (off === 0) return [x + 0, y + 0];
    throw new UsageError(
      "off-image",
      `${oneLine(text, 80)} is ${Math.round(off).toLocaleString("en")} ${off < 1.5 ? "pixel" : "pixels"} off the image`,
    );
  }

  /** The pixels at positions in degrees. Those that are not on the sky near the image are NaN. */
  toPixels(index: number[], frame: string, position: Float64Array[]): Float64Array[] {
    const wcs = this.#wcs as Wcs;
    const options = { frame: (frame || undefined) as FrameName | undefined, boundingBox: false };
    const [xs, ys] = wcs.skyToPixel(position, options) as Float64Array[];
    // Far from the image a fitted inverse folds back onto it, so each pixel must lead to its position again.
    const whole = this.#whole([0, 0, ...index.toReversed()]).slice(2);
    const misses = separation(wcs.pixelToSky([xs, ys, ...whole], options), position) as Float64Array;
    const tolerance = 2 * Math.max(...wcs.pixelScale());
    return [xs, ys].map((values) =>
      values.map((value, at) => (misses[at] <= tolerance ? value : Number.NaN)),
    );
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

  /** The world axes that are not the sky's: those that change across a plane, or those that do not. */
  #otherAxes(pixel: number[], acrossPlane: boolean): string[] {
    const wcs = this.#wcs;
    if (!wcs) return [];
    const { axes, sky } = wcs.worldFrame;
    const at = (point: number[]): number[] =>
      wcs.pixelToWorld(this.#whole(point), { boundingBox: false }) as number[];
    const inward = (axis: number): number[] => at(pixel.with(axis, pixel[axis] + (pixel[axis] > 0 ? -1 : 1)));
    const [world, ...nearby] = [at(pixel), inward(0), inward(1)];
    return axes.flatMap(({ name, unit, physicalType }, axis) => {
      const isSky = this.frames.length > 0 && (axis === sky?.longitude || axis === sky?.latitude);
      const changes = nearby.some((other) => !Object.is(other[axis], world[axis]));
      if (isSky || changes !== acrossPlane) return [];
      return oneLine(
        `${name || physicalType || `axis ${axis}`} ${Number(world[axis].toPrecision(9))} ${unit}`.trimEnd(),
      );
    });
  }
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
