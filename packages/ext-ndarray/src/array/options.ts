import type { Limits, Place, TaskOptions } from "@asdf-ts/core";
import type { Slice } from "../bytes/layout.ts";
import type { ByteOrder, DataOf, Datatype, TypedArray } from "../elements/datatype.ts";
import type { NDArray } from "./ndarray.ts";
import type { Sentinel, StorageOptions } from "./state.ts";

/**
 * Which elements are missing.
 * - Flags, true or 1 where missing, broadcast to the shape. New ones are written at full size, which Python
 *   needs.
 * - A sentinel is rounded to the datatype, then compared exactly. NaN matches NaN.
 *
 * Nulls in a file's inline data are masked unless the array has a mask of its own. A null in any field masks the whole
 * record.
 */
export type Mask = NDArray | Uint8Array | readonly unknown[] | Sentinel;

/** Options of a new array. */
export interface NDArrayOptions<D extends Datatype = Datatype> extends StorageOptions {
  datatype?: D;
  mask?: Mask;
}

/** How elements lie in a block. `offset` and `strides` count bytes; without strides they are in C order. */
export interface BlockArrayOptions<D extends Datatype = Datatype> extends NDArrayOptions<D> {
  shape: readonly number[];
  datatype: D;
  byteorder: ByteOrder;
  offset?: number;
  strides?: readonly number[];
  /** The file and path that errors name. */
  place?: Place;
  /** The limits that apply to one read. By default `DEFAULT_LIMITS`. */
  limits?: Limits;
}

/** Options of `NDArray.fromReader`. The default `byteorder` is `little`. */
export type ReaderArrayOptions<D extends Datatype = Datatype> = Omit<
  BlockArrayOptions<D>,
  "byteorder" | "offset" | "strides"
> & { byteorder?: ByteOrder };

/** Options of {@link NDArray.read}. */
export interface ReadArrayOptions<D extends Datatype = Datatype> extends TaskOptions {
  slice?: Slice;
  /** A typed array to fill, of the class that `read` gives. If it is too long, its start is used. */
  into?: Extract<DataOf<D>, TypedArray>;
}

/** The names of options, for `checkOptions`. */
export const NEW_ARRAY: readonly string[] = ["datatype", "mask", "chunks", "fillValue"];
export const SHAPED: readonly string[] = [...NEW_ARRAY, "shape", "byteorder", "place"];
