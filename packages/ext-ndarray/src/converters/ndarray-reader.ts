import { type Converter, type SerializationContext, standardTag } from "@asdf-ts/core";
import { NDArray } from "../array/ndarray.ts";
import { regionOf } from "../array/read.ts";
import { blameNode } from "./nodes.ts";
import { arrayKeys, blockOf, isOpenEnded, readNode } from "./read-node.ts";

/** The half of the converter for `core/ndarray` that reads. `asdf-ts/lite` has only this half. */
export const ndarrayReader: Pick<Converter<NDArray, unknown>, "tags" | "isAsync" | "fromTree"> = {
  tags: [standardTag("core/ndarray", "*")],
  isAsync: (node) => typeof node === "object" && isOpenEnded(arrayKeys(node)),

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
