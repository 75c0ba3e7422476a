import { ConversionError, isAsdfError } from "../base/errors.ts";
import { DEFAULT_LIMITS } from "../base/limits.ts";
import { type Collection, isCollection, setChild } from "../tree/collections.ts";
import { isTaggedString, type TaggedDocument } from "../tree/tags.ts";
import { type Conversion, isPromise, NodeContext } from "./context.ts";
import { findJobs, type Job } from "./find-jobs.ts";
import type { ShownNotes } from "./node-of.ts";
import { originFor, originOf, type SourceFile, setOrigin } from "./origin.ts";

/** A tree of the user's objects. */
export interface ConvertedTree {
  root: unknown;
  /** Converts what `lazyTree` has put off, so that every block that a converter wants is claimed. */
  finish(): Promise<void>;
}

/** Runs the converters over a tagged tree, in place. With `raw` it only notes where the nodes came from. */
export async function fromTagged(
  document: TaggedDocument,
  conversion: Conversion,
  home: SourceFile,
  raw: boolean,
): Promise<ConvertedTree> {
  const holder: [unknown] = [document.root];
  const { manager } = conversion.active;
  const jobs = findJobs(holder, document, conversion.settings.limits, (notes, tag) => {
    notes.home = home;
    return raw ? undefined : manager.getConverterForTag(tag);
  });
  const reader = new NodeConverter(() => conversion);
  // Reading everything at open needs every block claimed at open.
  const lazy = conversion.settings.lazyTree && conversion.settings.lazyLoad;
  const deferred = new Set(lazy ? jobs.filter(canWait) : []);
  for (const job of deferred) reader.defer(job);
  await reader.runAll(lazy ? jobs.filter((job) => !deferred.has(job)) : jobs);
  reader.closeCycles(jobs);
  return { root: holder[0], finish: () => reader.runAll([...deferred]) };
}

/** Makes objects again of the nodes that show them, in place, in a copy of a view. */
export async function fromShown(
  document: TaggedDocument,
  conversionOf: (node: object) => Conversion,
): Promise<unknown> {
  const holder: [unknown] = [document.root];
  const unbounded = { ...DEFAULT_LIMITS, maxDepth: Infinity };
  const jobs = findJobs(holder, document, unbounded, (notes: ShownNotes) => notes.shows?.converter);
  const reader = new NodeConverter(conversionOf);
  await reader.runAll(jobs);
  reader.closeCycles(jobs);
  return holder[0];
}

function canWait({ eager, converter: { delegate }, node }: Job): boolean {
  const kind = delegate.fromTree.constructor.name;
  return !eager && kind !== "GeneratorFunction" && !(delegate.isAsync?.(node) ?? kind === "AsyncFunction");
}

function isGenerator(value: unknown): value is Generator<unknown, void> {
  return Object(value)[Symbol.toStringTag] === "Generator";
}

class NodeConverter {
  readonly #conversionOf: (node: object) => Conversion;
  /** The generators that have yielded their value and wait for its children. */
  readonly #unfinished = new Map<Job, Generator<unknown, void>>();
  readonly #getters = new WeakSet<object>();
  readonly #deferred = new Set<Job>();

  constructor(conversionOf: (node: object) => Conversion) {
    this.#conversionOf = conversionOf;
  }

  /** Converts one node. There is a promise to wait for only if the converter gave one. */
  run(job: Job): PromiseLike<void> | undefined {
    const { node, tag, converter, trail } = job;
    if (job.state === "done") return undefined;
    try {
      const ctx = new NodeContext(this.#conversionOf(node), trail);
      const result = converter.delegate.fromTree(isTaggedString(node) ? node.value : node, tag, ctx);
      if (isPromise(result)) {
        return result.then(
          (value) => this.#settle(job, value),
          (error) => this.#giveUp(job, error),
        );
      }
      const hasSteps = isGenerator(result);
      if (hasSteps) this.#unfinished.set(job, result);
      this.#settle(job, hasSteps ? result.next().value : result);
      return undefined;
    } catch (error) {
      return void this.#giveUp(job, error);
    }
  }

  /** Throws a converter's failure or, under `warnOnFailedConversion`, warns of it and leaves the node as it is. */
  #giveUp(job: Job, error: unknown): void {
    const conversion = this.#conversionOf(job.node);
    const failure = this.#failure(job, error);
    if (!conversion.settings.warnOnFailedConversion || !isAsdfError(failure)) throw failure;
    new NodeContext(conversion, job.trail).warn("failed-conversion", failure.reason);
    this.#unfinished.delete(job);
    this.#settle(job, job.node);
  }

  async runAll(jobs: readonly Job[]): Promise<void> {
    let next = 0;
    // Apart from the waiting, because the engine is slow to speed up a loop in an async function.
    const runUntilAsync = (): PromiseLike<void> | undefined => {
      let running: PromiseLike<void> | undefined;
      while (next < jobs.length && !running) running = this.run(jobs[next++]);
      return running;
    };
    while (next < jobs.length) await this.#conversionOf(jobs[next].node).active.inScope(runUntilAsync);
  }

