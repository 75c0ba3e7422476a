import {
  compareVersions,
  float,
  getTag,
  splitTagVersion,
  type Tree,
  tagObject,
  UsageError,
} from "@asdf-ts/core";
import { Quantity, Time, Unit } from "@asdf-ts/ext-units";
import type { Interval } from "../engine/model.ts";
import { cos, sin } from "../math/degrees.ts";
import { checkedLatitude, julianDate, type SkyFrameLike, toSkyFrame } from "../sky/frames.ts";

export interface TangentPlane {
  /** The longitude and latitude at which the plane touches the sky, in degrees. */
  center: readonly [number, number];
  /** Degrees from one pixel to the next. */
  scale: number;
  /** The image's width and height. */
  size: readonly [number, number];
  /** How many degrees north is counterclockwise from +y; by default 0. East is a quarter turn further. */
  rotation?: number;
  /** The pixel at `center`. By default, the middle of the image. */
  pixel?: readonly [number, number];
  /** By default ICRS. Python has tags for FK5, FK4 and Galactic too. */
  frame?: SkyFrameLike;
}

/** Makes transform nodes in versions that go together. */
class Writer {
  readonly #minor: number;

  /** `minor` is that of the compose tag: 2, 3 or 4. */
  constructor(minor: number) {
    this.#minor = minor;
  }

  /** Some kinds are `ahead` of the others by a version. */
  node(kind: string, fields: Tree, ahead = 0): Tree {
    return tagObject(`tag:stsci.edu:asdf/transform/${kind}-1.${this.#minor + ahead}.0`, fields);
  }

  /** Python takes only two transforms in a compound. */
  join(kind: "compose" | "concatenate", parts: Tree[]): Tree {
    return parts.reduce((left, right) => this.node(kind, { forward: [left, right] }));
  }

  /** An axis that has an entry in `units` is shifted by a quantity. */
  shifts(offsets: readonly number[], units: readonly string[] = []): Tree {
    const shift = (offset: number, axis: number): Tree =>
      this.node("shift", { offset: inUnit(offset, units[axis]) });
    return this.join("concatenate", offsets.map(shift));
  }

  /** Names the inputs of a node, and bounds them. */
  bound(node: Tree, box: readonly Interval[], units: readonly string[] = []): Tree {
    const inputs = box.map((_, axis) => `x${axis}`);
    const intervals = Object.fromEntries(
      box.map((ends, axis) => [inputs[axis], ends.map((end) => inUnit(end, units[axis]))]),
    );
    const bounding_box = this.node("property/bounding_box", { intervals, ignore: [], order: "F" }, -2);
    return Object.assign(node, { inputs, bounding_box });
  }
}

const inUnit = (value: number, unit: string | undefined): unknown =>
  unit ? new Quantity(value, unit) : float(value);

const gwcs = (kind: string, fields: Tree): Tree => tagObject(`tag:stsci.edu:gwcs/${kind}-1.0.0`, fields);

/** Each frame's tag, and the physical types of its axes. */
const FRAMES: Record<string, [tag: string, ...axes: string[]]> = {
  icrs: ["icrs-1.1.0", "pos.eq.ra", "pos.eq.dec"],
  fk5: ["fk5-1.0.0", "pos.eq.ra", "pos.eq.dec"],
  fk4: ["fk4-1.0.0", "pos.eq.ra", "pos.eq.dec"],
  fk4noeterms: ["fk4noeterms-1.0.0", "pos.eq.ra", "pos.eq.dec"],
  galactic: ["galactic-1.0.0", "pos.galactic.lon", "pos.galactic.lat"],
};

