import { type Place, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { resolveBlock } from "../blocks/edited-block.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { RawSource } from "../bytes/source.ts";
import type { BlockContent, BlockOptions, CompressionOptions } from "../extension/block.ts";
import type { BlockMaker, BlockReference, BlockSeries } from "../extension/converter.ts";
import type { StoreOptions } from "../io/stores.ts";
import { spoolSeries } from "./block-series.ts";
import type { Part } from "./exploded-parts.ts";
import { ExplodedParts, type PartOptions } from "./exploded-parts.ts";
import { handOver, moveOut, type SavedBlock } from "./hand-over.ts";
import { Numbering } from "./numbering.ts";
import { type PlannedBlock, planAdded, planKept, planPlainBytes, type WholeFile } from "./planned-block.ts";

/** What a plan needs to know of the write that it is for. */
export interface BlockPlanOptions extends WholeFile {
  readonly target: { readonly name?: string; readonly url?: string };
  readonly limits: Limits;
  /** The bytes in each write of content that is in memory. */
  readonly ioBlockSize?: number;
  /** The blocks of the file that the tree was read from. */
  readonly home?: BlockStore;
  readonly storeOptions?: StoreOptions;
}

class AddedBlock implements BlockReference {
  readonly content: BlockContent;
  readonly options: BlockOptions;
  /** The internal block or the part that holds it, once arranged. */
  location: PlannedBlock | Part | undefined;
  readonly plan: BlockPlan;

  constructor(plan: BlockPlan, content: BlockContent, options: BlockOptions) {
    this.plan = plan;
    this.content = content;
    this.options = options.compression === "none" ? { ...options, compression: null } : options;
  }

  get [Symbol.toStringTag](): "BlockReference" {
    return "BlockReference";
  }
}

interface Series {
  readonly make: BlockMaker;
  readonly options: BlockOptions;
  readonly place: Place;
  blocks?: AddedBlock[];
}

/** Whether a value came from `BlockPlan.add`. */
export function isBlockReference(value: unknown): value is BlockReference {
  return (value as Partial<BlockReference> | null | undefined)?.[Symbol.toStringTag] === "BlockReference";
}

/** Collects the blocks of a file that is being written, then decides where each goes and in what form. */
export class BlockPlan {
  readonly target: BlockPlanOptions["target"];
  readonly limits: Limits;
  readonly ioBlockSize: number | undefined;
  /** The internal blocks in order, once arranged. */
  blocks: readonly PlannedBlock[] = [];
  /** The compressions that were asked for. */
  readonly labels: Set<string | null | undefined> = new Set();
  readonly #file: WholeFile;
  readonly #place: Place;
  readonly #references: AddedBlock[] = [];
  /** For each buffer or other content: its first block and, only if it has several, all of them by range. */
  readonly #firstOf = new Map<object, AddedBlock>();
  readonly #othersOf = new Map<object, Map<string, AddedBlock[]>>();
  readonly #kept = new Map<BlockStore, Set<number>>();
  readonly #series: Series[] = [];
  readonly #spools: RawSource[] = [];
  #isSealed = false;
  readonly #parts: ExplodedParts;

  constructor(options: BlockPlanOptions) {
    this.target = options.target;
    this.limits = options.limits;
    this.ioBlockSize = options.ioBlockSize;
    this.#file = options;
    this.#place = { file: options.target.name };
    this.#parts = new ExplodedParts(options.target, options.limits, options.home, options.storeOptions);
  }

  /** Whether `writeExternal` has anything to write. */
  get hasNewExternal(): boolean {
    return this.#parts.hasNew;
  }

  /** Adds a block. The same content with the same options gives the same reference. */
  add(content: BlockContent, options: BlockOptions = {}): BlockReference {
    this.#assertOpen("addBlock");
    checkAddition(content, options, this.#place);
    // Views of the same memory are the same content.
    const owner = isBytes(content) ? content.buffer : content;
    const first = this.#firstOf.get(owner);
    const others = first && (this.#othersOf.get(owner) ?? new Map([[rangeOf(first.content), [first]]]));
    const earlier = others?.get(rangeOf(content)) ?? [];
    const same = earlier.find((reference) => isSameRequest(reference.options, options));
    if (same) return same;
    const reference = new AddedBlock(this, content, { ...options });
    if (others) this.#othersOf.set(owner, others.set(rangeOf(content), [...earlier, reference]));
    else this.#firstOf.set(owner, reference);
    this.#references.push(reference);
    return reference;
  }

  /** Adds the blocks that `make` will yield. */
  addSeries(make: BlockMaker, options: BlockOptions = {}, place: Place = this.#place): BlockSeries {
    this.#assertOpen("addBlocks");
    if (typeof make !== "function")
      throw new UsageError("bad-block-content", "addBlocks takes a function that yields blocks", place);
    const series: Series = { make, options: { ...options }, place };
    this.#series.push(series);
    return {
      sources: (): (number | string)[] => {
        if (!series.blocks) throw this.#notNumbered();
        return series.blocks.map((block) => this.sourceOf(block));
      },
    };
  }

  /** Runs the makers of series. Their number must be known before the tree is written, so their bytes are spooled. */
  async makeSeries({ signal }: TaskOptions): Promise<void> {
    this.#isSealed = true;
    for (const series of this.#series) {
      const { contents, store } = await spoolSeries(series.make, this.target, {
        ...series,
        limits: this.limits,
        signal,
      });
      this.#spools.push(store);
      series.blocks = contents.map((content) => {
        checkAddition(content, series.options, series.place);
        return new AddedBlock(this, content, series.options);
      });
    }
  }

  /** Frees the temporary files. */
  async close(): Promise<void> {
    for (const store of this.#spools.splice(0)) await store.close?.();
  }

  #assertOpen(method: string): void {
    if (!this.#isSealed) return;
    const reason = `${method} is for toTree, but was called after the blocks were laid out; for blocks not known beforehand, call addBlocks in toTree`;
    throw new UsageError("not-writing", reason, this.#place);
  }

  #notNumbered(): UsageError {
    const reason = "blocks have no numbers until every toTree has run; ask from a producer's chunks";
    return new UsageError("not-numbered", reason, this.#place);
  }

  /**
   * Keeps the blocks of `store` that no converter claimed, at their numbers. `hints` are numbers that nodes
   * with unknown tags seem to point to: those blocks keep their place even if they were claimed.
   */
  keepUnclaimed(store: BlockStore, hints: readonly number[]): void {
    this.#kept.set(store, new Set([...(this.#kept.get(store) ?? []), ...hints]));
  }

  /** Settles each block's form and its number or file name. It writes nothing. */
  async arrange({ signal }: TaskOptions = {}): Promise<void> {
    this.#isSealed = true;
    const internal: PlannedBlock[] = [];
    const copies = new Map<StoredBlock, PlannedBlock>();
    // Series go first, so that the tree names the last block: see `BlockTable` on trusting the index.
    for (const added of this.#added()) {
      const { content, options } = added;
      this.labels.add(
        this.#file.compression === undefined || options.encoded
          ? options.compression
          : this.#file.compression,
      );
      const block =
        planPlainBytes(content, options, this.#file) ??
        (await planAdded(content, options, this.#file, this.#place, signal));
      if (options.storage === "external") {
        added.location = await this.#parts.add(block, signal);
      } else {
        added.location = shareCopy(copies, block);
        if (added.location === block) internal.push(block);
      }
    }

    const numbering = new Numbering(this.#place);
    for (const [store, hints] of this.#kept) await this.#pinKept(numbering, store, hints, copies, signal);
    for (const block of internal) if (block.streamed) numbering.pin(-1, block);
    this.blocks = numbering.arrange(internal);
    this.blocks.forEach((block, number) => {
      block.number = block.streamed ? -1 : number;
    });
  }

  /** What a node's `source` becomes: a number, -1 for the streamed block, or a relative URI. */
  sourceOf(reference: BlockReference): number | string {
    const { plan, location } = Object(reference) as AddedBlock;
    if (plan !== this) {
      const reason = "a block reference from another write is in the tree; call addBlock each time in toTree";
      throw new UsageError("stale-block-reference", reason, this.#place);
    }
    const source = location && ("uri" in location ? location.uri : location.number);
    if (source === undefined) throw this.#notNumbered();
    return source;
  }

  /** Writes the external blocks' files, which settles their names. Call it before the tree becomes text. */
  writeExternal(options: PartOptions): Promise<void> {
    return this.#parts.write(options);
  }

  /** Undoes `writeExternal`, when the main file could not be written. */
  discardExternal(): Promise<void> {
    return this.#parts.discard();
  }

  /** Tells the tree's Blocks that `store` is the file that this plan was saved to. */
  handOver(store: BlockStore): void {
    handOver(this.#saved(), store);
  }

  /** Moves the Blocks of `old` to `store`, which this plan has replaced it with. Gives false if some have to stay. */
  moveOut(old: BlockStore, store: BlockStore): Promise<boolean> {
    return moveOut(old, this.#saved(), store);
  }

  #added(): AddedBlock[] {
    return [...this.#series.flatMap(({ blocks }) => blocks ?? []), ...this.#references];
  }

  #saved(): SavedBlock[] {
    return this.#added().map((added) => {
      const { content, options, location } = added;
      const planned = location && "uri" in location ? location.block : (location as PlannedBlock);
      return {
        content,
        options,
        planned,
        source: planned.streamed ? this.blocks.length - 1 : this.sourceOf(added),
      };
    });
  }

  async #pinKept(
    numbering: Numbering,
    store: BlockStore,
    hints: Set<number>,
    copies: Map<StoredBlock, PlannedBlock>,
    signal?: AbortSignal,
  ): Promise<void> {
    const all = await store.all(signal);
    for (const [number, original] of all.entries()) {
      const { streamed, dataSize } = original.header;
      const fromEnd = number - all.length;
      const isHinted = hints.has(number) || hints.has(fromEnd);
      if (!isHinted && (store.isClaimed(number, all.length) || (dataSize === 0 && !streamed))) continue;

      const stored =
        (original.successor && (await resolveBlock(original.successor, signal)).stored) ?? original;
      const added = copies.get(stored);
      const block = added?.streamed === streamed ? added : await planKept(stored, this.#file);
      const keepsToEnd = streamed || hints.has(fromEnd);
      if (keepsToEnd) numbering.pin(fromEnd, block);
      if (!keepsToEnd || hints.has(number)) numbering.pin(number, block);
    }
  }
}

/** Two claims, such as 2 and -1, can be one stored block, which is then written once. */
function shareCopy(copies: Map<StoredBlock, PlannedBlock>, block: PlannedBlock): PlannedBlock {
  if (!block.stored || block.edited) return block;
  const first = copies.get(block.stored);
  if (!first) copies.set(block.stored, block);
  const isSameForm = first?.compression === block.compression && first.streamed === block.streamed;
  return isSameForm && isSameOptions(first.options, block.options) ? first : block;
}

function rangeOf(content: BlockContent): string {
  return isBytes(content) ? `${content.byteOffset}+${content.length}` : "";
}

function isSameRequest(a: BlockOptions, b: BlockOptions): boolean {
  const isSameStorage = (a.storage ?? "internal") === (b.storage ?? "internal");
  return (
    isSameStorage &&
    a.compression === b.compression &&
    a.encoded === b.encoded &&
    a.onSaved === b.onSaved &&
    isSameOptions(a.compressionOptions, b.compressionOptions)
  );
}

function isSameOptions(a: CompressionOptions = {}, b: CompressionOptions = {}): boolean {
  return Object.keys({ ...a, ...b }).every((key) => Object.is(a[key], b[key]));
}

function checkAddition(content: BlockContent, { storage = "internal" }: BlockOptions, place: Place): void {
  if (!isBytes(content) && typeof content?.chunks !== "function") {
    const reason = "a block's content must be a Uint8Array, a Block, or an object with a chunks method";
    throw new UsageError("bad-block-content", reason, place);
  }
  if (!["internal", "external", "streamed"].includes(storage)) {
    const reason = `a block's storage must be "internal", "external" or "streamed", not "${storage}"`;
    throw new UsageError("bad-option", reason, place);
  }
}
