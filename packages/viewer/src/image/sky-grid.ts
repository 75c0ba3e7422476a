import type { SkyFrameLike, Wcs } from "@asdf-ts/ext-wcs";

/** How a position is written: in hours and sexagesimal degrees, in decimal degrees, or in arcseconds from the Sun's centre. */
export type AngleStyle = "hours" | "degrees" | "arcseconds";

/** Where the pixels of one plane are on the sky. */
export interface SkyPlane {
  /** Longitudes and latitudes in degrees, or NaN. Pixels count from 0, and their middles are whole numbers. */
  toSky(xs: Float64Array, ys: Float64Array): ArrayLike<number>[];
  style: AngleStyle;
}

/** A line of one longitude or latitude. */
export interface GridLine {
  axis: "longitude" | "latitude";
  /** In degrees. */
  value: number;
  label: string;
  /** Its line segments, in pixels: x and y of the start, then of the end, for each. */
  segments: number[];
  /** Where its label goes: where the line meets the lower or the left edge, or else at its middle. */
  anchor: { x: number; y: number };
}

/** Cells along each side of the mesh on which lines are traced. */
const MESH = 64;
const RADIANS = Math.PI / 180;
const MAX_LINES = 40;
const SEXAGESIMAL = [1, 2, 5, 10, 15, 20, 30];
const WIDE_STEPS = [1, 2, 5, 10, 15, 30];

/** The plane of an array at `index`, its position along the axes before the last two. Undefined if the WCS has no sky. */
export function skyPlane(
  wcs: Wcs,
  index: readonly number[],
  frame?: Extract<SkyFrameLike, string>,
): SkyPlane | undefined {
  const { sky, axes } = wcs.worldFrame;
  if (!sky || wcs.pixelFrame.axes.length < 2) return undefined;
  const later = wcs.pixelFrame.axes.slice(2).map((_, axis) => index.at(-1 - axis) ?? 0);
  const type = axes[sky.longitude].physicalType;
  let style: AngleStyle = /helioprojective|hpl/i.test(type) ? "arcseconds" : "degrees";
  if (/^(?:icrs|fk\d|pos\.eq\.ra)/.test(frame ?? sky.frame?.name ?? type)) style = "hours";
  return { style, toSky: (xs, ys) => wcs.pixelToSky([xs, ys, ...later], { frame }) as Float64Array[] };
}

/** An angle from -180 up to 180. */
export function signedAngle(degrees: number): number {
  return degrees - 360 * Math.floor(degrees / 360 + 0.5);
}

/**
 * About `count` lines of each coordinate across a box of pixels. They are contours on a mesh of positions,
 * so they need no inverse, and they end where a projection does.
 *
 * @example
 * const lines = skyGrid(skyPlane(wcs, []), [-0.5, width - 0.5], [-0.5, height - 0.5]);
 */
export function skyGrid(
  plane: SkyPlane,
  [left, right]: readonly number[],
  [bottom, top]: readonly number[],
  count = 5,
): GridLine[] {
  const side = MESH + 1;
  const xs = new Float64Array(side * side).map((_, node) => left + ((right - left) * (node % side)) / MESH);
  const ys = xs.map((_, node) => bottom + ((top - bottom) * Math.floor(node / side)) / MESH);
  const positions = plane.toSky(xs, ys).map((values) => Float64Array.from(values));
  return (["longitude", "latitude"] as const).flatMap((axis, number) => {
    const isLongitude = number === 0;
    const style = plane.style === "hours" && !isLongitude ? "sexagesimal" : plane.style;
    const step = stepFor(spreadOf(positions[number]) / count, style);
    if (!(step > 0)) return [];
    const lines = [...trace(positions[number], xs, ys, step, isLongitude)];
    return lines.slice(0, MAX_LINES).map(([level, segments]): GridLine => {
      const value = isLongitude && style === "arcseconds" ? signedAngle(level * step) : level * step;
      return {
        axis,
        value,
        label: labelOf(value, step, style, isLongitude),
        segments,
        anchor: anchorOf(segments, left, bottom),
      };
    });
  });
}

/** The range that some angles cover, allowing for the wrap at 360 degrees. */
function spreadOf(angles: Float64Array): number {
  const valid = angles.filter(Number.isFinite);
  const offsets = valid.map((angle) => signedAngle(angle - valid[valid.length >> 1])).sort();
  return offsets[offsets.length - 1] - offsets[0];
}

type LabelStyle = AngleStyle | "sexagesimal";

/** The least of 1, 2, 5, 10, 20 and so on that is at least `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

/** A round step in degrees, which divides the whole circle. */
function stepFor(rough: number, style: LabelStyle): number {
  if (!(rough > 1e-12)) return 0;
  if (style === "hours" && rough > 7.5) return rough > 15 ? 30 : 15;
  const second = style === "hours" ? 1 / 240 : 1 / 3600;
  if (style !== "hours" && rough > 0.5) return WIDE_STEPS.find((step) => step >= rough) ?? 30;
  if (style === "degrees") return roundStep(rough);
  if (style === "arcseconds" || rough < second) return second * roundStep(rough / second);
  const steps = [1, 60].flatMap((unit) => SEXAGESIMAL.map((step) => step * unit * second));
  return steps.find((step) => step >= rough) ?? 1800 * second;
}

