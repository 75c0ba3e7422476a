import { ConversionError } from "../base/errors.ts";
import type { PackageInfo } from "../base/packages.ts";
import { uriMatch } from "../standard/uris.ts";
import { meetsRequirement, type VersionRequirement } from "../standard/versions.ts";
import { checkExtension } from "./check-extension.ts";
import type { Compressor } from "./compressor.ts";
import type { ContainerFormat } from "./container.ts";
import type { Class, Converter, SerializationContext } from "./converter.ts";
import {
  type Extension,
  type ResolvedTagDefinition,
  type Resources,
  resolveTagDefinition,
} from "./extension.ts";
import { checkedAnswer, pluginName } from "./guards.ts";
import type { Validator } from "./validator.ts";

/** A checked Extension with its defaults filled in, which knows the package that provides it. */
export class ExtensionProxy {
  /** The extension as it was given. */
  readonly delegate: Extension;
  readonly extensionUri: string;
  readonly package: PackageInfo | undefined;
  readonly tags: readonly ResolvedTagDefinition[];
  readonly compressors: readonly Compressor[];
  readonly validators: readonly Validator[];
  readonly containers: readonly ContainerFormat[];
  readonly resources: Resources | undefined;
  readonly asdfStandardRequirement: VersionRequirement | undefined;
  readonly readsAnyStandard: boolean;
  readonly yamlTagHandles: Readonly<Record<string, string>>;
  readonly legacyClassNames: readonly string[];
  /** Whether it declares the precedence "builtin". */
  readonly isBuiltIn: boolean;
  #converters: ConverterProxy[] | undefined;

  /** Throws an ExtensionError if the extension is malformed. */
  constructor(extension: Extension, provider?: PackageInfo) {
    // Checking the built-ins would slow the first open of every process by a tenth. Their own tests check them.
    if (extension?.precedence !== "builtin") checkExtension(extension);
    this.delegate = extension;
    this.extensionUri = extension.extensionUri;
    this.package = extension.package ?? provider;
    this.isBuiltIn = extension.precedence === "builtin";
    this.tags = (extension.tags ?? []).map(resolveTagDefinition);
    this.compressors = extension.compressors ?? [];
    this.validators = extension.validators ?? [];
    this.containers = extension.containers ?? [];
    this.resources = extension.resources;
    this.asdfStandardRequirement = extension.asdfStandardRequirement;
    this.readsAnyStandard = extension.readsAnyStandard ?? false;
    this.yamlTagHandles = extension.yamlTagHandles ?? {};
    this.legacyClassNames = extension.legacyClassNames ?? [];
  }

  /** The extension's converters. They are wrapped on first use, since a file needs few of the installed extensions. */
  get converters(): readonly ConverterProxy[] {
    this.#converters ??= (this.delegate.converters ?? []).map(
      (converter) => new ConverterProxy(converter, this),
    );
    return this.#converters;
  }

  /** Whether this version of the standard meets the extension's `asdfStandardRequirement`. */
  supports(version: string): boolean {
    return meetsRequirement(version, this.asdfStandardRequirement);
  }
}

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
    this.types = (converter.types ?? []) as readonly Class[];
  }

  get package(): PackageInfo | undefined {
    return this.extension.package;
  }

  /** Whether the converter can write: it has a tag, or a `selectTag` that may hand the value on. */
  get writes(): boolean {
    return this.tags.length > 0 || this.delegate.selectTag !== undefined;
  }

  /** Whether the value is of one of its types or their subclasses, or passes its `canConvert`. */
  canConvert(value: unknown): boolean {
    return this.types.some((type) => value instanceof type) || claims(this, value);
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

/** What a converter's own `canConvert` says of a value. */
export function claims({ delegate, extension }: ConverterProxy, value: unknown): boolean {
  const answer = delegate.canConvert?.(value) ?? false;
  if (typeof answer === "boolean") return answer;
  return checkedAnswer(answer, () => `canConvert of a converter in ${pluginName(extension)}`);
}
