import { ExtensionError, messageOf } from "../base/errors.ts";

const WORD = String.raw`\p{L}\p{N}_`;
const BOUNDARY = `(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}])`;
const ESCAPE = String.raw`\\(?:[pP]\{[^}]*\}|U[\da-fA-F]{8}|[^])`;

/** Python's sets take in all of Unicode, unless the flag `a` is on. */
const UNICODE_SETS: Record<string, string> = {
  "\\d": "\\p{Nd}",
  "\\s": "\\x1c-\\x1f\\p{White_Space}",
  "\\w": WORD,
};
const ASCII_SETS: Record<string, string> = { "\\d": "0-9", "\\s": " \\t-\\r", "\\w": "A-Za-z0-9_" };

const OUTSIDE_CLASS: Record<string, string> = {
  "\\A": "(?<![^])",
  "\\Z": "(?![^])",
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
  if (setOf(token, flags) !== undefined) return translateClass(`[${token}]`, flags);
  if (flags.includes("a") && /^\\b$/i.test(token)) return token;
  return OUTSIDE_CLASS[token] ?? (token.startsWith("\\") ? translateEscape(token) : token);
}

function translateClass(token: string, flags: string): string {
  if (token === "[") return token;
  const isNegated = token.startsWith("[^");
  // JavaScript cannot put the complement of a set in a class, so those become alternatives beside it.
  const complements: string[] = [];
  const members = token
    .slice(isNegated ? 2 : 1, -1)
    .replace(new RegExp(`-?(?:${ESCAPE})-?|[\\]^]`, "gu"), (part) => {
      if (part === "]" || part === "^") return `\\${part}`;
      const [, before, escaped, after] = /^(-?)(\\.+?)(-?)$/su.exec(part) as string[];
      const set = setOf(escaped, flags);
      if (set === undefined) return before + translateEscape(escaped) + after;
      // A hyphen beside a whole set is a hyphen.
      const hyphen = before || after ? "\\-" : "";
      if (!/[DSW]/.test(escaped)) return set + hyphen;
      complements.push(`[^${set}]`);
      return hyphen;
    });
  if (complements.length === 0) return `[${isNegated ? "^" : ""}${members}]`;
  const any = [`[${members}]`, ...complements].join("|");
  return isNegated ? `(?:(?!${any})[^])` : `(?:${any})`;
}

/** The members of `\d`, `\s` or `\w`, given in either case. */
function setOf(escaped: string, flags: string): string | undefined {
  return (flags.includes("a") ? ASCII_SETS : UNICODE_SETS)[escaped.toLowerCase()];
}

function translateEscape(token: string): string {
  if (token.startsWith("\\U")) return `\\u{${token.slice(2)}}`;
  if (/^\\[a-z\d]/i.test(token)) return token === "\\a" ? "\\x07" : token;
  // Python lets any other character be escaped; JavaScript only a few.
  return `\\u{${token.codePointAt(1)?.toString(16)}}`;
}
