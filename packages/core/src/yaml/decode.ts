import { FormatError, LimitError, type Place } from "../base/errors.ts";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Enough of a text's start to tell how it is encoded. */
const SAMPLE_BYTES = 4;

/**
 * Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark. Anything else is an error, since a
 * guess at a code page could change values silently. `place.line` is the line on which the bytes start.
 */
export function decodeText(bytes: Uint8Array, place: Place & { line?: number }): string {
  const encoding = encodingOf(bytes, place);
  // Browsers do not decode shared memory.
  const own = bytes.buffer instanceof ArrayBuffer ? bytes : new Uint8Array(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(own);
  } catch (cause) {
    if (cause instanceof TypeError) throw undecodable(own, encoding, place);
    const reason = `${bytes.length} bytes of text are more than this JavaScript engine can hold in a string`;
    throw new LimitError("limit-exceeded", reason, { ...place, cause });
  }
}

function encodingOf(bytes: Uint8Array, place: Place): Encoding {
  const start = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
  const refuse = (what: string): FormatError =>
    new FormatError("bad-encoding", `the text is ${what}; save it as UTF-8`, { line: 1, ...place });
  if (start === "\xff\xfe\0\0" || start === "\0\0\xfe\xff") throw refuse("UTF-32");
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  if (/^\0?[^\0]\0[^\0]/.test(start)) throw refuse("UTF-16 with no byte-order mark");
  return "utf-8";
}

function undecodable(bytes: Uint8Array, encoding: Encoding, place: Place): FormatError {
  const valid = validStart(bytes, encoding);
  let line = place.line ?? 1;
  for (let end = valid.indexOf("\n"); end !== -1; end = valid.indexOf("\n", end + 1)) line++;
  if (encoding !== "utf-8") {
    return new FormatError("bad-encoding", "the text is not valid UTF-16", { ...place, line });
  }
  const byte = bytes[new TextEncoder().encode(valid).length].toString(16).toUpperCase();
  const reason =
    `the text is not valid UTF-8 (byte 0x${byte}): it is damaged, or in a legacy code page ` +
    "such as Latin-1 or Windows-1252; save it with the UTF-8 encoding";
  return new FormatError("bad-encoding", reason, { ...place, line });
}

/** The text up to the first replacement character that the bytes do not themselves spell. */
function validStart(bytes: Uint8Array, encoding: Encoding): string {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const encoder = new TextEncoder();
  let start = 0;
  let offset = 0;
  for (let end = text.indexOf("\ufffd"); end !== -1; end = text.indexOf("\ufffd", start)) {
    offset += encoder.encode(text.slice(start, end)).length;
    const spelled = bytes[offset] === 0xef && bytes[offset + 1] === 0xbf && bytes[offset + 2] === 0xbd;
    if (encoding !== "utf-8" || !spelled) return text.slice(0, end);
    start = end + 1;
    offset += 3;
  }
  return text;
}
