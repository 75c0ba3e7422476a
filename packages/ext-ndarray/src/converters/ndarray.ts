import { type Converter, isBinary, type SerializationContext, standardTag } from "@asdf-ts/core";
import { fromValues } from "../array/create.ts";
import { NDArray } from "../array/ndarray.ts";
import { regionOf } from "../array/read.ts";
import { stateOf } from "../array/state.ts";
import { isTypedArray, type TypedArray } from "../elements/datatype.ts";
import { copyDatatype } from "../elements/element.ts";
import { STREAM, Stream } from "../streams/stream.ts";
import { goesInChunks, requestChunks } from "./chunk-request.ts";
import { blameNode } from "./nodes.ts";
import { arrayKeys, blockOf, isOpenEnded, readNode } from "./read-node.ts";
import { naming } from "./write-block.ts";
import { checkFloat16, writeNode } from "./write-node.ts";

/** Reads `core/ndarray`, and writes NDArrays, typed arrays and Streams as that. */
export const ndarrayConverter: Converter<NDArray | TypedArray | Stream, unknown> = {
  tags: [standardTag("core/ndarray", "*")],
  types: [NDArray, Stream],
  canConvert: (value) => NDArray.is(value) || Stream.is(value) || (isTypedArray(value) && !isBinary(value)),
  isAsync: (node) => typeof node === "object" && isOpenEnded(arrayKeys(node)),

  selectTag: (value, [tag], ctx) => (goesInChunks(value, ctx) ? null : tag),

  toTree(value, tag, ctx) {
    if (tag === "") return requestChunks(value as NDArray, ctx);
    if (Stream.is(value)) return streamNode(value, tag, ctx);
    return writeNode(value, stateOf(value) ?? fromValues(value), tag, ctx);
  },

  fromTree(node, tag, ctx) {
    try {
      const keys = arrayKeys(node);
      const needsBlock = isOpenEnded(keys) || (keys.source !== undefined && !ctx.settings.lazyLoad);
      return needsBlock ? readChecked(node, tag, ctx) : new NDArray(readNode(node, tag, ctx));
    } catch (error) {
      throw blameNode(error);
    }
  },
};

/** Reads a node, and checks it against its block's header at once. */
async function readChecked(node: unknown, tag: string, ctx: SerializationContext): Promise<NDArray> {
  try {
    const keys = arrayKeys(node);
    const state = readNode(
      node,
      tag,
      ctx,
      isOpenEnded(keys) ? await blockOf(keys, ctx).describe() : undefined,
    );
    if (!ctx.settings.lazyLoad) await regionOf(state);
    return new NDArray(state);
  } catch (error) {
    throw blameNode(error);
  }
}

function streamNode(stream: Stream, tag: string, ctx: SerializationContext): unknown {
  const { element, rowShape, chunks } = stream[STREAM];
  checkFloat16(element, tag, ctx);
  return {
    source: ctx.addBlock({ chunks: naming(ctx, chunks) }, { storage: "streamed", compression: null }),
    datatype: copyDatatype(element.declared, true),
    byteorder: element.byteorder,
    shape: ["*", ...rowShape],
  };
}
