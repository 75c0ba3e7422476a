// What `asdf-ts/lite` exports. The types are the main entry's, so that a value from either has one type.
import type { OpenOptions, Source, Tree } from "../index.js";

export type * from "../index.js";
export { getTag, isAsdfError, NDArray } from "../index.js";

/** A file that is open for reading. */
export interface LiteFile<T = Tree> {
  readonly tree: T;
  /** The version of the ASDF Standard, such as "1.6.0". */
  readonly version: string;
  /** Releases the file. Data already read stays valid. */
  close(): Promise<void>;
}

/**
 * Opens a file and reads its tree. Schemas are fetched and applied only with `validate` or `fillDefaults`.
 *
 * @example
 * const file = await open(input.files[0]);
 * const { data } = await file.tree.image.read();
 */
export function open<T = Tree>(source: Source, options?: OpenOptions): Promise<LiteFile<T>>;

/** Reads a whole file into memory, closes it, and returns its tree. */
export function load<T = Tree>(source: Source, options?: OpenOptions): Promise<T>;
