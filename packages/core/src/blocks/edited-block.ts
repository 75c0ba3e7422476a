import { UsageError } from "../base/errors.ts";
import type { Block, BlockRange } from "../extension/block.ts";

/** Bytes that take the place of as many others. */
export interface BlockEdit {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const BRAND = Symbol.for("asdf-ts.edited-block");

/**
 * A block with some of its bytes replaced. Nothing changes on disk until it is written, and an update in place
 * then writes only the edits. Later edits win, and their bytes must not change afterwards.
 *
 * @example
 * const fixed = editBlock(ctx.getBlock(node.source), [{ offset: 8, bytes: Uint8Array.of(0, 0) }]);
 */
export function editBlock(block: Block, edits: readonly BlockEdit[]): Block {
  if (EditedBlock.is(block)) return new EditedBlock(block.base, [...block.edits, ...edits]);
  return new EditedBlock(block, [...edits]);
}

export class EditedBlock implements Block {
  readonly base: Block;
  readonly edits: readonly BlockEdit[];

  constructor(base: Block, edits: readonly BlockEdit[]) {
    this.base = base;
    this.edits = edits;
  }

  static is(value: object): value is EditedBlock {
    return BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }

  async describe(): ReturnType<Block["describe"]> {
    const description = await this.base.describe();
    for (const { offset, bytes } of this.edits) {
      if (Number.isInteger(offset) && offset >= 0 && offset + bytes.length <= description.dataSize) continue;
      const reason = `an edit of ${bytes.length} bytes at offset ${offset} is out of bounds: the block holds ${description.dataSize}`;
      throw new UsageError("range-outside-block", reason);
    }
    return description;
  }

  async read(options: BlockRange & { into?: Uint8Array } = {}): Promise<Uint8Array> {
    return this.#apply(await this.base.read(options), options.offset ?? 0);
  }

  chunks(options: BlockRange = {}): AsyncGenerator<Uint8Array> {
    return this.over(this.base.chunks(options), options.offset);
  }

  /** Makes the edits in pieces of the base that start at `offset`. */
  async *over(pieces: AsyncIterable<Uint8Array>, offset = 0): AsyncGenerator<Uint8Array> {
    let start = offset;
    for await (const piece of pieces) {
      const next = start + piece.length;
      yield this.#apply(piece, start);
      start = next;
    }
  }

  #apply(piece: Uint8Array, start: number): Uint8Array {
    for (const { offset, bytes } of this.edits) {
      if (offset >= start + piece.length || offset + bytes.length <= start) continue;
      piece.set(
        bytes.subarray(Math.max(0, start - offset), start + piece.length - offset),
        Math.max(0, offset - start),
      );
    }
    return piece;
  }
}
