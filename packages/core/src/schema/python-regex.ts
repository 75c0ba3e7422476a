import { ExtensionError, messageOf } from "../base/errors.ts";

const WORD = String.raw`\p{L}\p{N}_`;
const BOUNDARY = `(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}])`;
const ESCAPE = String.raw`\\(?:[pP]\{[^}]*\}|U[\da-fA-F]{8}|[^])`;

/** What means the same inside and outside a character class. Python's classes take in all of Unicode. */
const ESCAPES: Record<string, string> = { "\\d": "\\p{Nd}", "\\D": "\\P{Nd}", "\\a": "\\x07" };

const OUTSIDE_CLASS: Record<string, string> = {
  "\\A": "(?<![^])",
  "\\Z": "(?![^])",
  "\\w": `[${WORD}]`,
  "\\W": `[^${WORD}]`,
  "\\b": `(?:${BOUNDARY})`,
  "\\B": `(?!${BOUNDARY})`,
  "(?P<": "(?<",
  "{": "\\{",
  "}": "\\}",
  "]": "\\]",
};

/** Compiles a schema's pattern, which is written for Python's `re`, to match what it matches there. */
export function pythonRegex(pattern: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([aimsux]+)\)/.exec(pattern) ?? [];
  const tokens = new RegExp(
    String.raw`${ESCAPE}|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\(\?P=\w+\)|\(\?P<|\(\?#[^)]*\)|\{(?:\d+|\d*,\d*)\}|` +
      (flags.includes("x") ? "#[^\\n]*|[^]" : "[^]"),
    "gu",
  );
  const source = pattern.slice(prefix.length).replace(tokens, (token) => translate(token, flags));
  try {
    return new RegExp(source, flags.includes("i") ? "iu" : "u");
  } catch (cause) {
    const why = messageOf(cause).split(": ").at(-1);
    throw new ExtensionError("bad-schema", `the pattern ${JSON.stringify(pattern)} is not valid: ${why}`, {
      cause,
    });
  }
}

function translate(token: string, flags: string): string {
  if (token === ".") return flags.includes("s") ? "[^]" : "[^\\n]";
  if (token === "^") return flags.includes("m") ? "(?<![^\\n])" : "^";
  if (token === "$") return flags.includes("m") ? "(?![^\\n])" : "(?=\\n?$)";
  if (token.startsWith("(?#") || (flags.includes("x") && /^[\s#]/.test(token))) return "";
  if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
  if (token.startsWith("{,")) return `{0${token.slice(1)}`;
  if (token.startsWith("[")) return translateClass(token, flags);
  if (isAsciiClass(token, flags)) return token;
  return OUTSIDE_CLASS[token] ?? (token.startsWith("\\") ? translateEscape(token) : token);
}

function translateClass(token: string, flags: string): string {
  const members = token.slice(1, -1).replace(new RegExp(`${ESCAPE}|\\]`, "gu"), (part) => {
    if (part === "]") return "\\]";
    if (isAsciiClass(part, flags)) return part;
    return part === "\\w" ? `_${WORD.slice(0, -1)}` : translateEscape(part);
  });
  // A hyphen beside a whole class is a hyphen, which JavaScript wants escaped.
  return token === "[" ? token : `[${members.replace(/(\\[pP]\{\w+\}|\\[sSwWdD])-/g, "$1\\-")}]`;
}

function isAsciiClass(token: string, flags: string): boolean {
  return flags.includes("a") && /^\\[dwb]$/i.test(token);
}

function translateEscape(token: string): string {
  if (token.startsWith("\\U")) return `\\u{${token.slice(2)}}`;
  if (/^\\[a-z\d]/i.test(token)) return ESCAPES[token] ?? token;
  // Python lets any other character be escaped; JavaScript only a few.
  return `\\u{${token.codePointAt(1)?.toString(16)}}`;
}
