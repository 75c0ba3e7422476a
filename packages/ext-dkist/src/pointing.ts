import { FormatError, type Tree } from "@asdf-ts/core";
import type { TransformContext, TransformDefinition, TransformFactory } from "@asdf-ts/ext-wcs";
import { flatIndex, nearest, range } from "./indices.ts";

const RADIAN = Math.PI / 180;

/** Where the telescope pointed for one exposure, under the names of the FITS keywords. */
interface Pointing {
  crpix: ArrayLike<number>;
  crval: ArrayLike<number>;
  /** PC, with each row multiplied by its CDELT. */
  cd: number[];
}

interface Pointings {
  /** How many inputs pick the exposure. */
  indexAxes: number;
  lonPole: number;
  /** The pointing for each point of a run. Beyond the tables, it is all NaN. */
  at(indices: Float64Array[]): Pointing[];
}

async function readPointings(node: Tree, ctx: TransformContext): Promise<Pointings> {
  const { data: cdelt } = await ctx.array("cdelt", { unit: "deg/pix", shape: [2] });
  const tables = [
    await ctx.array(node.crpix_table == null ? "crpix" : "crpix_table", { unit: "pix" }),
    await ctx.array("crval_table", { unit: "deg" }),
    // Its unit has been both pixels and arcseconds, for the same numbers.
    await ctx.array("pc_table"),
  ];
  const cells = [[2], [2], [2, 2]];
  const grids = tables.map(({ shape }, k) => shape.slice(0, -cells[k].length));
  const grid = grids.find((one) => one.length > 0) ?? [];
  const fits = ({ shape }: { shape: number[] }, k: number): boolean =>
    [cells[k], [...grid, ...cells[k]]].some((wanted) => String(wanted) === String(shape));
  if (grid.length === 0 || !tables.every(fits))
    throw ctx.error("its tables must have an entry for each exposure, or one for all");
  const pointing = (exposure: number): Pointing => {
    const [crpix, crval, pc] = tables.map(({ data }, k) => {
      const size = 2 * cells[k].length;
      return range(0, size).map((j) => data[(grids[k].length > 0 ? exposure : 0) * size + j] ?? Number.NaN);
    });
    return { crpix, crval, cd: pc.map((value, j) => value * cdelt[j >> 1]) };
  };
  const known = new Map<number, Pointing>();
  const at = (indices: Float64Array[]): Pointing[] =>
    Array.from(indices[0], (_, i) => {
      const exposure = flatIndex(
        indices.map((values) => nearest(values[i])),
        grid,
      );
      if (!known.has(exposure)) known.set(exposure, pointing(exposure));
      return known.get(exposure) as Pointing;
    });
  return { indexAxes: grid.length, lonPole: ctx.number("lon_pole", { unit: "deg", fallback: 180 }), at };
}

/**
 * Changes between native and celestial angles, which has the same form both ways. `from` and `to` are the
 * longitudes that each system's pole has in the other, and `pole` is the latitude.
 */
function rotate(
  longitude: number,
  latitude: number,
  from: number,
  pole: number,
  to: number,
): [number, number] {
  const [turn, height, tilt] = [longitude - from, latitude, pole].map((angle) => angle * RADIAN);
  const along = Math.cos(height) * Math.cos(turn);
  const x = Math.sin(height) * Math.cos(tilt) - along * Math.sin(tilt);
  const y = -Math.cos(height) * Math.sin(turn);
  const z = Math.sin(height) * Math.sin(tilt) + along * Math.cos(tilt);
  return [(((to + Math.atan2(y, x) / RADIAN) % 360) + 360) % 360, Math.atan2(z, Math.hypot(x, y)) / RADIAN];
}

function toSky({ indexAxes, lonPole, at }: Pointings, projection: TransformDefinition): TransformDefinition {
  return {
    inputs: 2 + indexAxes,
    outputs: 2,
    inputUnits: range(0, 2 + indexAxes).map(() => "pix"),
    outputUnits: ["deg", "deg"],
    evaluate([x, y, ...indices], [lon, lat]) {
      const pointings = at(indices);
      const plane = [0, 2].map((row) =>
        Float64Array.from(
          pointings,
          ({ crpix, cd }, i) => cd[row] * (x[i] - crpix[0]) + cd[row + 1] * (y[i] - crpix[1]),
        ),
      );
      projection.evaluate(plane, [lon, lat]);
      for (const [i, { crval }] of pointings.entries())
        [lon[i], lat[i]] = rotate(lon[i], lat[i], lonPole, crval[1], crval[0]);
    },
  };
}

function toPixels(
  { indexAxes, lonPole, at }: Pointings,
  deprojection: TransformDefinition,
): TransformDefinition {
  return {
    inputs: 2 + indexAxes,
    outputs: 2,
    inputUnits: ["deg", "deg", ...range(0, indexAxes).map(() => "pix")],
    outputUnits: ["pix", "pix"],
    evaluate([lon, lat, ...indices], [x, y]) {
      const pointings = at(indices);
      const native = pointings.map(({ crval }, i) => rotate(lon[i], lat[i], crval[0], crval[1], lonPole));
      deprojection.evaluate(
        [0, 1].map((axis) => Float64Array.from(native, (angles) => angles[axis])),
        [x, y],
      );
      for (const [i, { crpix, cd }] of pointings.entries()) {
        const determinant = cd[0] * cd[3] - cd[1] * cd[2];
        if (determinant === 0) throw singular();
        [x[i], y[i]] = [
          crpix[0] + (cd[3] * x[i] - cd[1] * y[i]) / determinant,
          crpix[1] + (cd[0] * y[i] - cd[2] * x[i]) / determinant,
        ];
      }
    },
  };
}

function singular(): FormatError {
  return new FormatError(
    "singular-matrix",
    "varying_celestial_transform: a matrix of its pc_table is singular",
  );
}

/** A FITS-like celestial transform whose pointing is looked up, by further inputs, for each exposure. */
export const varyingCelestial: TransformFactory = async (node, ctx) => {
  const pointings = await readPointings(node, ctx);
  const projection = await ctx.transform(node.projection);
  if (projection.inputs !== 2 || projection.outputs !== 2 || !projection.inverse)
    throw ctx.error("projection must be a projection");
  const both = [toSky(pointings, projection), toPixels(pointings, projection.inverse)];
  const [forward, inverse] = ctx.tag.includes("/inverse_") ? both.reverse() : both;
  if (!ctx.tag.includes("_slit-")) return { ...forward, inverse };
  // In the old form for slits, y is also the first index.
  return {
    ...ctx.compose(ctx.remap([0, 1, ...range(1, forward.inputs - 1)]), forward),
    inverse: ctx.compose(inverse, ctx.remap([0], 2)),
  };
};
