import { checkLimit, UsageError } from "@asdf-ts/core";
import { NDArray } from "@asdf-ts/ext-ndarray";
import { Quantity, Unit } from "@asdf-ts/ext-units";
import { parseSky, separation } from "../sky/angles.ts";
import { convertSky, type SkyFrame, type SkyFrameLike, toSkyFrame } from "../sky/frames.ts";
import type { CoordinateSystem } from "../system/system.ts";

type Length = number | Quantity<number>;

/** Which part of an image to take. Give either `at` or `pixel`. */
export interface CutOptions {
  /** The centre on the sky: degrees, or text such as "22:08:37.7 -28:29:51". */
  at?: readonly [number, number] | string;
  /** The frame of `at`. By default, the image's own. */
  frame?: SkyFrameLike;
  /** The centre as x and y. */
  pixel?: readonly [number, number];
  /** One length, or a width and a height, in pixels or as angles: 50, [61, 41], "61x41" or "30arcsec". */
  size: Length | readonly [Length, Length] | string;
  /** Keeps the size of a window that goes over the edge, filling with NaN or, for integers, 0. By default it is trimmed. */
  pad?: boolean;
}

/** A rectangle of pixels, x first. */
export interface Window {
  origin: [number, number];
  size: [number, number];
}

/** Padding is not bounded by the image, so it has a bound of its own. */
const MAX_PADDED_PIXELS = 2 ** 28;
const UNBOXED = { boundingBox: false };

/** Whether the centre or the size is given on the sky. */
export function needsSky({ at, size }: CutOptions): boolean {
  return at !== undefined || parseSize(size).some(Quantity.is);
}

/** The window that options ask for, in an image of the given width and height. */
export function windowFor(
  options: CutOptions,
  lengths: number[],
  system: CoordinateSystem | undefined,
): Window {
  const sky = (need: string): CoordinateSystem => {
    const axes = system?.pipeline.frames[system.last].sky && system.sky.pixelAxes;
    if (system && axes?.[0] === 0 && axes[1] === 1) return system;
    throw new UsageError(
      "no-sky",
      `${need} needs a WCS with the sky along x and y, and this image has none; use pixels`,
    );
  };
  if ((options?.at === undefined) === (options?.pixel === undefined)) {
    throw new UsageError("bad-option", "a cutout needs one centre: either on the sky or in pixels");
  }
  const center = options.pixel ?? pixelAt(options, sky("a position on the sky"));
  if (!(Array.isArray(center) && center.length === 2 && center.every(Number.isFinite))) {
    throw new UsageError("bad-option", "the centre must be two numbers");
  }
  checkOnImage(center, lengths, options.at === undefined ? undefined : system);
  const size = parseSize(options.size).map((length, axis) => {
    if (typeof length === "number") return length;
    const whole = sky("a size that is an angle");
    const slope = whole.sky.slopes([...center, ...whole.center.slice(2)])[axis];
    if (!(Math.hypot(...slope) > 0))
      throw new UsageError("no-sky", "the centre has no position on the sky, so give the size in pixels");
    return Math.max(1, Math.round(length.to("deg").value / Math.hypot(...slope)));
  });
  if (options.pad && size[0] * size[1] > MAX_PADDED_PIXELS) {
    throw new UsageError(
      "bad-option",
      `a padded cutout has at most ${MAX_PADDED_PIXELS} pixels, not ${size.join(" by ")}`,
    );
  }
  const start = size.map((length, axis) => Math.ceil(center[axis] - length / 2) + 0);
  const window = { origin: start, size } as Window;
  return options.pad ? window : trimmed(window, lengths);
}

function trimmed({ origin, size }: Window, lengths: number[]): Window {
  const start = origin.map((value, axis) => Math.min(Math.max(value, 0), lengths[axis] - 1));
  const end = origin.map((value, axis) =>
    Math.max(Math.min(value + size[axis], lengths[axis]), start[axis] + 1),
  );
  return { origin: [start[0], start[1]], size: [end[0] - start[0], end[1] - start[1]] };
}

function pixelAt({ at, frame }: CutOptions, system: CoordinateSystem): number[] {
  const { sky, pipeline } = system;
  const own = pipeline.frames[system.last].sky?.frame;
  const isEquatorial = /icrs|fk/.test((frame ? toSkyFrame(frame) : own)?.name ?? "");
  const given =
    typeof at === "string" ? parseSky(at, { style: isEquatorial ? "hours" : "degrees" }) : (at ?? []);
  if (!Array.isArray(given) || !given.every(Number.isFinite))
    throw new UsageError("bad-option", "the centre must be two numbers");
  const exact = pipeline.steps[0].inputs === pipeline.frames[system.last].axes.length;
  const pixel = sky.toPixel(given, { ...UNBOXED, frame, exact }) as number[];
  if (pixel.every(Number.isFinite)) return pixel.slice(0, 2);
  const position = frame ? convertSky(given, frame, own as SkyFrame) : given;
  const distance = separation(position as number[], sky.toSky(system.center, UNBOXED) as number[]);
  throw new UsageError("off-image", `the position is off the image, ${spellAngle(distance)} from its centre`);
}

