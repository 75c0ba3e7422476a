import { FormatError, isAsdfError, UsageError } from "../base/errors.ts";
import { checkLimit, type Limits } from "../base/limits.ts";
import type { TreePath } from "../base/path.ts";
import { mayBeConverted, nodeOf } from "../convert/node-of.ts";
import { originFor, originOf } from "../convert/origin.ts";
import { type Collection, isCollection, setChild } from "../tree/collections.ts";
import { findChild, formatPointer, isReference, parsePointer, type Reference } from "../tree/pointer.ts";
import { childrenOf, entriesOf, nodesOf } from "../tree/walk.ts";
import type { StoredFile } from "./stored-file.ts";

/** A reference in a tree. */
export interface FoundReference {
  /** The path of the reference in the tree. */
  path: TreePath;
  /** What it points to, as written. */
  uri: string;
}

/** What resolving needs of a file. */
interface Linked {
  readonly tree: unknown;
  openExternal(uri: string): Promise<Linked>;
}

/** A value, and the file against which references inside it resolve. */
type Found = [value: unknown, file: Linked];

export function makeReference(url: string | undefined, path: TreePath): Reference {
  const reference = { $ref: `${url ?? ""}#${formatPointer(path)}` };
  if (url) originFor(reference).relocates = true;
  return reference;
}

export function findReferences(tree: unknown): FoundReference[] {
  return [...entriesOf(tree, (node) => childrenOf(nodeOf(node)), "pre")].flatMap((entry) =>
    isReference(entry.value) ? [{ path: entry.path, uri: entry.value.$ref }] : [],
  );
}

/**
 * Replaces every reference by its target, also inside what that brings in. A converted object that holds one is
 * made anew by its converter. A failure changes nothing.
 */
