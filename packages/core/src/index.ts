export type {
  Block,
  BlockContent,
  BlockHeader,
  BlockOptions,
  BlockProducer,
  BlockRange,
  CompressionOptions,
  Storage,
} from "./blocks/block.ts";
export { type Config, getConfig, withConfig } from "./config/config.ts";
export { type Host, SERVICES } from "./config/host.ts";
export { registerBundledPlugins } from "./config/installed.ts";
export {
  getExtensionManager,
  getResourceManager,
  type InventoryOptions,
  listPlugins,
  type PluginInfo,
} from "./config/inventory.ts";
export type { Plugin, PluginClass, PluginFunction, ServiceToken } from "./config/plugin.ts";
export type { ArrayOptions, CommonOptions, PluginOptions, Settings, TreeOptions } from "./config/settings.ts";
export {
  AsdfError,
  ConversionError,
  ExtensionError,
  FormatError,
  IoError,
  isAsdfError,
  LimitError,
  type Place,
  UsageError,
} from "./errors.ts";
export type { Compressor } from "./extension/compressor.ts";
export type { Container, ContainerFormat, ContainerOptions } from "./extension/container.ts";
export type { Converter } from "./extension/converter.ts";
export { ConverterProxy } from "./extension/converter-proxy.ts";
export type { Extension, PackageInfo } from "./extension/extension.ts";
export { ExtensionManager } from "./extension/extension-manager.ts";
export { ExtensionProxy } from "./extension/extension-proxy.ts";
export type {
  BlockReference,
  SerializationContext,
  SerializationSettings,
} from "./extension/serialization-context.ts";
export type { TagDefinition } from "./extension/tag-definition.ts";
export type { Validator } from "./extension/validator.ts";
export { AsdfFile } from "./file/asdf-file.ts";
export { decode, type StandardSchema } from "./file/decode.ts";
export { dump, dumps, load, loads, open } from "./file/functions.ts";
export type { HistoryEntry, Software } from "./file/history.ts";
export type {
  FileOptions,
  OpenOptions,
  Tree,
  UpdateOptions,
  ValidationOptions,
  WriteOptions,
} from "./file/options.ts";
export type { FoundReference } from "./file/references.ts";
export {
  checkSchema,
  fillDefaults,
  loadSchema,
  removeDefaults,
  validateNode,
} from "./file/schema-functions.ts";
export {
  customTreeToTaggedTree,
  readTaggedTree,
  readYaml,
  taggedTreeToCustomTree,
} from "./file/tree-functions.ts";
export { type Description, describe, printable } from "./inspect/describe.ts";
export type { InfoOptions } from "./inspect/info.ts";
export { type Search, type SearchQuery, type SearchResult, search } from "./inspect/search.ts";
export type { ByteSink, Progress, Target, TaskOptions } from "./io/byte-sink.ts";
export type {
  ByteReadOptions,
  ByteSource,
  LocalFile,
  OpenSource,
  Source,
  SourceOptions,
} from "./io/byte-source.ts";
export { loadIntoMemory, openSource } from "./io/open-source.ts";
export { sliceSource } from "./io/slice-source.ts";
export { type TargetOptions, writeToBytes, writeToTarget } from "./io/targets.ts";
export { checkLimit, DEFAULT_LIMITS, type Limits } from "./limits.ts";
export { directoryMapping } from "./resources/directory-mapping.ts";
export { ManifestExtension, type ManifestOptions } from "./resources/manifest-extension.ts";
export { ResourceManager, type ResourceMappingProxy } from "./resources/resource-manager.ts";
export type { Resource, ResourceMapping, Resources } from "./resources/resource-mapping.ts";
export { ValidationError, type ValidationProblem } from "./schema/validation-error.ts";
export { coreExtensionUri, standardSchemaUri, standardTag } from "./standard/names.ts";
export { joinTagVersion, splitTagVersion, uriMatch } from "./standard/uris.ts";
export { compareVersions, STANDARD_VERSIONS, type VersionRequirement } from "./standard/versions.ts";
export { isPlainMap } from "./tree/collections.ts";
export { Complex } from "./tree/complex.ts";
export { formatPath, type TreePath } from "./tree/path.ts";
export type { Reference } from "./tree/pointer.ts";
export { binary, type Float, float, isBinary, isFloat } from "./tree/scalars.ts";
export { getTag, isTaggedString, TaggedString, tagObject } from "./tree/tags.ts";
export { iterTree, type TreeEntry, type WalkOptions, walk, walkAndModify } from "./tree/walk.ts";
export { type AsdfWarning, createWarning, type WarningHandler } from "./warnings.ts";
