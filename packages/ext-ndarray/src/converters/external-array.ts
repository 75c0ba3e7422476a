import { ConversionError, type Converter, standardTag } from "@asdf-ts/core";
import { ExternalArrayReference } from "../external-array-reference.ts";
import { keysOf, withKeys } from "./nodes.ts";
import { since } from "./since.ts";

/** The nodes that have keys beyond the four of the standard, to write those again. Few have. */
const fullNodes = new WeakMap<ExternalArrayReference, unknown>();

/** Reads and writes `core/externalarray`. */
export const externalArrayConverter: Converter<ExternalArrayReference, unknown> = {
  tags: [standardTag("core/externalarray", "*")],
  types: [ExternalArrayReference],
  canConvert: ExternalArrayReference.is,
  selectTag: since("1.3.0", "an ExternalArrayReference"),

  toTree(reference) {
    const { fileuri, target, datatype, shape } = reference;
    return withKeys(fullNodes.get(reference), { datatype, fileuri, shape, target });
  },

  fromTree(node) {
    const keys = keysOf(node, "an external array");
    const { fileuri, target, datatype, shape } = keys;
    if (
      typeof fileuri !== "string" ||
      typeof datatype !== "string" ||
      !Array.isArray(shape) ||
      target === undefined ||
      typeof target === "object"
    ) {
      throw new ConversionError(
        "bad-node",
        "an external array needs a fileuri, a target, a datatype and a shape",
      );
    }
    const reference = new ExternalArrayReference(fileuri, target as number | string, datatype, shape);
    if (Object.keys(keys).length > 4) fullNodes.set(reference, node);
    return reference;
  },
};
