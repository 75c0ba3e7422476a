import { foldLines, unquoteDouble, unquoteSingle } from "../text/folding.ts";
import {
  BACKSLASH,
  COLON,
  DASH,
  DOUBLE_QUOTE,
  END,
  endsFlowEntry,
  HASH,
  isBlank,
  NEWLINE,
  NOT_ASCII,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUESTION,
  SINGLE_QUOTE,
  SPACE,
  TAB,
} from "./characters.ts";
import { type Cursor, IN_FLOW } from "./cursor.ts";

const INDICATORS = "-?:,[]{}#&*!|>'\"%@`";
const MAY_END_PLAIN = new Uint8Array(NOT_ASCII + 1);
for (const character of "\0\t\n:#,[]{}") MAY_END_PLAIN[character.charCodeAt(0)] = 1;

/** Whether a plain scalar starts at the cursor. */
export function startsPlain(cursor: Cursor, inFlow: boolean): boolean {
  const code = cursor.peek();
  if (isWordCharacter(code)) return true;
  if (isBlank(code)) return false;
  if (!INDICATORS.includes(cursor.text[cursor.at])) return true;
  const next = cursor.codes[cursor.at + 1];
  if (inFlow) return code === DASH && !isBlank(next) && !isFlowIndicator(next);
  return (code === DASH || code === QUESTION || code === COLON) && !isBlank(next);
}

/** Reads a plain scalar, which goes on over the following lines that are indented more than `parent`. */
export function readPlain(cursor: Cursor, parent: number): string {
  const inFlow = parent === IN_FLOW;
  const { text, codes, at: start } = cursor;
  const firstEnd = endOfPlainLine(codes, start, inFlow);
  let end = firstEnd;
  for (
    let next = nextPlainLine(cursor, end, parent);
    next !== -1;
    next = nextPlainLine(cursor, end, parent)
  ) {
    const lineEnd = endOfPlainLine(codes, next, inFlow);
    if (lineEnd === next) break;
    end = lineEnd;
  }
  cursor.at = end;
  return end === firstEnd ? text.slice(start, end) : foldLines(text.slice(start, end));
}

/** Reads a plain key that is followed at once by `: `. For anything else, gives undefined and does not move. */
export function readPlainKey(cursor: Cursor, inFlow: boolean): unknown {
  const { codes, at: start } = cursor;
  if (!startsPlain(cursor, inFlow)) return undefined;
  const end = endOfPlainLine(codes, start, inFlow);
  if (codes[end] !== COLON || !isBlank(codes[end + 1])) return undefined;
  cursor.at = end;
  return cursor.tree.scalar(cursor.text.slice(start, end), true, undefined, start);
}

/** Where the part of a plain scalar that starts at `start` ends, without the spaces after it. */
export function endOfPlainLine(codes: Uint8Array, start: number, inFlow: boolean): number {
  let at = start;
  for (; ; at++) {
    const code = codes[at];
    if (MAY_END_PLAIN[code] === 0) continue;
    if (code === NEWLINE || code === END || code === TAB) break;
    if (code === COLON) {
      const next = codes[at + 1];
      if (isBlank(next) || (inFlow && isFlowIndicator(next))) break;
    } else if (code === HASH ? isBlank(codes[at - 1]) : inFlow && isFlowIndicator(code)) break;
  }
  while (at > start && codes[at - 1] === SPACE) at--;
  return at;
}

/** Where the text of the next line starts, if the scalar that ends at `end` may go on there, or else -1. */
function nextPlainLine(cursor: Cursor, end: number, parent: number): number {
  const { codes } = cursor;
  let lineStart = -1;
  let at = end;
  for (let code = codes[at]; code === SPACE || code === NEWLINE; code = codes[++at]) {
    if (code === NEWLINE) lineStart = at + 1;
  }
  if (codes[at] === TAB) cursor.handOver("a tab, after which the scalar may go on");
  if (lineStart === -1 || at - lineStart <= parent) return -1;
  return at === lineStart && cursor.isMarker(at) ? -1 : at;
}

/** Letters and digits, which are most of any text and never syntax. */
function isWordCharacter(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39) || (code >= 0x41 && code <= 0x5a);
}

