import { foldLines } from "../scalars/folding.ts";
import {
  COLON,
  DASH,
  END,
  endsFlowEntry,
  HASH,
  isBlank,
  NEWLINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUESTION,
  SPACE,
  TAB,
} from "./characters.ts";
import type { Cursor } from "./cursor.ts";

const INDICATORS = "-?:,[]{}#&*!|>'\"%@`";

/** Whether a plain scalar starts at the cursor. */
export function startsPlain(cursor: Cursor, inFlow: boolean): boolean {
  const code = cursor.peek();
  if (isWordCharacter(code)) return true;
  if (!INDICATORS.includes(cursor.text[cursor.at])) return !isBlank(code);
  const next = cursor.text.charCodeAt(cursor.at + 1);
  if (inFlow) return code === DASH && !isBlank(next) && !isFlowIndicator(next);
  return (code === DASH || code === QUESTION || code === COLON) && !isBlank(next);
}

/** Reads a plain scalar, which goes on over the following lines that are indented more than `parent`. */
export function readPlain(cursor: Cursor, parent: number, inFlow: boolean): string {
  const { text, at: start } = cursor;
  const firstEnd = endOfPlainLine(text, start, inFlow);
  let end = firstEnd;
  for (
    let next = nextPlainLine(cursor, end, parent);
    next !== -1;
    next = nextPlainLine(cursor, end, parent)
  ) {
    const lineEnd = endOfPlainLine(text, next, inFlow);
    if (lineEnd === next) break;
    end = lineEnd;
  }
  cursor.at = end;
  return end === firstEnd ? text.slice(start, end) : foldLines(text.slice(start, end));
}

/**
 * Reads a plain scalar that ends on its line and is followed at once by `: `, or gives undefined and stays.
 * A key that was seen lately is given as the same string, which the engine then need not look up again.
 */
export function readPlainKey(cursor: Cursor, inFlow: boolean): string | undefined {
  const { text, keys, at: start } = cursor;
  const end = endOfPlainLine(text, start, inFlow);
  if (text.charCodeAt(end) !== COLON || !isBlank(text.charCodeAt(end + 1))) return undefined;
  cursor.at = end;
  let hash = 0;
  for (let at = start; at < end; at++) hash = (hash * 31 + text.charCodeAt(at)) & (keys.length - 1);
  const key = text.slice(start, end);
  if (keys[hash] !== key) keys[hash] = key;
  return keys[hash];
}

/** Where the part of a plain scalar that starts at `start` ends, without the spaces after it. */
export function endOfPlainLine(text: string, start: number, inFlow: boolean): number {
  let at = start;
  for (; ; at++) {
    const code = text.charCodeAt(at);
    if (isWordCharacter(code) || code === SPACE) continue;
    if (code === NEWLINE || code === END || code === TAB) break;
    if (code === COLON) {
      const next = text.charCodeAt(at + 1);
      if (isBlank(next) || (inFlow && isFlowIndicator(next))) break;
    } else if (code === HASH ? isBlank(text.charCodeAt(at - 1)) : inFlow && isFlowIndicator(code)) break;
  }
  while (at > start && text.charCodeAt(at - 1) === SPACE) at--;
  return at;
}

/** Where the text of the next line starts, if the scalar that ends at `end` may go on there, or else -1. */
function nextPlainLine(cursor: Cursor, end: number, parent: number): number {
  const { text } = cursor;
  let lineStart = -1;
  let at = end;
  for (let code = text.charCodeAt(at); code === SPACE || code === NEWLINE; code = text.charCodeAt(++at)) {
    if (code === NEWLINE) lineStart = at + 1;
  }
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
