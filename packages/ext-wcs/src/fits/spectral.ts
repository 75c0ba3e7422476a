import { FormatError } from "@asdf-ts/core";
import { compose, type Model, reversed, reversible, stretch, translate } from "../engine/model.ts";
import { asin, atan, cos, sin, tan } from "../math/degrees.ts";
import { type Keywords, unsupported } from "./keywords.ts";

// Spectral axes, after Greisen et al. (2006, "Paper III"). All values are in SI units.

const LIGHT_SPEED = 299792458;
/** The value that wcslib has, and that headers were made with. */
const PLANCK = 6.6260755e-34;

/** Frequency, wavelength in vacuum, wavelength in air, and velocity. */
type Basic = "F" | "W" | "A" | "V";

/** A type of axis, which is linear in a basic variable: that is `factor * value + offset`, given the rest wavelength. */
type SpectralType = [
  unit: string,
  physicalType: string,
  basic: Basic,
  linear?: (rest: number) => [factor: number, offset: number],
];

export const TYPES: Record<string, SpectralType> = {
  FREQ: ["Hz", "em.freq", "F"],
  AFRQ: ["1/s", "em.freq", "F", () => [1 / (2 * Math.PI), 0]],
  ENER: ["J", "em.energy", "F", () => [1 / PLANCK, 0]],
  WAVN: ["1/m", "em.wavenumber", "F", () => [LIGHT_SPEED, 0]],
  VRAD: ["m/s", "spect.dopplerVeloc.radio", "F", (rest) => [-1 / rest, LIGHT_SPEED / rest]],
  WAVE: ["m", "em.wl", "W"],
  VOPT: ["m/s", "spect.dopplerVeloc.opt", "W", (rest) => [rest / LIGHT_SPEED, rest]],
  ZOPT: ["", "src.redshift", "W", (rest) => [rest, rest]],
  AWAV: ["m", "em.wl;obs.atmos", "A"],
  VELO: ["m/s", "spect.dopplerVeloc", "V"],
  BETA: ["", "custom:spect.doplerVeloc.beta", "V", () => [LIGHT_SPEED, 0]],
};

const OTHER_TYPES: Record<string, string> = {
  STOKES: "phys.polarization.stokes",
  TIME: "time",
  UTC: "time",
  TAI: "time",
  TT: "time",
  TDB: "time",
};

/** How a basic variable relates to the wavelength in vacuum. `slope` is the wavelength's derivative by it. */
interface Variable {
  toWave(value: number): number;
  fromWave(wave: number): number;
  slope(value: number): number;
}

/** The index of standard air (Edlén 1953), and its derivative by the wavelength, times the wavelength. */
function air(wave: number): [index: number, change: number] {
  const s = 1 / (wave * wave);
  const [near, far] = [2.554e8 / (0.41e14 - s), 294.981e8 / (1.46e14 - s)];
  return [1.000064328 + near + far, -2 * s * (near / (0.41e14 - s) + far / (1.46e14 - s))];
}

function variable(basic: string, rest: number): Variable | undefined {
  const c = LIGHT_SPEED;
  if (basic === "W") return { toWave: Number, fromWave: Number, slope: () => 1 };
  if (basic === "F")
    return { toWave: (f) => c / f, fromWave: (wave) => c / wave, slope: (f) => -c / (f * f) };
  if (basic === "V") {
    return {
      toWave: (v) => rest * Math.sqrt((c + v) / (c - v)),
      fromWave: (wave) => (c * (wave - rest) * (wave + rest)) / (wave * wave + rest * rest),
      slope: (v) => (c * rest) / ((c - v) * Math.sqrt(c * c - v * v)),
    };
  }
  if (basic !== "A") return undefined;
  return {
    toWave: (inAir) => inAir * air(inAir)[0],
    fromWave: (wave) => [1, 2, 3, 4].reduce((inAir) => wave / air(inAir)[0], wave),
    slope: (inAir) => air(inAir)[0] + air(inAir)[1],
  };
}

function curve(forward: (x: number) => number, backward: (y: number) => number): Model {
  return reversible(
    1,
    1,
    (graph, [x]) => [graph.map(forward, x)],
    (graph, [y]) => [graph.map(backward, y)],
  );
}

