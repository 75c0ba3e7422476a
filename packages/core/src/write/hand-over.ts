// After an update, the Blocks in the tree read from the file that it wrote, which frees the memory of their edits.

import type { BlockStore } from "../blocks/block-store.ts";
import { type ClaimedBlock, EditedBlock } from "../blocks/edited-block.ts";
import type { BlockEdits } from "../blocks/edits.ts";
import type { StoredBlock } from "../blocks/stored-block.ts";
import type { BlockContent, BlockOptions } from "../extension/block.ts";
import type { PlannedBlock } from "./planned-block.ts";

/** Content that a converter added, and where it was written. */
export interface SavedBlock {
  readonly content: BlockContent;
  readonly options: BlockOptions;
  readonly planned: PlannedBlock;
  readonly source: number | string;
}

/** The most that is copied into memory so that a replaced file can be closed. */
const MAX_COPIED_BYTES = 32 * 2 ** 20;

/** Tells edited blocks, and the converters that asked, of their blocks in `store`. */
export function handOver(saved: readonly SavedBlock[], store: BlockStore): void {
  for (const { content, options, source } of saved) {
    if (EditedBlock.is(content)) content.savedAs(store.claim(source));
    options.onSaved?.(store.claim(source));
  }
}

/** The edits that turn a planned block back into the stored one that it was made from. */
export async function undoOf({ stored, edited }: PlannedBlock): Promise<BlockEdits | undefined> {
  return stored && edited?.inverse((offset, length) => stored.read({ offset, length }));
}

/**
 * Moves the Blocks that read from `old` to `store`, which has replaced it. Those that were not written again are
 * copied into memory. Gives false if they are too large for that, so that `old` has to stay open.
 */
export async function moveOut(
  old: BlockStore,
  saved: readonly SavedBlock[],
  store: BlockStore,
): Promise<boolean> {
  const copies = new Map<StoredBlock | undefined, SavedBlock>();
  for (const one of saved)
    if (!one.planned.edited || !copies.has(one.planned.stored)) copies.set(one.planned.stored, one);
  const dropped: [ClaimedBlock, StoredBlock][] = [];
  for (const claim of old.handedOut()) {
    const stored = await claim.find();
    const copy = copies.get(stored);
    if (copy) claim.moveTo(store.claim(copy.source), await undoOf(copy.planned));
    else dropped.push([claim, stored]);
  }
  if (dropped.reduce((sum, [, { header }]) => sum + header.dataSize, 0) > MAX_COPIED_BYTES) return false;
  for (const [claim, stored] of dropped) {
    await stored.detach();
    claim.moveTo(stored);
  }
  return true;
}