  /** Puts a getter in each of the node's places, which converts it on first access. */
  defer(job: Job): void {
    const get = (): unknown =>
      this.#conversionOf(job.node)
        .active.inScope(() => this.run(job))
        ?.then(() => job.value) ?? job.value;
    this.#getters.add(get);
    this.#deferred.add(job);
    for (const [parent, key] of [[job.parent, job.key] as const, ...(job.aliases ?? [])]) {
      const set = (value: unknown): void => defineChild(parent, key, value);
      Object.defineProperty(parent, key as string, { get, set, enumerable: true, configurable: true });
    }
  }

  closeCycles(jobs: readonly Job[]): void {
    for (const [job, steps] of this.#unfinished) {
      try {
        while (!steps.next().done);
      } catch (error) {
        throw this.#failure(job, error);
      }
    }
    const stuck = repairCycles(jobs).find((job) => !this.#unfinished.has(job));
    if (!stuck) return;
    const reason = `this ${stuck.tag} contains itself, so its converter's fromTree must be a generator that yields the value before it reads the children`;
    throw this.#failure(stuck, new ConversionError("cyclic-value", reason));
  }

  #failure({ node, trail, tag }: Job, error: unknown): unknown {
    return new NodeContext(this.#conversionOf(node), trail).failure(error, `the converter for ${tag} failed`);
  }

  #settle(job: Job, result: unknown): void {
    const { node, tag } = job;
    if (result === undefined) throw this.#failure(job, new Error("fromTree returned nothing"));
    const value = isTaggedString(node) && result === node.value ? node : result;
    job.value = value;
    job.state = "done";
    const takesNotes = typeof value === "object" && value !== null && !isChildOf(node, value);
    if (value !== node && takesNotes)
      setOrigin(value, { tag, node, home: originOf(node)?.home, conversion: this.#conversionOf(node) });
    this.#fill(job, job.parent, job.key, takesNotes);
    if (job.aliases) for (const [parent, key] of job.aliases) this.#fill(job, parent, key, takesNotes);
  }

  #fill(job: Job, parent: Collection, key: unknown, takesNotes: boolean): void {
    if (!takesNotes) {
      const notes = originFor(parent);
      notes.standIns ??= new Map();
      const isShown = this.#conversionOf(job.node).asStored && !job.converter.extension.isBuiltIn;
      notes.standIns.set(key, { value: job.value, node: job.node, isShown });
    }
    if (this.#deferred.size === 0 || !this.#deferred.has(job)) {
      setChild(parent, key, job.value);
      return;
    }
    // The user may have put something else there meanwhile, or frozen the parent.
    const { get, configurable } = Object.getOwnPropertyDescriptor(parent, key as string) ?? {};
    if (get && configurable && this.#getters.has(get)) defineChild(parent, key, job.value);
  }
}

/** Whether a converter only unwrapped a child, which must keep its own origin. */
function isChildOf(node: object, value: object): boolean {
  if (value === node || !(isCollection(value) || originOf(value))) return false;
  return (node instanceof Map ? [...node.values()] : Object.values(node)).includes(value);
}

function defineChild(parent: Collection, key: unknown, value: unknown): void {
  Object.defineProperty(parent, key as string, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/**
 * A value in a cycle is built before one of its children, and so is handed that child's bare node. This
 * swaps in the converted child wherever the value keeps it in sight, and lists the jobs where it does not.
 */
function repairCycles(jobs: readonly Job[]): Job[] {
  const waiting = jobs.filter((job) => job.awaited && job.value !== job.node);
  if (waiting.length === 0) return [];
  const values = new Set(jobs.map((job) => job.value));
  return waiting.filter(({ value, awaited = [] }) => {
    const reached = replaceWithin(value, new Map(awaited.map((job) => [job.node, job.value])), values);
    return awaited.some((job) => !reached.has(job.value));
  });
}

/** Makes the replacements in all that `start` holds, short of other `boundaries`, and returns what it holds. */
function replaceWithin(
  start: unknown,
  replacements: Map<unknown, unknown>,
  boundaries: Set<unknown>,
): Set<unknown> {
  const reached = new Set<unknown>();
  const pending = [start];
  for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
    if (typeof holder !== "object" || holder === null || ArrayBuffer.isView(holder)) continue;
    for (const [child, replace] of contentsOf(holder)) {
      const kept =
        replacements.has(child) && replace(replacements.get(child)) ? replacements.get(child) : child;
      if (kept !== undefined && !reached.has(kept) && !boundaries.has(kept)) pending.push(kept);
      reached.add(kept);
    }
  }
  return reached;
}

function contentsOf(holder: object): [child: unknown, replace: (value: unknown) => unknown][] {
  if (holder instanceof Map)
    return [...holder].map(([key, child]) => [child, (value) => holder.set(key, value)]);
  if (holder instanceof Set)
    return [...holder].map((child) => [child, (value) => holder.delete(child) && holder.add(value)]);
  return Object.entries(Object.getOwnPropertyDescriptors(holder)).map(([key, { value: child }]) => [
    child,
    (value) => Reflect.defineProperty(holder, key, { value }),
  ]);
}
