/** Ends the text, so that no loop needs to test for its length. A source holds no NUL of its own. */
export const END = 0;
export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const SPACE = 0x20;
export const BANG = 0x21;
export const DOUBLE_QUOTE = 0x22;
export const HASH = 0x23;
export const PERCENT = 0x25;
export const AMPERSAND = 0x26;
export const SINGLE_QUOTE = 0x27;
export const STAR = 0x2a;
export const COMMA = 0x2c;
export const DASH = 0x2d;
export const DOT = 0x2e;
export const COLON = 0x3a;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const BAR = 0x7c;
export const CLOSE_BRACE = 0x7d;
/** Stands for every character beyond ASCII, since none of them is syntax. */
export const NOT_ASCII = 0x80;

/** One byte for each character of a text, and then END. Bytes are far quicker to scan than a string. */
export function codesOf(text: string): Uint8Array {
  const codes = new Uint8Array(text.length + 1);
  const { read, written } = new TextEncoder().encodeInto(text, codes.subarray(0, text.length));
  if (read === text.length && written === read) return codes;
  for (let at = 0; at < text.length; at++) codes[at] = Math.min(text.charCodeAt(at), NOT_ASCII);
  return codes;
}

/** Whether a character ends a token. Besides the space, only tabs, line breaks and END are this low. */
export function isBlank(code: number): boolean {
  return code <= SPACE;
}

export function isQuote(code: number): boolean {
  return code === SINGLE_QUOTE || code === DOUBLE_QUOTE;
}

export function endsFlowEntry(code: number): boolean {
  return code === COMMA || code === CLOSE_BRACKET || code === CLOSE_BRACE;
}
