import { Complex, ConversionError, type SerializationContext } from "@asdf-ts/core";
import { isSentinel, spread } from "../array/mask.ts";
import { arrayOf } from "../array/ndarray.ts";
import { orderedChunks, readPieces } from "../array/pieces.ts";
import { toData } from "../array/read.ts";
import { type ArrayState, createState, derive, isState, type Sentinel } from "../array/state.ts";
import { GeneratedBlock } from "../bytes/blocks.ts";
import { countOf, createLayout } from "../bytes/layout.ts";
import { HOST_ORDER } from "../elements/byte-order.ts";
import type { NumericType } from "../elements/datatype.ts";
import { type NumberElement, parseElement } from "../elements/element.ts";
import { roundTo } from "../elements/encode.ts";
import { arrayKeys } from "./read-node.ts";
import { fitsLiteral } from "./write-inline.ts";

/** What goes under a node's `mask`: the array's own, or else these flags for its nulls. */
export function maskNode(state: ArrayState, nulls: ArrayState | undefined): unknown {
  const { maskFault, origin, isView, writing, layout } = state;
  if (maskFault) {
    if (isView || !origin) throw new ConversionError("bad-mask", maskFault);
    return arrayKeys(origin.node).mask;
  }
  const given = state.mask ?? nulls;
  if (!isState(given)) return given;
  // Python cannot broadcast a mask, so only one that a file had in that form is left small.
  const isSmall = String(given.layout.shape) !== String(layout.shape);
  const mask =
    isSmall && !(origin && given.origin) ? derive(spread(given, layout.shape), { isView: true }) : given;
  // Flags follow what was set on their array, unless they have settings of their own.
  const storage = writing.storage === "streamed" ? undefined : writing.storage;
  if (storage !== undefined || writing.compression !== undefined) {
    return arrayOf(derive(mask, { writing: { ...writing, storage, ...mask.writing, chunks: null } }));
  }
  const wasUntagged = mask.origin?.storage === "inline" && mask.origin.tag === undefined && !mask.isView;
  return wasUntagged ? mask.origin?.node : arrayOf(mask);
}

/** Whether an array has just the mask that its node gave it. */
export function hasMaskAsRead({ origin, isView, mask }: ArrayState): boolean {
  if (!origin || isView) return false;
  const read = arrayKeys(origin.node).mask ?? undefined;
  return isState(mask) ? read !== undefined && mask.origin !== undefined : Object.is(mask, read);
}

/**
 * The array with a mask that Python reads as we do. A new sentinel stays one where it can. It turns into flags
 * if YAML or NumPy cannot hold it, or if Python, which compares floats loosely, would mask more by it.
 */
export function withPortableMask(
  state: ArrayState,
  ctx: SerializationContext,
): ArrayState | Promise<ArrayState> {
  const { mask, element, maskFault, block } = state;
  if (!isSentinel(mask) || element.kind !== "number" || maskFault || hasMaskAsRead(state)) return state;
  const sentinel = spellSentinel(mask, element.type);
  if (sentinel === undefined) return withFlags(state);
  const spelled = derive(state, { mask: sentinel });
  if (element.type.family !== "float" || !Number.isFinite(Number(sentinel))) return spelled;
  if (GeneratedBlock.is(block) && block.isCallers) return watchedForNearValues(spelled, ctx);
  return hasNearValues(spelled).then((found) => (found ? withFlags(state) : spelled));
}

/** A sentinel as a value of the datatype that YAML can spell, if it is one. */
function spellSentinel(sentinel: Sentinel, type: NumericType): Sentinel | undefined {
  const { family, size } = type;
  if (Complex.is(sentinel)) {
    if (family === "complex") return sentinel;
    return sentinel.imag === 0 ? spellSentinel(sentinel.real, type) : undefined;
  }
  if (Number.isNaN(sentinel)) return sentinel;
  if (family === "float" || family === "complex") {
    const [value, rounded] = [
      Number(sentinel),
      roundTo(family === "float" ? size : size / 2, Number(sentinel)),
    ];
    if (rounded !== value && (rounded === 0 || !Number.isFinite(rounded))) return undefined;
    return typeof sentinel === "bigint" && fitsLiteral(sentinel) ? sentinel : value;
  }
  if (typeof sentinel === "number" && !Number.isInteger(sentinel)) return undefined;
  const end = family === "bool" ? 2 : 2 ** (8 * size - (family === "int" ? 1 : 0));
  if (sentinel >= end || sentinel < (family === "int" ? -end : 0)) return undefined;
  if (!fitsLiteral(BigInt(sentinel))) return undefined;
  return Number.isSafeInteger(sentinel) ? sentinel : BigInt(sentinel);
}

function withFlags(state: ArrayState): ArrayState {
  const { shape } = state.layout;
  const flags = new GeneratedBlock(countOf(shape), async function* (signal) {
    for await (const { mask } of readPieces(state, { signal })) yield mask as Uint8Array;
  });
  return derive(state, {
    mask: createState(flags, parseElement("bool8", HOST_ORDER), createLayout(shape, 1)),
  });
}

async function hasNearValues(state: ArrayState): Promise<boolean> {
  for await (const bytes of orderedChunks(state, state.element.byteorder, {})) {
    if (holdsNearValue(bytes, state)) return true;
  }
  return false;
}

/** A caller's batches may come only once, so they are looked at as they are written, too late for flags. */
function watchedForNearValues(state: ArrayState, ctx: SerializationContext): ArrayState {
  const { element, layout, mask } = state;
  const block = new GeneratedBlock(countOf(layout.shape) * element.size, async function* (signal) {
    let found = false;
    for await (const bytes of orderedChunks(state, element.byteorder, { signal })) {
      if (!found && holdsNearValue(bytes.slice(), state)) {
        found = true;
        ctx.warn("python-differs", `Python will also mask the values that are very near the mask ${mask}`);
      }
      yield bytes;
    }
  });
  return derive(state, { block, layout: createLayout(layout.shape, element.size) });
}

/** Whether a value is not the sentinel, but within twice the tolerance of NumPy's `masked_values`. */
function holdsNearValue(bytes: Uint8Array, state: ArrayState): boolean {
  const element = state.element as NumberElement;
  const sentinel = roundTo(element.size, Number(state.mask));
  const tolerance = 2 * (1e-8 + 1e-5 * Math.abs(sentinel));
  const values = toData(bytes, element, bytes.length / element.size) as Float64Array;
  for (let index = 0; index < values.length; index++) {
    if (Math.abs(values[index] - sentinel) <= tolerance && values[index] !== sentinel) return true;
  }
  return false;
}
