import { unquoteDouble, unquoteSingle } from "../scalars/folding.ts";
import { BACKSLASH, DOUBLE_QUOTE, END, NEWLINE, SINGLE_QUOTE } from "./characters.ts";
import type { Cursor } from "./cursor.ts";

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
