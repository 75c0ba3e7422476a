import { UsageError } from "@asdf-ts/core";

/**
 * Numbers and unit symbols, each with its power: a degree per kilometre is π¹ 180⁻¹ 10⁻³ rad¹ m⁻¹.
 * Numbers are multiplied out only at the end, so that those which two units share cancel exactly.
 */
export type Product = ReadonlyMap<string | number, number>;

/** The largest denominator that a power is taken to have. */
const MAX_DENOMINATOR = 100;

/** The product of no factors. */
export const ONE: Product = new Map();

/** A product of one symbol or number. */
export function factor(base: string | number): Product {
  if (typeof base === "string") return new Map([[base, 1]]);
  const exponent = Math.round(Math.log10(base));
  if (powerOf(10, exponent) !== base) return new Map([[base, 1]]);
  return exponent === 0 ? ONE : new Map([[10, exponent]]);
}

/** `left` times `right` raised to `power`. */
export function multiply(left: Product, right: Product, power = 1): Product {
  const result = new Map(left);
  for (const [base, own] of right) {
    const sum = (result.get(base) ?? 0) + own * power;
    const [numerator, denominator] = asFraction(sum);
    if (numerator === 0) result.delete(base);
    else result.set(base, numerator / denominator);
  }
  return result;
}

/** The small fraction that a power stands for, so that three thirds make one; else the power over 1. */
export function asFraction(power: number): [numerator: number, denominator: number] {
  for (let denominator = 1; denominator <= MAX_DENOMINATOR; denominator++) {
    const numerator = Math.round(power * denominator);
    if (Math.abs(power - numerator / denominator) < 1e-13) return [numerator, denominator];
  }
  return [power, 1];
}

/** The symbols of a product, with their powers. */
export function symbolsOf(product: Product): [symbol: string, power: number][] {
  return [...product].filter((entry): entry is [string, number] => typeof entry[0] === "string");
}

/** A product's numbers, multiplied out as a fraction. */
export function ratioOf(product: Product): [multiplier: number, divisor: number] {
  let [multiplier, divisor] = [1, 1];
  for (const [base, power] of product) {
    if (typeof base === "string") continue;
    if (power > 0) multiplier *= powerOf(base, power);
    else divisor *= powerOf(base, -power);
  }
  const ratio = multiplier / divisor;
  if (Number.isFinite(ratio) && ratio !== 0) return [multiplier, divisor];
  throw new UsageError("unit-out-of-range", "the unit's scale is not a number that a float64 can hold");
}

/** A product's numbers, multiplied out. */
export function scaleOf(product: Product): number {
  const tens = product.get(10);
  if (tens !== undefined && Math.abs(tens) < 300 && product.size === symbolsOf(product).length + 1) {
    return powerOf(10, tens);
  }
  const [multiplier, divisor] = ratioOf(product);
  return multiplier / divisor;
}

function powerOf(base: number, power: number): number {
  // `10 ** 23` is not the float nearest to 1e23.
  return base === 10 && Number.isSafeInteger(power) ? Number(`1e${power}`) : base ** power;
}
