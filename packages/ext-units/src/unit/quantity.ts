import { type FieldSchema, standardTag, UsageError } from "@asdf-ts/core";
import { type ArrayFieldOptions, type Datatype, NDArray, type Slice } from "@asdf-ts/ext-ndarray";
import { evaluate } from "../arrays/evaluate.ts";
import {
  kindOf,
  type Lists,
  listOf,
  map,
  type Numbers,
  seriesOf,
  shapeOf,
  showOperand,
  sliceSeries,
  toArray,
  zip,
} from "../arrays/series.ts";
import { brandClass, hasBrand, setFields } from "../arrays/value-object.ts";
import type { Conversion, Equivalency } from "./conversion.ts";
import { conversionBetween, linearProduct, meaningOf, toUnit, Unit, type UnitLike } from "./unit.ts";

type Value = number | NDArray;

/** A number for a number, and an NDArray for anything else. */
type Held<T> = T extends number ? number : NDArray;

/** The kind of value that arithmetic on two values gives. */
type Combined<A, B> = A extends number ? (B extends number ? number : NDArray) : NDArray;

const BRAND = Symbol.for("asdf-ts.quantity");

/**
 * A number or an array, with a unit. It is immutable: each method returns a new object, synchronously. An array is
 * not read until its values are asked for; results are float64 and keep their operands' masks. A single value goes
 * with an array of any shape. A complex array can be converted, and multiplied or divided by a number.
 */
export class Quantity<T extends number | Numbers = Value> {
  declare readonly value: Held<T>;
  declare readonly unit: Unit;

  /** A typed array or nested lists become an NDArray. */
  constructor(value: T, unit: UnitLike) {
    const held = typeof value === "number" ? value : toArray(value, "a quantity's value");
    if (kindOf(held) === "text") throw new UsageError("bad-value", "a quantity's value cannot be text");
    setFields(this as Quantity, { value: held, unit: toUnit(unit) });
  }

  /** Like `instanceof Quantity`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Quantity {
    return hasBrand(value, BRAND);
  }

  /**
   * The schema of a field that holds a quantity, for `defineTag`. `ndim: 0` demands a single number. Any other
   * `ndim`, or a `datatype`, demands an array, as in `NDArray.field`.
   */
  static field(options: { ndim: 0; description?: string }): FieldSchema<Quantity<number>>;
  static field(
    options: ArrayFieldOptions & ({ ndim: number } | { datatype: Datatype }),
  ): FieldSchema<Quantity<NDArray>, Quantity<Numbers>>;
  static field(options?: { description?: string }): FieldSchema<Quantity, Quantity<number | Numbers>>;
  static field({ description, ...array }: ArrayFieldOptions = {}): FieldSchema {
    const value = array.ndim === 0 ? { type: "number" } : NDArray.field(array);
    const demands = (array.ndim ?? array.datatype) !== undefined && { properties: { value } };
    return { tag: standardTag("unit/quantity", "1.*"), ...(description && { description }), ...demands };
  }

  /** The array's shape, or `[]` for a number. */
  get shape(): readonly number[] {
    return shapeOf(seriesOf<number>(this.value));
  }

  /** The same quantity in another unit. */
  to(unit: UnitLike, ...equivalencies: Equivalency[]): Quantity<Held<T>> {
    const target = toUnit(unit);
    return new Quantity(
      apply(this.value, conversionBetween(this.unit, target, equivalencies)) as Held<T>,
      target,
    );
  }

  /** The sum, in this quantity's unit. To `mag(AB)` and its like only a plain `mag` can be added. */
  add<U extends number | Numbers>(other: Quantity<U>): Quantity<Combined<T, U>> {
    const convert = differenceBetween(unitOfTerm(other), stepOf(this.unit));
    return combine(this.value, other.value, (a, b) => a + convert(b), this.unit);
  }

  /** The difference, in this quantity's unit. That of two values in `mag(AB)` is in plain `mag`. */
  subtract<U extends number | Numbers>(other: Quantity<U>): Quantity<Combined<T, U>> {
    const [step, from] = [stepOf(this.unit), unitOfTerm(other)];
    const areLevels = step !== this.unit && stepOf(from) !== from;
    const convert = areLevels ? conversionBetween(from, this.unit) : differenceBetween(from, step);
    return combine(this.value, other.value, (a, b) => a - convert(b), areLevels ? step : this.unit);
  }

