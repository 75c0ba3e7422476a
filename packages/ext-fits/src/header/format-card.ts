import { Complex, UsageError } from "@asdf-ts/core";
import { CARD_LENGTH, type Card, type Complain, isStandardKeyword, isTolerated } from "./card.ts";

const CONTINUE = "CONTINUE  ";
/** Keywords whose values the standard wants in fixed columns. */
const FIXED = /^(?:SIMPLE|XTENSION|BITPIX|NAXIS\d*|PCOUNT|GCOUNT|GROUPS|TFIELDS|TBCOL\d+|TFORM\d+)$/;
/** Reserved keywords that other programs look up, and for which the standard forbids CONTINUE. */
const RESERVED =
  /^(?:EXTNAME|OBJECT|BUNIT|TELESCOP|INSTRUME|OBSERVER|ORIGIN|AUTHOR|REFERENC|T(?:TYPE|UNIT|DIM|DISP)\d+)$/;

/** A card as whole records of 80 characters. Throws rather than let anything break out of them. */
export function formatCard(card: Card, complain: Complain = () => {}): string {
  const { keyword, type } = card;
  const isStray = type === "commentary" && keyword !== "END";
  if (["END", "CONTINUE", "HIERARCH"].includes(keyword) && !isStray)
    throw refuse(card, "its keyword is reserved");
  if (keyword.includes("=")) throw refuse(card, "its keyword has an equals sign");
  checkPrintable(card, complain);
  const records = type === "commentary" ? commentaryRecords(card) : valueRecords(card, complain);
  return records
    .map((record) =>
      record
        .replace(/[\u0100-\uffff]/g, "?")
        .replaceAll("\0", "?")
        .padEnd(CARD_LENGTH),
    )
    .join("");
}

function checkPrintable(card: Card, complain: Complain): void {
  const { keyword, value, comment } = card;
  const code = /[^ -~]/u.exec(keyword + value + comment)?.[0].codePointAt(0);
  if (code === undefined) return;
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  const fault = `has the character ${name}, and FITS allows only printable ASCII`;
  if (!isTolerated(card)) throw refuse(card, `it ${fault}`);
  const outcome = code > 0 && code <= 0xff ? "as Latin-1" : 'as "?"';
  complain(`the card ${JSON.stringify(keyword)} ${fault}; it is written ${outcome}`, "fits-non-ascii");
}

function commentaryRecords({ keyword, value }: Card): string[] {
  return (String(value).match(/.{1,72}/gs) ?? [""]).map((line) => keyword.padEnd(8) + line);
}

function valueRecords(card: Card, complain: Complain): string[] {
  const { keyword, value, comment } = card;
  const text = spellValue(card);
  const starts = isStandardKeyword(keyword) ? standardStarts(card, text) : hierarchStarts(keyword, text);
  if (card.type === "float" && starts.every((start) => start.length > CARD_LENGTH))
    starts.push(...hierarchStarts(keyword, shorten(text)));
  const endings = comment ? [" / ", " /", "/"].map((slash) => slash + comment) : [""];
  const candidates = endings.flatMap((ending) => starts.map((start) => start + ending));
  const fitting = candidates.find((record) => record.length <= CARD_LENGTH);
  if (fitting) return [fitting];
  // A value that fits one record stays whole, for readers that do not follow CONTINUE.
  const start = starts.findLast((record) => record.length <= CARD_LENGTH);
  if (start) {
    complain(`the comment of ${keyword} is cut to fit its card`, "fits-comment-cut");
    return [`${start} / ${comment}`.slice(0, CARD_LENGTH)];
  }
  if (typeof value !== "string" || FIXED.test(keyword)) {
    throw refuse(card, "its keyword and value do not fit in 80 characters");
  }
  if (RESERVED.test(keyword)) {
    complain(
      `${keyword} is too long for one record, so some programs will see only its start`,
      "fits-long-value",
    );
  }
  return continuedRecords(card, value);
}

/** Ways to write the keyword and the value, the usual one first. */
function standardStarts({ keyword, value }: Card, text: string): string[] {
  const name = `${keyword.padEnd(8)}= `;
  if (typeof value !== "string") {
    return [name + text.padStart(20), ...(FIXED.test(keyword) ? [] : [name + text])];
  }
  const padded = value === "" ? text : `${text.slice(0, -1).padEnd(9)}'`;
  return [name + padded.padEnd(20), name + (FIXED.test(keyword) ? padded : text)];
}

function hierarchStarts(keyword: string, text: string): string[] {
  return [" = ", "= ", "="].map((equals) => `HIERARCH ${keyword}${equals}${text}`);
}

function spellValue(card: Card): string {
  const { value } = card;
  if (value === null) return "";
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === "boolean") return value ? "T" : "F";
  if (Complex.is(value)) return `(${spellFloat(card, value.real)}, ${spellFloat(card, value.imag)})`;
  return card.type === "float" ? spellFloat(card, Number(value)) : String(value);
}

function spellFloat(card: Card, value: number): string {
  // A file may spell a number that is too large for a double.
  if (Math.abs(value) === Infinity && isTolerated(card)) return value < 0 ? "-1.0E999" : "1.0E999";
  if (!Number.isFinite(value)) throw refuse(card, `a header cannot hold ${value}`);
  if (Object.is(value, -0)) return "-0.0";
  const [digits, exponent] = (Math.abs(value) >= 1e16 ? value.toExponential() : String(value)).split("e");
  return `${digits}${digits.includes(".") ? "" : ".0"}${exponent ? `E${exponent}` : ""}`;
}

/** The shortest spelling of a float, for a long keyword that leaves no room for the usual one. */
function shorten(text: string): string {
  const plain = text.replace(/^(-?)0\./, "$1.").replace(/(\d)\.0(?=E|$)/, "$1.");
  const exponential = Number(text).toExponential().replace(/e\+?/, "E");
  return exponential.length < plain.length && Number.isFinite(Number(text)) ? exponential : plain;
}

/** A long string: each record's piece but the last ends in `&`, and the comment follows in empty pieces. */
function continuedRecords(card: Card, value: string): string[] {
  const records: string[] = [];
  let record = isStandardKeyword(card.keyword)
    ? `${card.keyword.padEnd(8)}= '`
    : `HIERARCH ${card.keyword} = '`;
  if (record.length + 2 > CARD_LENGTH) throw refuse(card, "its keyword leaves no room for a value");
  for (const character of value) {
    const escaped = character === "'" ? "''" : character;
    if (record.length + escaped.length + 2 > CARD_LENGTH) {
      records.push(`${record}&'`);
      record = `${CONTINUE}'`;
    }
    record += escaped;
  }
  if (!card.comment && !value.trimEnd().endsWith("&")) return [...records, `${record}'`];
  const lines = card.comment.match(/\S.{0,63}(?= |$)|\S{64}/g) ?? [];
  const last = lines.pop();
  const comments = lines.map((line) => `${CONTINUE}'&' / ${line}`);
  return [...records, `${record}&'`, ...comments, `${CONTINUE}''${last ? ` / ${last}` : ""}`];
}

function refuse({ keyword }: Card, why: string): UsageError {
  return new UsageError("fits-bad-card", `the card ${JSON.stringify(keyword)} cannot be written: ${why}`);
}
