import { type Float, float, UsageError } from "@asdf-ts/core";
import { indices } from "../engine/model.ts";
import { toUnit } from "../engine/units.ts";
import { wrap360 } from "../math/degrees.ts";
import type { Vector } from "../math/matrix.ts";
import type { Series } from "../math/series.ts";
import { besselianYear, julianDate } from "../sky/frames.ts";
import type { Axis, Frame } from "../system/frame.ts";
import type { CoordinateSystem } from "../system/system.ts";

/** A card's keyword, value and comment, as `Header` takes it. */
export type FittedCard = [keyword: string, value: string | number | Float, comment?: string];

export function sipCards(names: string[], series: Series): FittedCard[] {
  const order = Math.max(...series.map(({ p }) => p));
  return names.flatMap((name, axis): FittedCard[] => [
    [`${name}_ORDER`, order],
    ...series.map(({ p, q, weights }): FittedCard => [`${name}_${p}_${q}`, float(weights[axis])]),
  ]);
}

/** TPV numbers its terms by degree, from xⁿ to yⁿ, with a radial one after each odd degree. The second axis swaps x and y. */
export function tpvCards(series: Series): FittedCard[] {
  return [0, 1].flatMap((axis) =>
    series.map(({ p, q, weights }): FittedCard => {
      const degree = p + q;
      const first = (degree * (degree + 1)) / 2 + Math.floor(degree / 2);
      return [`PV${axis + 1}_${first + (axis === 0 ? q : p)}`, float(weights[axis])];
    }),
  );
}

/** `code` is the projection, with any suffix. */
export function linearCards(
  world: Frame,
  code: string,
  center: number[],
  reference: number[],
  cd: readonly Vector[],
): FittedCard[] {
  const { types, cards } = frameCards(world);
  const values = [types[0] === "HPLN" ? reference[0] : wrap360(reference[0]), reference[1]];
  return [
    ...[0, 1].flatMap((i): FittedCard[] => [
      [`CTYPE${i + 1}`, `${types[i]}-${code}`],
      [`CUNIT${i + 1}`, "deg"],
      [`CRPIX${i + 1}`, float(center[i] + 1)],
      [`CRVAL${i + 1}`, float(values[i])],
      [`CD${i + 1}_1`, float(cd[i][0])],
      [`CD${i + 1}_2`, float(cd[i][1])],
    ]),
    ["LONPOLE", float(180)],
    ...cards,
  ];
}

function frameCards({ sky, axes }: Frame): { types: string[]; cards: FittedCard[] } {
  const { name, equinox } = sky?.frame ?? {};
  const type = axes[sky?.longitude ?? 0].physicalType;
  if (!name && type.includes("helioprojective")) return { types: ["HPLN", "HPLT"], cards: [] };
  if (!name) throw new UsageError("cannot-fit", `FITS has no name for the frame of ${type || "this WCS"}`);
  if (name.endsWith("galactic"))
    return { types: name === "galactic" ? ["GLON", "GLAT"] : ["SLON", "SLAT"], cards: [] };
  const types = name === "barycentricmeanecliptic" ? ["ELON", "ELAT"] : ["RA--", "DEC-"];
  if (name === "icrs") return { types, cards: [["RADESYS", "ICRS"]] };
  const isOld = name.startsWith("fk4");
  const year = isOld
    ? besselianYear(equinox ?? "B1950")
    : 2000 + (julianDate(equinox ?? "J2000") - 2451545) / 365.25;
  const system = { fk4: "FK4", fk4noeterms: "FK4-NO-E" }[name as string] ?? "FK5";
  return {
    types,
    cards: [
      ["RADESYS", system],
      ["EQUINOX", float(Number(year.toFixed(8)))],
    ],
  };
}

