import { emptyLike, getChild, isCollection, keysOf, setChild } from "../tree/collections.ts";
import { getNotes, setNotes } from "../tree/notes.ts";

/** A deep copy of part of a schema, with its tags and spellings, that the caller may change. */
export function copyNode(node: unknown, copies: Map<unknown, unknown> = new Map()): unknown {
  if (typeof node !== "object" || node === null) return node;
  if (copies.has(node)) return copies.get(node);
  const isMutable = node instanceof Date || node instanceof Set || node instanceof Uint8Array;
  if (!isCollection(node) && !isMutable) return node;
  const copy = isCollection(node) ? emptyLike(node) : structuredClone(node);
  copies.set(node, copy);
  const notes = getNotes(node);
  if (notes) setNotes(copy, { ...notes, ...(notes.spelled && { spelled: new Map(notes.spelled) }) });
  if (isCollection(node) && isCollection(copy)) {
    for (const key of keysOf(node)) setChild(copy, key, copyNode(getChild(node, key), copies));
  }
  return copy;
}
