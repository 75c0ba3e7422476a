import { unquoteDouble, unquoteSingle } from "../scalars/folding.ts";
import { BACKSLASH, DOUBLE_QUOTE, END, NEWLINE, SINGLE_QUOTE, SPACE } from "./characters.ts";
import type { Cursor } from "./cursor.ts";

/** Reads a quoted scalar, whose later lines must be indented more than `parent`. */
export function readQuoted(cursor: Cursor, parent: number): string {
  const { text } = cursor;
  const quote = cursor.peek();
  const start = cursor.at + 1;
  let isVerbatim = true;
  let at = start;
  for (let code = text.charCodeAt(at); ; code = text.charCodeAt(++at)) {
    if (code === quote) {
      if (quote === DOUBLE_QUOTE || text.charCodeAt(at + 1) !== SINGLE_QUOTE) break;
      at++;
    } else if (code === BACKSLASH && quote === DOUBLE_QUOTE) {
      if (text.charCodeAt(at + 1) > NEWLINE) at++;
    } else if (code === NEWLINE) checkIndent(cursor, at + 1, parent);
    else if (code === END) cursor.handOver("a quote that is never closed");
    else continue;
    isVerbatim = false;
  }
  cursor.at = at + 1;
  const source = text.slice(start, at);
  if (isVerbatim) return source;
  return quote === SINGLE_QUOTE
    ? unquoteSingle(source)
    : (unquoteDouble(source) ?? cursor.handOver("a bad escape"));
}

function checkIndent(cursor: Cursor, lineStart: number, parent: number): void {
  let at = lineStart;
  while (cursor.text.charCodeAt(at) === SPACE) at++;
  if (cursor.text.charCodeAt(at) === NEWLINE) return;
  if (at - lineStart <= parent || cursor.isMarker(lineStart)) cursor.handOver("a quoted line too far left");
}