/** The CTYPE and CUNIT of an axis, by the start of its physical type. The first that fits its unit is taken. */
const AXIS_TYPES: [physicalType: string, ctype: string, cunit: string][] = [
  ["em.wl;obs.atmos", "AWAV", "m"],
  ["spect.dopplerVeloc.radio", "VRAD", "m/s"],
  ["spect.dopplerVeloc.opt", "VOPT", "m/s"],
  ["spect.dopplerVeloc", "VELO", "m/s"],
  ["src.redshift", "ZOPT", ""],
  ["phys.polarization.stokes", "STOKES", ""],
  ["em.", "WAVE", "m"],
  ["em.", "FREQ", "Hz"],
  ["em.", "ENER", "J"],
  ["em.", "WAVN", "m-1"],
  ["time", "TIME", "s"],
];

/**
 * Cards for the world axes beside the sky. An axis has them if it follows one later pixel axis in even steps, or in
 * even ratios. `lost` names the others.
 */
export function otherAxisCards(system: CoordinateSystem): {
  cards: Map<number, FittedCard[]>;
  lost: string[];
} {
  const { axes, sky } = system.pipeline.frames[system.last];
  const evaluator = system.between(0, system.last);
  const program = evaluator.program({ boundingBox: false });
  const cards = new Map<number, FittedCard[]>();
  const lost: string[] = [];
  for (const [index, axis] of axes.entries()) {
    if (index === sky?.longitude || index === sky?.latitude) continue;
    const [along, ...more] = program.sourcesOf(index);
    const extent = along >= 2 && more.length === 0 && !cards.has(along) ? system.extent[along] : undefined;
    const first = Math.ceil(extent?.[0] ?? 0);
    const pixels = extent ? indices(Math.floor(extent[1]) - first + 1).map((k) => first + k) : [];
    const point = system.center.map((value, k) => (k === along ? pixels : value));
    const values =
      pixels.length > 0
        ? (evaluator.evaluate(point, { boundingBox: false })[index] as Float64Array)
        : undefined;
    const own = values && axisCards(axis, along + 1, first + 1, values);
    if (own) cards.set(along, axis.physicalType === "time" ? [...own, ...epochCards(system)] : own);
    else lost.push(axis.name || axis.physicalType || String(index));
  }
  return { cards, lost };
}

function axisCards(axis: Axis, number: number, crpix: number, given: Float64Array): FittedCard[] | undefined {
  const unit = toUnit(axis.unit);
  const known = AXIS_TYPES.find(
    ([start, , cunit]) => axis.physicalType.startsWith(start) && unit.isConvertibleTo(cunit),
  );
  const [, ctype, cunit] = known ?? [undefined, "LINEAR", axis.unit];
  const factor = known ? unit.to(cunit) : 1;
  const values = given.map((value) => value * factor);
  const evenStep = (all: Float64Array): number | undefined => {
    const step = all.length > 1 ? (all[all.length - 1] - all[0]) / (all.length - 1) : 1;
    return step && all.every((value, k) => Math.abs(value - all[0] - k * step) <= 1e-6 * Math.abs(step))
      ? step
      : undefined;
  };
  const linear = evenStep(values);
  const ratio = ctype.length === 4 && ctype !== "TIME" ? evenStep(values.map(Math.log)) : undefined;
  const step = linear ?? (ratio && ratio * values[0]);
  if (!step) return undefined;
  return [
    [`CTYPE${number}`, linear ? ctype : `${ctype}-LOG`],
    [`CUNIT${number}`, cunit],
    [`CRPIX${number}`, float(crpix)],
    [`CRVAL${number}`, float(values[0])],
    [`CD${number}_${number}`, float(step)],
  ];
}

function epochCards({ pipeline: { epoch } }: CoordinateSystem): FittedCard[] {
  if (!epoch || epoch.shape.length > 0) return [];
  const [midnight, fraction] = epoch.toJulianDate();
  return [
    ["TIMESYS", epoch.scale.toUpperCase()],
    ["MJDREFI", float(midnight - 2400000.5)],
    ["MJDREFF", float(fraction)],
  ];
}
