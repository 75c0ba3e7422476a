import { type BlockEdit, editBlock, UsageError } from "@asdf-ts/core";
import {
  countOf,
  formatShape,
  type Layout,
  packedStrides,
  type Slice,
  sliceLayout,
} from "../bytes/layout.ts";
import { type Copy, planCopy } from "../bytes/strided-copy.ts";
import type { Box } from "../bytes/tiles.ts";
import { HOST_ORDER, reorder } from "../elements/byte-order.ts";
import { formatDatatype } from "../elements/datatype.ts";
import { checkSize } from "./budget.ts";
import { fromValues } from "./create.ts";
import { isMasked } from "./describe.ts";
import { spread } from "./mask.ts";
import { readStored, regionOf } from "./read.ts";
import { blockOver } from "./reader.ts";
import { type ArrayState, stateOf } from "./state.ts";

/** Gives an array new values in a slice. They are held in memory, over its stored data, until it is written. */
export async function setValues(state: ArrayState, values: unknown, slice: Slice): Promise<void> {
  const { element, origin, isView } = state;
  const isInBlock = origin?.storage !== undefined && origin.storage !== "inline";
  if (isView || !(isInBlock || state.reader?.edit)) {
    const advice = isView ? "call it on the whole array, with a slice" : "put a new array in its place";
    throw new UsageError(
      "not-editable",
      `set changes an array that was read from an ASDF file's blocks; ${advice}`,
    );
  }
  await regionOf(state);
  const part = sliceLayout(state.layout, slice);
  const bytes = await storedForm(values, state, part.shape);
  if (bytes.length === 0) return;
  if (state.reader?.edit) {
    state.reader = state.reader.edit(boxOf(part, state), bytes);
    state.block = blockOver(state.reader, element, state.layout.shape);
  } else {
    state.block = editBlock(state.block, [...editsOf(planCopy(part, element.size), bytes)]);
  }
}

/** A copy of the values as the array stores them. One value stands for all. */
async function storedForm(values: unknown, state: ArrayState, shape: readonly number[]): Promise<Uint8Array> {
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
  if (!fits && own.length > 0) {
    const reason = `values of shape ${formatShape(own)} do not fill a slice of shape ${formatShape(shape)}`;
    throw new UsageError("shape-mismatch", reason);
  }
  const bytes = await readStored(fits ? given : spread(given, shape), {});
  // Swapping undoes itself, so the second call turns numbers in the host's order into the array's.
  reorder(bytes, given.element, HOST_ORDER);
  reorder(bytes, element, HOST_ORDER);
  return bytes;
}

/** The copy that would read a slice, run backwards. */
function* editsOf({ from, to, run, axes: [outer, ...axes] }: Copy, bytes: Uint8Array): Generator<BlockEdit> {
  if (!outer) return yield { offset: from, bytes: bytes.subarray(to, to + run) };
  for (let turn = 0; turn < outer.count; turn++) {
    yield* editsOf({ from: from + turn * outer.from, to: to + turn * outer.to, run, axes }, bytes);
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