/** A gwcs node in the oldest tags that every gwcs since 0.18 reads. */
export function tangentPlaneNode(plane: TangentPlane): Tree {
  const { center, scale, size, rotation = 0, frame = "icrs" } = plane ?? {};
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite);
  const isSound = isPair(center) && isPair(size) && isPair(plane.pixel ?? size) && Number.isFinite(rotation);
  if (!isSound || !(scale > 0 && scale < Infinity) || !size.every((length) => length > 0)) {
    const reason = "a tangent plane needs a center and a size of two numbers each, and a scale above 0";
    throw new UsageError("bad-option", reason);
  }
  const { pixel = size.map((length) => (length - 1) / 2) } = plane;
  const writer = new Writer(2);
  const [c, s] = [scale * cos(rotation), scale * sin(rotation)];
  const matrix = [
    [-c, -s],
    [-s, c],
  ].map((row) => row.map(float));
  const [phi, theta, psi] = [center[0], checkedLatitude(center[1]), 180].map(float);
  const transform = writer.join("compose", [
    writer.shifts(pixel.map((value) => -value)),
    writer.node("affine", { matrix, translation: [float(0), float(0)] }, 1),
    writer.node("gnomonic", { direction: "pix2sky" }),
    writer.node("rotate3d", { direction: "native2celestial", phi, theta, psi }, 1),
  ]);
  writer.bound(
    transform,
    size.map((length) => [-0.5, length - 0.5]),
  );
  const detector = gwcs("frame2d", axesNode("detector", ["x", "y"], "pixel", ["custom:x", "custom:y"]));
  const steps = [
    gwcs("step", { frame: detector, transform }),
    gwcs("step", { frame: celestialNode(frame), transform: null }),
  ];
  return gwcs("wcs", { name: "", steps });
}

function axesNode(name: string, names: string[], unit: string, types: string[]): Tree {
  return {
    name,
    axes_names: names,
    axes_order: [0, 1],
    axis_physical_types: types,
    unit: names.map(() => new Unit(unit)),
  };
}

function celestialNode(frame: SkyFrameLike): Tree {
  const { name, equinox = name === "fk5" ? "J2000" : "B1950", obstime = equinox } = toSkyFrame(frame);
  if (!(name in FRAMES)) throw new UsageError("unknown-frame", `ASDF has no tag for the frame ${name}`);
  const [tag, ...types] = FRAMES[name];
  const frame_attributes = {
    ...(name.startsWith("fk") && { equinox: epochNode(equinox) }),
    ...(name.startsWith("fk4") && { obstime: epochNode(obstime) }),
  };
  const reference_frame = tagObject(`tag:astropy.org:astropy/coordinates/frames/${tag}`, {
    frame_attributes,
  });
  return gwcs("celestial_frame", { ...axesNode("world", ["lon", "lat"], "deg", types), reference_frame });
}

function epochNode(epoch: string): Time {
  julianDate(epoch);
  return new Time(`${epoch[0].toUpperCase()}${Number(epoch.slice(1)).toFixed(6)}`, { scale: "tt" });
}

/** A copy of a gwcs node whose first pixel is `offsets` of the original. It shares all that is not changed. */
export function shiftedNode(
  node: Tree,
  offsets: readonly number[],
  { box, size, units }: { box?: readonly Interval[]; size?: readonly number[]; units: readonly string[] },
): Tree {
  const [first, ...rest] = node.steps;
  const version = splitTagVersion(getTag(node) ?? "")[1] ?? "1.0.0";
  const writer = new Writer(
    2 + ["1.3.0", "1.4.0"].filter((since) => compareVersions(version, since) >= 0).length,
  );
  const { bounding_box: _, ...unbounded } = first.transform;
  const transform = writer.join("compose", [writer.shifts(offsets, units), like(first.transform, unbounded)]);
  if (box) writer.bound(transform, box, units);
  // gwcs cannot open a WCS that has a shape unless its first frame is more than a name.
  const hasShape = size?.length === offsets.length && typeof first.frame !== "string";
  const shape = "pixel_shape" in node && { pixel_shape: hasShape ? [...size] : null };
  return like(node, { ...node, ...shape, steps: [like(first, { ...first, transform }), ...rest] });
}

function like(original: Tree, fields: Tree): Tree {
  const tag = getTag(original);
  return tag ? tagObject(tag, fields) : fields;
}
