import { UsageError } from "../base/errors.ts";
import { isCollection } from "./collections.ts";
import { getNotes, notesFor, setNotes } from "./notes.ts";

const BRAND = Symbol.for("asdf-ts.tagged-string");

/** A scalar with a custom tag. YAML gives such a scalar no type, so it is always text. */
export class TaggedString {
  readonly tag: string;
  readonly value: string;

  constructor(tag: string, value: string) {
    this.tag = tag;
    this.value = value;
  }

  toString(): string {
    return this.value;
  }

  toJSON(): string {
    return this.value;
  }
}
Object.defineProperty(TaggedString.prototype, BRAND, { value: true });

/** Like `instanceof TaggedString`, but also true for one from another copy of core. */
export function isTaggedString(value: unknown): value is TaggedString {
  return typeof value === "object" && value !== null && BRAND in value;
}

/** The tag of a node, or the tag that a converted object was read from. */
export function getTag(node: unknown): string | undefined {
  if (typeof node !== "object" || node === null) return undefined;
  return getNotes(node)?.tag ?? (isTaggedString(node) ? node.tag : undefined);
}

/** Tags a map or list in place and returns it. A string gives a new TaggedString. */
export function tagObject(tag: string, node: string): TaggedString;
export function tagObject<T extends object>(tag: string, node: T): T;
export function tagObject(tag: string, node: string | object): object {
  if (typeof node === "string" || isTaggedString(node)) return new TaggedString(tag, String(node));
  if (!isCollection(node))
    throw new UsageError("cannot-tag", "only a map, a list or a string can carry a tag");
  if (getNotes(node)) notesFor(node).tag = tag;
  else setNotes(node, { tag });
  return node;
}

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
  /** Some long lists with no tagged or shared node below them, which a search for tags can step over. */
  plain?: Set<object>;
  /** Set once a schema's default has brought a tagged node into the tree. */
  hasNewTags?: boolean;
}
