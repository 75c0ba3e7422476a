import { type AsdfFile, FormatError, UsageError } from "@asdf-ts/core";
import type { NDArray } from "../array/ndarray.ts";
import { placed } from "../array/read.ts";
import { checkWholeRows, encodeRows, type Rows } from "../array/rows.ts";
import { type ArrayState, isState, stateOf } from "../array/state.ts";
import { countOf, packedStrides } from "../bytes/layout.ts";

type AppendableFile = Pick<AsdfFile, "append" | "uri">;

/** The latest append to each array. The next waits for it, so that rows land in the order of the calls. */
const latest = new WeakMap<ArrayState, Promise<unknown>>();

/** Adds whole rows to the streamed array of an open local file, on disk and at once. Its shape follows. */
export async function appendRows(file: AppendableFile, array: NDArray, rows: Rows): Promise<void> {
  const state = stateOf(array);
  if (!state) throw new UsageError("not-streamed", "appendRows takes a file, its streamed NDArray, and rows");
  try {
    checkAppendable(file, state);
    const rowShape = state.layout.shape.slice(1);
    const bytes = encodeRows(rows, state.element, rowShape);
    checkWholeRows(bytes.length, state.element, rowShape);
    const turn = Promise.allSettled([latest.get(state)]).then(() => appendBytes(file, state, bytes));
    latest.set(state, turn);
    await turn;
  } catch (error) {
    throw placed(error, state);
  }
}

function checkAppendable(file: AppendableFile, { origin, isView, layout, element, mask }: ArrayState): void {
  const refuse = (why: string): never => {
    throw new UsageError("not-streamed", `rows cannot be appended to this array: ${why}`);
  };
  if (origin?.storage !== "streamed" || isView) refuse("it was not read from a streamed block");
  if (origin?.url !== file.uri) refuse("it was read from another file");
  if (isState(mask)) refuse("its mask is an array, which cannot grow with it");
  const packed = packedStrides(layout.shape, element.size);
  if (countOf(packed) === 0 || String(packed) !== String(layout.strides))
    refuse("its rows are not packed bytes");
}

async function appendBytes(file: AppendableFile, state: ArrayState, bytes: Uint8Array): Promise<void> {
  const { shape, strides, offset } = state.layout;
  const held = (await state.block.describe()).dataSize - offset;
  if (held < 0 || held % strides[0] !== 0) {
    const reason = "the streamed block ends in part of a row, so new rows would be out of step";
    throw new FormatError(
      "partial-row",
      `${reason}; write the file again with array.slice([]) as streamed, to drop it`,
    );
  }
  await file.append(bytes);
  state.layout = { ...state.layout, shape: shape.with(0, (held + bytes.length) / strides[0]) };
}
