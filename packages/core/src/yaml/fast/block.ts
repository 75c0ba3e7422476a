import type { Properties, TreeBuilder } from "../build/tree-builder.ts";
import {
  BAR,
  COLON,
  DASH,
  END,
  GREATER,
  isBlank,
  isQuote,
  OPEN_BRACE,
  QUESTION,
  STAR,
} from "./characters.ts";
import { Cursor, NO_LINE } from "./cursor.ts";
import { readFlowContent, readSimpleKey } from "./flow.ts";
import { readDirectives, readProperties } from "./properties.ts";
import { endOfPlainLine, readBlockScalar, readQuoted, startsPlain } from "./scalars.ts";
import { enterNestedMap, readSimpleBlockEntries } from "./simple-entries.ts";

/**
 * Reads, in one pass, the YAML that programs write. It never judges syntax: at anything unusual or wrong it
 * throws HandOver, and the complete reader starts again. Like PyYAML, and unlike the complete
 * reader, it accepts lines within brackets or quotes that are not indented.
 */
export function readFast(tree: TreeBuilder): void {
  const cursor: Cursor = new Cursor(tree);
  if (tree.source.hasSeparators) cursor.handOver("a Unicode separator");
  cursor.skipEmptyLines();
  const hasDirectives = readDirectives(cursor);
  const { at } = cursor;
  if (skipMarker(cursor, "---")) tree.setRoot(readValue(cursor, NO_LINE), at);
  else if (hasDirectives || cursor.indent === NO_LINE) cursor.handOver("no document");
  else tree.setRoot(readNode(cursor, NO_LINE, false, undefined), at);
  if (skipMarker(cursor, "...")) cursor.finishLine();
  if (cursor.peek() !== END) cursor.handOver("more text after the document");
}

function skipMarker(cursor: Cursor, marker: string): boolean {
  const isThere = cursor.indent === NO_LINE && cursor.text.startsWith(marker, cursor.at);
  if (isThere) cursor.at += marker.length;
  return isThere;
}

/**
 * Nodes in block style. `parent` is the indentation of the collection around a node. Each function leaves the
 * cursor on the first token of the line after its node.
 */

/** Reads the node after a key's colon or after `---`, where no block collection may start on the same line. */
function readValue(cursor: Cursor, parent: number): unknown {
  if (cursor.skipSpaces()) return readBelow(cursor, parent, true, undefined);
  const properties = readProperties(cursor);
  if (properties !== undefined && cursor.skipSpaces()) return readBelow(cursor, parent, true, properties);
  return readLeaf(cursor, parent, properties);
}

/**
 * Reads the node at the cursor, which may be a block collection. `above` are properties from an earlier line.
 * `inMap` allows a list that is indented no more than its parent.
 */
function readNode(cursor: Cursor, parent: number, inMap: boolean, above: Properties | undefined): unknown {
  if (cursor.peek() === OPEN_BRACE) return readLeaf(cursor, parent, above);
  if (cursor.isAtIndicator(DASH)) return readList(cursor, above);
  if (cursor.isAtIndicator(QUESTION) || isAtKey(cursor)) return readMap(cursor, above);
  const properties = readProperties(cursor);
  if (properties === undefined) return readLeaf(cursor, parent, above);
  if (above !== undefined) cursor.handOver("properties on several lines");
  return cursor.skipSpaces()
    ? readBelow(cursor, parent, inMap, properties)
    : readLeaf(cursor, parent, properties);
}

/** Reads the node after the `-`, `?` or lone `:` at the cursor. */
function readItem(cursor: Cursor, parent: number, inMap: boolean): unknown {
  cursor.at++;
  return cursor.skipSpaces()
    ? readBelow(cursor, parent, inMap, undefined)
    : readNode(cursor, parent, inMap, undefined);
}

/** Reads a node that starts on a later line, or is empty. */
function readBelow(
  cursor: Cursor,
  parent: number,
  inMap: boolean,
  properties: Properties | undefined,
): unknown {
  const { at } = cursor;
  cursor.skipEmptyLines();
  if (cursor.indent > parent) return readNode(cursor, parent, inMap, properties);
  if (inMap && cursor.indent === parent && cursor.isAtIndicator(DASH)) return readList(cursor, properties);
  return cursor.tree.scalar("", true, properties, at);
}

function readLeaf(cursor: Cursor, parent: number, properties: Properties | undefined): unknown {
  const { at } = cursor;
  const code = cursor.peek();
  const node =
    code === BAR || code === GREATER
      ? cursor.tree.scalar(readBlockScalar(cursor, parent), false, properties, at)
      : readFlowContent(cursor, parent, properties);
  cursor.finishLine();
  return node;
}

function readList(cursor: Cursor, properties: Properties | undefined): object {
  const indent = cursor.at - cursor.lineStart;
  const list = cursor.tree.openList(properties, cursor.at);
  do {
    const { at } = cursor;
    const nested = enterNestedMap(cursor, indent);
    list.add(nested ? readMap(cursor, nested.properties) : readItem(cursor, indent, false), at);
  } while (continuesAt(cursor, indent) && cursor.isAtIndicator(DASH));
  return list.close();
}

function readMap(cursor: Cursor, properties: Properties | undefined): object {
  const indent = cursor.at - cursor.lineStart;
  const map = cursor.tree.openMap(properties, cursor.at);
  cursor.indent = indent;
  while (readSimpleBlockEntries(cursor, map, indent)) {
    const { at } = cursor;
    const nested = cursor.peek() === DASH ? undefined : enterNestedMap(cursor, indent);
    if (nested) {
      map.addSimple(nested.key as string, readMap(cursor, nested.properties), at);
    } else if (cursor.isAtIndicator(QUESTION)) {
      const key = readItem(cursor, indent, true);
      const hasValue = cursor.indent === indent && cursor.isAtIndicator(COLON);
      map.add(key, hasValue ? readItem(cursor, indent, true) : null, at);
    } else {
      const key = readSimpleKey(cursor, indent);
      if (!cursor.isAtIndicator(COLON)) cursor.handOver("a key with no colon");
      cursor.at++;
      map.add(key, readValue(cursor, indent), at);
    }
    if (!continuesAt(cursor, indent)) break;
  }
  return map.close();
}

function continuesAt(cursor: Cursor, indent: number): boolean {
  if (cursor.indent > indent) cursor.handOver("a line too far right");
  return cursor.indent === indent;
}

/** Looks ahead, building nothing, for a scalar or an alias that is followed by a colon. */
function isAtKey(cursor: Cursor): boolean {
  const { codes, at } = cursor;
  readProperties(cursor);
  if (isQuote(cursor.peek())) readQuoted(cursor);
  else if (startsPlain(cursor, false)) cursor.at = endOfPlainLine(codes, cursor.at, false);
  else if (cursor.peek() === STAR) while (!isBlank(cursor.peek())) cursor.at++;
  cursor.skipSpaces();
  const isKey = cursor.isAtIndicator(COLON);
  cursor.at = at;
  return isKey;
}
