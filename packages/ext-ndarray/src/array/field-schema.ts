import { type FieldSchema, standardTag } from "@asdf-ts/core";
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
export function arrayField<Read, Written>({
  datatype,
  ...others
}: ArrayFieldOptions): FieldSchema<Read, Written> {
  // Without `exact_datatype`, any datatype that casts safely would pass, and the field's type would be untrue.
  return {
    tag: standardTag("core/ndarray", "1.*"),
    ...others,
    ...(datatype && { datatype, exact_datatype: true }),
  };
}
