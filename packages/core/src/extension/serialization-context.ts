import type { Block, BlockContent, BlockOptions, Storage } from "../blocks/block.ts";
import type { Place } from "../errors.ts";
import type { Limits } from "../limits.ts";
import type { Container } from "./container.ts";
import type { ExtensionManager } from "./extension-manager.ts";

/** Stands in a node for a block's `source`, and becomes its number or URI when blocks are laid out. */
export interface BlockReference {
  readonly [Symbol.toStringTag]: "BlockReference";
}

/** The settings of this read or write that concern converters of bulk data. */
export interface SerializationSettings {
  /** False when everything is read at open: every block that a converter gets is then held in memory. */
  readonly lazyLoad: boolean;
  /** The storage asked for all arrays, which overrides an array's own. */
  readonly storage: Storage | undefined;
  /** Arrays with fewer elements than this, and no storage of their own, are written inline. */
  readonly inlineThreshold: number | undefined;
  /** Whether a view writes the whole buffer behind it. */
  readonly saveBase: boolean;
  readonly limits: Limits;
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
}