export async function resolveReferences(
  root: Linked,
  name: string | undefined,
  limits: Limits,
): Promise<void> {
  const resolver = new Resolver(limits);
  const changes: Change[] = [];
  /** For each converted object, the targets of the references in its node. */
  const holders = new Map<unknown, Map<string, unknown>>();
  const covered = new Set<unknown>();
  // Depth first, so that a server that makes up files without end soon meets the limit.
  const pending: [...Found, filesPassed: number][] = [[root.tree, root, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [top, file, filesPassed] = next;
    checkLimit(limits, "maxReferenceChain", filesPassed, "a chain of files", { file: name });
    if (!(isCollection(top) || mayBeConverted(top)) || covered.has(top)) continue;
    for (const node of nodesOf(top)) covered.add(node);
    const follow = async (reference: Reference, path: TreePath): Promise<unknown> => {
      const found = await resolver.follow([reference, file], []).catch((error) => {
        throw isAsdfError(error)
          ? error.at({ file: name, path: top === root.tree ? path : undefined })
          : error;
      });
      pending.push([...found, filesPassed + (found[1] === file ? 0 : 1)]);
      return found[0];
    };
    for (const { value, parent, key, path } of entriesOf(top, plainChildren, "pre")) {
      if (mayBeConverted(value) && !holders.has(value)) {
        const targets = new Map<string, unknown>();
        for (const inner of findReferences(value))
          targets.set(inner.uri, await follow({ $ref: inner.uri }, [...path, ...inner.path]));
        holders.set(value, targets);
      }
      if (!isCollection(parent)) continue;
      if (isReference(value)) changes.push({ parent, key, old: value, value: await follow(value, path) });
      else if (holders.get(value)?.size) changes.push({ parent, key, old: value, value });
    }
  }
  await applyChanges(changes, holders);
}

/** A child to replace. If `value` is a converted object with references inside, it is to be made anew. */
interface Change {
  parent: Collection;
  key: unknown;
  old: unknown;
  value: unknown;
}

function plainChildren(node: object): ReturnType<typeof childrenOf> {
  return mayBeConverted(node) ? undefined : childrenOf(node);
}

/** Objects are made anew last, since a converter may copy the targets that it is given. */
async function applyChanges(changes: Change[], holders: Map<unknown, Map<string, unknown>>): Promise<void> {
  for (const { parent, key, value } of changes) setChild(parent, key, value);
  const rebuilt = new Map<unknown, unknown>();
  try {
    for (const [holder, targets] of [...holders].reverse()) {
      if (targets.size === 0) continue;
      const { viewTree } = await import("../convert/view.ts");
      const resolve = (value: unknown): unknown => {
        const target = isReference(value) && targets.has(value.$ref) ? targets.get(value.$ref) : value;
        return rebuilt.get(target) ?? target;
      };
      rebuilt.set(holder, await (await viewTree(holder)).modify(resolve));
    }
  } catch (error) {
    for (const { parent, key, old } of changes) setChild(parent, key, old);
    throw error;
  }
  for (const { parent, key, value } of changes) setChild(parent, key, rebuilt.get(value) ?? value);
}

class Resolver {
  readonly #limits: Limits;
  /** Without this, references through references could take exponential time. */
  readonly #resolved = new Map<Reference, { found: Found; length: number }>();

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Follows a value to the end of its chain of references. `chain` holds those that wait for this one. */
  async follow([value, file]: Found, chain: Reference[]): Promise<Found> {
    if (!isReference(value)) return [value, file];
    if (chain.includes(value))
      throw new FormatError("reference-loop", `the reference ${value.$ref} leads back to itself`);
    const known = this.#resolved.get(value);
    checkLimit(
      this.#limits,
      "maxReferenceChain",
      chain.length + (known?.length ?? 1),
      "a chain of references",
    );
    if (known) return known.found;
    const [address, ...fragment] = value.$ref.split("#");
    const target = address ? await file.openExternal(address) : file;
    let found: Found = [target.tree, target];
    let length = 1;
    for (const key of [undefined, ...parsePointer(fragment.join("#"))]) {
      const child = key === undefined ? found[0] : childOf(found[0], key);
      if (child === undefined) {
        throw new FormatError(
          "broken-reference",
          `the reference ${value.$ref} points to nothing: there is no "${key}"`,
        );
      }
      found = await this.follow([child, found[1]], [...chain, value]);
      length = Math.max(length, 1 + (this.#resolved.get(child as Reference)?.length ?? 0));
    }
    this.#resolved.set(value, { found, length });
    return found;
  }
}

/** A pointer speaks of the file, so it passes through a converted object by the node that it was read from. */
function childOf(value: unknown, key: string): unknown {
  const node = typeof value === "object" && value !== null ? originOf(value)?.node : undefined;
  return findChild(node, key) ?? findChild(nodeOf(value), key);
}

/** What the cache needs of a file. */
interface Closable {
  close(): Promise<void>;
}

/** What an open file holds, under each limit that bounds it. */
type Cost = Pick<Limits, "maxTreeBytes" | "maxDecodedBytes">;

/** An open file holds a handle and buffers, however small its tree. */
const LEAST_TREE_BYTES = 2 ** 16;

export function costOf({ layout, source }: StoredFile, lazyLoad: boolean): Cost {
  return {
    maxTreeBytes: Math.max(LEAST_TREE_BYTES, layout.tree?.text.length ?? 0),
    maxDecodedBytes: source.gzipped || !lazyLoad ? source.size : 0,
  };
}

/** The files that one file, and they in turn, have opened by reference. Each is opened once, and they share the limits. */
export class ReferencedFiles<File extends Closable> {
  readonly #owner: File;
  readonly #limits: Limits;
  readonly #name: string | undefined;
  readonly #files = new Map<string, Promise<File>>();
  readonly #costs = new Map<File, Cost>();
  readonly #total: Cost = { maxTreeBytes: 0, maxDecodedBytes: 0 };

  constructor(owner: File, url: string | undefined, limits: Limits, name: string | undefined) {
    this.#owner = owner;
    this.#limits = limits;
    this.#name = name;
    if (url) this.#files.set(url, Promise.resolve(owner));
  }

  get(url: string, open: () => Promise<{ file: File; cost: Cost }>): Promise<File> {
    let file = this.#files.get(url);
    if (!file) {
      file = open().then((opened) => this.#admit(opened.file, opened.cost));
      this.#files.set(url, file);
      file.catch(() => this.#files.delete(url));
    }
    return file;
  }

  async #admit(file: File, cost: Cost): Promise<File> {
    const count = this.#costs.set(file, cost).size;
    this.#count(cost, 1);
    try {
      for (const limit of ["maxTreeBytes", "maxDecodedBytes"] as const) {
        const what = `what the ${count} files opened by reference hold in all`;
        if (count > 1) checkLimit(this.#limits, limit, this.#total[limit], what, { file: this.#name });
      }
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  #count(cost: Cost | undefined, sign: 1 | -1): void {
    this.#total.maxTreeBytes += sign * (cost?.maxTreeBytes ?? 0);
    this.#total.maxDecodedBytes += sign * (cost?.maxDecodedBytes ?? 0);
  }

  /** Closing the owner closes them all. Closing another only forgets it. */
  async release(file: File, url: string | undefined): Promise<void> {
    if (url) this.#files.delete(url);
    this.#count(this.#costs.get(file), -1);
    this.#costs.delete(file);
    if (file !== this.#owner) return;
    await Promise.allSettled([...this.#files.values()].map(async (other) => (await other).close()));
  }
}

/** Makes a URI absolute. */
export function resolveUri(uri: string, base: string | undefined, file: string | undefined): string {
  if (URL.canParse(uri, base)) return new URL(uri, base).href;
  const reason = base ? "it is not a valid URI" : "this file has no URL; give it one with the option url";
  throw new UsageError("cannot-resolve", `cannot resolve ${JSON.stringify(uri)}: ${reason}`, { file });
}
