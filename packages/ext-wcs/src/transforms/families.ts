import { ExtensionError, uriMatch } from "@asdf-ts/core";
import { toDefinition } from "../engine/definition.ts";
import type { TransformFactory } from "../nodes/context.ts";
import type { Family, NodeReader } from "../nodes/reader.ts";
import { TRANSFORM_TAGS } from "../nodes/tags.ts";
import { kindOf } from "../nodes/values.ts";

/** Where to look for each kind of transform. The first family whose pattern fits is imported. */
const FAMILIES: [kinds: RegExp, load: () => Promise<{ family: Family }>][] = [
  [
    /^(compose|concatenate|add|subtract|multiply|divide|power|fix_inputs|remap_axes|identity|units_mapping)$/,
    () => import("./compound.ts"),
  ],
  [
    /^(shift|scale|multiplyscale|redshift_scale_factor|linear1d|planar2d|constant|affine|rotate2d)$/,
    () => import("./linear.ts"),
  ],
  [/polynomial$/, () => import("./polynomials.ts")],
  [/^(rotate.*3d|spherical_cartesian|direction_cosines)$/, () => import("./rotations.ts")],
  [/^(tabular|spline1d)$/, () => import("./tables.ts")],
  [/^(label_mapper|regions_selector)$/, () => import("./selectors.ts")],
  [/^(grating_equation|sellmeier_.*|snell3d)$/, () => import("./spectroscopy.ts")],
  [
    /^(math_functions|(arc)?(sine|cosine|tangent)1d|(exponential|logarithmic)1d)$/,
    () => import("./functions.ts"),
  ],
  [/[12]d$|^blackbody$/, () => import("./profiles.ts")],
  [/./, () => import("./projections.ts")],
];

/** What to install for a tag that no plugin knows. */
const OTHER_PACKAGES = [
  ["tag:stsci.edu:jwst_pipeline/*", "@asdf-ts/ext-jwst"],
  ["asdf://dkist.nso.edu/tags/*", "@asdf-ts/ext-dkist"],
];

/** Builds any transform of the transform and WCS schemas. */
export const buildStandard: TransformFactory = async (node, ctx) => {
  const kind = kindOf(node);
  const load = TRANSFORM_TAGS.some((pattern) => uriMatch(pattern, ctx.tag))
    ? FAMILIES.find(([kinds]) => kinds.test(kind))?.[1]
    : undefined;
  const { family } = (await load?.()) ?? {};
  if (!family || !Object.hasOwn(family, kind)) throw unknownTransform(ctx.tag);
  return toDefinition(await family[kind](ctx as NodeReader));
};

function unknownTransform(tag: string): ExtensionError {
  const known = OTHER_PACKAGES.find(([pattern]) => uriMatch(pattern, tag))?.[1];
  const remedy = known
    ? `install ${known}, or a later version of it`
    : `install the package that contributes this tag to "transforms"`;
  return new ExtensionError("unknown-transform", `no plugin knows the transform ${tag}; ${remedy}`);
}
