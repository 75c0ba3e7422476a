// The Blocks that converters hold. Each keeps its bytes for life, wherever a save moves them or whatever it overwrites.

import { UsageError } from "../base/errors.ts";
import type { Block, BlockHeader, BlockRange } from "../extension/block.ts";
import type { BlockEdits } from "./edits.ts";
import type { StoredBlock } from "./stored-block.ts";

const CLAIMED = Symbol.for("asdf-ts.claimed-block");
const EDITED = Symbol.for("asdf-ts.edited-block");

/** Where a Block's bytes are now. */
export interface Resolved {
  /** What to read, and the edits to make in it. */
  readonly base: Block;
  readonly edits?: BlockEdits;
  /** Set if `base` is a block of an ASDF file. The answer holds until `claim` is moved. */
  readonly stored?: StoredBlock;
  readonly claim?: ClaimedBlock;
}

export function layersOf(block: Block): Resolved {
  const edited = ClaimedBlock.is(block) ? block.moved : block;
  return edited && EditedBlock.is(edited) ? edited.settle() : { base: block };
}

/** Follows a Block to its stored bytes. `withData` says that all of them are about to be read. */
export async function resolveBlock(block: Block, signal?: AbortSignal, withData = false): Promise<Resolved> {
  for (;;) {
    const { base: claim, edits } = layersOf(block);
    if (!ClaimedBlock.is(claim)) return { base: claim, edits };
    const stored = await claim.find(signal, withData);
    if (stored.successor && !claim.moved) claim.moveTo(stored.successor);
    if (!claim.moved) return { base: stored, edits, stored, claim };
  }
}

/** Reads through `resolveBlock`. A read that a save overtakes is made again from the new place. */
abstract class MovableBlock implements Block {
  async describe(): ReturnType<Block["describe"]> {
    const { base, edits } = await resolveBlock(this);
    const description = await base.describe();
    if (!edits || edits.end <= description.dataSize) return description;
    const reason = `an edit that ends at offset ${edits.end} is out of bounds: the block holds ${description.dataSize}`;
    throw new UsageError("range-outside-block", reason);
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    const isWhole = options.offset === undefined && options.length === undefined;
    for (;;) {
      const { base, edits, claim } = await resolveBlock(this, options.signal, isWhole);
      try {
        const bytes = await base.read(options);
        if (!claim?.moved) return edits?.apply(bytes, options.offset ?? 0) ?? bytes;
      } catch (error) {
        if (!claim?.moved) throw error;
      }
    }
  }

  async *chunks(options: BlockRange = {}): AsyncGenerator<Uint8Array> {
    let { offset = 0, length } = options;
    for (;;) {
      const { base, edits, claim } = await resolveBlock(this, options.signal);
      try {
        for await (const piece of base.chunks({ ...options, offset, length })) {
          if (claim?.moved) break;
          edits?.apply(piece, offset);
          offset += piece.length;
          if (length !== undefined) length -= piece.length;
          yield piece;
        }
        if (!claim?.moved) return;
      } catch (error) {
        if (!claim?.moved) throw error;
      }
    }
  }

  async verify(options: BlockRange = {}): Promise<void> {
    await (await resolveBlock(this, options.signal)).base.verify?.(options);
  }
}

export class EditedBlock extends MovableBlock {
  /** Not for reading: `settle` gives these as they are now. */
  base: Block;
  edits: BlockEdits | undefined;

  constructor(base: Block, edits?: BlockEdits) {
    super();
    this.base = base;
    this.edits = edits;
  }

  static is(value: object): value is EditedBlock {
    return EDITED in value;
  }

  get [EDITED](): true {
    return true;
  }

  /** Skips the moves that its base has made, so that the versions in between can be freed. */
  settle(): Resolved {
    const layers = [this.edits];
    while (ClaimedBlock.is(this.base) && this.base.moved) {
      layers.push(this.base.moved.edits);
      this.base = this.base.moved.base;
    }
    this.edits = layers.reduceRight((lower, upper) => (upper?.end ? (lower?.with(upper) ?? upper) : lower));
    return { base: this.base, edits: this.edits };
  }

  /** Drops the edits, because `block` holds the same bytes with them made. */
  savedAs(block: Block): void {
    this.base = block;
    this.edits = undefined;
  }
}

/** `withData` says that all of the block is about to be read. */
export type FindBlock = (
  source: number | string,
  signal?: AbortSignal,
  withData?: boolean,
) => Promise<StoredBlock>;

/** The Block that a converter gets: a `source` that is looked up when it is first used. */
export class ClaimedBlock extends MovableBlock {
  /** The number or URI that the tree gave. */
  readonly source: number | string;
  /** The URL of the file whose tree gave it. */
  readonly fileUrl: string | undefined;
  /** Its bytes, once `source` no longer holds them. Old versions point to new ones, so an unused one is freed. */
  moved: EditedBlock | undefined;
  #find: FindBlock | undefined;

  constructor(source: number | string, fileUrl: string | undefined, find: FindBlock) {
    super();
    this.source = source;
    this.fileUrl = fileUrl;
    this.#find = find;
  }

  static is(value: object): value is ClaimedBlock {
    return CLAIMED in value;
  }

  get [CLAIMED](): true {
    return true;
  }

  /** Finds the header of a block that has not been moved, in this file or in its external one. */
  find(signal?: AbortSignal, withData = false): Promise<StoredBlock> {
    return (this.#find as FindBlock)(this.source, signal, withData);
  }

  /** From now on its bytes are those of `block`, with `undo` made in them. */
  moveTo(block: Block, undo?: BlockEdits): void {
    this.moved = new EditedBlock(block, undo);
    this.#find = undefined;
  }

  async location(): Promise<{ header: BlockHeader; url: string | undefined }> {
    const { header, source } = (await resolveBlock(this)).base as StoredBlock;
    return { header: { ...header }, url: source.url };
  }
}
