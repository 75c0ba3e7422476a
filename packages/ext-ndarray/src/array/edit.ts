import { UsageError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { gatherNow } from "../bytes/gather.ts";
import { countOf, formatShape, type Slice, sliceLayout } from "../bytes/layout.ts";
import { formatDatatype } from "../elements/datatype.ts";
import { checkSize } from "./budget.ts";
import { fromValues } from "./create.ts";
import { isMasked } from "./describe.ts";
import { type ArrayState, derive, stateOf } from "./state.ts";

/** The latest `set` of each array. The next waits for it, so that they take effect in the order of the calls. */
const latest = new WeakMap<ArrayState, Promise<unknown>>();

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

  const apply = async (): Promise<void> =>
    (await import("./apply-edit.ts")).applyEdit(state, part, given, copy);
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
