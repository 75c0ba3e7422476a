import { type BlockEdit, editBlock, UsageError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { viewOf } from "../bytes/buffers.ts";
import { gatherNow } from "../bytes/gather.ts";
import {
  countOf,
  createLayout,
  formatShape,
  type Layout,
  packedStrides,
  type Slice,
  sliceLayout,
} from "../bytes/layout.ts";
import { type Copy, copyShortRuns, planCopy, SHORT_RUN } from "../bytes/strided-copy.ts";
import type { Box } from "../bytes/tiles.ts";
import { HOST_ORDER, reorder } from "../elements/byte-order.ts";
import { formatDatatype } from "../elements/datatype.ts";
import { checkSize } from "./budget.ts";
import { fromValues } from "./create.ts";
import { isMasked } from "./describe.ts";
import { readStored, regionOf, verifyData } from "./read.ts";
import { blockOver } from "./reader.ts";
import { type ArrayState, derive, stateOf } from "./state.ts";

/** The latest `set` of each array. The next waits for it, so that they take effect in the order of the calls. */
const latest = new WeakMap<ArrayState, Promise<unknown>>();

/** Short runs are handed to core in batches of about this many bytes. */
const BATCH_BYTES = 2 ** 15;

/** Gives an array new values in a slice. They are held in memory, over its stored data, until it is saved. */
export function setValues(state: ArrayState, values: unknown, slice: Slice): Promise<void> {
  const { element, origin, isView } = state;
  const isInBlock = origin?.storage !== undefined && origin.storage !== "inline";
  if (isView || !(isInBlock || state.reader?.edit)) {
    const advice = isView ? "call it on the whole array, with a slice" : "put a new array in its place";
    throw new UsageError(
      "not-editable",
      `set changes an array that was read from an ASDF file's blocks; ${advice}`,
    );
  }
  const part = sliceLayout(state.layout, slice);
  const given = checkValues(values, state, part.shape);
  // The copy is taken before the first await, since the caller may reuse its buffer at once.
  const copy = MemoryBlock.is(given.block) ? gatherNow(given.block, given.layout, element.size) : undefined;

  async function apply(): Promise<void> {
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
  const turn = (latest.get(state) ?? Promise.resolve()).then(apply);
  latest.set(
    state,
    turn.catch(() => {}),
  );
  return turn;
}

/** The values as an array that fills the shape, or as one value for all of it. */
function checkValues(values: unknown, state: ArrayState, shape: readonly number[]): ArrayState {
  const { element } = state;
  checkSize(state, shape);
  const given = stateOf(values) ?? fromValues(values, undefined, element.datatype);
  const [wanted, found] = [element, given.element].map(({ datatype }) => formatDatatype(datatype));
  if (found !== wanted)
    throw new UsageError("cannot-convert", `the values are ${found}, not ${wanted}; read() them first`);
  if (isMasked(given))
    throw new UsageError("bad-value", "set does not change the mask, so no value may be missing");
  const own = given.layout.shape;
  const fits = String(own) === String(shape) || (own.length === 1 && own[0] === countOf(shape));
  if (fits || own.length === 0) return derive(given, {});
  const reason = `values of shape ${formatShape(own)} do not fill a slice of shape ${formatShape(shape)}`;
  throw new UsageError("shape-mismatch", reason);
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
