import { type Converter, isBinary, type SerializationContext } from "@asdf-ts/core";
import { fromValues } from "../array/create.ts";
import { NDArray } from "../array/ndarray.ts";
import { stateOf } from "../array/state.ts";
import { isTypedArray, type TypedArray } from "../elements/datatype.ts";
import { copyDatatype } from "../elements/element.ts";
import { STREAM, Stream } from "../streams/stream.ts";
import { goesInChunks, requestChunks } from "./chunk-request.ts";
import { ndarrayReader } from "./ndarray-reader.ts";
import { naming } from "./write-block.ts";
import { checkFloat16, writeNode } from "./write-node.ts";

/** Reads `core/ndarray`, and writes NDArrays, typed arrays and Streams as that. */
export const ndarrayConverter: Converter<NDArray | TypedArray | Stream, unknown> = {
  ...ndarrayReader,
  types: [NDArray, Stream],
  canConvert: (value) => NDArray.is(value) || Stream.is(value) || (isTypedArray(value) && !isBinary(value)),

  selectTag: (value, [tag], ctx) => (goesInChunks(value, ctx) ? null : tag),

  toTree(value, tag, ctx) {
    if (tag === "") return requestChunks(value as NDArray, ctx);
    if (Stream.is(value)) return streamNode(value, tag, ctx);
    return writeNode(value, stateOf(value) ?? fromValues(value), tag, ctx);
  },
};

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
