import { type Block, ConversionError, getTag, isPlainMap, type SerializationContext } from "@asdf-ts/core";
import { inMemory } from "../array/create.ts";
import { faultInMask, isSentinel } from "../array/mask.ts";
import { type ArrayState, createState, derive, type Origin, stateOf } from "../array/state.ts";
import { formatValue } from "../bytes/buffers.ts";
import { checkShape, countOf, createLayout, formatShape } from "../bytes/layout.ts";
import { HOST_ORDER } from "../elements/byte-order.ts";
import { type Element, parseElement } from "../elements/element.ts";
import { encodeLists } from "../elements/encode.ts";
import { inferDatatype, inferShape } from "../elements/infer.ts";
import { InlineBudget } from "./inline-budget.ts";
import { type Keys, keysOf } from "./nodes.ts";

/** What a block must say before an array of shape `['*', …]` is known. */
type BlockFacts = Awaited<ReturnType<Block["describe"]>>;

function badNode(reason: string): ConversionError {
  return new ConversionError("bad-ndarray", reason);
}

/** An ndarray node's keys. A bare list is its `data`. */
export function arrayKeys(node: unknown): Keys {
  return Array.isArray(node) ? { data: node } : keysOf(node, "an ndarray that is not a list");
}

/** Whether a node's first length depends on the size of its block. */
export function isOpenEnded({ source, shape }: Keys): boolean {
  return source !== undefined && Array.isArray(shape) && shape[0] === "*";
}

export function blockOf(keys: Keys, ctx: SerializationContext): Block {
  const { source } = keys;
  if (typeof source === "string" || Number.isInteger(source))
    return ctx.getBlock(source as string | number, keys);
  throw badNode(`the source must be a block number or a URI, not ${formatValue(source)}`);
}

/** The array that a node stands for. `facts` are needed if it is open-ended. */
export function readNode(
  node: unknown,
  tag: string | undefined,
  ctx: SerializationContext,
  facts?: BlockFacts,
): ArrayState {
  const keys = arrayKeys(node);
  const state = readUnmasked(node, keys, tag, ctx, facts);
  return keys.mask == null ? state : derive(state, readMask(keys.mask, state, ctx));
}

function readUnmasked(
  node: unknown,
  keys: Keys,
  tag: string | undefined,
  ctx: SerializationContext,
  facts?: BlockFacts,
): ArrayState {
  if ((keys.source === undefined) === (keys.data === undefined)) {
    throw badNode(`an ndarray needs either a source or data, and this has ${keys.data ? "both" : "neither"}`);
  }
  const origin: Origin = { node, tag, storage: storageOf(keys, ctx, facts), url: ctx.url };
  const rest = { origin, place: ctx.place, limits: ctx.settings.limits };
  if (keys.source === undefined) return readInline(keys, InlineBudget.of(ctx), rest);
  const block = blockOf(keys, ctx);
  const { datatype, byteorder, offset, strides }: Keys = block.overrides
    ? { ...keys, ...block.overrides }
    : keys;
  const records = typeof datatype === "string" ? undefined : InlineBudget.of(ctx).records;
  const element = parseElement(datatype, byteorder, records);
  const layout = createLayout(
    facts ? closeShape(keys, element, facts) : keys.shape,
    element.size,
    offset,
    strides,
  );
  return createState(block, element, layout, rest);
}

function storageOf(keys: Keys, ctx: SerializationContext, facts?: BlockFacts): Origin["storage"] {
  const { source } = keys;
  if (source === undefined) return "inline";
  if (typeof source === "string") return ctx.container?.getBlock(source, keys) ? undefined : "external";
  return facts?.streamed ? "streamed" : "internal";
}

/** The shape, with `'*'` replaced by the number of whole rows in the block. */
function closeShape(keys: Keys, element: Element, { dataSize }: BlockFacts): number[] {
  const rowShape = (keys.shape as unknown[]).slice(1);
  const { shape, strides, offset } = createLayout([0, ...rowShape], element.size, keys.offset, keys.strides);
  if (strides[0] < 0)
    throw badNode(`the shape ${formatShape(keys.shape as unknown[])} needs a first stride above 0`);
  return shape.with(0, strides[0] === 0 ? 0 : Math.max(Math.floor((dataSize - offset) / strides[0]), 0));
}

function readInline(
  { data, datatype, shape }: Keys,
  budget: InlineBudget,
  rest: Partial<ArrayState>,
): ArrayState {
  budget.chargeAliases(data);
  const element = parseElement(datatype ?? inferDatatype(data), HOST_ORDER, budget.records);
  const isOpen = Array.isArray(shape) && shape[0] === "*" && Array.isArray(data);
  const lengths = checkShape(isOpen ? shape.with(0, data.length) : (shape ?? inferShape(data, element)));
  budget.chargeBytes(countOf(lengths) * element.size);
  return inMemory(encodeLists(data, lengths, element, true), element, lengths, rest);
}

/** An array in another node, converted or not: schemas ask for its keys, and not for its tag. */
export function readChild(node: unknown, ctx: SerializationContext): ArrayState | undefined {
  const isBare = (Array.isArray(node) || (isPlainMap(node) && !("$ref" in node))) && !getTag(node);
  return stateOf(node) ?? (isBare ? readUnmasked(node, arrayKeys(node), undefined, ctx) : undefined);
}

/** A mask that cannot be used spoils only the reads that need it, and not the whole file. */
function readMask(
  node: unknown,
  { element, layout }: ArrayState,
  ctx: SerializationContext,
): Partial<ArrayState> {
  const mask = isSentinel(node) ? node : readChild(node, ctx);
  if (mask !== undefined) return { mask, maskFault: faultInMask(mask, element, layout) };
  const found =
    isPlainMap(node) && typeof node.$ref === "string"
      ? `the unresolved reference ${node.$ref}`
      : formatValue(node);
  return {
    maskFault: `the mask is ${found}, not a number or an array; withMask(null) gives the data without it`,
  };
}
