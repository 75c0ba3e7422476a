import { Complex } from "@asdf-ts/core";
import {
  CARD_LENGTH,
  type Card,
  type Complain,
  isCommentary,
  isStandardKeyword,
  narrowInteger,
} from "./card.ts";

type Field = Omit<Card, "keyword">;

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:[EDed][+-]?\d+)?`;
const STRING = "'((?:[^']|'')*)'";
const COMMENT = "(?:/(.*))?$";
const FIELD = new RegExp(
  String.raw`^ *(?:(?:${STRING}|([TF])|(${NUMBER})|\( *(${NUMBER}) *, *(${NUMBER}) *\)) *)?${COMMENT}`,
  "s",
);
const ORDINARY = new RegExp(
  `^(?:(?=.{8}= )[A-Z0-9_-]+ *= +(?:(?:${STRING}|[TF]|${NUMBER}) *)?(?:/|$)|COMMENT |HISTORY | {8})`,
);
const CONTINUED = /^[^']*'(?:[^']|'')*& *' *(?:\/|$)/;

/** Keywords repeat from header to header, so each is worked out and stored once, up to this many. */
const MAX_KEPT_KEYS = 4096;
const keys = new Map<string, string>();

/** Cuts a header's text into cards: records of 80 characters, a long string's as one. Stops at END. */
export function splitCards(text: string): string[] {
  const cards: string[] = [];
  let previous = "";
  for (let start = 0; start < text.length; start += CARD_LENGTH) {
    const record = text.slice(start, start + CARD_LENGTH);
    if (isEnd(record)) break;
    if (record.startsWith("CONTINUE") && continues(cards[cards.length - 1], previous, record)) {
      cards[cards.length - 1] += record;
    } else cards.push(record);
    previous = record;
  }
  return cards;
}

function isEnd(record: string): boolean {
  return record.startsWith("END") && /^END(?:[ \0]{5}|[ \0]*$)/.test(record);
}

function continues(card: string | undefined, previous: string, record: string): boolean {
  if (card === undefined || !CONTINUED.test(previous) || !/^CONTINUE *'/.test(record)) return false;
  return card.length > CARD_LENGTH || parseCard(card).type === "string";
}

/** A card's keyword in upper case, found without parsing its value. */
export function keyOfText(text: string): string {
  const field = text.slice(0, 8);
  const known = keys.get(field);
  if (known !== undefined) return known;
  if (field === "HIERARCH" || field.includes("=")) return splitKeyword(text)[0].toUpperCase();
  const key = withoutNuls(field).trim().toUpperCase();
  if (keys.size < MAX_KEPT_KEYS) keys.set(field, key);
  return key;
}

/** Reports a card's faults. Nearly every card is passed by one test, without being parsed. */
export function checkCard(text: string, complain: Complain): void {
  if (text.length > CARD_LENGTH || !ORDINARY.test(text)) parseCard(text, complain);
}

/** Reads a card. A value that cannot be read is given as its text, so that nothing is lost. */
export function parseCard(stored: string, complain: Complain = () => {}): Card {
  const text = withoutNuls(stored);
  const [keyword, rest] = splitKeyword(text.slice(0, CARD_LENGTH), complain);
  if (rest === undefined) {
    return Object.freeze({ keyword, value: text.slice(8).trimEnd(), comment: "", type: "commentary" });
  }
  const fields = [parseField(rest, complain)];
  for (let start = CARD_LENGTH; start < text.length; start += CARD_LENGTH) {
    fields.push(parseField(text.slice(start + 8, start + CARD_LENGTH), complain));
  }
  const { value, comment, type } = fields.length > 1 ? joinFields(fields) : fields[0];
  return Object.freeze({
    keyword,
    value: typeof value === "string" ? value.trimEnd() : value,
    comment,
    type,
  });
}

/** Some writers fill a card, or the rest of one, with NULs in place of spaces. */
function withoutNuls(text: string): string {
  return text.replaceAll("\0", " ");
}

/** The keyword and, unless the card is commentary, what follows its equals sign. */
function splitKeyword(record: string, complain: Complain = () => {}): [string, string?] {
  const equals = record.indexOf("=");
  if (equals > 9 && /^HIERARCH /i.test(record))
    return [record.slice(9, equals).trim(), record.slice(equals + 1)];
  const name = record.slice(0, equals >= 0 && equals < 8 ? equals : 8).trimEnd();
  const keyword = name.trim().toUpperCase();
  if (!isStandardKeyword(name)) complain("its keyword has characters that FITS does not allow");
  if (equals < 0 || equals > 8 || isCommentary(keyword)) return [keyword];
  if (equals < 8 || record[9] !== " ") complain('it lacks "= " in columns 9 and 10');
  return [keyword, record.slice(equals + 1)];
}

function parseField(text: string, complain: Complain): Field {
  const match = FIELD.exec(text);
  if (!match) {
    complain("its value cannot be read, and is given as text");
    return salvageField(text);
  }
  const [, string, logical, number, real, imag] = match;
  const comment = match[6]?.trim() ?? "";
  if (string !== undefined) return { value: string.replaceAll("''", "'"), comment, type: "string" };
  if (logical) return { value: logical === "T", comment, type: "logical" };
  if (real) return { value: new Complex(parseReal(real), parseReal(imag)), comment, type: "complex" };
  if (!number) return { value: null, comment, type: "undefined" };
  if (/[.ED]/i.test(number)) return { value: parseReal(number), comment, type: "float" };
  return { value: narrowInteger(BigInt(number)), comment, type: "integer" };
}

function parseReal(text: string): number {
  return Number(text.replace(/D/i, "E"));
}

/** Reads a string with a stray or missing quote, or a bare word. */
function salvageField(text: string): Field {
  const match = /^ *'(.*?)' *(?:\/(.*))?$/s.exec(text) ?? /^ *'?(.*?)(?: \/(.*))?$/s.exec(text);
  return { value: match?.[1].replaceAll("''", "'") ?? "", comment: match?.[2]?.trim() ?? "", type: "string" };
}

function joinFields(fields: Field[]): Field {
  return {
    value: fields.map(({ value }) => String(value).replace(/& *$/, "")).join(""),
    comment: fields.flatMap(({ comment }) => comment || []).join(" "),
    type: "string",
  };
}
