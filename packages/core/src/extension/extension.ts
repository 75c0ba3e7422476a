import type { PackageInfo } from "../base/packages.ts";
import type { VersionRequirement } from "../standard/versions.ts";
import type { Compressor } from "./compressor.ts";
import type { ContainerFormat } from "./container.ts";
import type { Converter } from "./converter.ts";
import type { Validator } from "./validator.ts";

/**
 * A set of tags, with the schemas and code that go with them. A plain object will do.
 *
 * @example
 * const links: Extension = {
 *   extensionUri: "asdf://example.org/links/extensions/links-1.0.0",
 *   tags: ["asdf://example.org/links/tags/link-1.0.0"],
 *   converters: [{ tags: ["**"], types: [URL], toTree: String, fromTree: (text) => new URL(text) }],
 * };
 * await dump({ archive: new URL("https://example.org") }, "links.asdf", { extensions: links });
 */
export interface Extension {
  /** Recorded in the history of files that use it. Packages that share one manifest share its URI. */
  readonly extensionUri: string;
  readonly tags?: readonly (string | TagDefinition)[];
  readonly converters?: readonly Converter[];
  readonly compressors?: readonly Compressor[];
  readonly validators?: readonly Validator[];
  readonly containers?: readonly ContainerFormat[];
  /** What it offers to other plugins: for each contribution point, a value under each key or tag pattern. */
  readonly contributes?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** The schemas that its tags name. */
  readonly resources?: Resources;
  /** The versions of the standard that the extension supports. It is not used for a file of any other version. */
  readonly asdfStandardRequirement?: VersionRequirement;
  /**
   * True uses the extension even if `asdfStandardRequirement` is not met, but only to read values and to write those
   * values again.
   */
  readonly readsAnyStandard?: boolean;
  /** `%TAG` handles for files that use it, such as `{ "!shapes!": "asdf://example.org/shapes/tags/" }`. */
  readonly yamlTagHandles?: Readonly<Record<string, string>>;
  /** The Python class names by which the history of old files refers to this extension. */
  readonly legacyClassNames?: readonly string[];
  /** Extensions that this one needs. Any that is not loaded already is added, with the lowest precedence. */
  readonly dependencies?: readonly Extension[];
  /**
   * "builtin" is for what any ASDF library is expected to have, as all of asdf-ts's own extensions declare. A
   * built-in extension has lower precedence than every installed plugin. If another package contributes the same key,
   * that package wins, with a warning. A built-in's `canConvert` is not asked about plain maps and lists, and using
   * its codecs adds no record to a file's history.
   * Its form is checked when it is passed in `extensions`, but not when it is discovered.
   */
  readonly precedence?: "installed" | "builtin" | (string & {});
  /** Its package. For an installed plugin the default comes from package.json. */
  readonly package?: PackageInfo;
}

/** A tag and the schemas that every node with it must satisfy. */
export interface TagDefinition {
  readonly tagUri: string;
  readonly schemaUris?: string | readonly string[];
  readonly title?: string;
  readonly description?: string;
  /**
   * The keys whose values name blocks. A node that is rewritten unconverted then takes those blocks along.
   * In the standard's own tags the default is `source`.
   */
  readonly blockKeys?: readonly string[];
}

/** A TagDefinition as an ExtensionManager gives it. */
export interface ResolvedTagDefinition extends TagDefinition {
  readonly schemaUris: readonly string[];
}

export function resolveTagDefinition(tag: string | TagDefinition): ResolvedTagDefinition {
  if (typeof tag === "string") return { tagUri: tag, schemaUris: [] };
  return { ...tag, schemaUris: [tag.schemaUris ?? []].flat() };
}

/** A schema or manifest: YAML or JSON as text or bytes, or already parsed. */
export type Resource = string | Uint8Array | object;

/** Resources by URI. A `Map` is one. */
export interface ResourceMapping {
  keys(): Iterable<string> | Promise<Iterable<string>>;
  get(uri: string): Resource | undefined | Promise<Resource | undefined>;
  /** The `code` that `precompileSchemas` made for these schemas, or a function that imports it. */
  readonly precompiled?: object | (() => Promise<object>);
}

/** Resources as an extension or the configuration gives them. Of several, the first with a URI wins. */
export type Resources = ResourceMapping | Readonly<Record<string, Resource>> | readonly Resources[];
