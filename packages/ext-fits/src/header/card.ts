import { Complex, type Float, isFloat, UsageError } from "@asdf-ts/core";

/** The value of a card. Null is FITS's undefined value; a bigint is an integer beyond 2^53. */
export type CardValue = string | number | bigint | boolean | Complex | null;

/** A value to put in a card. `float(30)` asks for `30.0`. */
export type CardInput = CardValue | Float;

/** How a card's value is spelled. The value of a commentary card is its text. */
export type CardType = "string" | "logical" | "integer" | "float" | "complex" | "undefined" | "commentary";

/** One keyword of a header, with its CONTINUE records if it has any. Cards are immutable. */
export interface Card {
  /** Without the word HIERARCH. It is empty for a blank card. */
  readonly keyword: string;
  readonly value: CardValue;
  readonly comment: string;
  readonly type: CardType;
}

/** A card, or its keyword, value and comment as a list or an object. */
export type CardInit =
  | readonly [keyword?: string, value?: CardInput, comment?: string]
  | {
      readonly keyword: string;
      readonly value?: CardInput;
      readonly comment?: string;
      readonly type?: CardType;
    };

/** Told what is wrong with a card that is read, or written, all the same. */
export type Complain = (problem: string, code?: string) => void;

export const CARD_LENGTH = 80;

const lenient = new WeakSet<object>();

/** Marks a card whose text is not ours to refuse, such as one from a file: its faults are written with a warning. */
export function tolerate(card: Card): Card {
  lenient.add(card);
  return card;
}

export function isTolerated(card: object): card is Card {
  return lenient.has(card);
}

/** The card under another keyword. */
export function renameCard(card: Card, keyword: string): Card {
  if (keyword === card.keyword) return card;
  const renamed = Object.freeze({ ...card, keyword });
  return isTolerated(card) ? tolerate(renamed) : renamed;
}

export function isPrintable(text: string): boolean {
  return !/[^ -~]/.test(text);
}

export function isCommentary(keyword: string): boolean {
  return keyword === "" || keyword === "COMMENT" || keyword === "HISTORY";
}

/** Whether a keyword fits the first eight columns, and so needs no HIERARCH. */
export function isStandardKeyword(keyword: string): boolean {
  return /^[A-Z0-9_-]{0,8}$/.test(keyword);
}

/** What look-up compares. */
export function keyOf(keyword: string): string {
  return withoutHierarch(keyword).toUpperCase();
}

function withoutHierarch(keyword: string): string {
  return keyword.trim().replace(/^HIERARCH +/i, "");
}

/** Checks the types of a card's parts. Whether FITS can spell them is checked when it is written. */
export function makeCard(init: CardInit): Card {
  if (typeof init !== "object" || init === null) throw badCard(`${String(init)} is not a card`);
  const [name = "", given, comment = ""] =
    "keyword" in init ? [init.keyword, init.value, init.comment] : init;
  if (typeof name !== "string") throw badCard("a card's keyword is not a string");
  if (typeof comment !== "string") throw badCard(`the comment of ${name} is not a string`);
  const keyword = /^[\w-]{0,8}$/.test(name.trim()) ? keyOf(name) : withoutHierarch(name);
  if (isCommentary(keyword)) {
    const value = [typeValue(keyword, given ?? "")[0] ?? "", comment]
      .filter((text) => text !== "")
      .join(" / ");
    return Object.freeze({ keyword, value, comment: "", type: "commentary" });
  }
  const [value, type] = typeValue(keyword, given ?? null);
  const staysFloat =
    type === "integer" && typeof value === "number" && "type" in init && init.type === "float";
  return Object.freeze({ keyword, value, comment, type: staysFloat ? "float" : type });
}

function typeValue(keyword: string, value: CardInput): [CardValue, CardType] {
  if (value === null) return [value, "undefined"];
  if (typeof value === "string") return [value, "string"];
  if (typeof value === "boolean") return [value, "logical"];
  if (typeof value === "bigint") return [narrowInteger(value), "integer"];
  if (Complex.is(value)) return [value, "complex"];
  if (isFloat([value], 0)) return [value.valueOf(), "float"];
  if (typeof value === "number") return [value, "integer"];
  throw badCard(`the value of ${keyword} must be a string, a number, a boolean, a Complex or null`);
}

/** A number where that is exact, and otherwise the bigint. */
export function narrowInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function badCard(reason: string): UsageError {
  return new UsageError("fits-bad-card", reason);
}
