import { ConversionError } from "../base/errors.ts";
import type { Access } from "./access.ts";

const BRAND = Symbol.for("asdf-ts.complex");
const PART = String.raw`(?:\d+(?:\.\d+)?|\.\d+|inf|nan)(?:e[+-]?\d+)?`;
const SPELLING = new RegExp(`^(?:([+-]?${PART})(?:([+-]${PART})[ij])?|([+-]?${PART})[ij])$`, "i");

/** A complex number, the value of a `core/complex` node. */
export class Complex {
  readonly real: number;
  readonly imag: number;

  constructor(real: number, imag = 0) {
    this.real = real;
    this.imag = imag;
  }

  /** Reads `1+2j`, `(1-2i)`, `2j`, `nan` and the like. */
  static parse(text: string): Complex {
    if (typeof text !== "string")
      throw new ConversionError("bad-complex", "a complex number must be a scalar");
    const match = SPELLING.exec(text.replace(/^\((.*)\)$/, "$1"));
    if (!match) throw new ConversionError("bad-complex", `${JSON.stringify(text)} is not a complex number`);
    return new Complex(parsePart(match[1]), parsePart(match[2] ?? match[3]));
  }

  /** Like `instanceof Complex`, but also true for one from another copy of core. */
  static is(value: unknown): value is Complex {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The spelling that Python reads: `(1+2j)`. */
  toString(): string {
    const imag = formatPart(this.imag);
    return `(${formatPart(this.real)}${imag.startsWith("-") ? "" : "+"}${imag}j)`;
  }

  /** Tools see it as a scalar, and not as its node. */
  [Symbol.for("asdf-ts.access")](): Access {
    return {};
  }
}
Object.defineProperty(Complex.prototype, BRAND, { value: true });

function parsePart(text = "0"): number {
  if (/inf/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return Number(text);
}

function formatPart(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return String(value).replace("Infinity", "inf").replace("NaN", "nan");
}
