import type { Resources } from "../resources/resource-mapping.ts";
import type { VersionRequirement } from "../standard/versions.ts";
import type { Compressor } from "./compressor.ts";
import type { ContainerFormat } from "./container.ts";
import type { Converter } from "./converter.ts";
import type { TagDefinition } from "./tag-definition.ts";
import type { Validator } from "./validator.ts";

/** The npm package that provides something. */
export interface PackageInfo {
  readonly name: string;
  readonly version: string;
}

/** A set of tags, with the schemas and code that go with them. A plain object will do. */
export interface Extension {
  /** Recorded in the history of files that use it. Packages that share one manifest share its URI. */
  readonly extensionUri: string;
  readonly tags?: readonly (string | TagDefinition)[];
  readonly converters?: readonly Converter[];
  readonly compressors?: readonly Compressor[];
  readonly validators?: readonly Validator[];
  readonly containers?: readonly ContainerFormat[];
  /** The schemas that its tags name. */
  readonly resources?: Resources;
  /** The versions of the standard that it serves. In other files it is switched off. */
  readonly asdfStandardRequirement?: VersionRequirement;
  /** Keeps it on for reading, and for rewriting what was read, where the requirement is not met. */
  readonly readsAnyStandard?: boolean;
  /** `%TAG` handles for files that use it, such as `{ "!shapes!": "asdf://example.org/shapes/tags/" }`. */
  readonly yamlTagHandles?: Readonly<Record<string, string>>;
  /** Python class names under which old files record it. */
  readonly legacyClassNames?: readonly string[];
  /** Extensions that it needs. Those not otherwise present are added, after all others. */
  readonly dependencies?: readonly Extension[];
  /** Its package. For an installed plugin the default comes from package.json. */
  readonly package?: PackageInfo;
}
