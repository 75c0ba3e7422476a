import { UsageError } from "@asdf-ts/core";
import { brandClass, hasBrand, setFields } from "../arrays/value-object.ts";
import { type Conversion, type Equivalency, findConversion, isSameSize } from "./conversion.ts";
import { knownWord, type Meaning, parseUnit } from "./parse.ts";
import { factor, multiply, ONE, type Product } from "./product.ts";
import { spellGeneric } from "./spell.ts";

/** A unit, or its text. */
export type UnitLike = Unit | string;

const BRAND = Symbol.for("asdf-ts.unit");
const SCOPE = Symbol.for("asdf-ts.unit.scope");

/** How many definitions may lead to one another. This also ends a circle of them. */
const MAX_DEFINITION_DEPTH = 32;

const meanings = new WeakMap<Unit, Meaning | undefined>();

/**
 * A physical unit, in VOUnit (`km.s**-1`) or astropy's generic spelling (`km / s`).
 *
 * The text is kept as given and parsed on first use. Text that cannot be parsed makes an opaque unit, which
 * equals only the same text and converts to nothing else. So does text of more than 1000 characters, 20
 * levels of brackets or a power above 1000.
 *
 * It is written as `unit/unit`, or where VOUnit cannot express it as astropy's `units/unit` or
 * `units/magunit`. astropy warns of the names that VOUnit deprecates, such as `Angstrom` and `erg`, in its
 * own files as in ours.
 */
export class Unit {
  /** The text, as given. */
  declare readonly text: string;
  /** For a unit from {@link Unit.define}: what it equals, or null if it is a base unit. */
  declare readonly definition?: Unit | null;

  constructor(text: string) {
    if (typeof text !== "string") throw new UsageError("bad-unit", `a unit is text, not ${typeof text}`);
    setFields<Unit>(this, { text });
  }

  /** Like `instanceof Unit`, but also true for one from another copy of this package. */
  static is(value: unknown): value is Unit {
    return hasBrand(value, BRAND);
  }

  /**
   * A new name for a unit or, with no `definition`, a new base unit. It is written as a `defunit`, whose name the
   * file's other units can use, except that a new quantity is written with the unit's definition.
   */
  static define(name: string, definition?: UnitLike | null): Unit {
    if (!/^[A-Za-z_]\w+$/.test(name)) {
      const reason = `${JSON.stringify(name)} cannot name a unit: use two or more letters, digits or "_"`;
      throw new UsageError("bad-unit", reason);
    }
    const unit = new Unit(name);
    setFields(unit, { definition: definition == null ? null : toUnit(definition) });
    return unit;
  }

  /** Whether the text could not be interpreted. */
  get isOpaque(): boolean {
    return meaningOf(this) === undefined;
  }

  /** The product of two units. */
  multiply(other: UnitLike): Unit {
    return unitOf(multiply(linearProduct(this), linearProduct(toUnit(other))));
  }

  /** The quotient of two units. */
  divide(other: UnitLike): Unit {
    return unitOf(multiply(linearProduct(this), linearProduct(toUnit(other)), -1));
  }

  /** This unit raised to a power, which may be a fraction. */
  pow(power: number): Unit {
    if (!Number.isFinite(power)) throw new UsageError("bad-unit", `a unit cannot be raised to ${power}`);
    return unitOf(multiply(ONE, linearProduct(this), power));
  }

  /** Whether both are the same unit, however they are spelled: `J` equals `N m`. */
  equals(other: UnitLike): boolean {
    const that = toUnit(other);
    const [left, right] = [meaningOf(this), meaningOf(that)];
    if (!left || !right) return left === right && this.text === that.text;
    return left.logarithm === right.logarithm && isSameSize(left.product, right.product);
  }

  /** Whether {@link to} would succeed. */
  isConvertibleTo(other: UnitLike, ...equivalencies: Equivalency[]): boolean {
    return tryConversion(this, toUnit(other), equivalencies) !== undefined;
  }

  /** Converts a number in this unit, by default 1, to another unit. */
  to(other: UnitLike, value = 1, ...equivalencies: Equivalency[]): number {
    return conversionBetween(this, toUnit(other), equivalencies)(value);
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}
brandClass(Unit, "Unit", BRAND);

export function toUnit(unit: UnitLike): Unit {
  return Unit.is(unit) ? unit : new Unit(unit);
}

/** A unit whose text may use the names that its file defines. */
export function unitInScope(text: string, definitions: ReadonlyMap<string, Unit>): Unit {
  return Object.defineProperty(new Unit(text), SCOPE, { value: definitions });
}

/** What a unit means, in built-in symbols and quoted names alone; undefined if it is opaque. */
export function meaningOf(unit: Unit, depth = 0): Meaning | undefined {
  if (!meanings.has(unit)) {
    if (depth > MAX_DEFINITION_DEPTH) return undefined;
    meanings.set(unit, interpret(unit, depth + 1));
  }
  return meanings.get(unit);
}

function interpret(unit: Unit, depth: number): Meaning | undefined {
  if (unit.definition === null) return { product: factor(`'${unit.text}'`) };
  if (unit.definition) return meaningOf(unit.definition, depth);
  const scope: ReadonlyMap<string, Unit> | undefined = Reflect.get(unit, SCOPE);
  // The parser would take the last digit of a name such as `band2` for a power.
  const named = scope?.get(unit.text);
  if (named) return meaningOf(named, depth);
  return parseUnit(unit.text, (word) => {
    const defined = scope?.get(word);
    if (!defined) return knownWord(word);
    const meaning = meaningOf(defined, depth);
    return meaning?.logarithm ? undefined : meaning?.product;
  });
}

/** The way from one unit to another, or an error that names both. */
export function conversionBetween(from: Unit, to: Unit, equivalencies: Equivalency[] = []): Conversion {
  const conversion = tryConversion(from, to, equivalencies);
  if (conversion) return conversion;
  const start = `cannot convert ${quote(from)} to ${quote(to)}`;
  const opaque = [from, to].find((unit) => unit.isOpaque);
  if (opaque) throw new UsageError("opaque-unit", `${start}: ${quote(opaque)} is not a known unit`);
  throw new UsageError("incompatible-units", `${start}: ${whyIncompatible(from, to)}`);
}

function tryConversion(from: Unit, to: Unit, equivalencies: Equivalency[]): Conversion | undefined {
  const [source, target] = [meaningOf(from), meaningOf(to)];
  if (source && target) return findConversion(source, target, equivalencies);
  return from.equals(to) ? findConversion({ product: ONE }, { product: ONE }) : undefined;
}

function whyIncompatible(from: Unit, to: Unit): string {
  const all: Equivalency[] = ["spectral", "temperature", "temperature-energy"];
  const helpful = all.find((equivalency) => from.isConvertibleTo(to, equivalency));
  if (helpful) return `that needs the "${helpful}" equivalency`;
  const isLogarithmic = /mag|dex|dB/.test(from.text + to.text);
  return isLogarithmic ? "no scaling of a logarithm relates them" : "they measure different things";
}

/** The product of a unit that can take part in algebra. */
export function linearProduct(unit: Unit): Product {
  const meaning = meaningOf(unit);
  if (meaning && !meaning.logarithm) return meaning.product;
  const [code, cause] = meaning ? ["logarithmic-unit", "a logarithm"] : ["opaque-unit", "not a known unit"];
  throw new UsageError(code, `cannot multiply, divide or raise ${quote(unit)}: it is ${cause}`);
}

function unitOf(product: Product): Unit {
  return new Unit(spellGeneric({ product }));
}

function quote({ text }: Unit): string {
  return text === "" ? "a pure number" : JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
