import { UsageError } from "../../base/errors.ts";
import { implicitType } from "../scalars/resolve.ts";
import { strType, YAML_TAG } from "../scalars/scalar-types.ts";
import { escapeTag, escapeTagSuffix } from "../text/tag-uri.ts";

/** Most keys and many values are too plain to need a closer look. */
const ORDINARY = /^(?!e[-+\d]|(?:y|n|yes|no|true|false|on|off|null)$)[a-z][\w .()/+*=-]*(?<! )$/i;
/** Only an escape can carry these: controls, every kind of line break, and what old parsers refuse. */
const UNPRINTABLE = /[^\x20-\x7e\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const NEEDS_ESCAPE = /["\\]|[^\x20-\x7e\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;
const SYNTAX = /^[\s\-?:,[\]{}#&*!|>'"%@`]|^\.\.\.|: | #|[\s:]$/;
const FLOW_SYNTAX = /[,[\]{}?:]/;
/** What YAML 1.1 proper, YAML 1.2 or a lenient parser may take for something other than a string. */
const LOOKALIKE =
  /^(?:y|n|yes|no|true|false|on|off|null|=|<<|[-+]?(?:\.inf|\.nan|0[box][\da-f_]+|[\d._:]*(?:e[-+]?\d+)?))$|^\d{4}-\d\d?-\d\d?(?:$|[t ])/i;
const ESCAPES: Record<string, string | undefined> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

/** Spells a string on one line: plain where every parser reads that as this string, and quoted otherwise. */
export function spellString(text: string, inFlow: boolean): string {
  if (ORDINARY.test(text)) return text;
  if (UNPRINTABLE.test(text)) return doubleQuoted(text);
  const isSyntax = SYNTAX.test(text) || (inFlow && FLOW_SYNTAX.test(text));
  const isPlain = !isSyntax && implicitType(text) === strType && !LOOKALIKE.test(text);
  return isPlain ? text : `'${text.replaceAll("'", "''")}'`;
}

export function doubleQuoted(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, escapeCharacter)}"`;
}

function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) as number;
  const hex = (digits: number): string => code.toString(16).toUpperCase().padStart(digits, "0");
  if (code <= 0xff) return ESCAPES[character] ?? `\\x${hex(2)}`;
  return code <= 0xffff ? `\\u${hex(4)}` : `\\U${hex(8)}`;
}

/**
 * Spells a string as a `|` or `>` block whose lines start with `margin`, without the last line break.
 * Undefined for text that such a block cannot hold, or that editors would damage there.
 */
export function spellBlock(text: string, folded: boolean, margin: string, width: number): string | undefined {
  const endsWithBreak = text.endsWith("\n");
  const body = endsWithBreak ? text.slice(0, -1) : text;
  const lines = body.split("\n");
  if (/^\s|^$|\s$/.test(body) || lines.some((line) => line.endsWith(" ") || UNPRINTABLE.test(line)))
    return undefined;
  // A folded block treats indented lines in a way of their own.
  if (folded && body.includes("\n ")) return undefined;
  const rows = folded ? foldRows(lines, width) : lines;
  const header = (folded ? ">" : "|") + (endsWithBreak ? "" : "-");
  return `${header}\n${rows.map((row) => row && margin + row).join("\n")}`;
}

/** Wraps each line at single spaces. A blank row follows it, since a lone break reads as a space. */
function foldRows(lines: string[], width: number): string[] {
  const rows: string[] = [];
  for (const line of lines) {
    let row = "";
    for (const word of line.split(/(?<! ) (?! )/)) {
      if (row !== "" && row.length + word.length >= width) {
        rows.push(row);
        row = word;
      } else row = row === "" ? word : `${row} ${word}`;
    }
    if (row !== "") rows.push(row);
    rows.push("");
  }
  return rows.slice(0, -1);
}

/** Spells tags as briefly as a document's handles allow. */
export class TagSpeller {
  /** The `%TAG` lines that declare the handles. */
  readonly directives: string;
  /** Handles and their prefixes, the longest prefix first. */
  readonly #handles: [string, string][];
  readonly #spellings = new Map<string, string>();

  constructor(handles: Record<string, string>) {
    this.directives = Object.entries(handles).map(directive).join("");
    this.#handles = Object.entries({ "!!": YAML_TAG, ...handles }).sort((a, b) => b[1].length - a[1].length);
  }

  spell(tag: string): string {
    let spelling = this.#spellings.get(tag);
    if (spelling === undefined) {
      const match = this.#handles.find(([, prefix]) => tag.length > prefix.length && tag.startsWith(prefix));
      spelling = match ? match[0] + escapeTagSuffix(tag.slice(match[1].length)) : `!<${escapeTag(tag)}>`;
      this.#spellings.set(tag, spelling);
    }
    return spelling;
  }
}

function directive([handle, prefix]: [string, string]): string {
  if (/^!(?:[\w-]*!)?$/.test(handle) && prefix !== "") return `%TAG ${handle} ${escapeTag(prefix)}\n`;
  const reason = `the tag handle ${JSON.stringify(handle)} must look like "!" or "!name!", and have a prefix`;
  throw new UsageError("bad-tag-handle", reason);
}
