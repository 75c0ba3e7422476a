import { type Access, decode, float, type StandardSchema, UsageError } from "@asdf-ts/core";
import {
  CARD_LENGTH,
  type Card,
  type CardInit,
  type CardInput,
  type CardValue,
  type Complain,
  isCommentary,
  isPrintable,
  isTolerated,
  keyOf,
  makeCard,
  tolerate,
} from "./card.ts";
import { formatCard } from "./format-card.ts";
import { keyOfText, parseCard, splitCards } from "./parse-card.ts";

/** Cards in order, or an object from keywords to values, to `[value, comment]`, or to the lines of commentary. */
export type HeaderInit =
  | Iterable<CardInit>
  | Readonly<
      Record<string, CardInput | readonly [value: CardInput, comment: string] | readonly string[] | undefined>
    >;

/** The text of each card that was read, which is written again as it was, faults and all. */
const texts = new WeakMap<object, string>();

/** Makes a header of the pieces that `splitCards` gave. */
export let headerFromTexts: (cards: readonly string[]) => Header;

/** The records of all cards, without END. */
export let formatHeader: (header: Header, complain?: Complain) => string;

/**
 * The cards of an HDU, in order. Look-up ignores case and the word HIERARCH.
 *
 * Long strings are written with CONTINUE, and long keywords with HIERARCH. A value that fits one record stays
 * there, and its comment is cut with a warning. NaN, infinities, the keywords END and CONTINUE, and new text outside
 * printable ASCII are refused; Latin-1 that came from a file is written back, with a warning. A value that cannot
 * be parsed is read as text.
 *
 * @example
 * ```js
 * const header = new Header({ EXPTIME: [30, "seconds"], HISTORY: ["bias removed"] });
 * header.set("OBJECT", "M 31").get("exptime"); // 30
 * ```
 */
export class Header implements Iterable<Card> {
  /** A card is its text until it is asked for. */
  #entries: (Card | string)[];
  /** Where each keyword first occurs. Built on the first look-up. */
  #positions: Map<string, number> | undefined;

  static {
    headerFromTexts = (cards) => {
      const header = new Header();
      header.#entries = [...cards];
      return header;
    };
    formatHeader = (header, complain) =>
      header.#entries
        .map((entry) =>
          typeof entry === "string" ? entry : (texts.get(entry) ?? formatCard(entry, complain)),
        )
        .join("");
  }

  constructor(init: HeaderInit = []) {
    const cards = Symbol.iterator in init ? [...init] : Object.entries(init).flatMap(entryToCards);
    this.#entries = cards.map(adopt);
  }

  /** Reads records of 80 characters, run together or one to a line, up to END. */
  static parse(text: string): Header {
    const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
    const records = lines.map((line) =>
      line.padEnd((Math.ceil(line.length / CARD_LENGTH) || 1) * CARD_LENGTH),
    );
    return headerFromTexts(text === "" ? [] : splitCards(records.join("")));
  }

