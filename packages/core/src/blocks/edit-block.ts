import type { Block } from "../extension/block.ts";
import { EditedBlock, layersOf } from "./edited-block.ts";
import { type BlockEdit, BlockEdits } from "./edits.ts";

/**
 * A block with some of its bytes replaced. Later edits win, and their bytes are copied at once. Nothing changes on
 * disk until the block is written. An update in place writes only the edits, and any update frees their memory.
 *
 * @example
 * const fixed = editBlock(ctx.getBlock(node.source), [{ offset: 8, bytes: Uint8Array.of(0, 0) }]);
 */
export function editBlock(block: Block, edits: Iterable<BlockEdit>): Block {
  const earlier = layersOf(block);
  return new EditedBlock(earlier.base, (earlier.edits ?? new BlockEdits()).with(edits));
}
