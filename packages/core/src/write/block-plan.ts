import { type Place, UsageError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { BlockStore } from "../blocks/block-store.ts";
import { ClaimedBlock } from "../blocks/block-store.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import { isBytes } from "../bytes/bytes.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { BlockContent, BlockOptions, CompressionOptions } from "../extension/block.ts";
import type { BlockReference } from "../extension/converter.ts";
import { ExplodedParts, type PartOptions } from "./exploded-parts.ts";
import { Numbering } from "./numbering.ts";
import { type PlannedBlock, planAdded, planKept, type WholeFile } from "./planned-block.ts";

/** What a plan needs to know of the write that it is for. */
export interface BlockPlanOptions extends WholeFile {
  readonly target: { readonly name?: string; readonly url?: string };
  readonly limits: Limits;
  /** The bytes in each write of content that is in memory. */
  readonly ioBlockSize?: number;
}

class AddedBlock implements BlockReference {
  readonly content: BlockContent;
  readonly options: BlockOptions;

  constructor(content: BlockContent, options: BlockOptions) {
    this.content = content;
    this.options = options;
  }

  get [Symbol.toStringTag](): "BlockReference" {
    return "BlockReference";
  }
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
  readonly #file: WholeFile;
  readonly #place: Place;
  readonly #references: AddedBlock[] = [];
  readonly #byContent = new Map<object, Map<string, AddedBlock[]>>();
  readonly #kept = new Map<BlockStore, Set<number>>();
  readonly #sources = new Map<BlockReference, number | string>();
  readonly #parts: ExplodedParts;

  constructor(options: BlockPlanOptions) {
    this.target = options.target;
    this.limits = options.limits;
    this.ioBlockSize = options.ioBlockSize;
    this.#file = options;
    this.#place = { file: options.target.name };
    this.#parts = new ExplodedParts(options.target, options.limits);
  }

  /** Whether `writeExternal` has anything to write. */
  get hasNewExternal(): boolean {
    return this.#parts.hasNew;
  }

  /** Adds a block. The same content with the same options gives the same reference. */
  add(content: BlockContent, options: BlockOptions = {}): BlockReference {
    checkAddition(content, options, this.#place);
    // Views of the same memory are the same content.
    const [owner, range] = isBytes(content)
      ? [content.buffer, `${content.byteOffset}+${content.length}`]
      : [content, ""];
    const ranges = this.#byContent.get(owner) ?? new Map<string, AddedBlock[]>();
    const earlier = ranges.get(range) ?? [];
    const same = earlier.find((reference) => isSameRequest(reference.options, options));
    if (same) return same;
    const reference = new AddedBlock(content, { ...options });
    this.#byContent.set(owner, ranges.set(range, [...earlier, reference]));
    this.#references.push(reference);
    return reference;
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
    const internal = new Map<AddedBlock, PlannedBlock>();
    const external = new Map<AddedBlock, PlannedBlock>();
    const copies = new Map<StoredBlock, PlannedBlock>();
    for (const reference of this.#references) {
      const block = await planAdded(reference.content, reference.options, this.#file, this.#place, signal);
      if (reference.options.storage === "external") external.set(reference, block);
      else internal.set(reference, shareCopy(copies, block));
    }

    const numbering = new Numbering(this.#place);
    for (const [store, hints] of this.#kept) await this.#pinKept(numbering, store, hints, copies, signal);
    for (const block of internal.values()) if (block.streamed) numbering.pin(-1, block);
    this.blocks = numbering.arrange(new Set(internal.values()));
    const numbers = new Map(this.blocks.map((block, number) => [block, block.streamed ? -1 : number]));
    for (const [reference, block] of internal) this.#sources.set(reference, numbers.get(block) as number);

    const parts = [...external].map(([{ content }, block]) => ({
      block,
      claim: ClaimedBlock.is(content) ? content : undefined,
    }));
    const uris = await this.#parts.name(parts, this.blocks, signal);
    for (const [i, reference] of [...external.keys()].entries()) this.#sources.set(reference, uris[i]);
  }

  /** What a node's `source` becomes: a number, -1 for the streamed block, or a relative URI. */
  sourceOf(reference: BlockReference): number | string {
    const source = this.#sources.get(reference);
    if (source !== undefined) return source;
    const reason = "a block reference from another write is in the tree; call addBlock each time in toTree";
    throw new UsageError("stale-block-reference", reason, this.#place);
  }

  /** Writes the external blocks' files, each atomically. ResolvedOptions it before the main file takes its place. */
  writeExternal(options: PartOptions): Promise<void> {
    return this.#parts.write(options);
  }

  /** Undoes `writeExternal`, when the main file could not be written. */
  discardExternal(): Promise<void> {
    return this.#parts.discard();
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

      const stored = (await original.successor?.locate(signal)) ?? original;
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
  if (!block.stored) return block;
  const first = copies.get(block.stored);
  if (!first) copies.set(block.stored, block);
  const isSameForm = first?.compression === block.compression && first.streamed === block.streamed;
  return isSameForm && isSameOptions(first.options, block.options) ? first : block;
}

function isSameRequest(a: BlockOptions, b: BlockOptions): boolean {
  const isSameStorage = (a.storage ?? "internal") === (b.storage ?? "internal");
  return (
    isSameStorage &&
    a.compression === b.compression &&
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
