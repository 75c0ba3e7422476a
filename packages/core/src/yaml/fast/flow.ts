/** Nodes in flow style. `parent` is the indentation of the block collection around them. */
import type { Properties } from "../build/tree-builder.ts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  endsFlowEntry,
  isQuote,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUESTION,
  STAR,
} from "./characters.ts";
import type { Cursor } from "./cursor.ts";
import { readPlain, readPlainKey, startsPlain } from "./plain.ts";
import { readAlias, readProperties, startsProperty } from "./properties.ts";
import { readQuoted } from "./quoted.ts";

/** YAML looks no further than 1,024 characters for the colon of a key that has no `?`. */
const MAX_KEY_LENGTH = 1000;

/** Reads what follows a node's properties: an alias, a quoted or plain scalar, or a flow collection. */
export function readFlowContent(
  cursor: Cursor,
  parent: number,
  inFlow: boolean,
  properties: Properties | undefined,
): unknown {
  const { tree, at } = cursor;
  const code = cursor.peek();
  if (isQuote(code)) return tree.scalar(readQuoted(cursor, parent), false, properties, at);
  if (code === OPEN_BRACKET) return readFlowList(cursor, parent, properties);
  if (code === OPEN_BRACE) return readFlowMap(cursor, parent, properties);
  if (code === STAR && properties === undefined) return readAlias(cursor);
  if (!startsPlain(cursor, inFlow)) cursor.handOver("an unexpected character");
  return tree.scalar(readPlain(cursor, parent, inFlow), true, properties, at);
}

/** Reads a key that has no `?`, and so must keep to one line, and the spaces after it. */
export function readSimpleKey(cursor: Cursor, parent: number, inFlow: boolean): unknown {
  const { at } = cursor;
  const text = startsPlain(cursor, inFlow) ? readPlainKey(cursor, inFlow) : undefined;
  const key =
    text === undefined ? readOtherKey(cursor, parent, inFlow) : cursor.tree.scalar(text, true, undefined, at);
  if (cursor.at - at > MAX_KEY_LENGTH) cursor.handOver("a long key");
  return key;
}

function readOtherKey(cursor: Cursor, parent: number, inFlow: boolean): unknown {
  const { at } = cursor;
  const key = readFlowContent(cursor, parent, inFlow, readProperties(cursor));
  cursor.skipSpaces();
  if (cursor.text.slice(at, cursor.at).includes("\n")) cursor.handOver("a key on several lines");
  return key;
}

function readFlowNode(cursor: Cursor, parent: number): unknown {
  const properties = readProperties(cursor);
  if (properties !== undefined) {
    skipFlowSpace(cursor, parent);
    if (startsProperty(cursor.peek())) cursor.handOver("properties on several lines");
    if (endsFlowEntry(cursor.peek())) return cursor.tree.scalar("", true, properties, cursor.at);
  }
  return readFlowContent(cursor, parent, true, properties);
}

function readFlowList(cursor: Cursor, parent: number, properties: Properties | undefined): object {
  const list = cursor.tree.openList(properties, cursor.at++);
  while (hasEntry(cursor, parent, CLOSE_BRACKET)) {
    const { at } = cursor;
    const item = readFlowNode(cursor, parent);
    finishEntry(cursor, parent, CLOSE_BRACKET);
    list.add(item, at);
  }
  return list.close();
}

function readFlowMap(cursor: Cursor, parent: number, properties: Properties | undefined): object {
  const map = cursor.tree.openMap(properties, cursor.at++);
  while (hasEntry(cursor, parent, CLOSE_BRACE)) {
    const { at } = cursor;
    const key = cursor.isAtIndicator(QUESTION)
      ? readExplicitKey(cursor, parent)
      : readSimpleKey(cursor, parent, true);
    const value = cursor.peek() === COLON ? readFlowValue(cursor, parent) : null;
    finishEntry(cursor, parent, CLOSE_BRACE);
    map.add(key, value, at);
  }
  return map.close();
}

function readExplicitKey(cursor: Cursor, parent: number): unknown {
  cursor.at++;
  skipFlowSpace(cursor, parent);
  const key = readFlowNode(cursor, parent);
  skipFlowSpace(cursor, parent);
  return key;
}

function readFlowValue(cursor: Cursor, parent: number): unknown {
  // As in JSON, a value may touch the colon after a quoted key.
  const isAfterQuote = isQuote(cursor.text.charCodeAt(cursor.at - 1));
  if (!cursor.isAtIndicator(COLON) && !isAfterQuote) cursor.handOver("a colon with no space after it");
  cursor.at++;
  skipFlowSpace(cursor, parent);
  return endsFlowEntry(cursor.peek()) ? null : readFlowNode(cursor, parent);
}

/** Moves to the next entry, or past the closing bracket if there is none. */
function hasEntry(cursor: Cursor, parent: number, closer: number): boolean {
  skipFlowSpace(cursor, parent);
  if (cursor.peek() !== closer) return true;
  cursor.at++;
  return false;
}

function finishEntry(cursor: Cursor, parent: number, closer: number): void {
  if (cursor.peek() !== COMMA) skipFlowSpace(cursor, parent);
  if (cursor.peek() === COMMA) cursor.at++;
  else if (cursor.peek() !== closer) cursor.handOver("a missing comma");
}

function skipFlowSpace(cursor: Cursor, parent: number): void {
  if (!cursor.skipSpaces()) return;
  cursor.skipEmptyLines();
  if (cursor.indent <= parent) cursor.handOver("a flow line too far left");
}
