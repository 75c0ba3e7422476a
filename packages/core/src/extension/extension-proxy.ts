import type { Resources } from "../resources/resource-mapping.ts";
import { meetsRequirement, type VersionRequirement } from "../standard/versions.ts";
import { checkExtension } from "./check-extension.ts";
import type { Compressor } from "./compressor.ts";
import type { ContainerFormat } from "./container.ts";
import { ConverterProxy } from "./converter-proxy.ts";
import type { Extension, PackageInfo } from "./extension.ts";
import { type ResolvedTagDefinition, resolveTagDefinition } from "./tag-definition.ts";
import type { Validator } from "./validator.ts";

/** A checked Extension with its defaults filled in, which knows the package that provides it. */
export class ExtensionProxy {
  /** The extension as it was given. */
  readonly delegate: Extension;
  readonly extensionUri: string;
  readonly package: PackageInfo | undefined;
  readonly tags: readonly ResolvedTagDefinition[];
  readonly converters: readonly ConverterProxy[];
  readonly compressors: readonly Compressor[];
  readonly validators: readonly Validator[];
  readonly containers: readonly ContainerFormat[];
  readonly resources: Resources | undefined;
  readonly asdfStandardRequirement: VersionRequirement | undefined;
  readonly readsAnyStandard: boolean;
  readonly yamlTagHandles: Readonly<Record<string, string>>;
  readonly legacyClassNames: readonly string[];

  /** Throws an ExtensionError if the extension is malformed. */
  constructor(extension: Extension, provider?: PackageInfo) {
    checkExtension(extension);
    this.delegate = extension;
    this.extensionUri = extension.extensionUri;
    this.package = extension.package ?? provider;
    this.tags = (extension.tags ?? []).map(resolveTagDefinition);
    this.converters = (extension.converters ?? []).map((converter) => new ConverterProxy(converter, this));
    this.compressors = extension.compressors ?? [];
    this.validators = extension.validators ?? [];
    this.containers = extension.containers ?? [];
    this.resources = extension.resources;
    this.asdfStandardRequirement = extension.asdfStandardRequirement;
    this.readsAnyStandard = extension.readsAnyStandard ?? false;
    this.yamlTagHandles = extension.yamlTagHandles ?? {};
    this.legacyClassNames = extension.legacyClassNames ?? [];
  }

  /** Whether it meets its requirement under this version of the standard. */
  supports(version: string): boolean {
    return meetsRequirement(version, this.asdfStandardRequirement);
  }
}
