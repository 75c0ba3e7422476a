import { UsageError } from "@asdf-ts/core";
import { lookUp, type Word } from "./catalog.ts";
import { LOGARITHMS, type Meaning, parseUnit } from "./parse.ts";
import { factor, multiply, ONE, type Product, ratioOf, symbolsOf } from "./product.ts";

/**
 * A physical relation that lets units of different kinds convert.
 * - `spectral`: wavelength, frequency, photon energy and wavenumber, in vacuum.
 * - `temperature`: K, deg_C and deg_F, as readings and not as differences.
 * - `temperature-energy`: temperature and energy, through Boltzmann's constant.
 */
export type Equivalency = "spectral" | "temperature" | "temperature-energy";

type Step = (value: number) => number;

/** Turns a value in one unit into a value in another. `linear` is set if it only multiplies. */
export type Conversion = Step & { linear?: true };

/** One of the kinds that an equivalency relates, and the way to and from the first of them. */
type Kind = [unit: string, toFirst: Step, fromFirst: Step];

const LIGHT_SPEED = 299792458;
const PLANCK = 6.62607015e-34;
const BOLTZMANN = 1.380649e-23;

const proportional = (unit: string, ratio: number): Kind => [unit, (x) => x * ratio, (x) => x / ratio];

const EQUIVALENCIES: Record<Equivalency, Kind[]> = {
  spectral: [
    proportional("Hz", 1),
    ["m", (length) => LIGHT_SPEED / length, (frequency) => LIGHT_SPEED / frequency],
    proportional("J", 1 / PLANCK),
    proportional("1 / m", LIGHT_SPEED),
    proportional("rad / m", LIGHT_SPEED / (2 * Math.PI)),
  ],
  temperature: [
    proportional("deg_C", 1),
    ["K", (kelvin) => kelvin - 273.15, (celsius) => celsius + 273.15],
    ["deg_F", (fahrenheit) => (fahrenheit - 32) / 1.8, (celsius) => celsius * 1.8 + 32],
  ],
  "temperature-energy": [proportional("J", 1), proportional("K", BOLTZMANN)],
};

/** The way from one unit to another, or undefined if there is none. */
export function findConversion(
  from: Meaning,
  to: Meaning,
  equivalencies: readonly Equivalency[] = [],
): Conversion | undefined {
  const tables = equivalencies.map(kindsOf);
  const direct = scaling(from.product, to.product);
  if (direct && !keepsLogarithmsApart(from.product, to.product)) return undefined;
  const physical = direct ?? tables.map((kinds) => relate(from.product, to.product, kinds)).find(Boolean);
  if (!physical || !(from.logarithm || to.logarithm)) return physical;

  const [fromStep, toStep] = [from, to].map(({ logarithm }) => logarithm && LOGARITHMS[logarithm]);
  if (direct && fromStep && toStep) {
    const [slope, shift] = [fromStep / toStep, Math.log10(direct(1)) / toStep];
    return (value) => value * slope + shift;
  }
  return (value) => {
    const result = physical(fromStep ? 10 ** (value * fromStep) : value);
    return toStep ? Math.log10(result) / toStep : result;
  };
}

/** Multiplies by the ratio of two units of one kind. */
function scaling(from: Product, to: Product): Conversion | undefined {
  const quotient = reduce(multiply(from, to, -1));
  if (symbolsOf(quotient).length > 0) return undefined;
  const [multiplier, divisor] = ratioOf(quotient);
  const [ratio, inverse] = [multiplier / divisor, divisor / multiplier];
  // Dividing by 1000 rounds once; multiplying by 0.001 rounds twice.
  const step: Step = Number.isInteger(inverse) ? (value) => value / inverse : (value) => value * ratio;
  return Object.assign(step, { linear: true as const });
}

/** Whether two units are the same size, but for rounding. */
export function isSameSize(from: Product, to: Product): boolean {
  const ratio = scaling(from, to)?.(1);
  return ratio !== undefined && Math.abs(ratio - 1) < 8 * Number.EPSILON;
}

/**
 * Magnitudes per time or per length are rates, which scale like any other. But `mag/arcsec2` is the
 * magnitude of a flux per area, and to multiply it by 3600 for `mag/arcmin2` would be nonsense.
 */
function keepsLogarithmsApart(from: Product, to: Product): boolean {
  if (!reduce(from).has("dex")) return true;
  const [fromRest, toRest] = [from, to].map(
    (product): Product => new Map([...product].filter((entry) => !reduce(new Map([entry])).has("dex"))),
  );
  const isRate = ["1", "1 / s", "1 / m"].some((unit) => scaling(fromRest, productOf(unit)));
  return isRate || isSameSize(fromRest, toRest);
}

function kindsOf(equivalency: Equivalency): Kind[] {
  if (Object.hasOwn(EQUIVALENCIES, equivalency)) return EQUIVALENCIES[equivalency];
  const known = Object.keys(EQUIVALENCIES).join(", ");
  throw new UsageError("unknown-equivalency", `${JSON.stringify(equivalency)} is not one of: ${known}`);
}

function relate(from: Product, to: Product, kinds: Kind[]): Conversion | undefined {
  for (const [fromUnit, toFirst] of kinds) {
    const enter = scaling(from, productOf(fromUnit));
    if (!enter) continue;
    for (const [toUnit, , fromFirst] of kinds) {
      const leave = scaling(productOf(toUnit), to);
      if (leave) return (value) => leave(fromFirst(toFirst(enter(value))));
    }
  }
  return undefined;
}

const definitions = new Map<string, Product>();

/** The product for unit text of our own, which is known to be well formed. */
function productOf(text: string): Product {
  let product = definitions.get(text);
  if (!product) {
    product = (parseUnit(text) as Meaning).product;
    definitions.set(text, product);
  }
  return product;
}

/** Replaces each symbol by its definition, again and again, until it is a base unit or `keep` accepts it. */
export function reduce(product: Product, keep: (symbol: string) => boolean = () => false): Product {
  let result = ONE;
  for (const [base, power] of product) {
    result = multiply(result, typeof base === "number" ? factor(base) : reduceSymbol(base, keep), power);
  }
  return result;
}

function reduceSymbol(symbol: string, keep: (symbol: string) => boolean): Product {
  if (keep(symbol)) return factor(symbol);
  const { multiple, unit } = lookUp(symbol) as Word;
  const isFinal = !unit.definition || keep(unit.symbol);
  return multiply(factor(multiple), isFinal ? factor(unit.symbol) : reduce(productOf(unit.definition), keep));
}
