import {
  type Block,
  type Complex,
  type CompressionOptions,
  DEFAULT_LIMITS,
  type Limits,
  type Place,
  type Storage,
  type TaskOptions,
} from "@asdf-ts/core";
import type { Layout } from "../bytes/layout.ts";
import type { Box, BoxOptions } from "../bytes/tiles.ts";
import type { Element } from "../elements/element.ts";

/** The key of an NDArray's state. Another copy of this package finds it too. */
export const STATE: unique symbol = Symbol.for("asdf-ts.ndarray");

/** The value that stands for a missing element. */
export type Sentinel = number | bigint | Complex;

/** How an array is to be written. */
export interface StorageOptions {
  /** Where its data goes. A `storage` given for the whole file overrides it. */
  storage?: Storage;
  /** A compression label, or null for none. */
  compression?: string | null;
  compressionOptions?: CompressionOptions;
  /** The shape of the chunks to store it in, each compressed on its own; or null for one block. */
  chunks?: readonly number[] | null;
  /** A chunk that holds only this value is not stored. By default zero. */
  fillValue?: Sentinel;
}

/** Supplies the values of an array that has its own kind of storage. See {@link NDArray.fromReader}. */
export interface ArrayReader {
  /**
   * The shape of a tile, if the reader can read only whole tiles. Each box is then one tile, cut at the array's
   * edges.
   */
  readonly tile?: readonly number[];
  /** The label of the codec that its chunks are stored with, for `getCompression`. */
  readonly compression?: string | null;
  /**
   * The elements of a box, in C order: a typed array, lists, a Uint8Array of their bytes in the array's byte order,
   * or an NDArray of the box's shape. The result is not changed or kept. Several calls may run at once.
   */
  read(box: Box, options: BoxOptions): BoxValues | Promise<BoxValues>;
  /** Throws if the stored data of a box fails its checksum. See {@link NDArray.verifyChecksums}. */
  verify?(box: Box, options: TaskOptions): Promise<void>;
  /** Allows `set`: gives a reader like this one, in which a box has these packed bytes. */
  edit?(box: Box, bytes: Uint8Array): ArrayReader;
}

type BoxValues = ArrayBufferView | readonly unknown[] | { readonly [STATE]: ArrayState };

/** How an array stood in the file that it was read from. */
export interface Origin {
  readonly node: unknown;
  /** Undefined for an array that stood untagged in another node, as a mask may. */
  readonly tag: string | undefined;
  /** Undefined for data that a container holds. */
  readonly storage: Storage | undefined;
  readonly url: string | undefined;
}

/** The state of an NDArray. The class's methods only call functions that take this state. */
export interface ArrayState {
  block: Block;
  readonly element: Element;
  layout: Layout;
  readonly mask: ArrayState | Sentinel | undefined;
  /** Which elements were null in inline data. A mask overrides it. */
  readonly nulls: ArrayState | undefined;
  /** Why the mask that the file gives cannot be used. It is raised when the mask is needed. */
  readonly maskFault: string | undefined;
  readonly place: Place;
  readonly limits: Limits;
  readonly origin: Origin | undefined;
  reader: ArrayReader | undefined;
  /** Whether it is a slice, a field or the like, which its origin's node does not describe. */
  readonly isView: boolean;
  writing: StorageOptions;
  /** The NDArray that has this state, so that a mask that arrays share stays one object. */
  owner: object | undefined;
}

const NOTHING = Object.freeze({});

export function createState(
  block: Block,
  element: Element,
  layout: Layout,
  rest: Partial<ArrayState> = NOTHING,
): ArrayState {
  const { mask, nulls, maskFault, origin, place = NOTHING, limits = DEFAULT_LIMITS } = rest;
  const { reader, isView = false, writing = NOTHING } = rest;
  return {
    block,
    element,
    layout,
    mask,
    nulls,
    maskFault,
    place,
    limits,
    origin,
    reader,
    isView,
    writing,
    owner: undefined,
  };
}

/** The state of a new array that is like another. */
export function derive(state: ArrayState, changes: Partial<ArrayState>): ArrayState {
  return { ...state, ...changes, owner: undefined };
}

/** The state of an NDArray, and undefined for anything else. */
export function stateOf(value: unknown): ArrayState | undefined {
  return typeof value === "object" && value !== null ? (value as { [STATE]?: ArrayState })[STATE] : undefined;
}

export function isState(mask: ArrayState["mask"]): mask is ArrayState {
  return typeof mask === "object" && "layout" in mask;
}
