import type { ScalarType } from "./scalar-types.ts";

/** Longer integers take quadratic time to read. Python stops at 4,300 digits. */
const MAX_INTEGER_LENGTH = 10_000;
const DECIMAL = /^(?:0|-?[1-9]\d{0,14}|-?\d+\.\d+(?:e[-+]\d+)?)$/;

export const intType: ScalarType<number | bigint> = {
  name: "int",
  implicit: /^[-+]?(?:0|[1-9][\d_]*(?::[0-5]?\d)*|0[0-7_]+|0x[\da-fA-F_]+|0b[01_]+)$/,
  parse(text: string): number | bigint | undefined {
    if (text.length > MAX_INTEGER_LENGTH) return undefined;
    const magnitude = parseMagnitude(unsigned(text));
    if (magnitude === undefined) return undefined;
    const value = isNegative(text) ? -magnitude : magnitude;
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  },
  format: String,
};

/** A float needs a dot, and its exponent needs a sign: `1e3` and `1.0e3` are strings. */
export const floatType: ScalarType<number> = {
  name: "float",
  implicit:
    /^(?:(?:[-+]?\d[\d_]*\.|\.\d)[\d_]*(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/,
  parse(text: string): number | undefined {
    const magnitude = parseFloatMagnitude(unsigned(text).toLowerCase());
    return magnitude !== undefined && isNegative(text) ? -magnitude : magnitude;
  },
  format(value: number): string {
    const text = `${value}`;
    if (text.includes(".")) return text;
    if (Number.isNaN(value)) return ".nan";
    if (!Number.isFinite(value)) return value > 0 ? ".inf" : "-.inf";
    if (Object.is(value, -0)) return "-0.0";
    return text.includes("e") ? text.replace("e", ".0e") : `${text}.0`;
  },
};

/** A shortcut for the spellings that nearly all numbers have, and that `Number` reads as PyYAML does. */
export function parseDecimal(text: string): number | undefined {
  if (!mayBeNumeric(text)) return undefined;
  return parseCount(text) ?? (DECIMAL.test(text) ? Number(text) : undefined);
}

/** Up to nine digits, with no sign and no leading zero. */
function parseCount(text: string): number | undefined {
  if (text.length > 9 || text[0] === "0") return undefined;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

/** Whether text starts as numbers and timestamps do. Signs, the dot and the digits lie between "+" and "9". */
export function mayBeNumeric(text: string): boolean {
  return text !== "" && text.charCodeAt(0) >= 0x2b && text.charCodeAt(0) <= 0x39;
}

function isNegative(text: string): boolean {
  return /^[\s_]*-/.test(text);
}

function unsigned(text: string): string {
  return text.replaceAll("_", "").trim().replace(/^[-+]/, "");
}

function parseMagnitude(digits: string): bigint | undefined {
  if (/^(?:0|[1-9]\d*|0x[\da-fA-F]+|0b[01]+|0o[0-7]+)$/.test(digits)) return BigInt(digits);
  if (/^0[0-7]+$/.test(digits)) return BigInt(`0o${digits}`);
  if (!/^[1-9]\d*(?::\d+)+$/.test(digits)) return undefined;
  return digits.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n);
}

function parseFloatMagnitude(digits: string): number | undefined {
  if (/^(?:\.?inf|infinity)$/.test(digits)) return Infinity;
  if (/^\.?nan$/.test(digits)) return NaN;
  // Base 60 is summed from its last place, so that it rounds as it does in Python.
  let sum = 0;
  let base = 1;
  for (const part of digits.split(":").reverse()) {
    if (!/^(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/.test(part)) return undefined;
    sum += Number(part) * base;
    base *= 60;
  }
  return Number.isNaN(sum) ? undefined : sum;
}