/** The segments of each contour, by its value in steps. Each cell is two triangles, in which a contour is straight. */
function trace(
  values: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
  step: number,
  wraps: boolean,
): Map<number, number[]> {
  const lines = new Map<number, number[]>();
  const turn = Math.round(360 / step);
  const side = MESH + 1;
  for (let node = 0; node < values.length - side; node++) {
    if (node % side === MESH) continue;
    for (const third of [node + 1, node + side]) {
      const corners = [node, third, node + side + 1];
      const levels = corners.map(
        (corner) => (values[node] + signedAngle(values[corner] - values[node])) / step,
      );
      const [least, most] = [Math.min(...levels), Math.max(...levels)];
      // All longitudes meet at a pole, so a triangle around one is skipped. So is one with NaN.
      if (!((most - least) * step < 90 && most - least < MAX_LINES)) continue;
      for (let level = Math.ceil(least); level <= most; level++) {
        const piece = corners.flatMap((from, at) => {
          const next = (at + 1) % 3;
          if (levels[at] < level === levels[next] < level) return [];
          const [share, to] = [(level - levels[at]) / (levels[next] - levels[at]), corners[next]];
          return [xs[from] + share * (xs[to] - xs[from]), ys[from] + share * (ys[to] - ys[from])];
        });
        if (piece.length === 0) continue;
        const key = wraps ? ((level % turn) + turn) % turn : level + 0;
        lines
          .set(key, lines.get(key) ?? [])
          .get(key)
          ?.push(...piece);
      }
    }
  }
  return lines;
}

function anchorOf(segments: number[], left: number, bottom: number): GridLine["anchor"] {
  let [lowest, leftmost, rise, run] = [0, 0, 0, 0];
  for (let at = 0; at < segments.length; at += 2) {
    if (segments[at] < segments[leftmost]) leftmost = at;
    if (segments[at + 1] < segments[lowest + 1]) lowest = at;
    if (at % 4 !== 0) continue;
    run += Math.abs(segments[at + 2] - segments[at]);
    rise += Math.abs(segments[at + 3] - segments[at + 1]);
  }
  const end = rise > run ? lowest : leftmost;
  const isAtEdge = Math.min(segments[end] - left, segments[end + 1] - bottom) < 1e-6;
  const at = isAtEdge ? end : 4 * (segments.length >> 3);
  return { x: segments[at], y: segments[at + 1] };
}

/** An angle with no more fields or decimals than the step needs. */
function labelOf(degrees: number, step: number, style: LabelStyle, isLongitude: boolean): string {
  const decimals = (size: number): number => Math.max(0, Math.ceil(-Math.log10(size) - 1e-9));
  const sign = degrees < 0 ? "-" : "+";
  if (style === "arcseconds") return `${(degrees * 3600).toFixed(decimals(step * 3600))}″`;
  if (style === "degrees") return `${isLongitude ? "" : sign}${Math.abs(degrees).toFixed(decimals(step))}°`;
  const [perDegree, marks] = style === "hours" ? [240, "hms"] : [3600, "°′″"];
  const digits = decimals(step * perDegree);
  const seconds = Number((Math.abs(degrees) * perDegree).toFixed(digits));
  const fields = [
    String(Math.floor(seconds / 3600)),
    String(Math.floor(seconds / 60) % 60),
    (seconds % 60).toFixed(digits),
  ];
  const shown = [3599, 59, 0].findIndex((least) => step * perDegree > least) + 1;
  const text = fields.slice(0, shown).map((field, at) => field.replace(/^\d(?!\d)/, "0$&") + marks[at]);
  return (style === "hours" ? "" : sign) + text.join("");
}

/** Which ways north and east are at a pixel, and how far apart the pixels are. */
export interface Orientation {
  /** Unit vectors along x and y. */
  north: [number, number];
  east: [number, number];
  /** Along x. */
  degreesPerPixel: number;
}

/** Undefined off the sky, and where x and y do not both move across the sky, as along a slit. */
export function orientationAt(plane: SkyPlane, x: number, y: number): Orientation | undefined {
  const step = 0.125;
  const [lons, lats] = plane
    .toSky(Float64Array.of(x - step, x + step, x, x, x), Float64Array.of(y, y, y - step, y + step, y))
    .map((angles) => Array.from(angles, (degrees) => degrees * RADIANS));
  // Offsets in the plane that touches the sphere at the pixel. Unlike differences of angles, they hold at a pole too.
  const eastOf = (at: number): number => Math.cos(lats[at]) * Math.sin(lons[at] - lons[4]);
  const northOf = (at: number): number =>
    Math.sin(lats[at] - lats[4]) +
    2 * Math.cos(lats[at]) * Math.sin(lats[4]) * Math.sin((lons[at] - lons[4]) / 2) ** 2;
  const [eastX, eastY] = [0, 2].map((at) => (eastOf(at + 1) - eastOf(at)) / RADIANS);
  const [northX, northY] = [0, 2].map((at) => (northOf(at + 1) - northOf(at)) / RADIANS);
  const area = eastX * northY - eastY * northX;
  const [alongX, alongY] = [Math.hypot(eastX, northX), Math.hypot(eastY, northY)];
  if (!(Math.abs(area) > 0.02 * Math.max(alongX, alongY) ** 2)) return undefined;
  const unit = (dx: number, dy: number): [number, number] => {
    const length = Math.hypot(dx, dy) * Math.sign(area);
    return [dx / length, dy / length];
  };
  return { north: unit(-eastY, eastX), east: unit(northY, -northX), degreesPerPixel: alongX / (2 * step) };
}

/** The longest round angle that is no more than `most` degrees, and its label. */
export function roundAngle(most: number): { degrees: number; label: string } {
  const units: [size: number, mark: string][] = [
    [1, "°"],
    [1 / 60, "′"],
    [1 / 3600, "″"],
  ];
  const [size, mark] = units.find(([one]) => one <= most) ?? units[2];
  const power = 10 ** Math.floor(Math.log10(most / size));
  const count = Number(
    (power * ([5, 3, 2].find((factor) => factor * power * size <= most) ?? 1)).toPrecision(1),
  );
  return { degrees: count * size, label: `${count}${mark}` };
}
