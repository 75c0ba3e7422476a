import { Unit } from "@asdf-ts/ext-units";
import type { Emit } from "../engine/model.ts";
import { inUnit, unitProduct, withUnit } from "../engine/units.ts";
import { besselJ1, gammaMedian, voigt } from "../math/special.ts";
import type { Builder, Family, NodeReader } from "../nodes/reader.ts";

/** The parameters of a profile. The first length that has a unit sets that of the others and of the inputs. */
class Parameters {
  lengthUnit: Unit | undefined;
  heightUnit: Unit | undefined;
  readonly reader: NodeReader;

  constructor(reader: NodeReader) {
    this.reader = reader;
  }

  lengths(...keys: string[]): number[] {
    return keys.map((key) => {
      this.lengthUnit ??= this.reader.quantity(key).unit;
      return this.reader.number(key, { unit: this.lengthUnit });
    });
  }

  /** The parameter whose unit the output has. */
  height(key = "amplitude"): number {
    const { value, unit } = this.reader.quantity(key);
    this.heightUnit = unit;
    return value;
  }

  plain(...keys: string[]): number[] {
    return keys.map((key) => this.reader.number(key));
  }

  slope(): number {
    return this.reader.number("slope", { unit: unitProduct(this.heightUnit, this.lengthUnit, -1) });
  }

  /** The distance of a point from the centre. */
  radius(): Formula {
    const [x0, y0] = this.lengths("x_0", "y_0");
    return (x, y) => Math.hypot(x - x0, y - y0);
  }

  /** The distance from a centre, in units of the semi-axes of an ellipse that is turned by `theta`. */
  ellipse([x0, y0]: number[], a: number, b: number): Formula {
    const theta = this.reader.number("theta", { unit: "rad", fallback: 0 });
    const [cos, sin] = [Math.cos(theta), Math.sin(theta)];
    return (x, y) => Math.hypot(((x - x0) * cos + (y - y0) * sin) / a, ((y - y0) * cos - (x - x0) * sin) / b);
  }
}

type Formula = (x: number, y: number) => number;

function profile(inputs: number, describe: (p: Parameters) => Formula): Builder {
  return (reader) => {
    const parameters = new Parameters(reader);
    const formula = describe(parameters);
    const emit: Emit = (graph, values) => {
      const [x, y] = values.map((value) => inUnit(graph, value, parameters.lengthUnit));
      return [withUnit(graph.map(formula, x, y), parameters.heightUnit)];
    };
    return { inputs, outputs: 1, emit };
  };
}

/** A profile that is `amplitude` times a shape. */
function shaped(inputs: number, describe: (p: Parameters) => Formula): Builder {
  return profile(inputs, (p) => {
    const [amplitude, shape] = [p.height(), describe(p)];
    return (x, y) => amplitude * shape(x, y);
  });
}

/** A shape of one input, in terms of its offset from `center` over `width`. */
function peak(center: string, width: string, shape: (u: number) => number): Builder {
  return shaped(1, (p) => {
    const [x0, size] = p.lengths(center, width);
    return (x) => shape((x - x0) / size);
  });
}

/** A round shape, in terms of the distance from its centre over `width`. */
function round(width: string, shape: (u: number) => number): Builder {
  return shaped(2, (p) => {
    const [radius, [size]] = [p.radius(), p.lengths(width)];
    return (x, y) => shape(radius(x, y) / size);
  });
}

function sersic(p: Parameters): (r: number) => number {
  const [n] = p.plain("n");
  const b = gammaMedian(2 * n);
  return (r) => Math.exp(-b * (r ** (1 / n) - 1));
}

const within = (x: number, middle: number, width: number): boolean =>
  x >= middle - width / 2 && x <= middle + width / 2;

const FIRST_ZERO_OF_J1 = 3.8317059702075125;
/** In centimetres, grams and seconds. */
const [PLANCK, BOLTZMANN, LIGHT_SPEED] = [6.62607015e-27, 1.380649e-16, 2.99792458e10];