function checkOnImage(
  center: readonly number[],
  lengths: number[],
  system: CoordinateSystem | undefined,
): void {
  const nearest = center.map((value, axis) => Math.min(Math.max(value, -0.5), lengths[axis] - 0.5));
  const distance = Math.hypot(center[0] - nearest[0], center[1] - nearest[1]);
  if (distance === 0) return;
  const onSky = (pixel: readonly number[]): number[] =>
    system?.sky.toSky([...pixel, ...system.center.slice(2)], UNBOXED) as number[];
  const angle = system ? ` (${spellAngle(separation(onSky(center), onSky(nearest)))})` : "";
  const place = center.map((value) => value.toFixed(1)).join(", ");
  const reason = `the position is ${distance.toFixed(1)} pixels${angle} off the image: it is at ${place}, and the image is ${lengths.join(" by ")}`;
  throw new UsageError("off-image", reason);
}

function spellAngle(degrees: number): string {
  if (degrees >= 1) return `${degrees.toFixed(2)} degrees`;
  return degrees >= 1 / 60 ? `${(degrees * 60).toFixed(2)} arcmin` : `${(degrees * 3600).toFixed(2)} arcsec`;
}

const LENGTH = String.raw`(\d+\.?\d*|\.\d+)\s*(pix(?:els?)?|px|mas|arcsec|arcmin|deg|"|')?`;
const SHORT_UNITS: Record<string, string> = { '"': "arcsec", "'": "arcmin" };

function parseSize(size: CutOptions["size"]): Length[] {
  let lengths = (Array.isArray(size) ? size : [size, size]) as Length[];
  const match =
    typeof size === "string" && new RegExp(`^${LENGTH}(?:\\s*[x×,]\\s*${LENGTH})?$`).exec(size.trim());
  if (match) {
    const [, width, widthUnit, height = width, heightUnit = widthUnit] = match;
    const length = (number: string, unit = "pix"): Length =>
      unit.startsWith("p") ? Number(number) : new Quantity(Number(number), SHORT_UNITS[unit] ?? unit);
    lengths = [length(width, widthUnit ?? heightUnit), length(height, heightUnit)];
  }
  const isSound = (length: Length): boolean =>
    Quantity.is(length)
      ? length.value > 0 && length.unit.isConvertibleTo(new Unit("deg"))
      : Number.isInteger(length) && length > 0;
  if (lengths.length === 2 && lengths.every(isSound)) return lengths;
  const reason = `a size is whole pixels or an angle, such as 50, 61x41 or 30arcsec, and not ${String(size)}`;
  throw new UsageError("bad-option", reason);
}

/** Reads a window of every plane of an array. The result is in memory, and has no tie to the file. */
export async function cutArray(array: NDArray, window: Window, signal?: AbortSignal): Promise<NDArray> {
  const { datatype, shape, itemSize, mask } = array;
  const planes = shape.slice(0, -2);
  const size = [...planes, ...window.size].reduce((product, length) => product * length, itemSize);
  checkLimit(array.limits, "maxDecodedBytes", size, "the size of the cutout");
  const inside = trimmed(window, shape.slice(-2).reverse());
  const ranges = [1, 0].map((axis) => [inside.origin[axis], inside.origin[axis] + inside.size[axis]]);
  const part = array.slice([...planes.map(() => null), ...ranges]);
  // The cutout will get checksums of its own, which must not vouch for damage.
  await part.verifyChecksums({ signal });
  let bytes = await part.bytes({ signal });
  let flags = NDArray.is(mask) ? (await part.read({ signal })).mask : undefined;
  if (String(inside.size) !== String(window.size) || String(inside.origin) !== String(window.origin)) {
    const isFloat = /^(float|complex)/.test(String(datatype));
    const fill = isFloat
      ? await NDArray.from([Number.NaN], [1], { datatype }).bytes()
      : new Uint8Array(itemSize);
    bytes = padded(bytes, fill, inside, window);
    flags &&= padded(flags, Uint8Array.of(1), inside, window);
  }
  const options = {
    shape: [...planes, window.size[1], window.size[0]],
    datatype,
    byteorder: "little" as const,
  };
  return NDArray.fromBlock(bytes, { ...options, mask: NDArray.is(mask) ? flags : mask });
}

function padded(bytes: Uint8Array, fill: Uint8Array, inside: Window, window: Window): Uint8Array {
  const [[width, height], [left, bottom]] = [
    window.size,
    inside.origin.map((value, axis) => value - window.origin[axis]),
  ];
  const rowBytes = inside.size[0] * fill.length;
  const rows = bytes.length / rowBytes;
  const result = new Uint8Array((rows / inside.size[1]) * width * height * fill.length);
  result.set(fill);
  for (let filled = fill.length; filled < result.length; filled *= 2) result.copyWithin(filled, 0, filled);
  for (let row = 0; row < rows; row++) {
    const target = Math.floor(row / inside.size[1]) * height + bottom + (row % inside.size[1]);
    result.set(bytes.subarray(row * rowBytes, (row + 1) * rowBytes), (target * width + left) * fill.length);
  }
  return result;
}
