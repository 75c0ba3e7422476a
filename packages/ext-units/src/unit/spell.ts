import { isStandardSymbol } from "./catalog.ts";
import { reduce } from "./conversion.ts";
import type { Meaning } from "./parse.ts";
import { asFraction, type Product, scaleOf, symbolsOf } from "./product.ts";

const WORD = /[A-Za-z]*'\w+'|[A-Za-z]+/g;
const TERM = String.raw`(?:${WORD.source})(?:\*\*(?:[+-]?\d+|\([+-]?\d+(?:[./]\d+)?\)))?`;
const TERMS = String.raw`${TERM}(?:\.${TERM})*`;
const SCALE = /^(?:10\*\*[+-]?\d+|(?:0\.\d+|[1-9]\d*(?:\.\d+)?)(?:[eE][+-]?\d+)?)(?=[A-Za-z'])/;
const VOUNIT = new RegExp(String.raw`^${TERMS}(?:/(?:${TERM}|\(${TERMS}\)))?$`);

/** Units that astropy treats apart from their definitions, so these must not be put in their place. */
const IRREPLACEABLE = ["%", "AB", "ST", "Bol", "bol"];

/** astropy's generic spelling: `1e-17 erg / (cm2 s)`, `mag(AB)`. */
export function spellGeneric({ product, logarithm }: Meaning): string {
  const symbols = symbolsOf(product);
  const spell = ([symbol, power]: [string, number]): string =>
    Math.abs(power) === 1 ? symbol : symbol + spellPower(Math.abs(power));
  const above = symbols.filter(([, power]) => power > 0).map(spell);
  const below = symbols.filter(([, power]) => power < 0).map(spell);
  const scale = scaleOf(product);
  if (scale !== 1 || (above.length === 0 && below.length > 0)) above.unshift(String(scale));
  const divisor = below.length > 1 ? `(${below.join(" ")})` : below[0];
  const text = divisor ? `${above.join(" ")} / ${divisor}` : above.join(" ");
  return logarithm ? spellLogarithm(logarithm, text) : text;
}

/** The logarithm of a unit. A number gets brackets of its own, lest it be read as a power. */
export function spellLogarithm(name: string, inner: string): string {
  if (/^\s*1?\s*$/.test(inner)) return `${name}(1)`;
  return /[\p{L}%]/u.test(inner) ? `${name}(${inner})` : `${name}((${inner}))`;
}

/**
 * The unit in VOUnit, or undefined if VOUnit cannot express it. Text that is VOUnit already is kept, and
 * a unit that VOUnit lacks is put in terms of those that it has: `hourangle` is `15deg`.
 */
export function spellVOUnit(text: string, meaning: Meaning | undefined): string | undefined {
  const body = text.replace(SCALE, "");
  const wellFormed = text.length < 1000 && VOUNIT.test(body);
  // VOUnit allows unknown names, so well-formed text that we cannot interpret is VOUnit too.
  if (wellFormed && (!meaning || body.match(WORD)?.every(isStandardSymbol))) return text;
  if (!meaning || meaning.logarithm) return undefined;
  return spellProduct(reduce(meaning.product, isKept));
}

function spellProduct(product: Product): string | undefined {
  const symbols = symbolsOf(product);
  const scale = scaleOf(product);
  if (!symbols.every(([symbol]) => isStandardSymbol(symbol))) return undefined;
  if (scale < 0 || (scale !== 1 && symbols.length === 0)) return undefined;
  const terms = symbols.map(([symbol, power]) => (power === 1 ? symbol : `${symbol}**${spellPower(power)}`));
  return (scale === 1 ? "" : scale) + terms.join(".");
}

function isKept(symbol: string): boolean {
  return isStandardSymbol(symbol) || IRREPLACEABLE.includes(symbol);
}

function spellPower(power: number): string {
  if (Number.isInteger(power)) return String(power);
  const [numerator, denominator] = asFraction(power);
  return denominator === 1 ? `(${power})` : `(${numerator}/${denominator})`;
}
