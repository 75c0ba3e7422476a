/**
 * A tagged tree: the stage between YAML text and the user's objects, and the one that schemas see.
 *
 * Its nodes are null, booleans, numbers, bigints, strings, Dates, binary Uint8Arrays, TaggedStrings,
 * Sets, and collections (plain objects, arrays and Maps), which may carry notes (see notes.ts).
 */
export interface TaggedDocument {
  root: unknown;
  /** Every custom tag in the tree. */
  tags: Set<string>;
  /** Every node that has more than one parent or is its own ancestor. Walks need remember no others. */
  shared: Set<object>;
}