export const family: Family = {
  gaussian1d: peak("mean", "stddev", (u) => Math.exp(-(u * u) / 2)),
  lorentz1d: peak("x_0", "fwhm", (u) => 1 / (1 + 4 * u * u)),
  ricker_wavelet1d: peak("x_0", "sigma", (u) => (1 - u * u) * Math.exp(-(u * u) / 2)),
  ricker_wavelet2d: round("sigma", (u) => (1 - (u * u) / 2) * Math.exp(-(u * u) / 2)),
  disk2d: round("R_0", (u) => Number(u <= 1)),
  airy_disk2d: round("radius", (u) =>
    u === 0 ? 1 : ((2 * besselJ1(FIRST_ZERO_OF_J1 * u)) / (FIRST_ZERO_OF_J1 * u)) ** 2,
  ),
  box1d: shaped(1, (p) => {
    const [x0, width] = p.lengths("x_0", "width");
    return (x) => Number(within(x, x0, width));
  }),
  // Unlike the round profiles, it may have one unit along x and another along y.
  box2d(reader) {
    const [alongX, alongY] = [new Parameters(reader), new Parameters(reader)];
    const [amplitude, [x0, width], [y0, height]] = [
      alongX.height(),
      alongX.lengths("x_0", "x_width"),
      alongY.lengths("y_0", "y_width"),
    ];
    const formula: Formula = (x, y) => amplitude * Number(within(x, x0, width) && within(y, y0, height));
    const emit: Emit = (graph, values) => {
      const [x, y] = [alongX, alongY].map(({ lengthUnit }, axis) => inUnit(graph, values[axis], lengthUnit));
      return [withUnit(graph.map(formula, x, y), alongX.heightUnit)];
    };
    return { inputs: 2, outputs: 1, emit };
  },
  ring2d: shaped(2, (p) => {
    const [radius, [inner, width]] = [p.radius(), p.lengths("r_in", "width")];
    return (x, y) => Number(radius(x, y) >= inner && radius(x, y) <= inner + width);
  }),
  ellipse2d: shaped(2, (p) => {
    const [a, b, ...center] = p.lengths("a", "b", "x_0", "y_0");
    const radius = p.ellipse(center, a, b);
    return (x, y) => Number(radius(x, y) <= 1);
  }),
  gaussian2d: shaped(2, (p) => {
    const [a, b, ...center] = p.lengths("x_stddev", "y_stddev", "x_mean", "y_mean");
    const radius = p.ellipse(center, a, b);
    return (x, y) => Math.exp(-(radius(x, y) ** 2) / 2);
  }),
  moffat1d: shaped(1, (p) => {
    const [[x0, gamma], [alpha]] = [p.lengths("x_0", "gamma"), p.plain("alpha")];
    return (x) => (1 + ((x - x0) / gamma) ** 2) ** -alpha;
  }),
  moffat2d: shaped(2, (p) => {
    const [radius, [gamma], [alpha]] = [p.radius(), p.lengths("gamma"), p.plain("alpha")];
    return (x, y) => (1 + (radius(x, y) / gamma) ** 2) ** -alpha;
  }),
  sersic1d: shaped(1, (p) => {
    const [[size], shape] = [p.lengths("r_eff"), sersic(p)];
    return (x) => shape(x / size);
  }),
  sersic2d: shaped(2, (p) => {
    const [[size, ...center], [ellipticity], shape] = [
      p.lengths("r_eff", "x_0", "y_0"),
      p.plain("ellip"),
      sersic(p),
    ];
    const radius = p.ellipse(center, size, size * (1 - ellipticity));
    return (x, y) => shape(radius(x, y));
  }),
  king_projected_analytic1d: shaped(1, (p) => {
    const [core, tide] = p.lengths("r_core", "r_tide");
    return (x) =>
      x < 0 || x >= tide ? 0 : (core / Math.hypot(x, core) - core / Math.hypot(tide, core)) ** 2;
  }),
  drude1d: shaped(1, (p) => {
    const [x0, fwhm] = p.lengths("x_0", "fwhm");
    return (x) => (fwhm / x0) ** 2 / ((x / x0 - x0 / x) ** 2 + (fwhm / x0) ** 2);
  }),
  power_law1d: shaped(1, (p) => {
    const [[x0], [alpha]] = [p.lengths("x_0"), p.plain("alpha")];
    return (x) => (x / x0) ** -alpha;
  }),
  exponential_cutoff_power_law1d: shaped(1, (p) => {
    const [[x0, cutoff], [alpha]] = [p.lengths("x_0", "x_cutoff"), p.plain("alpha")];
    return (x) => (x / x0) ** -alpha * Math.exp(-x / cutoff);
  }),
  broken_power_law1d: shaped(1, (p) => {
    const [[knee], [below, above]] = [p.lengths("x_break"), p.plain("alpha_1", "alpha_2")];
    return (x) => (x / knee) ** -(x < knee ? below : above);
  }),
  smoothly_broken_power_law1d: shaped(1, (p) => {
    const [[knee], [below, above, delta]] = [p.lengths("x_break"), p.plain("alpha_1", "alpha_2", "delta")];
    return (x) => {
      // In logarithms, since the power 1 / delta may overflow.
      const t = Math.log(x / knee) / delta;
      const blend = Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t))) - Math.LN2;
      return (x / knee) ** -below * Math.exp((below - above) * delta * blend);
    };
  }),
  log_parabola1d: shaped(1, (p) => {
    const [[x0], [alpha, beta]] = [p.lengths("x_0"), p.plain("alpha", "beta")];
    return (x) => (x / x0) ** (-alpha - beta * Math.log(x / x0));
  }),
  trapezoid1d: profile(1, (p) => {
    const [top, [x0, width], slope] = [p.height(), p.lengths("x_0", "width"), p.slope()];
    return (x) => trapezoid(top, slope, Math.abs(x - x0) - width / 2);
  }),
  trapezoid_disk2d: profile(2, (p) => {
    const [top, radius, [size], slope] = [p.height(), p.radius(), p.lengths("R_0"), p.slope()];
    return (x, y) => trapezoid(top, slope, radius(x, y) - size);
  }),
  plummer1d: profile(1, (p) => {
    const [mass, [size]] = [p.height("mass"), p.lengths("r_plum")];
    p.heightUnit = unitProduct(p.heightUnit, p.lengthUnit, -3);
    return (x) => ((3 * mass) / (4 * Math.PI * size ** 3)) * (1 + (x / size) ** 2) ** -2.5;
  }),
  schechter1d: profile(1, (p) => {
    const [density, [knee], [alpha]] = [p.height("phi_star"), p.lengths("m_star"), p.plain("alpha")];
    return (magnitude) => {
      const ratio = 10 ** (0.4 * (knee - magnitude));
      return 0.4 * Math.LN10 * density * ratio ** (alpha + 1) * Math.exp(-ratio);
    };
  }),
  voigt1d: profile(1, (p) => {
    const [height, [x0, lorentz, gauss]] = [p.height("amplitude_L"), p.lengths("x_0", "fwhm_L", "fwhm_G")];
    const scale = Math.sqrt(Math.LN2) / gauss;
    return (x) =>
      height * Math.sqrt(Math.PI) * scale * lorentz * voigt(2 * (x - x0) * scale, lorentz * scale);
  }),
  // The unit of `scale` says whether the output is for each hertz or each angstrom.
  blackbody(reader) {
    const [temperature, scale] = [reader.number("temperature", { unit: "K" }), reader.quantity("scale", 1)];
    const [byFrequency, byWavelength] = ["Hz", "Angstrom"].map(
      (unit) => new Unit(`erg / (cm2 ${unit} s sr)`),
    );
    const isByWavelength = scale.unit?.isConvertibleTo(byWavelength) ?? false;
    const unit = isByWavelength ? byWavelength : byFrequency;
    const factor =
      scale.value * (scale.unit?.isConvertibleTo(unit) ? scale.unit.to(unit) : (scale.unit?.to("") ?? 1));
    const planck = (nu: number): number =>
      (factor * 2 * PLANCK * nu ** 3) /
      LIGHT_SPEED ** 2 /
      Math.expm1((PLANCK * nu) / (BOLTZMANN * temperature));
    const angstromsPerSecond = LIGHT_SPEED * 1e8;
    const perAngstrom = (length: number): number =>
      (planck(angstromsPerSecond / length) * angstromsPerSecond) / length ** 2;
    const emit: Emit = (graph, [x]) => {
      const plain = inUnit(
        graph,
        { ...x, equivalencies: [{ name: "spectral" }] },
        isByWavelength ? "Angstrom" : "Hz",
      );
      return [withUnit(graph.map(isByWavelength ? perAngstrom : planck, plain), unit)];
    };
    return { inputs: 1, outputs: 1, emit };
  },
};

function trapezoid(top: number, slope: number, beyondTop: number): number {
  if (beyondTop <= 0) return top;
  return beyondTop <= top / slope ? top - slope * beyondTop : 0;
}
