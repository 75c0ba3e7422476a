import type { Unit } from "@asdf-ts/ext-units";
import { type Emit, type Model, reversed, reversible } from "../engine/model.ts";
import { inUnit, labelled, unitProduct, withUnit } from "../engine/units.ts";
import { DEGREE, RADIAN } from "../math/degrees.ts";
import { roundToEven } from "../math/functions.ts";
import type { Builder, Family, NodeReader } from "../nodes/reader.ts";

type Formula = (x: number, y: number) => number;

/** The remainder with the sign of the divisor, as in Python. */
const modulo: Formula = (x, y) => (x % y !== 0 && x % y < 0 !== y < 0 ? (x % y) + y : x % y);
const floorDivide: Formula = (x, y) => Math.round((x - modulo(x, y)) / y);
const logAdd =
  (scale: number): Formula =>
  (x, y) =>
    Math.max(x, y) + Math.log1p(x === y ? 1 : Math.exp(-scale * Math.abs(x - y))) / scale;

/**
 * One of NumPy's functions. `takes` is the unit that inputs are converted to, and `gives` that of the output;
 * "same" is the unit of the first input.
 */
type Entry = [inputs: number, formula: Formula, takes?: string, gives?: string];

const UFUNCS: Record<string, Entry> = {
  absolute: [1, Math.abs, "same", "same"],
  fabs: [1, Math.abs, "same", "same"],
  negative: [1, (x) => -x, "same", "same"],
  positive: [1, (x) => x, "same", "same"],
  rint: [1, roundToEven, "same", "same"],
  exp: [1, Math.exp],
  exp2: [1, (x) => 2 ** x],
  expm1: [1, Math.expm1],
  log: [1, Math.log],
  log2: [1, Math.log2],
  log10: [1, Math.log10],
  log1p: [1, Math.log1p],
  sin: [1, Math.sin, "rad"],
  cos: [1, Math.cos, "rad"],
  tan: [1, Math.tan, "rad"],
  sinh: [1, Math.sinh, "rad"],
  cosh: [1, Math.cosh, "rad"],
  tanh: [1, Math.tanh, "rad"],
  arcsin: [1, Math.asin, "", "rad"],
  arccos: [1, Math.acos, "", "rad"],
  arctan: [1, Math.atan, "", "rad"],
  arcsinh: [1, Math.asinh, "", "rad"],
  arccosh: [1, Math.acosh, "", "rad"],
  arctanh: [1, Math.atanh, "", "rad"],
  deg2rad: [1, (x) => x * RADIAN, "deg", "rad"],
  rad2deg: [1, (x) => x * DEGREE, "rad", "deg"],
  add: [2, (x, y) => x + y, "same", "same"],
  subtract: [2, (x, y) => x - y, "same", "same"],
  hypot: [2, (x, y) => Math.hypot(x, y), "same", "same"],
  fmod: [2, (x, y) => x % y, "same", "same"],
  mod: [2, modulo, "same", "same"],
  remainder: [2, modulo, "same", "same"],
  floor_divide: [2, floorDivide, "same"],
  arctan2: [2, Math.atan2, "same", "rad"],
  power: [2, Math.pow],
  logaddexp: [2, logAdd(1)],
  logaddexp2: [2, logAdd(Math.LN2)],
};

/** Those that raise their inputs, and so their units, to powers. */
const POWERS: Record<string, [formula: Formula, ...powers: number[]]> = {
  sqrt: [Math.sqrt, 1 / 2],
  cbrt: [Math.cbrt, 1 / 3],
  square: [(x) => x * x, 2],
  reciprocal: [(x) => 1 / x, -1],
  multiply: [(x, y) => x * y, 1, 1],
  divide: [(x, y) => x / y, 1, -1],
  true_divide: [(x, y) => x / y, 1, -1],
};

function ufunc([inputs, formula, takes, gives]: Entry): Model {
  const emit: Emit = (graph, values) => {
    const [taken, given] = [takes, gives].map((unit) => (unit === "same" ? values[0].unit : unit));
    const [x, y] = values.map((value) => inUnit(graph, value, taken));
    return labelled([graph.map(formula, x, y)], [given], values);
  };
  return { inputs, outputs: 1, emit, names: inputs === 2 ? ["x0", "x1"] : undefined };
}

function powerFunction([formula, ...powers]: (typeof POWERS)[string]): Model {
  const emit: Emit = (graph, [x, y]) => {
    const unit = unitProduct(x.unit?.pow(powers[0]), y?.unit, powers[1]);
    return [withUnit(graph.map(formula, x, y), unit)];
  };
  return { inputs: powers.length, outputs: 1, emit };
}

/** A function of one input with its inverse, from values in one unit to values in another. */
function pair(from: Unit | undefined, to: Unit | undefined, forward: Formula, backward: Formula): Model {
  return reversible(
    1,
    1,
    (graph, [x]) => [withUnit(graph.map(forward, inUnit(graph, x, from)), to)],
    (graph, [y]) => [withUnit(graph.map(backward, inUnit(graph, y, to)), from)],
  );
}

function wave(
  reader: NodeReader,
  shape: (angle: number) => number,
  angle: (height: number) => number,
): Model {
  const [amplitude, frequency, phase] = [
    reader.quantity("amplitude"),
    reader.quantity("frequency"),
    reader.number("phase"),
  ];
  return pair(
    frequency.unit?.pow(-1),
    amplitude.unit,
    (x) => amplitude.value * shape(2 * Math.PI * (frequency.value * x + phase)),
    (y) => (angle(y / amplitude.value) / (2 * Math.PI) - phase) / frequency.value,
  );
}

function growth(curve: (x: number) => number, undo: (y: number) => number): Builder {
  return (reader) => {
    const [amplitude, tau] = [reader.quantity("amplitude"), reader.quantity("tau")];
    return pair(
      tau.unit,
      amplitude.unit,
      (x) => amplitude.value * curve(x / tau.value),
      (y) => tau.value * undo(y / amplitude.value),
    );
  };
}

export const family: Family = {
  math_functions(reader) {
    const name = reader.choice("func_name", [...Object.keys(UFUNCS), ...Object.keys(POWERS), "divmod"]);
    if (name !== "divmod") return name in POWERS ? powerFunction(POWERS[name]) : ufunc(UFUNCS[name]);
    const parts = [ufunc(UFUNCS.floor_divide), ufunc(UFUNCS.mod)];
    return {
      ...parts[0],
      outputs: 2,
      emit: (graph, values) => parts.flatMap((part) => part.emit(graph, values)),
    };
  },
  sine1d: (reader) => wave(reader, Math.sin, Math.asin),
  cosine1d: (reader) => wave(reader, Math.cos, Math.acos),
  tangent1d: (reader) => wave(reader, Math.tan, Math.atan),
  arcsine1d: (reader) => reversed(wave(reader, Math.sin, Math.asin)),
  arccosine1d: (reader) => reversed(wave(reader, Math.cos, Math.acos)),
  arctangent1d: (reader) => reversed(wave(reader, Math.tan, Math.atan)),
  exponential1d: growth(Math.exp, Math.log),
  logarithmic1d: growth(Math.log, Math.exp),
};
