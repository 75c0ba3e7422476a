import { lookUp, type NamedUnit, type Word } from "./catalog.ts";
import { type Meaning, parseUnit } from "./parse.ts";
import { factor, multiply, ONE, type Product } from "./product.ts";

const definitions = new Map<string, Product>();

/** The product for unit text of our own, which is known to be well formed. */
export function productOf(text: string): Product {
  let product = definitions.get(text);
  if (!product) {
    product = (parseUnit(text) as Meaning).product;
    definitions.set(text, product);
  }
  return product;
}

/** Replaces each symbol by its definition, again and again, until it is a base unit or `keep` accepts it. */
export function reduce(product: Product, keep: (unit: NamedUnit) => boolean = () => false): Product {
  let result = ONE;
  for (const [base, power] of product) {
    result = multiply(result, typeof base === "number" ? factor(base) : reduceSymbol(base, keep), power);
  }
  return result;
}

function reduceSymbol(symbol: string, keep: (unit: NamedUnit) => boolean): Product {
  const { multiple, unit } = lookUp(symbol) as Word;
  if (keep(unit)) return factor(symbol);
  const { definition } = unit;
  return multiply(factor(multiple), definition ? reduce(productOf(definition), keep) : factor(unit.symbol));
}
