import { printable } from "@asdf-ts/core";

/** How NaN and the infinities are spelled in JSON, which has no word for them. */
export type NonFinite = "string" | "null" | "bare";

/** Where an entry of a map or list stands. `newline` ends a line and indents the next to the collection's level. */
export interface EntryPlace {
  isFirst: boolean;
  newline: string;
  /** Spelled already. Undefined in a list. */
  key?: string;
}

/** What differs between JSON and YAML. Both spell a collection on one line as JSON does. */
export interface Syntax {
  /** The text so far, with the start of an entry added. */
  entry(text: string, place: EntryPlace): string;
  /** What follows the last entry. */
  end(bracket: "]" | "}", newline: string): string;
  string(value: string): string;
  key(value: unknown): string;
  /** `digits` is how JavaScript spells it, with a point if it is a whole float. */
  number(value: number, digits: string): string;
  timestamp(iso: string): string;
  binary(base64: string): string;
}

/** What is unsafe on a terminal, or that YAML forbids, becomes an escape, which means the same to any reader. */
function quote(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16)}`;
  return printable(JSON.stringify(text)).replace(/[\ufeff\ufffe\uffff]/g, escaped);
}

export function keyText(key: unknown): string {
  return key instanceof Date ? key.toJSON() : String(key);
}

export function jsonSyntax(nonFinite: NonFinite): Syntax {
  return {
    entry(text, { isFirst, newline, key }) {
      if (key === undefined) return `${text}${isFirst ? "[" : ","}${newline}  `;
      return `${text}${isFirst ? "{" : ","}${newline}  ${key}: `;
    },
    end: (bracket, newline) => newline + bracket,
    string: quote,
    key: (key) => quote(keyText(key)),
    number(value, digits) {
      if (Number.isFinite(value) || nonFinite === "bare") return digits;
      return nonFinite === "null" ? "null" : `"${digits}"`;
    },
    timestamp: quote,
    binary: quote,
  };
}

/** Text is left bare only if YAML 1.1 and 1.2 both read it as that text. */
function yamlString(text: string): string {
  const isBare =
    /^[a-z_]([\w ./+-]*[\w./+-])?$/i.test(text) &&
    !/^(y|n|yes|no|on|off|true|false|null|e[+-]?\d+)$/i.test(text);
  return isBare ? text : quote(text);
}

/** YAML's longest key that needs no `?` before it. */
const LONGEST_KEY = 1000;

/** Plain YAML, with no tags of ASDF's. */
export const YAML_SYNTAX: Syntax = {
  entry(text, { isFirst, newline, key }) {
    const isLong = key !== undefined && key.length > LONGEST_KEY;
    const lead = key === undefined ? "- " : isLong ? `? ${key}${newline}: ` : `${key}: `;
    if (!isFirst) return text + newline + lead;
    return text.endsWith(": ") ? text.slice(0, -1) + newline + lead : text + lead;
  },
  end: () => "",
  string: yamlString,
  key: (key) =>
    Number.isSafeInteger(key) || /^(bigint|boolean)$/.test(typeof key)
      ? String(key)
      : yamlString(keyText(key)),
  number(value, digits) {
    if (Number.isNaN(value)) return ".nan";
    // YAML 1.1 reads an exponent only after a point.
    return digits.replace("Infinity", ".inf").replace(/^(-?\d+)e/, "$1.0e");
  },
  timestamp: (iso) => iso,
  binary: (base64) => `!!binary "${base64}"`,
};
