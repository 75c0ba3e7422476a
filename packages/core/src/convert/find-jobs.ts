import type { ConverterProxy } from "../extension/converter-proxy.ts";
import { checkLimit } from "../limits.ts";
import { type Collection, isCollection, keysOf, ownChild } from "../tree/collections.ts";
import { getNotes } from "../tree/notes.ts";
import type { Trail } from "../tree/path.ts";
import { isTaggedString } from "../tree/tags.ts";
import type { Conversion } from "./context.ts";
import { type Home, type OriginNotes, originFor } from "./origin.ts";

/** A tagged node that a converter will turn into a value. */
export interface Job {
  readonly node: object;
  readonly tag: string;
  readonly converter: ConverterProxy;
  readonly trail: Trail;
  /** Each place that holds the node. */
  readonly slots: [parent: Collection, key: unknown][];
  /** Its descendants that are also its ancestors, and so are converted after it. */
  awaited?: Job[];
  /** Whether it must be converted at open, because a cycle or a Map rules out doing it on access. */
  eager: boolean;
  state: "entered" | "found" | "done";
  value?: unknown;
}

/**
 * Walks a tagged tree and lists what has to be converted, children first. `holder` is a list whose only
 * item is the root. Every tagged node learns its home on the way.
 */
export function findJobs(
  holder: [unknown],
  shared: ReadonlySet<object>,
  conversion: Conversion,
  home: Home,
  raw: boolean,
): Job[] {
  const { manager } = conversion.toolkit;
  const { limits } = conversion.settings;
  const jobs: Job[] = [];
  const seen = new Map<object, Job | undefined>();

  function revisit(job: Job, parent: Collection, key: unknown, above: Job | undefined): void {
    job.slots.push([parent, key]);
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
      (notes ?? originFor(node)).home = home;
      const converter = raw ? undefined : manager.getConverterForTag(tag);
      if (converter)
        job = {
          node,
          tag,
          converter,
          trail,
          slots: [[parent, key]],
          eager: parent instanceof Map,
          state: "entered",
        };
    }
    if (isShared) seen.set(node, job);
    if (isCollection(node)) visitChildren(node, trail, job ?? above, depth + 1);
    if (job) {
      job.state = "found";
      jobs.push(job);
    }
  }

  function visitChildren(node: Collection, trail: Trail, above: Job | undefined, depth: number): void {
    checkLimit(limits, "maxDepth", depth - 1, "the nesting of the tree");
    const keys = Array.isArray(node) ? undefined : keysOf(node);
    const count = (keys ?? (node as unknown[])).length;
    for (let index = 0; index < count; index++) {
      const key = keys ? keys[index] : index;
      const child = keys ? ownChild(node, key) : (node as unknown[])[index];
      if (typeof child === "object" && child !== null)
        visit(child, node, key, { parent: trail, key }, above, depth);
    }
  }

  visit(holder[0] as object, holder, 0, undefined, undefined, 0);
  return jobs;
}
