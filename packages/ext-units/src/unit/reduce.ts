import { lookUp, type Word } from "./catalog.ts";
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
