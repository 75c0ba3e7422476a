import { END, NEWLINE, SPACE, TAB } from "./characters.ts";
import type { Cursor } from "./cursor.ts";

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
