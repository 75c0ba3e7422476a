import { createWarning } from "../base/warnings.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { SourceOptions } from "../bytes/source.ts";
import type { ArrayOptions, CommonOptions, TreeOptions } from "../config/settings.ts";
import type { Container } from "../extension/container.ts";

/** The root of a tree. It is a Map, not a plain object, in the rare file whose top-level keys are not all strings. */
// biome-ignore lint/suspicious/noExplicitAny: a file's shape is known at run time; `decode` gives a checked type
export type Tree = Record<string, any>;

/** How a tree is checked against schemas. */
export interface ValidationOptions {
  /** By default true. A file that was opened without validation is also written without. */
  validate?: boolean;
  /**
   * One more schema, for the whole document: a URI, a path or the schema itself. One given as a path can refer to
   * other local files, unless it has an `id` that says it lives elsewhere.
   */
  customSchema?: string | URL | object;
}

/** Options of `open`, `load` and `loads`. */
export interface OpenOptions
  extends CommonOptions,
    TreeOptions,
    ValidationOptions,
    SourceOptions,
    TaskOptions {
  /** Gives the validated, tagged tree, with no converter run. */
  raw?: boolean;
  /**
   * Promises that the objects which converters make will not be changed. Tools then see each as the node that the
   * file has, and run no `toTree`. The commands and the viewer open files so.
   */
  asStored?: boolean;
}

/** Options of a new AsdfFile. */
export interface FileOptions
  extends CommonOptions,
    ArrayOptions,
    ValidationOptions,
    Omit<SourceOptions, "signal"> {
  /** The version of the standard. By default that of the file that the tree was read from, or else 1.6.0. */
  version?: string;
  /** A file of another format, such as FITS, to write this one inside. */
  container?: Container | null;
}

/** Options of `writeTo`, `dump` and `dumps`. */
export interface WriteOptions
  extends CommonOptions,
    ArrayOptions,
    ValidationOptions,
    TaskOptions,
    Pick<SourceOptions, "fetch" | "retries"> {
  /** Rewrites the tags for this version of the standard, or fails with what it cannot express. */
  version?: string;
  /** Spare room after the tree, for updates in place: a number of bytes, or true for a sensible amount. */
  padding?: number | boolean;
  /** Whether a block index is written. By default true. */
  blockIndex?: boolean;
  /**
   * Whether blocks get an MD5. By default true. When the target is a stream, an uncompressed block of over 16 MB gets
   * no checksum if its data can be produced only once.
   */
  checksums?: boolean;
  /** Whether a file is flushed to the disk before the call returns. By default true. */
  sync?: boolean;
  /** Whether the whole file is gzipped. By default it is if its name ends in `.gz`. */
  gzip?: boolean;
  /** Null writes plain ASDF. By default a file stays in its container, unless the name ends in `.asdf`. */
  container?: Container | null;
}

/** Options of `update`. */
export interface UpdateOptions extends WriteOptions {
  /**
   * Overwrites only the tree, which must fit before the first block, and the changed regions of uncompressed arrays.
   * New arrays go at the end. It avoids copying the file, but is not atomic.
   */
  inPlace?: boolean;
}

/** The options that other calls on an open file should share. */
export function sharedOptions(options: CommonOptions): CommonOptions {
  const { extensions, resources, schemas, discover, project, onWarning, limits, ioBlockSize } = options;
  const shared = { extensions, resources, schemas, discover, project, onWarning, limits, ioBlockSize };
  return Object.fromEntries(Object.entries(shared).filter(([, value]) => value !== undefined));
}

/** A check that was asked for must not be skipped in silence. */
export function warnOfUnusedSchema(
  { customSchema, onWarning }: ValidationOptions & CommonOptions,
  file: string | undefined,
): void {
  if (customSchema === undefined) return;
  const reason = "customSchema is not checked, because validation is off; pass `validate: true`";
  onWarning?.(createWarning("schema-not-checked", reason, { file }));
}
