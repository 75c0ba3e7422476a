import type { TreeBuilder } from "../build/tree-builder.ts";
import { readNode, readValue } from "./block.ts";
import { END } from "./characters.ts";
import { Cursor, NO_LINE } from "./cursor.ts";
import { readDirectives } from "./properties.ts";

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