function isFlowIndicator(code: number): boolean {
  return endsFlowEntry(code) || code === OPEN_BRACKET || code === OPEN_BRACE;
}

/** Reads a quoted scalar. As in PyYAML, the indentation of its later lines does not matter. */
export function readQuoted(cursor: Cursor): string {
  const { text, codes } = cursor;
  const quote = cursor.peek();
  const start = cursor.at + 1;
  let isVerbatim = true;
  let at = start;
  for (let code = codes[at]; ; code = codes[++at]) {
    if (code === quote) {
      if (quote === DOUBLE_QUOTE || codes[at + 1] !== SINGLE_QUOTE) break;
      at++;
    } else if (code === BACKSLASH && quote === DOUBLE_QUOTE) {
      if (codes[at + 1] > NEWLINE) at++;
    } else if (code !== NEWLINE && code !== END) continue;
    else if (code === END || cursor.isMarker(at + 1)) cursor.handOver("a quote that is never closed");
    isVerbatim = false;
  }
  cursor.at = at + 1;
  const source = text.slice(start, at);
  if (isVerbatim) return source;
  return quote === SINGLE_QUOTE
    ? unquoteSingle(source)
    : (unquoteDouble(source) ?? cursor.handOver("a bad escape"));
}

const HEADER = /[|>](?:[-+][1-9]?|[1-9][-+]?)?(?=[ \n])/y;

/** Reads a `|` or `>` scalar, and leaves the cursor at the end of its last line. */
export function readBlockScalar(cursor: Cursor, parent: number): string {
  const header = cursor.take(HEADER);
  if (header === undefined || !cursor.skipSpaces()) cursor.handOver("an unusual block scalar header");
  const step = Number(header.replace(/\D/g, ""));
  if (step > 0 && parent < 0) cursor.handOver("an indentation indicator at the root");
  const lines = readLines(cursor, step > 0 ? parent + step : detectIndent(cursor, parent));
  const length = lines.findLastIndex((line) => line !== "") + 1;
  const body = lines.slice(0, length);
  // Parsers disagree on whether trailing lines of spaces are text.
  if (length > 0 && /^ +$/.test(body[length - 1])) cursor.handOver("a block scalar that ends in spaces");
  const text = header[0] === "|" ? body.join("\n") : fold(body);
  if (header.includes("+")) return text + "\n".repeat(lines.length - Math.max(length - 1, 0));
  return header.includes("-") || length === 0 ? text : `${text}\n`;
}

/** The indentation of the first line that has text. */
function detectIndent(cursor: Cursor, parent: number): number {
  const { codes } = cursor;
  let lineStart = cursor.at;
  while (codes[lineStart] === NEWLINE) lineStart++;
  let at = lineStart;
  while (codes[at] === SPACE) at++;
  const code = codes[at];
  if (code === NEWLINE || code === TAB) cursor.handOver("a block scalar that starts with blanks");
  if (parent < 0 && at === lineStart) cursor.handOver("a block scalar with no indentation");
  return Math.max(at - lineStart, parent + 1);
}

function readLines(cursor: Cursor, indent: number): string[] {
  const { text, codes } = cursor;
  const lines: string[] = [];
  while (cursor.peek() === NEWLINE) {
    const margin = cursor.at + 1 + indent;
    let at = cursor.at + 1;
    while (at < margin && codes[at] === SPACE) at++;
    const code = codes[at];
    if (code === END && at === cursor.at + 1) break;
    if (at < margin && code !== NEWLINE && code !== END) break;
    cursor.at = text.indexOf("\n", at);
    if (cursor.at === -1) cursor.handOver("a block scalar with no last line break");
    lines.push(text.slice(at, cursor.at));
  }
  return lines;
}

/** Between two lines that start with text, a lone break is a space and the first of several is dropped. */
function fold(lines: string[]): string {
  let text = "";
  let breaks = "";
  let previousFolds = false;
  for (const line of lines) {
    if (line !== "") {
      const folds = line[0] !== " " && line[0] !== "\t";
      text += (previousFolds && folds ? breaks.slice(1) || " " : breaks) + line;
      previousFolds = folds;
      breaks = "";
    }
    breaks += "\n";
  }
  return text;
}
