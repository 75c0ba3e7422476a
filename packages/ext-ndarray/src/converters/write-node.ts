import { ConversionError, type SerializationContext, type Storage, standardTag } from "@asdf-ts/core";
import { spread } from "../array/mask.ts";
import { arrayOf } from "../array/ndarray.ts";
import { type ArrayState, derive, isState } from "../array/state.ts";
import { countOf, isPacked } from "../bytes/layout.ts";
import { contains, copyDatatype, type Element } from "../elements/element.ts";
import { type Keys, withKeys } from "./nodes.ts";
import { arrayKeys } from "./read-node.ts";
import { addBlock } from "./write-block.ts";
import { fitsLists, inlineData } from "./write-inline.ts";

/** The node for an array. `value` is what stands in the tree. There is a promise only for new inline data. */
export function writeNode(value: object, state: ArrayState, tag: string, ctx: SerializationContext): unknown {
  const { element, layout, origin, isView } = state;
  if (origin?.tag !== tag) checkFloat16(element, tag, ctx);
  const isWhole = !isView && layout.offset === 0 && isPacked(layout, element.size);
  const source = ctx.container?.link(value, isWhole ? state.block : undefined);
  if (source !== undefined) {
    const datatype = copyDatatype(element.declared, false);
    return completeNode(state, datatype, { source, byteorder: "big", shape: [...layout.shape] });
  }
  const storage = storageFor(state, ctx);
  if (storage !== "inline") return blockNode(state, storage, ctx);
  return (
    keptInlineNode(state) ??
    (fitsLists(layout.shape) ? inlineNode(state, ctx) : blockNode(state, "internal", ctx))
  );
}

export function checkFloat16(element: Element, tag: string, { version }: SerializationContext): void {
  if (!contains(element, "float16") || tag !== standardTag("core/ndarray", "1.0.0")) return;
  const reason = `float16 needs standard 1.6.0 or later, and this file is ${version}; write that, or use float32`;
  throw new ConversionError("needs-newer-standard", reason);
}

function storageFor(state: ArrayState, { settings, url }: SerializationContext): Storage {
  const { writing, origin, isView, layout } = state;
  // Bytes and streams have no folder for other files, so what was merely read from one comes inside.
  const asRead = origin?.storage === "external" && !url?.startsWith("file:") ? "internal" : origin?.storage;
  const chosen = settings.storage ?? writing.storage ?? (isView ? undefined : asRead);
  if (chosen) return chosen;
  return !writing.compression && countOf(layout.shape) < (settings.inlineThreshold ?? 0)
    ? "inline"
    : "internal";
}

function blockNode(
  state: ArrayState,
  storage: Exclude<Storage, "inline">,
  ctx: SerializationContext,
): unknown {
  const { element, origin, isView } = state;
  const isAsRead = origin !== undefined && !isView && origin.storage !== "inline";
  const datatype = isAsRead ? element.declared : copyDatatype(element.declared, true);
  return completeNode(state, datatype, addBlock(state, storage, ctx));
}

/** Inline data that was read and not changed keeps its own spelling, with its nulls and its aliases. */
function keptInlineNode(state: ArrayState): unknown {
  const { origin, isView, mask } = state;
  if (origin?.storage !== "inline" || isView) return undefined;
  if (Array.isArray(origin.node)) return mask === undefined ? origin.node : undefined;
  return withKeys(origin.node, { mask: maskNode(state, undefined) });
}

async function inlineNode(state: ArrayState, ctx: SerializationContext): Promise<unknown> {
  const { element, layout, mask } = state;
  // A null in place of a record would lose the fields that it has.
  const nulls = mask === undefined && element.kind !== "record" ? state.nulls : undefined;
  const data = await inlineData(state, nulls);
  if (data === undefined) return blockNode(state, "internal", ctx);
  const rest = nulls ? derive(state, { nulls: undefined }) : state;
  return completeNode(rest, copyDatatype(element.declared, false), { data, shape: [...layout.shape] });
}

/** Adds the mask, and the keys that the array was read with and that mean nothing to us. */
function completeNode(state: ArrayState, datatype: unknown, keys: Keys): unknown {
  const { source, data, byteorder, shape, offset, strides } = keys;
  const node = {
    source,
    data,
    mask: maskNode(state, state.nulls),
    datatype,
    byteorder,
    shape,
    offset,
    strides,
  };
  return state.origin && !state.isView ? withKeys(state.origin.node, node) : node;
}

function maskNode(state: ArrayState, nulls: ArrayState | undefined): unknown {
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
    return arrayOf(derive(mask, { writing: { ...writing, storage, ...mask.writing } }));
  }
  const wasUntagged = mask.origin?.storage === "inline" && mask.origin.tag === undefined && !mask.isView;
  return wasUntagged ? mask.origin?.node : arrayOf(mask);
}
