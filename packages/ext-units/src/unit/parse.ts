import { lookUp } from "./catalog.ts";
import { factor, multiply, ONE, type Product } from "./product.ts";

/** For each logarithm, the decades in one step of it. */
export const LOGARITHMS = { mag: -0.4, dB: 0.1, dex: 1, ln: Math.LOG10E } as const;

/** What a unit's text says: a product, or the logarithm of one, as in `mag(AB)`. */
export interface Meaning {
  readonly product: Product;
  readonly logarithm?: keyof typeof LOGARITHMS;
}

/** Gives the product for a word, or undefined if it is unknown. */
export type Vocabulary = (word: string) => Product | undefined;

// Far beyond any real unit. Text past these is kept as an opaque unit.
const MAX_LENGTH = 1000;
const MAX_DEPTH = 20;
const MAX_POWER = 1000;

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const TEN_TO_A_POWER = /10(?=[+-]\d|\s*(?:\*\*|\^)|\([+-]?\d+\))/y;
const WORD = /[\p{L}]*'\w+'|[\p{L}°][\p{L}_]*|%/uy;
const RAISE = /\s*(?:\*\*|\^)\s*/y;
const BRACKETED_POWER = /\(\s*([+-]?\d*\.?\d+(?:e-\d+)?)\s*(?:\/\s*([+-]?\d+)\s*)?\)/y;
const LOGARITHM = /^(mag|dB|dex|log|ln)\s*\((.*)\)$/s;

/** The signs in astropy's Unicode spelling. After a letter, `e⁻` is the end of a name and a power. */
const SYMBOLS = /[′″ʰ☉⊙⊕♁♃ₑₚ]|R∞|(?<!\p{L})e⁻/gu;
const SYMBOL_NAMES: Readonly<Record<string, string>> = {
  "′": "arcmin",
  "″": "arcsec",
  ʰ: "hourangle",
  "☉": "sun",
  "⊙": "sun",
  "⊕": "earth",
  "♁": "earth",
  "♃": "jupiter",
  ₑ: "_e",
  ₚ: "_p",
  "R∞": "Ry",
  "e⁻": "electron",
};

/** Reads VOUnit or astropy's generic spelling. Gives undefined for anything else, and never guesses. */
export function parseUnit(text: string, vocabulary: Vocabulary = knownWord): Meaning | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const plain = toAsciiSpelling(text).trim();
  const [, name, inner] = LOGARITHM.exec(plain) ?? [];
  // `mag(2)` is a square, but `mag(1)` is the magnitude of a pure number.
  const isLogarithm = name !== undefined && (inner === "1" || !/^[\d\s./+-]*$/.test(inner));
  const product = new Parser(isLogarithm ? inner : plain, vocabulary).parse();
  if (!product || !isLogarithm) return product && { product };
  return { product, logarithm: name === "log" ? "dex" : (name as keyof typeof LOGARITHMS) };
}

/** The built-in vocabulary. Every spelling of a unit gives the same symbol. */
export function knownWord(word: string): Product | undefined {
  const found = lookUp(word);
  if (!found) return undefined;
  const { prefix, multiple, unit } = found;
  // The symbol of a centiday would be that of the candela.
  if (lookUp(prefix + unit.symbol)?.unit.symbol === unit.symbol) return factor(prefix + unit.symbol);
  return multiply(factor(multiple), factor(unit.symbol));
}

function toAsciiSpelling(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .replace(SYMBOLS, (symbol) => SYMBOL_NAMES[symbol])
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, "**$&")
    .normalize("NFKC")
    .replaceAll("−", "-")
    .replace(/[·⋅]/g, " ");
}

/** Recursive descent. As in astropy, multiplying binds tighter than dividing: `J/kg K` is J/(kg K). */
class Parser {
  readonly #text: string;
  readonly #vocabulary: Vocabulary;
  #position = 0;
  #failed = false;

  constructor(text: string, vocabulary: Vocabulary) {
    this.#text = text;
    this.#vocabulary = vocabulary;
  }

  parse(): Product | undefined {
    if (this.#text === "") return ONE;
    const product = this.#quotient(0);
    const bounded = [...product.values()].every((power) => Math.abs(power) <= MAX_POWER);
    return !this.#failed && this.#position === this.#text.length && bounded ? product : undefined;
  }

  #quotient(depth: number): Product {
    if (depth > MAX_DEPTH) return this.#fail();
    const start = this.#position;
    let product = this.#scale();
    const scaled = this.#position > start;
    if (scaled) this.#take(/\s*[.*]?\s*(?=[^\s/)])/y);
    if (!this.#sees(scaled ? /\s*(?:[/)]|$)/y : /\s*\//y)) product = multiply(product, this.#product(depth));
    while (this.#take(/\s*\/\s*/y)) product = multiply(product, this.#product(depth), -1);
    return product;
  }

  /** A number, a power of ten, or both: `2.5`, `10**3`, `2.5 10-18`. */
  #scale(): Product {
    const digits = this.#sees(TEN_TO_A_POWER) ? undefined : this.#take(NUMBER)?.[0];
    const number = Number(digits ?? 1);
    if (number === 0 || !Number.isFinite(number)) return this.#fail();
    if (digits) this.#take(/[\s*]*(?=10)/y);
    return multiply(factor(number), factor(10), this.#take(TEN_TO_A_POWER) ? this.#power() : 0);
  }

  #product(depth: number): Product {
    let product = ONE;
    do product = multiply(product, this.#atom(depth), this.#power());
    while (this.#take(/\s*[.*]\s*|\s*(?=[\p{L}('%°])/uy));
    return product;
  }

  #atom(depth: number): Product {
    const opening = this.#take(/(sqrt)?\(\s*/y);
    if (opening) {
      const inner = this.#quotient(depth + 1);
      return this.#take(/\s*\)/y) ? multiply(ONE, inner, opening[1] ? 0.5 : 1) : this.#fail();
    }
    const word = this.#take(WORD)?.[0];
    // A word and a bracket are a function, such as the `mag(AB)` of `mag(AB)/s`, and not a product.
    if (!word || (this.#sees(/\(/y) && !this.#sees(BRACKETED_POWER))) return this.#fail();
    return this.#vocabulary(word) ?? this.#fail();
  }

  /** `**2`, `^-1`, `**(1/2)`, `(1/2)`, `-2`, or nothing. */
  #power(): number {
    const raised = this.#take(RAISE);
    const match = this.#take(BRACKETED_POWER) ?? this.#take(raised ? /([+-]?\d+(?:\.\d+)?)/y : /([+-]?\d+)/y);
    if (raised && !match) this.#fail();
    return match ? Number(match[1]) / Number(match[2] ?? 1) : 1;
  }

  #sees(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    return this.#failed ? null : pattern.exec(this.#text);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = this.#sees(pattern);
    if (match) this.#position += match[0].length;
    return match;
  }

  /** From here on nothing matches, so every loop ends. */
  #fail(): Product {
    this.#failed = true;
    return ONE;
  }
}
