import { ConversionError, isAsdfError, messageOf, type Place, UsageError } from "../base/errors.ts";
import { pathOf, type Trail } from "../base/path.ts";
import { createWarning } from "../base/warnings.ts";
import type { OpenSource, RelativeOptions } from "../bytes/source.ts";
import type { ActiveExtensions } from "../config/active-extensions.ts";
import type { FullSettings } from "../config/settings.ts";
import type { Block, BlockContent, BlockOptions } from "../extension/block.ts";
import type { Container } from "../extension/container.ts";
import type {
  BlockMaker,
  BlockReference,
  BlockSeries,
  SerializationContext,
  SerializationSettings,
} from "../extension/converter.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { BlockPlan } from "../write/block-plan.ts";

/** What all the nodes of one read or write have in common. */
export interface Conversion {
  readonly version: string;
  readonly file: string | undefined;
  readonly url: string | undefined;
  readonly active: ActiveExtensions;
  readonly settings: FullSettings;
  readonly container: Container | undefined;
  readonly signal: AbortSignal | undefined;
  /** Set while reading, if the caller has promised not to change converted objects. */
  readonly asStored?: boolean;
  getBlock?(source: number | string, node: unknown): Block;
  openRelative?(uri: string, options?: RelativeOptions): Promise<OpenSource>;
  /** Set while writing. */
  readonly blocks?: Pick<BlockPlan, "add" | "addSeries" | "sourceOf">;
}

/** The context of one node. Each node has its own, so a converter can keep it. */
export class NodeContext implements SerializationContext {
  readonly #conversion: Conversion;
  readonly #trail: Trail;

  constructor(conversion: Conversion, trail: Trail) {
    this.#conversion = conversion;
    this.#trail = trail;
  }

  get version(): string {
    return this.#conversion.version;
  }

  get url(): string | undefined {
    return this.#conversion.url;
  }

  get extensionManager(): ExtensionManager {
    return this.#conversion.active.manager;
  }

  get settings(): SerializationSettings {
    return this.#conversion.settings as SerializationSettings;
  }

  get container(): Container | undefined {
    return this.#conversion.container;
  }

  get place(): Place {
    return { file: this.#conversion.file, path: pathOf(this.#trail) };
  }

  warn(code: string, reason: string): void {
    this.#conversion.settings.onWarning(createWarning(code, reason, this.place));
  }

  getBlock(source: number | string, node?: unknown): Block {
    if (!this.#conversion.getBlock) throw new UsageError("not-reading", "getBlock is for fromTree");
    return this.#conversion.getBlock(source, node);
  }

  addBlock(content: BlockContent, options?: BlockOptions): BlockReference {
    return this.#blocks("addBlock").add(content, options);
  }

  addBlocks(make: BlockMaker, options?: BlockOptions): BlockSeries {
    return this.#blocks("addBlocks").addSeries(make, options, this.place);
  }

  sourceOf(reference: BlockReference): number | string {
    return this.#blocks("sourceOf").sourceOf(reference);
  }

  async openRelative(uri: string, options?: RelativeOptions): Promise<OpenSource> {
    if (!this.#conversion.openRelative) throw new UsageError("not-reading", "openRelative is for fromTree");
    return this.#conversion.openRelative(uri, options);
  }

  #blocks(method: string): NonNullable<Conversion["blocks"]> {
    if (!this.#conversion.blocks) throw new UsageError("not-writing", `${method} is for toTree`);
    return this.#conversion.blocks;
  }

  /** What to throw when a converter has thrown: one of our errors, with this node's place. */
  failure(error: unknown, doing: string): unknown {
    if (isAsdfError(error)) return error.at(this.place);
    if (this.#conversion.signal?.aborted) return this.#conversion.signal.reason;
    return new ConversionError("converter-failed", `${doing}: ${messageOf(error)}`, {
      ...this.place,
      cause: error,
    });
  }
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}
