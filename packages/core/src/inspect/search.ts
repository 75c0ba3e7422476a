import { printable, UsageError } from "../base/errors.ts";
import { formatPath, type TreePath } from "../base/path.ts";
import { checkOptions } from "../config/config.ts";
import type { AnyClass } from "../extension/converter.ts";
import { getChild, hasChild, isCollection, setChild } from "../tree/collections.ts";
import { isFloat } from "../tree/scalars.ts";
import { getTag, isTaggedString } from "../tree/tags.ts";
import { entriesOf, type TreeEntry } from "../tree/walk.ts";
import { type Description, describe, describeWithNode } from "./describe.ts";

/** What a node must satisfy: all that is given. A string matches any part of a text, in any case. */
export interface SearchQuery {
  key?: string | RegExp | number | boolean;
  /** A class, or whole words of the node's tag or of its type as `info` names it. */
  type?: string | RegExp | AnyClass;
  /** Text is matched against the text of scalars; anything else must be equal. */
  value?: unknown;
  // biome-ignore lint/suspicious/noExplicitAny: a tree holds anything
  filter?(value: any, entry: TreeEntry): unknown;
}

/** A query, or a key alone. */
export type Search = SearchQuery | string | RegExp;

/** The places in a tree that a search found. */
export class SearchResult implements Iterable<TreeEntry> {
  readonly #entries: TreeEntry[];
  readonly #root: unknown;

  /** @internal Results come from `search`. */
  constructor(entries: Iterable<TreeEntry>, search: Search, root: unknown) {
    this.#root = root;
    const query = typeof search === "string" || search instanceof RegExp ? { key: search } : search;
    this.#entries = [];
    for (const entry of entries)
      if (entry.parent !== undefined && matches(entry, query)) this.#entries.push(entry);
  }

  /** Narrows the result. */
  search(query: Search): SearchResult {
    return new SearchResult(this.#entries, query, this.#root);
  }

  get length(): number {
    return this.#entries.length;
  }

  get paths(): TreePath[] {
    return this.#entries.map(({ path }) => path);
  }

  get nodes(): unknown[] {
    return this.#entries.map(({ value }) => value);
  }

  /** The only match, or undefined. More than one is an error. */
  get node(): unknown {
    if (this.length > 1)
      throw new UsageError("ambiguous-search", `the search has ${this.length} matches, not one`);
    return this.#entries[0]?.value;
  }

  /** Puts a value, or what a function makes of the old one, in the place of every match. */
  replace(replacement: ((value: unknown, entry: TreeEntry) => unknown) | NonNullable<unknown> | null): void {
    const holders = this.#entries.map(({ path }) => changeableHolder(this.#root, path));
    const stuck = this.#entries[holders.indexOf(undefined)];
    if (stuck)
      throw new UsageError("cannot-replace", "this is part of an object that does not allow it", {
        path: stuck.path,
      });
    for (const [index, entry] of this.#entries.entries()) {
      const value = typeof replacement === "function" ? replacement(entry.value, entry) : replacement;
      setChild(holders[index] as never, entry.key, value);
    }
  }

  [Symbol.iterator](): Iterator<TreeEntry> {
    return this.#entries.values();
  }

  /** One line for each match. */
  toString(): string {
    const lines = this.#entries.map((entry) => {
      const { type, summary } = describeEntry(entry);
      return printable(`${formatPath(entry.path)} (${type})${summary === undefined ? "" : `: ${summary}`}`);
    });
    return lines.join("\n");
  }
}

/** Searches a tree, and inside the objects in it. It reads no array data. */
export function search(tree: unknown, query: Search = {}): SearchResult {
  if (typeof query === "object") checkOptions("search", query, ["key", "type", "value", "filter"]);
  return new SearchResult(
    entriesOf(tree, (node) => describe(node).children, "pre"),
    query,
    tree,
  );
}

/**
 * What holds the value at a path, if a change to it would last. The way must lead through objects' own fields, since
 * what only a converter's node holds may be a copy.
 */
function changeableHolder(root: unknown, path: TreePath): object | undefined {
  const fieldOf = (holder: unknown, key: unknown): unknown =>
    isCollection(holder)
      ? getChild(holder, key)
      : describeWithNode(Object(holder), Object(holder)).children?.get(key);
  const holder = path.slice(0, -1).reduce((above, key) => above && fieldOf(above, key), root);
  const key = path.at(-1);
  if (isCollection(holder)) return hasChild(holder, key) ? holder : undefined;
  return holder && Object.getOwnPropertyDescriptor(holder, key as string)?.writable ? holder : undefined;
}

function describeEntry({ value, parent, key }: TreeEntry): Description {
  return describe(value, isFloat(parent as object, key));
}

function matches(entry: TreeEntry, query: SearchQuery): boolean {
  const { key, type, value, filter } = query;
  return (
    (key === undefined || matchesScalar(entry.key, key)) &&
    (type === undefined || matchesType(entry, type)) &&
    (value === undefined || matchesScalar(entry.value, value)) &&
    (filter === undefined || Boolean(filter(entry.value, entry)))
  );
}

function matchesType(entry: TreeEntry, type: string | RegExp | AnyClass): boolean {
  if (typeof type === "function") return entry.value !== null && Object(entry.value) instanceof type;
  // Whole words, or "int" would find every Point.
  const pattern =
    typeof type === "string" ? new RegExp(`(?<!\\w)${type.replace(/\W/g, "\\$&")}(?!\\w)`, "i") : type;
  return matchesText(describeEntry(entry).type, pattern) || matchesText(getTag(entry.value), pattern);
}

function matchesScalar(found: unknown, wanted: unknown): boolean {
  if (typeof wanted === "string" || wanted instanceof RegExp) {
    if (found instanceof Date) return matchesText(found.toJSON(), wanted);
    return (
      (typeof found !== "object" || found === null || isTaggedString(found)) &&
      matchesText(String(found), wanted)
    );
  }
  if (found instanceof Date && wanted instanceof Date) return found.getTime() === wanted.getTime();
  if (typeof wanted === "bigint" && Number.isInteger(found)) return BigInt(found as number) === wanted;
  return found === wanted || Object.is(found, wanted);
}

function matchesText(text: string | undefined, pattern: string | RegExp): boolean {
  if (text === undefined) return false;
  return typeof pattern === "string"
    ? text.toLowerCase().includes(pattern.toLowerCase())
    : text.search(pattern) >= 0;
}
