import {
  type BlockContent,
  type BlockOptions,
  type BlockProducer,
  ConversionError,
  isAsdfError,
  type SerializationContext,
} from "@asdf-ts/core";
import { checkRepeats } from "../array/budget.ts";
import { storedChunks } from "../array/pieces.ts";
import { verifyData } from "../array/read.ts";
import type { ArrayState } from "../array/state.ts";
import { GeneratedBlock, MemoryBlock } from "../bytes/blocks.ts";
import { countOf, formatShape, isPacked } from "../bytes/layout.ts";
import type { Keys } from "./nodes.ts";

type BlockStorage = NonNullable<BlockOptions["storage"]>;

/** Past this, bytes in memory go in pieces, as many APIs stop at 2 GiB. */
const MAX_WHOLE_BYTES = 2 ** 30;

/** For each write, the content that stands for each buffer, so that its views share one block. */
const bases = new WeakMap<object, Map<ArrayBufferLike, BlockContent>>();

/** Adds an array's block to the file, and gives the keys that say where its elements lie. */
export function addBlock(state: ArrayState, storage: BlockStorage, ctx: SerializationContext): Keys {
  const { element, layout, writing } = state;
  const { shape, strides } = layout;
  const isStreamed = storage === "streamed";
  if (isStreamed) checkStreamable(shape, element.size);
  const base = baseOf(state, isStreamed, ctx);
  const compression = isStreamed ? (writing.compression ?? null) : writing.compression;
  const options = {
    storage,
    compression,
    compressionOptions: writing.compressionOptions,
    itemSize: element.size,
  };
  return {
    source: ctx.addBlock(base?.content ?? ownBytes(state, ctx), options),
    byteorder: element.byteorder,
    shape: isStreamed ? ["*", ...shape.slice(1)] : [...shape],
    offset: base?.offset || undefined,
    strides: base && needsStrides(state, isStreamed) ? [...strides] : undefined,
  };
}

/** A reader counts a streamed array's rows from its bytes. */
function checkStreamable(shape: readonly number[], itemSize: number): void {
  if (shape.length > 0 && countOf(shape.slice(1)) * itemSize > 0) return;
  const reason = `an array of shape ${formatShape(shape)} cannot be streamed: it needs rows of at least one byte`;
  throw new ConversionError("cannot-stream", reason);
}

function needsStrides({ layout, element }: ArrayState, isStreamed: boolean): boolean {
  // However few its rows are now, the first stride of a streamed array says how they are counted.
  return !isPacked(isStreamed ? { ...layout, shape: layout.shape.with(0, 2) } : layout, element.size);
}

/** The whole block or buffer that an array lies in, if that is what it writes. */
function baseOf(
  state: ArrayState,
  isStreamed: boolean,
  ctx: SerializationContext,
): { content: BlockContent; offset: number } | undefined {
  const { block, layout, origin, isView } = state;
  const isInFile = origin?.storage !== undefined && origin.storage !== "inline";
  // A file cannot state a stride of 0, which broadcasting makes.
  if (layout.strides.includes(0) && needsStrides(state, false)) return undefined;
  if (isInFile && !isView && (!isStreamed || origin.storage === "streamed")) {
    return { content: block, offset: layout.offset };
  }
  if (!ctx.settings.saveBase || isStreamed || countOf(layout.shape) === 0) return undefined;
  if (isInFile) return { content: block, offset: layout.offset };
  if (!MemoryBlock.is(block) || block.isPooled) return undefined;
  return { content: wholeBuffer(block.buffer, ctx), offset: block.start + layout.offset };
}

function wholeBuffer(buffer: ArrayBufferLike, { settings }: SerializationContext): BlockContent {
  const contents = bases.get(settings) ?? new Map<ArrayBufferLike, BlockContent>();
  const content =
    contents.get(buffer) ?? rangeOf(new MemoryBlock(new DataView(buffer)), 0, buffer.byteLength);
  bases.set(settings, contents.set(buffer, content));
  return content;
}

function rangeOf(block: MemoryBlock, offset: number, size: number): BlockContent {
  return size <= MAX_WHOLE_BYTES
    ? block.view(offset, size)
    : { size, chunks: () => block.views(offset, size) };
}

/** An array's elements and no others, packed, in the byte order that they have. */
function ownBytes(state: ArrayState, ctx: SerializationContext): BlockContent {
  const { block, layout, element } = state;
  const size = countOf(layout.shape) * element.size;
  if (state.origin && size > 0) checkRepeats(state);
  if (MemoryBlock.is(block) && isPacked(layout, element.size)) return rangeOf(block, layout.offset, size);
  const chunks = naming(ctx, async function* ({ signal }) {
    if (ctx.settings.checksums !== false) await verifyData(state, signal);
    yield* storedChunks(state, signal);
  });
  return { size, chunks, repeatable: !(GeneratedBlock.is(block) && block.isCallers) };
}

/** A producer runs long after its node was converted, so it adds the node's place to its errors itself. */
export function naming(ctx: SerializationContext, chunks: BlockProducer["chunks"]): BlockProducer["chunks"] {
  return async function* (options) {
    try {
      yield* chunks(options);
    } catch (error) {
      throw isAsdfError(error) && error !== options.signal?.reason ? error.at(ctx.place) : error;
    }
  };
}