/** Any axis but one of a projection: from its intermediate coordinate, in the header's unit, to its world value. */
export function otherAxis(
  keywords: Keywords,
  axis: number,
  angleType: string | undefined,
): { model: Model; unit: string; physicalType: string } {
  const ctype = keywords.text(`CTYPE${axis + 1}`).toUpperCase();
  // In AIPS, VELO is a radio velocity if VELREF is above 256, and otherwise an optical one.
  const velref = keywords.shared("VELREF") ?? 0;
  const velocity = velref > 256 ? "VRAD" : velref > 0 || ctype !== "VELO" ? "VOPT" : "VELO";
  // AIPS names a frame of rest where the algorithm now stands, and has FELO for a velocity sampled in frequency.
  const modern = ctype
    .replace(/^FELO(-...)?$/, "VOPT-F2W")
    .replace(/^(FREQ|VELO)-(LSR|HEL|OBS|LSD|GEO|SOU|GAL)$/, "$1")
    .replace(/^VELO$/, velocity);
  const [, name, algorithm] = /^(.{4})-(...)$/.exec(modern) ?? [undefined, modern];
  const type = Object.hasOwn(TYPES, name) ? TYPES[name] : undefined;
  const physicalType = angleType ?? type?.[1] ?? OTHER_TYPES[name] ?? (ctype && `custom:${ctype}`);
  if (algorithm === "TAB") return { model: translate([0]), unit: keywords.unit(axis), physicalType };

  const standardUnit = angleType ? "deg" : type?.[0];
  const factor = standardUnit === undefined ? 1 : keywords.factorTo(axis, standardUnit);
  const reference = factor * (keywords.number(`CRVAL${axis + 1}`) ?? 0);
  let model = translate([reference]);
  if (algorithm === "LOG") {
    if (!(reference > 0)) throw new FormatError("bad-wcs", `${ctype} needs a reference value above 0`);
    model = curve(
      (w) => reference * Math.exp(w / reference),
      (value) => reference * Math.log(value / reference),
    );
  } else if (type && algorithm) {
    model = nonlinear(keywords, axis, type, algorithm, reference);
  } else if (/^([FWAV]2[FWAV]|GR[IA])$/.test(algorithm ?? "")) {
    throw unsupported(`the spectral algorithm of ${ctype}, on an axis that is not spectral,`);
  }
  return {
    model: compose(stretch([factor]), model),
    unit:
      standardUnit ??
      (keywords.unit(axis) || (physicalType === "time" ? keywords.text("TIMEUNIT", "") || "s" : "")),
    physicalType,
  };
}

/** An axis that is evenly sampled in another variable than it is given in, or that comes from a grism. */
function nonlinear(
  keywords: Keywords,
  axis: number,
  type: SpectralType,
  algorithm: string,
  reference: number,
): Model {
  const ctype = keywords.text(`CTYPE${axis + 1}`);
  const frequency = keywords.number("RESTFRQ") || keywords.shared("RESTFREQ");
  const [isRelative, isSampledRelative] = [/dop|redshift/.test(type[1]), algorithm[0] === "V"];
  const stated = frequency ? LIGHT_SPEED / frequency : keywords.number("RESTWAV");
  // In a velocity or a redshift the rest wavelength cancels out, unless air or a grism comes between.
  const cancels = isRelative ? "FWV".includes(algorithm[0]) : !isSampledRelative;
  if (!stated && !cancels) throw new FormatError("bad-wcs", `${ctype} needs RESTFRQ or RESTWAV`);
  const rest = stated || 1;

  const grismIn = { GRI: "W", GRA: "A" }[algorithm];
  const isPair = algorithm.slice(1) === `2${type[2]}`;
  const sampled = variable(grismIn ?? (isPair ? algorithm[0] : ""), rest);
  const given = variable(type[2], rest) as Variable;
  if (!sampled) throw unsupported(`the spectral algorithm of ${ctype}`);
  const [factor, offset] = type[3]?.(rest) ?? [1, 0];
  const start = sampled.fromWave(given.toWave(factor * reference + offset));
  const slope = (factor * given.slope(factor * reference + offset)) / sampled.slope(start);
  return compose(
    grismIn ? grism(keywords.parameters(axis), start, slope) : stretch([slope], [start]),
    curve(
      (x) => given.fromWave(sampled.toWave(x)),
      (p) => sampled.fromWave(given.toWave(p)),
    ),
    reversed(stretch([factor], [offset])),
  );
}

/** The grism equation (section 5.1), for a wavelength `start` at the reference point that changes by `slope`. */
function grism(parameters: (number | undefined)[], start: number, slope: number): Model {
  const [density = 0, order = 0, alpha = 0, index = 1, dispersion = 0, epsilon = 0, theta = 0] = parameters;
  const power = (density * order) / cos(epsilon) - dispersion * sin(alpha);
  const base = (index - dispersion * start) * sin(alpha);
  const exit = asin(power * start - base);
  if (!power || Number.isNaN(exit))
    throw new FormatError("bad-wcs", "the grism's PVi_m let no light through");
  const step = (slope * power) / (cos(exit) * cos(theta) ** 2);
  return curve(
    (w) => (base + sin(atan(w * step - tan(theta)) + exit + theta)) / power,
    (wave) => (tan(asin(power * wave - base) - exit - theta) + tan(theta)) / step,
  );
}
