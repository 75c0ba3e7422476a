import { UsageError } from "@asdf-ts/core";
import { formatValue } from "../bytes/buffers.ts";
import { type Layout, packedStrides, type Slice, sliceLayout } from "../bytes/layout.ts";
import { formatDatatype } from "../elements/datatype.ts";
import { spread } from "./mask.ts";
import { type ArrayState, derive, isState } from "./state.ts";

/** A view of an array. Its mask and nulls are viewed in the same way. */
function viewOf(state: ArrayState, layout: Layout, relayFlags: (layout: Layout) => Layout): ArrayState {
  const view = (flags: ArrayState): ArrayState =>
    derive(flags, {
      layout: relayFlags(spread(flags, state.layout.shape).layout),
      mask: undefined,
      nulls: undefined,
      isView: true,
    });
  const mask = isState(state.mask) && !state.maskFault ? view(state.mask) : state.mask;
  const writing = state.writing.chunks ? { ...state.writing, chunks: undefined } : state.writing;
  return derive(state, { layout, mask, nulls: state.nulls && view(state.nulls), isView: true, writing });
}

export function sliceOf(state: ArrayState, slice: Slice): ArrayState {
  return viewOf(state, sliceLayout(state.layout, slice), (layout) => sliceLayout(layout, slice));
}

/** One field of every record. The field's own axes come last. */
export function fieldOf(state: ArrayState, name: string): ArrayState {
  const { element, layout } = state;
  const member = element.kind === "record" ? element.members.find((one) => one.name === name) : undefined;
  if (!member) {
    const reason = `there is no field ${formatValue(name)} in the datatype ${formatDatatype(element.datatype)}`;
    throw new UsageError("no-such-field", reason);
  }
  const widen = (outer: Layout, itemSize: number, offset: number): Layout => ({
    shape: [...outer.shape, ...member.shape],
    strides: [...outer.strides, ...packedStrides(member.shape, itemSize)],
    offset: outer.offset + offset,
    pitch: outer.pitch,
  });
  const view = viewOf(state, widen(layout, member.element.size, member.offset), (flags) =>
    widen(flags, 0, 0),
  );
  return derive(view, { element: member.element });
}
