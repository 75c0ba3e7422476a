/**
 * The entries that most of any tree is made of: a word as the key, and a number, a word or a short list of counts
 * as the value. A pattern takes each whole. Patterns run as machine code from their second use, while the general
 * reader is interpreted for a process's first few thousand entries.
 */
import type { ListBuilder } from "../build/list-builders.ts";
import type { MapBuilder } from "../build/map-builders.ts";
import type { Properties } from "../build/tree-builder.ts";
import type { Cursor } from "./cursor.ts";

const SPECIAL_WORD = "(?:[tT]rue|TRUE|[fF]alse|FALSE|[nN]ull|NULL|[yY]es|YES|[nN]o|NO|[oO]n|ON|[oO]ff|OFF)";
const KEY = String.raw`(?!${SPECIAL_WORD}:)([A-Za-z_][\w-]{0,200}): `;
const COUNT = String.raw`(?:0|-?[1-9]\d{0,14})`;
/** A whole float is left to the general reader, which notes its spelling. */
const FRACTION = String.raw`-?\d{1,7}\.0{0,6}[1-9]\d*(?:e-\d\d)?`;
/** Its groups are a number, a word that is text, and any other word. */
const SCALAR = String.raw`(${COUNT}|${FRACTION})|(?!${SPECIAL_WORD}(?![\w./+-]))([A-Za-z_][\w./+-]*(?: [\w./+-]+){0,20})|(true|false|null)`;

/** Up to the next line's first token, which is no comment and no marker. */
const BLOCK_ENTRY = new RegExp(
  String.raw`${KEY}(?:${SCALAR}|(\[${COUNT}(?:, ${COUNT}){0,8}\]))\n( *)(?=\w|- )`,
  "y",
);
/** A key or a dash, perhaps a tag, and a word's colon on the next line. Its groups are the key, the tag and the indentation. */
const NESTED_MAP = new RegExp(
  String.raw`(?:(?!${SPECIAL_WORD}:)([A-Za-z_][\w-]{0,200}):|-)(?: (![\w./-]+|!<[\w.:/-]+>))?\n( +)(?=[A-Za-z_][\w-]*:[ \n])`,
  "y",
);
/** Up to the next entry, or the closing bracket. */
const FLOW_END = String.raw`(?:,\n? +(?=[\w-])|(?=[\]}]))`;
const FLOW_ENTRY = new RegExp(`${KEY}(?:${SCALAR})${FLOW_END}`, "y");
const FLOW_ITEM = new RegExp(`(?:${SCALAR})${FLOW_END}`, "y");

const WORDS: Record<string, boolean | null> = { true: true, false: false, null: null };

/** `first` is the number of SCALAR's first group. Undefined if that is not as simple as it looks. */
function scalarIn(match: RegExpExecArray, first: number): unknown {
  const number = match[first];
  if (number === undefined) return match[first + 1] ?? WORDS[match[first + 2]];
  const value = Number(number);
  return value % 1 === 0 && number.includes(".") ? undefined : value;
}

/** Reads a block map's simple entries from the cursor on, and says whether the map goes on. */
export function readSimpleBlockEntries(cursor: Cursor, map: MapBuilder, indent: number): boolean {
  const { text, tree } = cursor;
  while (cursor.indent === indent) {
    BLOCK_ENTRY.lastIndex = cursor.at;
    const match = BLOCK_ENTRY.exec(text);
    // A line further right goes on with the value.
    if (match === null || match[6].length > indent) return true;
    const value = match[5] === undefined ? scalarIn(match, 2) : tree.flatList(match[5]);
    if (value === undefined) return true;
    map.addSimple(match[1], value, cursor.at);
    cursor.at = BLOCK_ENTRY.lastIndex;
    cursor.indent = match[6].length;
    cursor.lineStart = cursor.at - cursor.indent;
  }
  return false;
}

/**
 * Moves to the first key of a block map that stands below the key or dash at the cursor, and gives that key
 * and the map's properties. Undefined, with the cursor unmoved, if anything else is there.
 */
export function enterNestedMap(
  cursor: Cursor,
  indent: number,
): { key: string | undefined; properties: Properties | undefined } | undefined {
  NESTED_MAP.lastIndex = cursor.at;
  const match = NESTED_MAP.exec(cursor.text);
  if (match === null || match[3].length <= indent) return undefined;
  // The general reader takes each tag the first time.
  const tag = match[2] && cursor.tags.get(match[2]);
  if (match[2] !== undefined && tag === undefined) return undefined;
  cursor.at = NESTED_MAP.lastIndex;
  cursor.lineStart = cursor.at - match[3].length;
  return { key: match[1], properties: tag === undefined ? undefined : { tag, anchor: undefined } };
}

export function readSimpleFlowEntries(cursor: Cursor, map: MapBuilder): void {
  const { text } = cursor;
  FLOW_ENTRY.lastIndex = cursor.at;
  for (let match = FLOW_ENTRY.exec(text); match !== null; match = FLOW_ENTRY.exec(text)) {
    const value = scalarIn(match, 2);
    if (value === undefined) return;
    map.addSimple(match[1], value, cursor.at);
    cursor.at = FLOW_ENTRY.lastIndex;
  }
}

export function readSimpleFlowItems(cursor: Cursor, list: ListBuilder): void {
  const { text } = cursor;
  FLOW_ITEM.lastIndex = cursor.at;
  for (let match = FLOW_ITEM.exec(text); match !== null; match = FLOW_ITEM.exec(text)) {
    const value = scalarIn(match, 1);
    if (value === undefined) return;
    list.add(value, cursor.at);
    cursor.at = FLOW_ITEM.lastIndex;
  }
}
