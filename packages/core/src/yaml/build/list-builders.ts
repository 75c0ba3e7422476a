import { type Collection, getChild, isPlainMap, keysOf } from "../../tree/collections.ts";
import { getNotes, notesFor } from "../../tree/notes.ts";
import { keepSpelling, keepsSpelling } from "../../tree/scalars.ts";
import type { Properties, TreeBuilder } from "./tree-builder.ts";

/** A scalar on its way to a parent that must know how it was spelled: a whole float, a huge integer, `<<`. */
export class Spelled {
  readonly value: number | bigint | string;

  constructor(value: number | bigint | string) {
    this.value = value;
  }
}

/** A plain `<<`, which merges where it is a key and is text elsewhere. */
export const MERGE_KEY: Spelled = new Spelled("<<");

export function unwrap(child: unknown): unknown {
  return child instanceof Spelled ? child.value : child;
}

/** The value to store at `key`. Its spelling, if it has one, is noted on the parent. */
export function settle(parent: object, key: unknown, child: unknown): unknown {
  if (!(child instanceof Spelled)) return child;
  if (typeof child.value !== "string") keepSpelling(parent, key, child.value);
  return child.value;
}

/** The entries of a finished map, with their spellings, ready to be added to another parent. */
export function spelledEntries(map: Collection): [unknown, unknown][] {
  return keysOf(map).map((key) => {
    const value = getChild(map, key);
    const isNumeric = typeof value === "number" || typeof value === "bigint";
    return [key, isNumeric && keepsSpelling(map, key, value) ? new Spelled(value) : value];
  });
}

/** Takes the items of a YAML sequence, and gives the node that it stands for. */
export interface ListBuilder {
  add(item: unknown, at: number): void;
  close(): object;
}

/** A list this long is noted if it holds no tag or alias, so that later passes can step over it. */
const WORTH_SKIPPING = 16;

/** An ordinary sequence, as an array. */
export class SequenceBuilder implements ListBuilder {
  readonly #tree: TreeBuilder;
  readonly #properties: Properties | undefined;
  readonly #list: unknown[];
  readonly #marks: number;

  constructor(tree: TreeBuilder, properties: Properties | undefined) {
    this.#tree = tree;
    this.#properties = properties;
    this.#list = tree.begin([], properties);
    this.#marks = tree.marks;
  }

  add(item: unknown, at: number): void {
    const list = this.#list;
    this.#tree.locate(list, list.length, at);
    list.push(settle(list, list.length, item));
  }

  close(): unknown[] {
    if (this.#list.length >= WORTH_SKIPPING && this.#tree.marks === this.#marks)
      this.#tree.plain.add(this.#list);
    return this.#tree.end(this.#list, this.#properties);
  }
}

/** `!!pairs`, as an array of `[key, value]`. */
export class PairsBuilder implements ListBuilder {
  readonly #tree: TreeBuilder;
  readonly #pairs: SequenceBuilder;

  constructor(tree: TreeBuilder, properties: Properties | undefined) {
    this.#tree = tree;
    this.#pairs = new SequenceBuilder(tree, properties);
  }

  add(item: unknown, at: number): void {
    const [key, value] = onlyEntry(this.#tree, item, "pairs", at);
    const pair = [key];
    pair.push(settle(pair, 1, value));
    this.#pairs.add(pair, at);
  }

  close(): object {
    const pairs = this.#pairs.close();
    notesFor(pairs).kind = "pairs";
    return pairs;
  }
}

/** `!!omap`, as a Map. */
export class OmapBuilder implements ListBuilder {
  readonly #tree: TreeBuilder;
  readonly #properties: Properties | undefined;
  readonly #map: Map<unknown, unknown>;

  constructor(tree: TreeBuilder, properties: Properties | undefined) {
    this.#tree = tree;
    this.#properties = properties;
    this.#map = tree.begin(new Map(), properties);
  }

  add(item: unknown, at: number): void {
    const map = this.#map;
    const [key, value] = onlyEntry(this.#tree, item, "omap", at);
    if (getNotes(item as object)?.looseKeys) notesFor(map).looseKeys = true;
    getNotes(map)?.spelled?.delete(key);
    map.set(key, settle(map, key, value));
    this.#tree.locate(map, key, at);
  }

  close(): object {
    notesFor(this.#map).kind = "omap";
    return this.#tree.end(this.#map, this.#properties);
  }
}

function onlyEntry(tree: TreeBuilder, item: unknown, type: string, at: number): [unknown, unknown] {
  const isMap = (isPlainMap(item) || item instanceof Map) && !tree.isUnfinished(item);
  const entries = isMap ? spelledEntries(item) : [];
  if (entries.length !== 1)
    tree.fail("yaml-wrong-type", `each item of !!${type} must be a map with one key`, at);
  const [entry] = entries;
  // An item with an anchor may turn up again, and its contents with it.
  if (tree.isAnchored(item)) for (const part of entry) tree.share(part, at);
  return entry;
}
