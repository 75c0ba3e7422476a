/**
 * What YAML says about a node that JavaScript's own values cannot hold. Notes sit on the node under a
 * hidden symbol, so that trees stay plain objects and arrays, and every copy of core finds them.
 * A note on a child records the child's value too, and lapses when that value is replaced.
 */
export interface Notes {
  /** The full URI of a custom tag. */
  tag?: string;
  /** Which YAML type a Map, a list of pairs or a Uint8Array stands for. */
  kind?: "omap" | "pairs" | "binary";
  /** Children that keep their spelling: whole numbers that are floats, and literals beyond int64. */
  spelled?: Map<unknown, number | bigint>;
  /** Keys to write first, in this order. Set where JavaScript would reorder them, and by schemas. */
  keyOrder?: readonly unknown[];
  /** The map was read with keys that ASDF forbids (null, floats, dates), and may be written with them. */
  looseKeys?: boolean;
  /** Flow or block style, where a schema asks for one. */
  flow?: boolean;
  /** The styles that a schema asks for on string children. */
  styles?: Map<unknown, "inline" | "literal" | "folded">;
  /** How a Date was spelled, which holds while its time is unchanged. */
  timestamp?: { text: string; time: number };
}

const NOTES = Symbol.for("asdf-ts.notes");

export function getNotes(node: object): Notes | undefined {
  return (node as { [NOTES]?: Notes })[NOTES];
}

/** The node's notes, created if it has none. */
export function notesFor(node: object): Notes {
  return getNotes(node) ?? setNotes(node, {});
}

export function setNotes(node: object, notes: Notes): Notes {
  Object.defineProperty(node, NOTES, { value: notes, configurable: true });
  return notes;
}
