import { UsageError } from "@asdf-ts/core";
import { type Equivalency, Unit, type UnitLike } from "@asdf-ts/ext-units";
import { type Graph, scaled, type Value } from "./graph.ts";

/** The equivalencies that ext-units knows, by astropy's names for them. */
const EQUIVALENCIES = new Map<string, Equivalency>([
  ["spectral", "spectral"],
  ["temperature", "temperature"],
  ["temperature_energy", "temperature-energy"],
]);

export function toUnit(unit: UnitLike): Unit {
  return Unit.is(unit) ? unit : new Unit(unit);
}

export function withUnit({ terms, offset }: Value, unit: UnitLike | null | undefined): Value {
  return { terms, offset, unit: unit == null ? undefined : toUnit(unit) };
}

/**
 * The number that a value is in `unit`. A plain number is taken to be in it already.
 * Without a `unit`, the value must be a pure number or a count of pixels.
 */
export function inUnit(graph: Graph, value: Value, unit: UnitLike | null | undefined): Value {
  if (!value.unit) return withUnit(value, undefined);
  const to = toUnit(unit ?? "");
  if (value.unit.isConvertibleTo(to)) return convert(graph, value, value.unit, to, []);
  const related = byEquivalency(graph, value, value.unit, to);
  if (related) return related;
  // Pixels are counts, and models are loose about whether they carry them along.
  const counted = value.unit.isOpaque ? [] : [value.unit.divide("pix"), value.unit.multiply("pix")];
  const from = counted.find((candidate) => candidate.isConvertibleTo(to));
  if (from) return convert(graph, value, from, to, []);
  const wanted = to.text === "" ? "a plain number" : `"${to}"`;
  throw new UsageError("incompatible-units", `a value in "${value.unit}" stands where ${wanted} is needed`);
}

/** Gives the results of a step their units. As in astropy, plain numbers in give plain numbers out. */
export function labelled(
  results: Value[],
  units: readonly (UnitLike | null | undefined)[],
  inputs: readonly Value[],
): Value[] {
  const hadUnits = inputs.some(({ unit }) => unit);
  return results.map((result, axis) => {
    const { terms, offset, unit } = withUnit(result, units[axis]);
    return hadUnits ? { terms, offset, unit } : { terms, offset, impliedUnit: unit };
  });
}

/** The unit of `a` times `b` to a power, where undefined is a plain number. */
export function unitProduct(a: Unit | undefined, b: Unit | undefined, power = 1): Unit | undefined {
  if (!b) return a;
  return a ? a.multiply(b.pow(power)) : b.pow(power);
}

function byEquivalency(graph: Graph, value: Value, from: Unit, to: Unit): Value | undefined {
  for (const { name, scale } of value.equivalencies ?? []) {
    const known = EQUIVALENCIES.get(name);
    if (known && from.isConvertibleTo(to, known)) return convert(graph, value, from, to, [known]);
    const ratio = name === "dimensionless_angles" ? { value: 1, unit: new Unit("rad") } : scale;
    if (!ratio) continue;
    for (const power of [1, -1]) {
      const product = from.multiply(ratio.unit.pow(power));
      if (product.isConvertibleTo(to)) return scaled(value, product.to(to, ratio.value ** power));
    }
  }
  return undefined;
}

function convert(graph: Graph, value: Value, from: Unit, to: Unit, equivalencies: Equivalency[]): Value {
  const formula = (x: number): number => from.to(to, x, ...equivalencies);
  const [zero, one, two] = [0, 1, 2].map(formula);
  if (zero === 0 && two === 2 * one) return scaled(value, one);
  if (zero === Number.POSITIVE_INFINITY && two === one / 2) return graph.map((x) => one / x, value);
  return graph.map(formula, value);
}
