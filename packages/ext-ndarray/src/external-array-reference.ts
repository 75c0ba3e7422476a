import { formatShape } from "./bytes/layout.ts";

const BRAND = Symbol.for("asdf-ts.external-array-reference");

/** Says where an array is in a file of another format, such as FITS. Nothing is ever read through it. */
export class ExternalArrayReference {
  /** The other file, usually relative to this one. */
  fileuri: string;
  /** Which part of that file holds the array, such as an HDU's number or name. */
  target: number | string;
  /** The datatype, in any words. */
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

  [Symbol.for("asdf-ts.describe")](): { type: string; summary: string } {
    const { fileuri, target, datatype, shape } = this;
    return {
      type: "ExternalArrayReference",
      summary: `${datatype} ${formatShape(shape)} in ${fileuri} [${target}]`,
    };
  }
}
Object.defineProperty(ExternalArrayReference.prototype, BRAND, { value: true });
