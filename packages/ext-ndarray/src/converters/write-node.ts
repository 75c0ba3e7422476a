import { ConversionError, type SerializationContext, type Storage, standardTag } from "@asdf-ts/core";
import { verifyData } from "../array/read.ts";
import { type ArrayState, derive } from "../array/state.ts";
import { countOf, isPacked } from "../bytes/layout.ts";
import { contains, copyDatatype, type Element } from "../elements/element.ts";
import { type Keys, withKeys } from "./nodes.ts";
import { addBlock } from "./write-block.ts";
import { fitsLists, inlineData } from "./write-inline.ts";
import { hasMaskAsRead, maskNode, withPortableMask } from "./write-mask.ts";

/** Python takes nulls for missing elements only in lists nested this deep. */
const MAX_AXES_WITH_NULLS = 2;

/** The node for an array, or a promise if values must be read for it. `value` is what stands in the tree. */
export function writeNode(value: object, state: ArrayState, tag: string, ctx: SerializationContext): unknown {
  if (state.origin?.tag !== tag) checkFloat16(state.element, tag, ctx);
  const portable = withPortableMask(state, ctx);
  if (portable instanceof Promise) return portable.then((settled) => nodeOf(value, settled, ctx));
  return nodeOf(value, portable, ctx);
}

function nodeOf(value: object, state: ArrayState, ctx: SerializationContext): unknown {
  const { element, layout, isView } = state;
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
  const asRead =
    origin?.storage === "external" && (!url || /^https?:/.test(url)) ? "internal" : origin?.storage;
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
  // Python adds the nulls to a mask, which we put in their place.
  if (state.nulls && (mask === undefined ? !suitsNulls(state) : !hasMaskAsRead(state))) return undefined;
  if (Array.isArray(origin.node)) return mask === undefined ? origin.node : undefined;
  return withKeys(origin.node, { mask: maskNode(state, undefined) });
}

/** A null in place of a record would lose the fields that it has. */
function suitsNulls({ element, layout }: ArrayState): boolean {
  return element.kind !== "record" && layout.shape.length <= MAX_AXES_WITH_NULLS;
}

async function inlineNode(state: ArrayState, ctx: SerializationContext): Promise<unknown> {
  const { element, layout, mask } = state;
  const nulls = mask === undefined && suitsNulls(state) ? state.nulls : undefined;
  if (ctx.settings.checksums !== false) await verifyData(state);
  const data = await inlineData(state, nulls);
  if (data === undefined) return blockNode(state, "internal", ctx);
  warnOfInlineData(state, ctx);
  const rest = nulls ? derive(state, { nulls: undefined }) : state;
  return completeNode(rest, copyDatatype(element.declared, false), { data, shape: [...layout.shape] });
}

function warnOfInlineData({ element, layout }: ArrayState, ctx: SerializationContext): void {
  const advice = "store it in a block for Python";
  if (element.kind === "record" && element.members.some((field) => field.element.kind === "record")) {
    ctx.warn("python-differs", `Python asdf cannot read inline records that hold records; ${advice}`);
  } else if (layout.shape[0] === 0 && ctx.version < "1.6.0") {
    ctx.warn("python-differs", `Python asdf 2 cannot read an empty inline array; ${advice}`);
  } else if (passesForOneRecord({ element, layout })) {
    ctx.warn(
      "python-differs",
      `Python asdf misreads these inline records, which are as many as their fields; ${advice}`,
    );
  }
}

/**
 * Python finds the records by trying each level of the lists as one. If the lengths agree, only a float or text
 * field makes it go on to the next level: an integer or complex one before that is an error, and a boolean takes anything.
 */
function passesForOneRecord({ element, layout }: Pick<ArrayState, "element" | "layout">): boolean {
  if (element.kind !== "record" || !layout.shape.includes(element.members.length)) return false;
  const first = element.members.find((field) => field.element.datatype !== "bool8")?.element;
  return first === undefined || (first.kind === "number" && first.type.family !== "float");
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
