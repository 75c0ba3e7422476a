import { checkOptions, type FieldSchema, standardTag } from "@asdf-ts/core";
import type { Datatype } from "../elements/datatype.ts";

/** What a declared field demands of its array. */
export interface ArrayFieldOptions<D extends Datatype = Datatype> {
  /** Exactly this datatype, in either byte order. */
  datatype?: D;
  /** The number of axes. */
  ndim?: number;
  description?: string;
}

/** See `NDArray.field`. */
export function arrayField<Read, Written>(options: ArrayFieldOptions): FieldSchema<Read, Written> {
  const { datatype, ndim, description } = checkOptions("field", options, ["datatype", "ndim", "description"]);
  return {
    tag: standardTag("core/ndarray", "1.*"),
    ...(description && { description }),
    ...(ndim !== undefined && { ndim }),
    // Without `exact_datatype`, any datatype that casts safely would pass, and the field's type would be untrue.
    ...(datatype && { datatype, exact_datatype: true }),
  };
}