  /** Every card, blank and commentary ones included. */
  get cards(): readonly Card[] {
    return Object.freeze(this.#entries.map((_, position) => this.#cardAt(position)));
  }

  [Symbol.iterator](): Iterator<Card> {
    return this.cards[Symbol.iterator]();
  }

  has(keyword: string): boolean {
    return this.#find(keyword) !== undefined;
  }

  /** The first card with this keyword. */
  card(keyword: string): Card | undefined {
    const position = this.#find(keyword);
    return position === undefined ? undefined : this.#cardAt(position);
  }

  /** The value of the first card with this keyword: null if it has no value, undefined if there is none. */
  get(keyword: string): CardValue | undefined {
    return this.card(keyword)?.value;
  }

  /** The values of all cards with this keyword, such as the lines of HISTORY. */
  getAll(keyword: string): CardValue[] {
    const key = keyOf(keyword);
    return this.#entries.flatMap((entry, position) =>
      keyOfEntry(entry) === key ? [this.#cardAt(position).value] : [],
    );
  }

  /** Changes the first card with this keyword, by default keeping its comment, or adds one. Commentary is added. */
  set(keyword: string, value: CardInput, comment?: string): this {
    const position = isCommentary(keyOf(keyword)) ? undefined : this.#find(keyword);
    if (position === undefined) return this.append([keyword, value, comment]);
    const old = this.#cardAt(position);
    const card = makeCard({ keyword: old.keyword, value, comment: comment ?? old.comment, type: old.type });
    if (!Object.is(card.value, old.value) || card.comment !== old.comment || card.type !== old.type) {
      // What the old card brings along may be faulty, but what is new must be sound.
      const isSound = isPrintable(
        `${value === old.value ? "" : value}${comment === old.comment ? "" : (comment ?? "")}`,
      );
      this.#entries[position] =
        isTolerated(old) && isSound && Math.abs(Number(value)) !== Infinity ? tolerate(card) : card;
    }
    return this;
  }

  /** Adds a card at the end, even if its keyword is already there. */
  append(init: CardInit): this {
    const card = adopt(init);
    const key = keyOf(card.keyword);
    if (!this.#positions?.has(key)) this.#positions?.set(key, this.#entries.length);
    this.#entries.push(card);
    return this;
  }

  /** Removes every card with this keyword, and says whether there was one. */
  delete(keyword: string): boolean {
    if (!this.has(keyword)) return false;
    const key = keyOf(keyword);
    this.#entries = this.#entries.filter((entry) => keyOfEntry(entry) !== key);
    this.#positions = undefined;
    return true;
  }

  /** The first value of each keyword, in upper case. COMMENT and HISTORY are lists of lines. */
  toObject(): Record<string, CardValue | CardValue[]> {
    const keys = [...new Set(this.#entries.map(keyOfEntry))].filter((key) => key !== "");
    return Object.fromEntries(
      keys.map((key) => [key, isCommentary(key) ? this.getAll(key) : (this.get(key) ?? null)]),
    );
  }

  /** Passes {@link toObject} through a Standard Schema validator, and gives its typed result. */
  decode<Output>(schema: StandardSchema<Output>): Promise<Output> {
    return decode(this.toObject(), schema);
  }

  /** The records as they would be written, one to a line, without END. */
  toString(): string {
    return (formatHeader(this).match(/.{80}/gs) ?? []).map((record) => record.trimEnd()).join("\n");
  }

  [Symbol.for("asdf-ts.access")](): Access {
    const parts = (): Map<string, unknown> => new Map(Object.entries(this.toObject()));
    const find = (name: string): unknown => {
      const value = parts().get(name.toUpperCase().replace(/^HIERARCH /, ""));
      return typeof value === "number" && this.card(name)?.type === "float" ? float(value) : value;
    };
    return { parts, find };
  }

  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return this.toObject();
  }

  #find(keyword: string): number | undefined {
    const positions = this.#index();
    return positions.get(keyword) ?? positions.get(keyOf(keyword));
  }

  #index(): Map<string, number> {
    if (!this.#positions) {
      this.#positions = new Map();
      for (let position = this.#entries.length - 1; position >= 0; position--) {
        this.#positions.set(keyOfEntry(this.#entries[position]), position);
      }
    }
    return this.#positions;
  }

  #cardAt(position: number): Card {
    const entry = this.#entries[position];
    if (typeof entry !== "string") return entry;
    const card = tolerate(parseCard(entry));
    texts.set(card, entry);
    this.#entries[position] = card;
    return card;
  }
}

/** A header that is worked out from another, and refuses the changes that would be lost. */
export class DerivedHeader extends Header {
  override set(): never {
    throw readOnly();
  }

  override append(): never {
    throw readOnly();
  }

  override delete(): never {
    throw readOnly();
  }
}

function readOnly(): UsageError {
  const reason =
    "the imageHeader of a compressed HDU is derived from its header; make the change in hdu.header";
  return new UsageError("fits-derived-header", reason);
}

function adopt(init: CardInit): Card {
  return isTolerated(init) ? init : makeCard(init);
}

function keyOfEntry(entry: Card | string): string {
  return typeof entry === "string" ? keyOfText(entry) : entry.keyword.toUpperCase();
}

/** In an object, a list is the lines of a commentary keyword, and otherwise a value and its comment. */
function entryToCards([keyword, given]: [string, unknown]): CardInit[] {
  if (given === undefined) return [];
  if (!Array.isArray(given)) return [[keyword, given as CardInput]];
  if (isCommentary(keyOf(keyword))) return given.map((line) => [keyword, line]);
  if (given.length > 2) {
    throw new UsageError(
      "fits-bad-card",
      `${keyword} takes a value or [value, comment], but has a list of ${given.length}`,
    );
  }
  return [[keyword, given[0], given[1]]];
}
