import { type Access, ConversionError, type Converter, standardTag } from "@asdf-ts/core";
import { formatShape } from "../bytes/layout.ts";
import { keysOf, since, withKeys } from "./nodes.ts";

const BRAND = Symbol.for("asdf-ts.external-array-reference");

/** Says where an array is in a file of another format, such as FITS. Nothing is ever read through it. */
export class ExternalArrayReference {
  /** The other file, usually relative to this one. */
  fileuri: string;
  /** Which part of that file holds the array, such as an HDU's number or name. */
  target: number | string;
  /** The datatype as free text. It is not checked. */
  datatype: string;
  shape: number[];

  constructor(fileuri: string, target: number | string, datatype: string, shape: number[]) {
    this.fileuri = fileuri;
    this.target = target;
    this.datatype = datatype;
    this.shape = shape;
  }

  /** Like `instanceof ExternalArrayReference`, but also true for one from another copy of this package. */
  static is(value: unknown): value is ExternalArrayReference {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  [Symbol.for("asdf-ts.access")](): Access {
    return { parts: () => new Map(Object.entries(this)) };
  }

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    const { fileuri, target, datatype, shape } = this;
    return {
      type: "ExternalArrayReference",
      summary: `${datatype} ${formatShape(shape)} in ${fileuri} [${target}]`,
    };
  }
}
Object.defineProperty(ExternalArrayReference.prototype, BRAND, { value: true });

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
