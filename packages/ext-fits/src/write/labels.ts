import { Complex, float, isFloat, isTaggedString } from "@asdf-ts/core";
import type { AnyColumn, Table } from "@asdf-ts/ext-table";
import {
  type Card,
  type CardInput,
  isCommentary,
  isPrintable,
  keyOf,
  makeCard,
  tolerate,
} from "../header/card.ts";
import { formatCard } from "../header/format-card.ts";
import type { Header } from "../header/header.ts";
import { isTableKeyword } from "../layout/column-keywords.ts";
import { isChecksumKeyword } from "../layout/compressed-header.ts";
import { uniqueNames } from "../layout/fields.ts";
import { declared, isStructural, textOf } from "../layout/keywords.ts";
import type { Writing } from "./encoded.ts";

/** Signs in units, and FITS's names for them. */
const UNIT_NAMES: [sign: RegExp, name: string][] = [
  [/[\u00b5\u03bc]/g, "u"],
  [/[\u00c5\u212b]/g, "Angstrom"],
  [/[\u03a9\u2126]/g, "Ohm"],
  [/°(?![CF])/g, "deg"],
  [/′/g, "arcmin"],
  [/″/g, "arcsec"],
  [/M[☉⊙]/g, "solMass"],
  [/R[☉⊙]/g, "solRad"],
  [/L[☉⊙]/g, "solLum"],
];
/** A number that starts a unit, unless it is the 10 of a power. */
const UNIT_SCALE = /^(\d+(?:\.\d+)?(?:e[+-]?\d+)?)(?![\d^+-]|\.\d|e[+-]?\d|\*\*)[ .*]*/i;
/** Keywords that would change how a table is read. */
const NOT_META = /^(?:END|CONTINUE|HIERARCH|EXTEND|BSCALE|BZERO|BLANK|ZIMAGE|ZTABLE)$|=/;

/** Sets a keyword to text that belongs to the data, which is no reason to refuse the file. */
function setText(header: Header, keyword: string, text: string): void {
  if (header.get(keyword) === text) return;
  const comment = header.card(keyword)?.comment;
  if (isPrintable(text)) header.set(keyword, text);
  else replaceCards(header, keyword, [tolerate(makeCard([keyword, text, comment]))]);
}

function replaceCards(header: Header, keyword: string, cards: Card[]): void {
  header.delete(keyword);
  for (const card of cards) header.append(card);
}

/** A unit as section 4.3 of the standard spells it, where a scale is a power of ten. */
function fitsUnit(unit: string, warn: (reason: string) => void): string {
  const text = UNIT_NAMES.reduce((spelled, [sign, name]) => spelled.replace(sign, name), unit);
  const [start, scale] = UNIT_SCALE.exec(text) ?? [];
  if (start === undefined || Number(scale) === 1) return text;
  const power = Math.round(Math.log10(Number(scale)));
  if (Number(`1e${power}`) === Number(scale)) return `10**${power} ${text.slice(start.length)}`.trim();
  warn(
    `has the unit ${unit}, but FITS allows only a power of ten as a scale; other programs may not read it`,
  );
  return text;
}

/**
 * Gives a function that sets one column's name, unit and description. `before` is the columns that the header
 * was made for: where a column still has the unit that it had, TUNIT may have been edited, and stands.
 */
export function columnLabeller(
  header: Header,
  table: Table,
  before: readonly AnyColumn[],
  { warn }: Writing,
): (column: AnyColumn, number: number) => void {
  const known = uniqueNames(table.columns.map((_, index) => textOf(header, `TTYPE${index + 1}`)));
  const old = new Map(before.map((column) => [column.name, column]));
  return ({ name, unit = "", description, meta, content, data }, number) => {
    if (known[number - 1] !== name || !header.has(`TFORM${number}`)) setText(header, `TTYPE${number}`, name);
    const isSettled = header.has(`TUNIT${number}`) && String(unit) === String(old.get(name)?.unit);
    if (String(unit) !== "" && !isSettled) {
      const text = fitsUnit(String(unit), (reason) => warn("fits-unit", `the column ${name} ${reason}`));
      setText(header, `TUNIT${number}`, text);
    }
    if (description) setText(header, `TCOMM${number}`, description);
    if (!suitsDisplay(textOf(header, `TDISP${number}`), data.datatype)) header.delete(`TDISP${number}`);
    const { format, scale } = content as { format?: unknown; scale?: unknown };
    const meaning = [format, scale].filter(Boolean).join(", ");
    if (meaning) {
      warn(
        "fits-time-column",
        `the column ${name} is written without the format and scale of its times (${meaning})`,
      );
    }
    if (Object.keys(meta).length > 0)
      warn("fits-meta-left-out", `the column ${name} is written without its meta`);
  };
}

/** Whether a TDISP can show this datatype (section 7.3.4 of the standard). */
function suitsDisplay(format: string, datatype: unknown): boolean {
  const code = format[0]?.toUpperCase();
  if (code === undefined || code === "G") return true;
  if (typeof datatype !== "string") return code === "A";
  return datatype === "bool8" ? !"AFED".includes(code) : !"AL".includes(code);
}

/** Puts a table's metadata in its header. As in astropy, `comments` is COMMENT, and a list is a card for each item. */
export function addMeta(header: Header, { meta }: Table, { warn }: Writing): void {
  const lost: string[] = [];
  for (const [name, given] of Object.entries(meta)) {
    const keyword = name === "comments" ? "COMMENT" : name;
    const key = keyOf(keyword);
    const values = Array.isArray(given)
      ? given.map((_, index) => cardValue(given, index))
      : [cardValue(meta, name)];
    const isReserved =
      NOT_META.test(key) || isStructural(key) || isTableKeyword(key) || isChecksumKeyword(key);
    const cards = values.includes(undefined)
      ? []
      : values.map((value) => tolerate(makeCard([keyword, value, header.card(key)?.comment])));
    if (isReserved || key === "" || cards.length < values.length || !cards.every(canBeWritten)) {
      lost.push(name);
    } else if (isCommentary(key)) {
      const present = new Set(header.getAll(key));
      for (const card of cards) if (!present.has(card.value)) header.append(card);
    } else if (!header.has(key) || String(header.getAll(key)) !== String(cards.map(({ value }) => value))) {
      replaceCards(header, key, cards);
    }
  }
  if (lost.length > 0) warn("fits-meta-left-out", `no card can hold the table's meta ${lost.join(", ")}`);
}

function canBeWritten(card: Card): boolean {
  return declared(() => formatCard(card)) !== undefined;
}

function cardValue(parent: object, key: string | number): CardInput | undefined {
  const value = (parent as Record<string | number, unknown>)[key];
  if (isFloat(parent, key)) return Number.isFinite(Number(value)) ? float(Number(value)) : undefined;
  if (value instanceof Date) return value.toISOString().replace("Z", "");
  if (isTaggedString(value)) return String(value);
  const isScalar =
    value === null || Complex.is(value) || ["string", "number", "bigint", "boolean"].includes(typeof value);
  return isScalar ? (value as CardInput) : undefined;
}
