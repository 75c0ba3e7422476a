/** How quoted and plain scalars are turned into text. Both readers use these, to fold lines as PyYAML does. */

const ESCAPES: Record<string, string | undefined> = {
  "0": "\0",
  a: "\x07",
  b: "\b",
  t: "\t",
  "\t": "\t",
  n: "\n",
  v: "\v",
  f: "\f",
  r: "\r",
  e: "\x1b",
  " ": " ",
  '"': '"',
  "/": "/",
  "\\": "\\",
  N: "\x85",
  _: "\xa0",
  L: "\u2028",
  P: "\u2029",
};

// Each pattern takes a whole run of blanks, with or without a break, so that none is scanned twice.
const BLANKS = /[ \t\n\u2028\u2029]{2,}|\n/g;
const BLANKS_OR_ESCAPE =
  /[ \t\n\u2028\u2029]{2,}|\n|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[\n\u2028\u2029][ \t\n\u2028\u2029]*|.)/g;

/** Joins the lines of a plain scalar. */
export function foldLines(source: string): string {
  return source.replace(BLANKS, foldBlanks);
}

/** The text of what stands between single quotes. */
export function unquoteSingle(source: string): string {
  return foldLines(source).replaceAll("''", "'");
}

/** The text of what stands between double quotes, or undefined if an escape is wrong. */
export function unquoteDouble(source: string): string | undefined {
  let valid = true;
  const text = source.replace(BLANKS_OR_ESCAPE, (match) => {
    const replacement = match[0] === "\\" ? readEscape(match) : foldBlanks(match);
    valid &&= replacement !== undefined;
    return replacement ?? "";
  });
  return valid ? text : undefined;
}

/** A lone line feed becomes a space, and the first of several is dropped. Unicode's separators stay. */
function foldBlanks(blanks: string): string {
  const breaks = breaksIn(blanks);
  if (breaks === "") return blanks;
  return breaks[0] === "\n" ? breaks.slice(1) || " " : breaks;
}

function breaksIn(blanks: string): string {
  return blanks.replace(/[ \t]+/g, "");
}

function readEscape(sequence: string): string | undefined {
  if ("\n\u2028\u2029".includes(sequence[1])) return breaksIn(sequence.slice(2));
  if (sequence.length === 2) return ESCAPES[sequence[1]];
  const codePoint = Number.parseInt(sequence.slice(2), 16);
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined;
}
