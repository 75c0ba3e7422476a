import { Complex, isAsdfError } from "@asdf-ts/core";
import { MemoryBlock } from "../bytes/blocks.ts";
import { gatherNow } from "../bytes/gather.ts";
import { formatShape } from "../bytes/layout.ts";
import { formatDatatype } from "../elements/datatype.ts";
import { valuesIn } from "../elements/element.ts";
import { maskOf } from "./mask.ts";
import { toLists } from "./read.ts";
import { type ArrayState, isState } from "./state.ts";

/** The most values that `console.log` shows. */
const MAX_SHOWN = 120;

/** What Node passes to a custom inspection. */
export type Inspect = (value: unknown, options: object) => string;

export function isMasked({ mask, nulls, maskFault }: ArrayState): boolean {
  return (mask ?? nulls ?? maskFault) !== undefined;
}

/** Such as `float32 [2, 3], masked`. */
export function summarize(state: ArrayState): string {
  const { element, layout, writing } = state;
  const parts = [`${formatDatatype(element.datatype)} ${formatShape(layout.shape)}`];
  if (isMasked(state)) parts.push("masked");
  if (writing.chunks) parts.push(`in chunks of ${formatShape(writing.chunks)}`);
  return parts.join(", ");
}

function bytesAtHand({ block, layout, element }: ArrayState): Uint8Array | undefined {
  return MemoryBlock.is(block) ? gatherNow(block, layout, element.size) : undefined;
}

/** The values as nested lists, if they and their mask are in memory. */
export function listsAtHand(state: ArrayState): unknown {
  const mask = maskOf(state);
  const [bytes, flags] = [bytesAtHand(state), isState(mask) ? bytesAtHand(mask) : undefined];
  return bytes && (flags || !isState(mask)) ? toLists(state, bytes, flags) : undefined;
}

function forDisplay(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(forDisplay);
  return Complex.is(value) ? { [Symbol.for("nodejs.util.inspect.custom")]: () => String(value) } : value;
}

/** The text for `console.log`, with the values of a small array in memory. It never reads a file. */
export function inspectArray(state: ArrayState, options: object, inspect: Inspect | undefined): string {
  const heading = `NDArray(${summarize(state)})`;
  if (!inspect || valuesIn(state.layout.shape, state.element) > MAX_SHOWN) return heading;
  try {
    const values = listsAtHand(state);
    return values === undefined
      ? heading
      : `${heading} ${inspect(forDisplay(values), { ...options, depth: null })}`;
  } catch (error) {
    if (isAsdfError(error)) return `${heading} <${error.reason}>`;
    throw error;
  }
}
