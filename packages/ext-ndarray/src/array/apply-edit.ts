import { type BlockEdit, editBlock, UsageError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { viewOf } from "../bytes/buffers.ts";
import { gatherNow } from "../bytes/gather.ts";
import { countOf, createLayout, type Layout, packedStrides } from "../bytes/layout.ts";
import { type Copy, copyShortRuns, planCopy, SHORT_RUN } from "../bytes/strided-copy.ts";
import type { Box } from "../bytes/tiles.ts";
import { HOST_ORDER, reorder } from "../elements/byte-order.ts";
import { readStored, regionOf, verifyData } from "./read.ts";
import { blockOver } from "./reader.ts";
import type { ArrayState } from "./state.ts";

/** Short runs are handed to core in batches of about this many bytes. */
const BATCH_BYTES = 2 ** 15;

/** Makes the edit that `setValues` has checked. `copy` has the values, if they were in memory. */
export async function applyEdit(
  state: ArrayState,
  part: Layout,
  given: ArrayState,
  copy: Uint8Array | undefined,
): Promise<void> {
  const { element } = state;
  await regionOf(state);
  // The edit will get a new checksum, which must not vouch for damaged values.
  if (!copy) await verifyData(given);
  const bytes = copy ?? (await readStored(given, {}));
  if (countOf(part.shape) * element.size === 0) return;
  // Swapping undoes itself, so the second call turns numbers in the host's order into the array's.
  reorder(bytes, given.element, HOST_ORDER);
  reorder(bytes, element, HOST_ORDER);
  const strides = packedStrides(part.shape, given.layout.shape.length === 0 ? 0 : element.size);
  if (state.reader?.edit) {
    const box = boxOf(part, state);
    const layout = createLayout(part.shape, element.size, 0, strides);
    const packed = strides.includes(0) ? gatherNow(new MemoryBlock(bytes), layout, element.size) : bytes;
    state.reader = state.reader.edit(box, packed);
    state.block = blockOver(state.reader, element, state.layout.shape);
  } else {
    const plan = planCopy(part, element.size, { strides, offset: 0 });
    const batch = new Uint8Array(Math.min(BATCH_BYTES, countOf(part.shape) * element.size));
    state.block = editBlock(state.block, editsOf(plan, bytes, batch));
  }
}

/** The copy that would read a slice, run backwards. Short runs are packed into `batch`, which is reused. */
function* editsOf(copy: Copy, bytes: Uint8Array, batch: Uint8Array): Generator<BlockEdit> {
  const { from, to, run } = copy;
  const [outer, ...axes] = copy.axes;
  if (!outer) return yield { offset: from, bytes: bytes.subarray(to, to + run) };
  if (axes.length > 0 || run >= SHORT_RUN || outer.from < run) {
    for (let turn = 0; turn < outer.count; turn++) {
      yield* editsOf({ from: from + turn * outer.from, to: to + turn * outer.to, run, axes }, bytes, batch);
    }
    return;
  }
  const most = Math.floor(batch.length / run);
  for (let turn = 0; turn < outer.count; turn += most) {
    const axis = { count: Math.min(most, outer.count - turn), from: outer.to, to: run };
    copyShortRuns(viewOf(bytes), to + turn * outer.to, viewOf(batch), 0, axis, run);
    yield {
      offset: from + turn * outer.from,
      bytes: batch.subarray(0, axis.count * run),
      run,
      stride: outer.from,
    };
  }
}

function boxOf(part: Layout, { layout, element }: ArrayState): Box {
  const packed = packedStrides(layout.shape, element.size);
  const last = part.shape.reduce(
    (offset, length, axis) => offset + (length - 1) * part.strides[axis],
    part.offset,
  );
  const box = packed.map((stride, axis) => {
    const [start, end] = [part.offset, last].map(
      (offset) => Math.floor(offset / stride) % layout.shape[axis],
    );
    return [start, end + 1] as const;
  });
  const isForward = part.strides.every((stride) => stride > 0);
  if (isForward && countOf(box.map(([start, stop]) => stop - start)) === countOf(part.shape)) return box;
  throw new UsageError(
    "bad-slice",
    "an array in chunks is set a box at a time, so the slice can have no steps",
  );
}
