import { ConversionError } from "../errors.ts";
import { uriMatch } from "../standard/uris.ts";
import type { Class, Converter } from "./converter.ts";
import type { PackageInfo } from "./extension.ts";
import type { ExtensionProxy } from "./extension-proxy.ts";
import type { SerializationContext } from "./serialization-context.ts";

/** A Converter with its defaults filled in, and its patterns matched against its extension's tags. */
export class ConverterProxy {
  /** The converter as it was given. */
  readonly delegate: Converter;
  readonly extension: ExtensionProxy;
  /** The tags that it serves, in the extension's order. */
  readonly tags: readonly string[];
  readonly types: readonly Class[];

  constructor(converter: Converter, extension: ExtensionProxy) {
    this.delegate = converter;
    this.extension = extension;
    this.tags = extension.tags
      .map(({ tagUri }) => tagUri)
      .filter((tag) => converter.tags.some((pattern) => uriMatch(pattern, tag)));
    this.types = converter.types ?? [];
  }

  get package(): PackageInfo | undefined {
    return this.extension.package;
  }

  /** Whether it has a tag to write under, or can defer. */
  get writes(): boolean {
    return this.tags.length > 0 || this.delegate.selectTag !== undefined;
  }

  /** Whether the value is of one of its types or their subclasses, or passes its `canConvert`. */
  canConvert(value: unknown): boolean {
    return this.types.some((type) => value instanceof type) || Boolean(this.delegate.canConvert?.(value));
  }

  /** The tag to write a value under, or undefined to defer. `preferred` is offered first. */
  selectTag(value: unknown, ctx: SerializationContext, preferred?: string): string | undefined {
    if (!this.delegate.selectTag) return preferred ?? this.tags[0];
    const tags = preferred ? [preferred, ...this.tags.filter((tag) => tag !== preferred)] : this.tags;
    const tag = this.delegate.selectTag(value, tags, ctx) ?? undefined;
    if (tag === undefined || ctx.extensionManager.getTagDefinition(tag)) return tag;
    throw new ConversionError("undefined-tag", `selectTag chose ${String(tag)}, which no extension lists`);
  }
}
