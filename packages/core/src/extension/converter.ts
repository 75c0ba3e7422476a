import type { Place } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { TaskOptions } from "../bytes/sink.ts";
import type { OpenSource, RelativeOptions } from "../bytes/source.ts";
import type { Block, BlockContent, BlockOptions, CompressionOptions, Storage } from "./block.ts";
import type { Container } from "./container.ts";
import type { ExtensionManager } from "./extension-manager.ts";

/** A class whose instances are `T`. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** The same, but its constructor may be private. */
// biome-ignore lint/complexity/noBannedTypes: no narrower type admits such a class
export type AnyClass<T = unknown> = Class<T> | (Function & { prototype: T });

/**
 * Turns values of type `T` into tree nodes of type `Node`, and back.
 *
 * A node is a map, a list or a string. Its children are converted for you: after `toTree`, and before
 * `fromTree`. So a node may hold other custom objects, and arrays.
 *
 * @example
 * const converter: Converter<Point, { x: number; y: number }> = {
 *   tags: ["asdf://example.org/shapes/tags/point-*"],
 *   types: [Point],
 *   toTree: ({ x, y }) => ({ x, y }),
 *   fromTree: ({ x, y }) => new Point(x, y),
 * };
 */
// biome-ignore lint/suspicious/noExplicitAny: a converter that names no types is not checked
export interface Converter<T = any, Node = any> {
  /** Tags or patterns (`*`, `**`), matched against the tags of this converter's own extension. */
  readonly tags: readonly string[];
  /**
   * The classes to write. A converter for a value's exact class is chosen first, then one whose `canConvert` accepts
   * it, then one for a base class.
   */
  readonly types?: readonly AnyClass<T>[];
  /**
   * Returns true for a value that this converter writes, where `types` cannot say so. It is asked about objects, and
   * about bigints beyond 64 bits.
   */
  canConvert?(value: unknown): boolean;
  /**
   * Chooses among the matching tags; the default is the first. For a value that was read from a file, the tag that it
   * had comes first in `tags`. Return null to write no tag: the result of `toTree` then goes to another converter.
   */
  selectTag?(value: T, tags: readonly string[], ctx: SerializationContext): string | null | undefined;
  /**
   * Gives the node for a value. Keys whose value is undefined are left out. A number that was read as `1.0` is
   * written as `1.0` again, and `float(1)` writes a new one. `tag` is empty if `selectTag` returned null. An error
   * that it throws becomes a ConversionError that names the file and the path.
   */
  toTree(value: T, tag: string, ctx: SerializationContext): Node | Promise<Node>;
  /**
   * Builds the value, from a node that has passed its schema unless the caller turned validation off. Returning `node` itself leaves it in the tree, tagged.
   *
   * A value that can contain itself, and keeps its children out of sight, is built in two steps by a
   * generator: yield the value, then read the children, which by then are all converted.
   *
   * @example
   * // A generator method:
   * const link = new Link();
   * yield link;
   * link.next = node.next;
   */
  fromTree(node: Node, tag: string, ctx: SerializationContext): T | Promise<T> | Generator<T, void>;
  /**
   * Under `lazyTree`, whether this node must be converted at open because `fromTree` will return a
   * promise for it. The default is true for an `async` function.
   */
  isAsync?(node: Node): boolean;
}

/** A placeholder to put in a node. When the file is written, the block's number or URI replaces it. */
export interface BlockReference {
  readonly [Symbol.toStringTag]: "BlockReference";
}

/** Blocks whose number is known only once they have all been made. */
export interface BlockSeries {
  /**
   * The number or URI of each block, in order. Call it only from a BlockProducer's `chunks`, since blocks are
   * numbered after all converters have run.
   */
  sources(): (number | string)[];
}

/** Makes a series of blocks. A Uint8Array may be reused once the next item is asked for. */
export type BlockMaker = (options: TaskOptions) => AsyncIterable<BlockContent> | Iterable<BlockContent>;

/** The settings of this read or write that concern converters of bulk data. */
export interface SerializationSettings {
  /** False when everything is read at open: every block that a converter gets is then held in memory. */
  readonly lazyLoad: boolean;
  /** The `storage` option of this write, which overrides each array's own. */
  readonly storage: Storage | undefined;
  /** Arrays with fewer elements than this, and no storage of their own, are written inline. */
  readonly inlineThreshold: number | undefined;
  /** The `compression` option of this write: a label, or null for none. */
  readonly compression?: string | null;
  readonly compressionOptions?: CompressionOptions;
  /** Whether a view writes the whole buffer behind it. */
  readonly saveBase: boolean;
  /** False if the file is written without checksums. */
  readonly checksums?: boolean;
  readonly limits: Limits;
  /** The most bytes that a cache of this file may hold, if the caller has said. */
  readonly cacheSize?: number;
}

/** What a converter knows of the file that it is reading or writing. */
export interface SerializationContext {
  /** The version of the ASDF Standard, such as "1.6.0". */
  readonly version: string;
  /** The file's absolute URL, if it has one. */
  readonly url: string | undefined;
  readonly extensionManager: ExtensionManager;
  readonly settings: SerializationSettings;
  /** The file of another format that holds this one, such as FITS. */
  readonly container: Container | undefined;
  /** The file and path of the node being converted. Keep it for errors that are thrown later. */
  readonly place: Place;
  /** Sends a warning about the node being converted. */
  warn(code: string, reason: string): void;
  /**
   * While reading: claims the block with this number (negative counts from the end) or URI. Nothing is
   * read until the Block is used, and one source gives one object. A claimed block is written again only
   * if it is passed to `addBlock`. `node` is passed on to a container, to say what the bytes should be.
   */
  getBlock(source: number | string, node?: unknown): Block;
  /**
   * While writing: adds a block. Put the result in the node. Content that is added twice, with the same
   * options, is written once. A compression asked for the whole file overrides the one given here.
   */
  addBlock(content: BlockContent, options?: BlockOptions): BlockReference;
  /**
   * While writing: adds as many blocks as `make` yields. It runs once for each write, and not for a validation.
   * Its bytes wait in a temporary file, so there may be more than memory holds.
   */
  addBlocks(make: BlockMaker, options?: BlockOptions): BlockSeries;
  /**
   * The number or URI of an added block. Call it only from a BlockProducer's `chunks`, since blocks are numbered
   * after all converters have run.
   */
  sourceOf(reference: BlockReference): number | string;
  /** While reading, or later: opens a file that this one names, if `allowOutside` lets it. The caller closes it. */
  openRelative(uri: string, options?: RelativeOptions): Promise<OpenSource>;
}
