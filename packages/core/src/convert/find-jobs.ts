import { checkLimit, type Limits } from "../base/limits.ts";
import type { Trail } from "../base/path.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ConverterProxy } from "../extension/proxies.ts";
import type { PlainMap } from "../tree/collections.ts";
import { type Collection, getChild, isCollection, keysOf, setChild } from "../tree/collections.ts";
import { getNotes } from "../tree/notes.ts";
import { findChild, isReference, parsePointer } from "../tree/pointer.ts";
import { getTag, isTaggedString, type TaggedDocument } from "../tree/tags.ts";
import { nodesOf } from "../tree/walk.ts";
import { type OriginNotes, originFor } from "./origin.ts";

/** A tagged node that a converter will turn into a value. */
export interface Job {
  readonly node: object;
  readonly tag: string;
  readonly converter: ConverterProxy;
  readonly trail: Trail;
  /** The first place that holds the node. */
  readonly parent: Collection;
  readonly key: unknown;
  /** The other places, if it is shared. */
  aliases: [parent: Collection, key: unknown][] | undefined;
  /** Its descendants that are also its ancestors, and so are converted after it. */
  awaited: Job[] | undefined;
  /** Whether it must be converted at open, because a cycle or a Map rules out doing it on access. */
  eager: boolean;
  state: "entered" | "found" | "done";
  value: unknown;
}

/**
 * Walks a tagged tree and lists what has to be converted, children first. `holder` is a list whose only item is the
 * root. `converterOf` is asked about every tagged node.
 */
export function findJobs(
  holder: [unknown],
  { shared, plain }: TaggedDocument,
  limits: Limits,
  converterOf: (notes: OriginNotes, tag: string) => ConverterProxy | undefined,
): Job[] {
  const jobs: Job[] = [];
  const seen = new Map<object, Job | undefined>();

  function revisit(job: Job, parent: Collection, key: unknown, above: Job | undefined): void {
    job.aliases ??= [];
    job.aliases.push([parent, key]);
    job.eager ||= parent instanceof Map;
    if (job.state !== "entered" || !above) return;
    above.awaited ??= [];
    above.awaited.push(job);
    job.eager = above.eager = true;
  }

  function visit(
    node: object,
    parent: Collection,
    key: unknown,
    trail: Trail,
    above: Job | undefined,
    depth: number,
  ): void {
    const isShared = shared.size > 0 && shared.has(node);
    if (isShared && seen.has(node)) {
      const job = seen.get(node);
      if (job) revisit(job, parent, key, above);
      return;
    }
    const notes: OriginNotes | undefined = getNotes(node);
    const tag = notes?.tag ?? (isTaggedString(node) ? node.tag : undefined);
    let job: Job | undefined;
    if (tag !== undefined) {
      const converter = converterOf(notes ?? originFor(node), tag);
      if (converter)
        job = {
          node,
          tag,
          converter,
          trail,
          parent,
          key,
          aliases: undefined,
          awaited: undefined,
          value: undefined,
          eager: parent instanceof Map,
          state: "entered",
        };
    }
    if (isShared) seen.set(node, job);
    visitChildren(node, trail, job ?? above, depth + 1);
    if (job) {
      job.state = "found";
      jobs.push(job);
    }
  }

  function visitChildren(node: object, trail: Trail, above: Job | undefined, depth: number): void {
    const isList = Array.isArray(node);
    if (isList ? plain?.has(node) : !isCollection(node)) return;
    if (depth - 1 > limits.maxDepth) checkLimit(limits, "maxDepth", depth - 1, "the nesting of the tree");
    const keys = isList ? undefined : keysOf(node as Collection);
    const isMap = node instanceof Map;
    const count = (keys ?? (node as unknown[])).length;
    for (let index = 0; index < count; index++) {
      const key = keys ? keys[index] : index;
      const child = isMap ? node.get(key) : (node as PlainMap)[key as string];
      if (typeof child !== "object" || child === null) continue;
      visit(child, node as Collection, key, { parent: trail, key }, above, depth);
    }
  }

  visit(holder[0] as object, holder, 0, undefined, undefined, 0);
  return jobs;
}

/**
 * Replaces each `{$ref: "#/…"}` that is a direct child of a node with a converter, such as an array's
 * mask, by its target. The converter could make nothing of it, and it could not be resolved afterwards.
 */
export function linkLocalReferences({ root, shared }: TaggedDocument, manager: ExtensionManager): void {
  for (const node of nodesOf(root)) {
    if (!isCollection(node) || !manager.getConverterForTag(getTag(node) ?? "")) continue;
    for (const key of keysOf(node)) {
      const child = getChild(node, key);
      if (!isReference(child) || !child.$ref.startsWith("#")) continue;
      const target = parsePointer(child.$ref.slice(1)).reduce<unknown>(findChild, root);
      if (target === undefined) continue;
      setChild(node, key, target);
      if (typeof target === "object" && target !== null) shared.add(target);
    }
  }
}
