import {
  deleteChild,
  getChild,
  hasChild,
  isCollection,
  isPlainMap,
  type PlainMap,
  setChild,
} from "../../tree/collections.ts";
import { getNotes, notesFor, setNotes } from "../../tree/notes.ts";
import { looksLikeInteger } from "../../tree/scalars.ts";
import { MERGE_KEY, Spelled, settle, spelledEntries, unwrap } from "./list-builders.ts";
import type { Properties, TreeBuilder } from "./tree-builder.ts";

/** Takes the entries of a YAML mapping, and gives the node that it stands for. */
export interface MapBuilder {
  add(key: unknown, value: unknown, at: number): void;
  /** Like `add`, for a key that is known to be a word, and a value that has no spelling to keep. */
  addSimple(key: string, value: unknown, at: number): void;
  close(): object;
}

type Mapping = PlainMap | Map<unknown, unknown>;

/** An ordinary mapping: a plain object until it meets a key that is not a string, and then a Map. */
export class MappingBuilder implements MapBuilder {
  readonly #tree: TreeBuilder;
  readonly #properties: Properties | undefined;
  readonly #at: number;
  #node: Mapping;
  /** While this holds, an ordinary entry needs only an assignment. */
  #simple: boolean;
  /** The keys in the file's order, from the first one that JavaScript might move. */
  #order: string[] | undefined = undefined;
  /** The maps to merge in, weakest first. */
  #merges: Mapping[] | undefined = undefined;

  constructor(tree: TreeBuilder, properties: Properties | undefined, at: number) {
    const isMap = properties !== undefined && tree.lateMaps.has(at);
    this.#tree = tree;
    this.#properties = properties;
    this.#at = at;
    this.#node = tree.begin(isMap ? new Map() : {}, properties);
    this.#simple = !isMap && tree.offsets === undefined;
  }

  add(key: unknown, value: unknown, at: number): void {
    if (this.#simple && typeof key === "string" && isOrdinaryKey(key) && !(value instanceof Spelled)) {
      (this.#node as PlainMap)[key] = value;
    } else if (key === MERGE_KEY) this.#addMerge(value, at);
    else this.#set(key, value, at);
  }

  addSimple(key: string, value: unknown, at: number): void {
    if (this.#simple && key !== "__proto__") (this.#node as PlainMap)[key] = value;
    else this.#set(key, value, at);
  }

  close(): object {
    if (this.#merges) this.#merge(this.#merges);
    if (this.#order) this.#noteOrder();
    return this.#tree.end(this.#node, this.#properties);
  }

  #set(spelledKey: unknown, value: unknown, at: number): void {
    this.#simple = false;
    const key = unwrap(spelledKey);
    if (typeof key !== "string") this.#admitKey(spelledKey, at);
    else if (!(this.#node instanceof Map)) this.#trackOrder(key);
    const node = this.#node;
    // The last of two equal keys wins, and so does its spelling.
    if (typeof value === "number") getNotes(node)?.spelled?.delete(key);
    setChild(node, key, settle(node, key, value));
    this.#tree.locate(node, key, at);
  }

  #admitKey(key: unknown, at: number): void {
    refuseCollectionKey(this.#tree, key, at);
    if (!(this.#node instanceof Map)) this.#becomeMap();
    if (isAllowedKey(key)) return;
    notesFor(this.#node).looseKeys = true;
    if (this.#tree.options.strictKeys) {
      this.#tree.warn("invalid-key", "a map has a key that is not a string, an integer or a boolean", at);
    }
  }

  #becomeMap(): void {
    const node = this.#node;
    const map = new Map((this.#order ?? Object.keys(node)).map((key) => [key, getChild(node, key)]));
    const notes = getNotes(node);
    if (notes) setNotes(map, notes);
    this.#tree.replace(node, map, this.#properties, this.#at);
    this.#node = map;
    this.#order = undefined;
  }

  #trackOrder(key: string): void {
    if (!this.#order && startsWithDigit(key)) this.#order = Object.keys(this.#node);
    if (this.#order && !hasChild(this.#node, key)) this.#order.push(key);
  }

  #noteOrder(): void {
    const node = this.#node;
    const order = this.#order;
    if (order && Object.keys(node).some((key, index) => key !== order[index]))
      notesFor(node).keyOrder = order;
  }

  #addMerge(value: unknown, at: number): void {
    const sources = Array.isArray(value) ? value.toReversed() : [value];
    // Sources count too, since a long list of empty maps could be merged again and again.
    this.#tree.countMerged(sources.length - 1, at);
    this.#merges ??= [];
    for (const source of sources) {
      if (!isPlainMap(source) && !(source instanceof Map)) {
        this.#tree.fail("bad-merge", "a merge key (<<) needs a map or a list of maps", at);
      }
      if (this.#tree.isUnfinished(source) || this.#tree.isUnfinished(value)) {
        this.#tree.fail("bad-merge", "a merge key (<<) refers to a node that contains it", at);
      }
      this.#merges.push(source);
    }
  }

  /** Refills the node as PyYAML orders it: the merged entries first, and then its own over them. */
  #merge(sources: Mapping[]): void {
    this.#noteOrder();
    const own = spelledEntries(this.#node);
    const ownOffsets = new Map(this.#tree.offsets?.get(this.#node));
    for (const [key] of own.toReversed()) deleteChild(this.#node, key);
    if (this.#order) notesFor(this.#node).keyOrder = undefined;
    this.#order = undefined;
    for (const source of sources) {
      const entries = spelledEntries(source);
      this.#tree.countMerged(entries.length, this.#at);
      for (const [key, value] of entries) {
        this.#tree.share(key, this.#at);
        this.#tree.share(value, this.#at);
        this.add(key, value, this.#tree.offsets?.get(source)?.get(key) ?? this.#at);
      }
    }
    for (const [key, value] of own) this.add(key, value, ownOffsets.get(key) ?? this.#at);
  }
}

/** `!!set`, as a Set of the mapping's keys. */
export class SetBuilder implements MapBuilder {
  readonly #tree: TreeBuilder;
  readonly #properties: Properties | undefined;
  readonly #set: Set<unknown>;

  constructor(tree: TreeBuilder, properties: Properties | undefined) {
    this.#tree = tree;
    this.#properties = properties;
    this.#set = tree.begin(new Set(), properties);
  }

  add(key: unknown, _value: unknown, at: number): void {
    if (key === MERGE_KEY) this.#tree.fail("bad-merge", "a !!set cannot have a merge key (<<)", at);
    refuseCollectionKey(this.#tree, key, at);
    const member = unwrap(key);
    if (!this.#set.has(member)) this.#set.add(settle(this.#set, member, key));
  }

  addSimple(key: string, value: unknown, at: number): void {
    this.add(key, value, at);
  }

  close(): object {
    return this.#tree.end(this.#set, this.#properties);
  }
}

function startsWithDigit(key: string): boolean {
  return key !== "" && key.charCodeAt(0) >= 0x30 && key.charCodeAt(0) <= 0x39;
}

function isOrdinaryKey(key: string): boolean {
  return !startsWithDigit(key) && key !== "__proto__";
}

/** Whether ASDF allows a key that is not a string. */
function isAllowedKey(key: unknown): boolean {
  if (typeof key === "number") return looksLikeInteger(key);
  return typeof key === "boolean" || typeof unwrap(key) === "bigint";
}

function refuseCollectionKey(tree: TreeBuilder, key: unknown, at: number): void {
  if (isCollection(key) || key instanceof Set) tree.fail("bad-key", "a map or a list cannot be a key", at);
}
