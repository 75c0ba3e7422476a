import { tagObject } from "@asdf-ts/core";
import type { TransformContext, TransformDefinition, TransformFactory } from "@asdf-ts/ext-wcs";
import { pointwise } from "./pointwise.ts";

const RADIAN = Math.PI / 180;

/** A ray toward +z, from its other two direction cosines. */
const ray = (alpha: number, beta: number): number[] => [
  alpha,
  beta,
  Math.sqrt(1 - alpha * alpha - beta * beta),
];

/** Turns the axes about one of them. Unlike a plain rotation, it leaves the ray pointing toward +z. */
function turn([x, y, z]: number[], axis: string, degrees: number): number[] {
  const [cos, sin] = [Math.cos(degrees * RADIAN), Math.sin(degrees * RADIAN)];
  if (axis === "x") return ray(x, y * cos + z * sin);
  if (axis === "y") return ray(x * cos - z * sin, y);
  return ray(x * cos + y * sin, y * cos - x * sin);
}

function turns(axes: string[], angles: number[]): TransformDefinition {
  return pointwise(3, 3, (point) =>
    angles.reduce((current, angle, k) => turn(current, axes[k], angle), point),
  );
}

async function numbers(ctx: TransformContext, key: string, length: number | null): Promise<number[]> {
  return [...(await ctx.array(key, { shape: [length] })).data];
}

async function readRotations(
  axesOrder: unknown,
  ctx: TransformContext,
): Promise<[axes: string[], angles: number[]]> {
  if (typeof axesOrder !== "string" || !/^[xyz]+$/.test(axesOrder))
    throw ctx.error("axes_order must be made of x, y and z");
  return [[...axesOrder], await numbers(ctx, "angles", axesOrder.length)];
}

/** The prism's index of refraction, by wavelength in micrometres. */
async function readGlass(ctx: TransformContext): Promise<TransformDefinition> {
  const [temperature, ref_temperature] = [ctx.number("temp"), ctx.number("ref_temp")];
  const glass = { B_coef: await numbers(ctx, "kcoef", 3), C_coef: await numbers(ctx, "lcoef", 3) };
  // The pipeline corrects for warmth only from 20 K up, and then takes both pressures to be the reference.
  if (temperature - ref_temperature < 20)
    return ctx.transform(tagObject("tag:stsci.edu:gwcs/sellmeier_glass-1.0.0", glass));
  const [thermal, pressure] = [await numbers(ctx, "tcoef", 6), ctx.number("ref_pressure")];
  const conditions = { temperature, ref_temperature, pressure, ref_pressure: pressure };
  const warm = { ...glass, ...conditions, D_coef: thermal.slice(0, 3), E_coef: thermal.slice(3) };
  return ctx.transform(tagObject("tag:stsci.edu:gwcs/sellmeier_zemax-1.0.0", warm));
}

/** The light's path through NIRSpec, and the first form of the way from the telescope to the sky. */
export const family: Record<string, TransformFactory> = {
  coords(_, ctx) {
    const toCosines = pointwise(2, 3, ([x, y]) =>
      [x, y, 1].map((part) => part / Math.sqrt(1 + x * x + y * y)),
    );
    const toPlane = pointwise(3, 2, ([x, y, z]) => [x / z, y / z]);
    const type = ctx.choice("model_type", [
      "unitless2directional",
      "to_dircos",
      "directional2unitless",
      "from_dircos",
    ]);
    const startsInPlane = type === "unitless2directional" || type === "to_dircos";
    return startsInPlane ? { ...toCosines, inverse: toPlane } : { ...toPlane, inverse: toCosines };
  },
  grating_equation(_, ctx) {
    const grooves = ctx.number("groove_density") * ctx.number("order");
    if (ctx.choice("output", ["wavelength", "angle"]) === "wavelength") {
      return pointwise(3, 1, ([alphaIn, , alphaOut]) => [-(alphaIn + alphaOut) / grooves]);
    }
    return pointwise(4, 3, ([wavelength, alpha, beta]) => ray(-alpha - grooves * wavelength, -beta));
  },
  refraction_index_from_prism(_, ctx) {
    const twice = 2 * ctx.number("prism_angle", { unit: "deg" }) * RADIAN;
    return pointwise(3, 1, ([alphaIn, beta, alphaOut]) => [
      Math.hypot((alphaOut + alphaIn * Math.cos(twice)) / Math.sin(twice), alphaIn, beta),
    ]);
  },
  async rotation_sequence(node, ctx) {
    const [axes, angles] = await readRotations(node.axes_order, ctx);
    const back = angles.map((angle) => -angle).reverse();
    return { ...turns(axes, angles), inverse: turns(axes.toReversed(), back) };
  },
  // Into the prism, off its mirrored back, and out again.
  async snell(_, ctx) {
    const angle = ctx.number("prism_angle", { unit: "deg" });
    const index = ctx.compose(
      pointwise(1, 1, ([metres]) => [metres * 1e6]),
      await readGlass(ctx),
    );
    const passage = pointwise(4, 3, ([n, alpha, beta]) => {
      const [x, y, z] = turn(ray(alpha / n, beta / n), "y", angle);
      const [outX, outY] = turn([-x, -y, z], "y", -angle);
      return ray(outX * n, outY * n);
    });
    return ctx.compose(ctx.concatenate(index, ctx.remap([0, 1, 2])), passage);
  },
  // Its angles turn the point, where those of the standard's rotations turn the axes.
  async v23tosky(node, ctx) {
    const [axes, angles] = await readRotations(node.axes_order, ctx);
    const standard = (tag: string, fields: object): Promise<TransformDefinition> =>
      ctx.transform(tagObject(`tag:stsci.edu:${tag}-1.0.0`, fields));
    const rotation = {
      angles: angles.map((one) => -one),
      axes_order: axes.join(""),
      rotation_type: "cartesian",
    };
    return ctx.compose(
      await standard("gwcs/spherical_cartesian", {
        transform_type: "spherical_to_cartesian",
        wrap_lon_at: 180,
      }),
      await standard("asdf/transform/rotate_sequence_3d", rotation),
      await standard("gwcs/spherical_cartesian", {
        transform_type: "cartesian_to_spherical",
        wrap_lon_at: 360,
      }),
    );
  },
};
