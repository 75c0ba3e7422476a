/** Nodes in flow style. As in PyYAML, the indentation of their lines does not matter. */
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
import { type Cursor, IN_FLOW, NO_LINE } from "./cursor.ts";
import { readAlias, readProperties, startsProperty } from "./properties.ts";
import { readPlain, readPlainKey, readQuoted, startsPlain } from "./scalars.ts";
import { readSimpleFlowEntries, readSimpleFlowItems } from "./simple-entries.ts";

/** YAML looks no further than 1,024 characters for the colon of a key that has no `?`. */
const MAX_KEY_LENGTH = 1000;

/**
 * Reads what follows a node's properties: an alias, a quoted or plain scalar, or a flow collection.
 * `parent` is the indentation of the block collection that holds it, or IN_FLOW.
 */
export function readFlowContent(cursor: Cursor, parent: number, properties: Properties | undefined): unknown {
  const { tree, at } = cursor;
  const code = cursor.peek();
  if (isQuote(code)) return tree.scalar(readQuoted(cursor), false, properties, at);
  if (code === OPEN_BRACKET) return readFlowList(cursor, properties);
  if (code === OPEN_BRACE) return readFlowMap(cursor, properties);
  if (code === STAR && properties === undefined) return readAlias(cursor);
  if (!startsPlain(cursor, parent === IN_FLOW)) cursor.handOver("an unexpected character");
  return tree.scalar(readPlain(cursor, parent), true, properties, at);
}

/** Reads a key that has no `?`, and so must keep to one line, and the spaces after it. */
export function readSimpleKey(cursor: Cursor, parent: number): unknown {
  const { at } = cursor;
  const plain = readPlainKey(cursor, parent === IN_FLOW);
  const key = plain === undefined ? readOtherKey(cursor, parent) : plain;
  if (cursor.at - at > MAX_KEY_LENGTH) cursor.handOver("a long key");
  return key;
}

function readOtherKey(cursor: Cursor, parent: number): unknown {
  const { at } = cursor;
  const key = readFlowContent(cursor, parent, readProperties(cursor));
  cursor.skipSpaces();
  if (cursor.text.slice(at, cursor.at).includes("\n")) cursor.handOver("a key on several lines");
  return key;
}

function readFlowNode(cursor: Cursor): unknown {
  const properties = readProperties(cursor);
  if (properties !== undefined) {
    skipFlowSpace(cursor);
    if (startsProperty(cursor.peek())) cursor.handOver("properties on several lines");
    if (endsFlowEntry(cursor.peek())) return cursor.tree.scalar("", true, properties, cursor.at);
  }
  return readFlowContent(cursor, IN_FLOW, properties);
}

function readFlowList(cursor: Cursor, properties: Properties | undefined): object {
  const list = cursor.tree.openList(properties, cursor.at++);
  while (hasEntry(cursor, CLOSE_BRACKET)) {
    readSimpleFlowItems(cursor, list);
    if (cursor.peek() === CLOSE_BRACKET) continue;
    const { at } = cursor;
    const item = readFlowNode(cursor);
    finishEntry(cursor, CLOSE_BRACKET);
    list.add(item, at);
  }
  return list.close();
}

function readFlowMap(cursor: Cursor, properties: Properties | undefined): object {
  const map = cursor.tree.openMap(properties, cursor.at++);
  while (hasEntry(cursor, CLOSE_BRACE)) {
    readSimpleFlowEntries(cursor, map);
    if (cursor.peek() === CLOSE_BRACE) {
      cursor.at++;
      break;
    }
    const { at } = cursor;
    const key = cursor.isAtIndicator(QUESTION) ? readExplicitKey(cursor) : readSimpleKey(cursor, IN_FLOW);
    const value = cursor.peek() === COLON ? readFlowValue(cursor) : null;
    finishEntry(cursor, CLOSE_BRACE);
    map.add(key, value, at);
  }
  return map.close();
}

function readExplicitKey(cursor: Cursor): unknown {
  cursor.at++;
  skipFlowSpace(cursor);
  const key = readFlowNode(cursor);
  skipFlowSpace(cursor);
  return key;
}

function readFlowValue(cursor: Cursor): unknown {
  // As in JSON, a value may touch the colon after a quoted key.
  const isAfterQuote = isQuote(cursor.codes[cursor.at - 1]);
  if (!cursor.isAtIndicator(COLON) && !isAfterQuote) cursor.handOver("a colon with no space after it");
  cursor.at++;
  skipFlowSpace(cursor);
  return endsFlowEntry(cursor.peek()) ? null : readFlowNode(cursor);
}

/** Moves to the next entry, or past the closing bracket if there is none. */
function hasEntry(cursor: Cursor, closer: number): boolean {
  skipFlowSpace(cursor);
  if (cursor.peek() !== closer) return true;
  cursor.at++;
  return false;
}

function finishEntry(cursor: Cursor, closer: number): void {
  if (cursor.peek() !== COMMA) skipFlowSpace(cursor);
  if (cursor.peek() === COMMA) cursor.at++;
  else if (cursor.peek() !== closer) cursor.handOver("a missing comma");
}

function skipFlowSpace(cursor: Cursor): void {
  if (!cursor.skipSpaces()) return;
  cursor.skipEmptyLines();
  if (cursor.indent === NO_LINE) cursor.handOver("a bracket that is never closed");
}
