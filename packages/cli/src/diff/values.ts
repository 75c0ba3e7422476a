import { Complex, isBinary } from "@asdf-ts/core";
import { unwrapText } from "@asdf-ts/ext-formats/tools";

/** Two numbers are the same if they are within `atol + rtol * |second|`, as in NumPy. */
export interface Tolerance {
  rtol: number;
  atol: number;
}

type Numeric = number | bigint | Complex;

function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "bigint" || Complex.is(value);
}

function isWhole(value: number | bigint): boolean {
  return typeof value === "bigint" || Number.isInteger(value);
}

/** Zero for two NaNs or equal infinities. Integers beyond 2^53 are subtracted exactly. */
function realDistance(a: number | bigint, b: number | bigint): number {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return 0;
  const isBig = typeof a === "bigint" || typeof b === "bigint";
  return Math.abs(isBig && isWhole(a) && isWhole(b) ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b));
}

/** How far apart two values are. NaN unless both are numbers. */
export function distance(a: unknown, b: unknown): number {
  if (!isNumeric(a) || !isNumeric(b)) return Number.NaN;
  const [x, y] = [a, b].map((value) => (Complex.is(value) ? [value.real, value.imag] : [value, 0]));
  return Math.hypot(realDistance(x[0], y[0]), realDistance(x[1], y[1]));
}

/** Compares scalars, or cells of arrays: those may be lists and records, and null where masked. */
export function isSameValue(first: unknown, second: unknown, tolerance: Tolerance): boolean {
  if (first === second) return true;
  const [a, b] = [unwrapText(first), unwrapText(second)];
  if (isNumeric(a) && isNumeric(b)) {
    const gap = distance(a, b);
    return gap === 0 || (Number.isFinite(gap) && gap <= tolerance.atol + tolerance.rtol * distance(b, 0));
  }
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  if (isBinary(a) && isBinary(b)) return Buffer.compare(a, b) === 0;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  const entries = Object.entries(a);
  const others = new Map(Object.entries(b));
  return (
    entries.length === others.size &&
    entries.every(([key, item]) => isSameValue(item, others.get(key), tolerance))
  );
}
