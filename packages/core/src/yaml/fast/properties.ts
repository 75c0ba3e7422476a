import type { Properties } from "../build/tree-builder.ts";
import { YAML_TAG } from "../scalars/scalar-types.ts";
import { unescapeTag } from "../text/tag-uri.ts";
import { AMPERSAND, BANG, endsFlowEntry, isBlank, PERCENT } from "./characters.ts";
import type { Cursor } from "./cursor.ts";

const DIRECTIVE = /%(?:YAML +1\.[12]|TAG +!(?:[\w-]*!)? +[\w\-;/?:@&=+$.~*'(),[\]!%]+)(?=[ \n])/y;
const TAG = /!(?:<[\w\-;/?:@&=+$.~*'(),[\]!%]+>|(?:[\w-]*!)?[\w\-;/?:@&=+$.~*'()%]+|)(?=[ \n]|$)/y;
const ANCHOR = /&[\w-]+(?=[ \n]|$)/y;
const ALIAS = /\*[\w-]+/y;

/** Reads the `%YAML` and `%TAG` lines, and says whether there were any. */
export function readDirectives(cursor: Cursor): boolean {
  const seen = new Set<string>();
  cursor.handles.set("!", "!").set("!!", YAML_TAG);
  while (cursor.peek() === PERCENT && cursor.indent === 0) {
    const [name, handle, prefix] = (cursor.take(DIRECTIVE) ?? cursor.handOver("an unusual directive")).split(
      / +/,
    );
    const subject = name === "%TAG" ? handle : name;
    if (seen.has(subject)) cursor.handOver("a repeated directive");
    seen.add(subject);
    if (name === "%TAG") cursor.handles.set(handle, prefix);
    cursor.finishLine();
  }
  return seen.size > 0;
}

export function startsProperty(code: number): boolean {
  return code === BANG || code === AMPERSAND;
}

/** Reads a tag and an anchor, in either order, and the spaces after each. */
export function readProperties(cursor: Cursor): Properties | undefined {
  if (!startsProperty(cursor.peek())) return undefined;
  const properties: Properties = { tag: undefined, anchor: undefined };
  for (let code = cursor.peek(); startsProperty(code); code = cursor.peek()) {
    if (code === BANG && properties.tag === undefined) properties.tag = readTag(cursor);
    else if (code === AMPERSAND && properties.anchor === undefined) properties.anchor = readAnchor(cursor);
    else cursor.handOver("a second tag or anchor");
    cursor.skipSpaces();
  }
  return properties;
}

export function readAlias(cursor: Cursor): unknown {
  const { at } = cursor;
  const alias = cursor.take(ALIAS);
  const next = cursor.peek();
  if (alias === undefined || !(isBlank(next) || endsFlowEntry(next))) cursor.handOver("an unusual alias");
  return cursor.tree.alias(alias.slice(1), at);
}

function readAnchor(cursor: Cursor): string {
  return (cursor.take(ANCHOR) ?? cursor.handOver("an unusual anchor")).slice(1);
}

function readTag(cursor: Cursor): string {
  const spelling = cursor.take(TAG) ?? cursor.handOver("an unusual tag");
  let tag = cursor.tags.get(spelling);
  if (tag === undefined) {
    tag = unescapeTag(expandTag(cursor, spelling)) ?? cursor.handOver("a bad escape in a tag");
    cursor.tags.set(spelling, tag);
  }
  return tag;
}

function expandTag(cursor: Cursor, spelling: string): string {
  if (spelling === "!") return spelling;
  if (spelling === "!<!>" || spelling === "!<!!>") cursor.handOver("an empty verbatim tag");
  if (spelling[1] === "<") return spelling.slice(2, -1);
  const split = spelling.lastIndexOf("!") + 1;
  const prefix = cursor.handles.get(spelling.slice(0, split)) ?? cursor.handOver("an unknown tag handle");
  return prefix + spelling.slice(split);
}