  /** The product with a number or a quantity. */
  multiply<U extends number | Numbers = number>(other: Quantity<U> | number): Quantity<Combined<T, U>> {
    if (typeof other === "number") return scale(this, (value) => value * other);
    const unit = this.unit.multiply(unitOfTerm(other));
    return combine(this.value, other.value, (a, b) => a * b, unit);
  }

  /** The quotient by a number or a quantity. */
  divide<U extends number | Numbers = number>(other: Quantity<U> | number): Quantity<Combined<T, U>> {
    if (typeof other === "number") return scale(this, (value) => value / other);
    const unit = this.unit.divide(unitOfTerm(other));
    return combine(this.value, other.value, (a, b) => a / b, unit);
  }

  /** This quantity raised to a power. */
  pow(power: number): Quantity<Held<T>> {
    return new Quantity(apply(this.value, (value) => value ** power) as Held<T>, this.unit.pow(power));
  }

  /** Negative, zero or positive, as this single value is less than, equal to or more than the other. */
  compare(other: Quantity<number>): number {
    const [left, right] = [this.value, other.to(this.unit).value];
    if (typeof left === "number" && typeof right === "number")
      return left === right ? 0 : Math.sign(left - right);
    throw new UsageError("not-a-scalar", "compare needs single values, not arrays");
  }

  /** A lazy view of part of the array. See `NDArray.slice`. */
  slice(slice: Slice): Quantity<NDArray> {
    return new Quantity(sliceSeries(seriesOf<number>(this.value), slice).operands[0] as NDArray, this.unit);
  }

  /** Reads the values as nested lists, with null where masked. A single value gives itself. */
  toList(): Promise<number | null | Lists<number | null>> {
    return listOf<number>(this.value);
  }

  toString(): string {
    return `${showOperand(this.value)} ${this.unit}`.trimEnd();
  }
}
brandClass(Quantity, "Quantity", BRAND);

function apply(value: Value, step: Conversion): Value {
  const isComplex = step.linear && kindOf(value) === "complex";
  if (!isComplex) checkReal(value);
  return evaluate(map(seriesOf<number>(value), step), isComplex ? "complex128" : "float64");
}

function scale<R extends Value>(quantity: { value: Value; unit: Unit }, step: Conversion): Quantity<R> {
  const { value, unit } = quantity;
  // Twice a level in mag(AB) is no level at all. An opaque unit is let through, since it stays as it is.
  if (!unit.isOpaque) linearProduct(unit);
  return new Quantity(apply(value, Object.assign(step, { linear: true as const })) as R, unit);
}

function combine<R extends Value>(
  left: Value,
  right: Value,
  compute: (a: number, b: number) => number,
  unit: Unit,
): Quantity<R> {
  for (const value of [left, right]) checkReal(value);
  return new Quantity(evaluate(zip(seriesOf<number>(left), seriesOf<number>(right), compute)) as R, unit);
}

function checkReal(value: Value): void {
  if (kindOf(value) === "real") return;
  const datatype = kindOf(value) === "complex" ? "complex numbers, which can only be scaled" : "records";
  throw new UsageError("bad-value", `cannot compute with an array of ${datatype}`);
}

function unitOfTerm(term: unknown): Unit {
  if (Quantity.is(term)) return term.unit;
  throw new UsageError("bad-value", 'expected a Quantity; give a pure number the unit ""');
}

/** The unit of a difference between two values: `mag` for `mag(AB)`, and for a linear unit itself. */
function stepOf(unit: Unit): Unit {
  const logarithm = meaningOf(unit)?.logarithm;
  if (!logarithm) return unit;
  return new Unit(logarithm === "ln" ? `${Math.LOG10E} dex` : logarithm);
}

/** Converts a term of a sum, which must not be a level: a flux plus a magnitude has no one meaning. */
function differenceBetween(from: Unit, to: Unit): Conversion {
  const conversion = conversionBetween(from, to);
  if (conversion.linear) return conversion;
  throw new UsageError(
    "incompatible-units",
    `cannot add or subtract "${from}" and "${to}"; convert one first`,
  );
}
