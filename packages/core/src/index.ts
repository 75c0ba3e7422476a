export {
  AsdfError,
  ConversionError,
  ExtensionError,
  FormatError,
  IoError,
  isAsdfError,
  LimitError,
  type Place,
  printable,
  UsageError,
} from "./base/errors.ts";
export { checkLimit, DEFAULT_LIMITS, type Limits } from "./base/limits.ts";
export type { PackageInfo } from "./base/packages.ts";
export { formatPath, type TreePath } from "./base/path.ts";
export { VERSION } from "./base/version.ts";
export { type AsdfWarning, createWarning, type WarningHandler } from "./base/warnings.ts";
export { editBlock } from "./blocks/edit-block.ts";
export { type BlockEdit, BlockEdits } from "./blocks/edits.ts";
export { isWorthVerifying } from "./blocks/stored-block.ts";
export { type Bytes, joinBytes } from "./bytes/bytes.ts";
export type { ByteSink, Progress, Target, TaskOptions } from "./bytes/sink.ts";
export type {
  ByteReadOptions,
  ByteSource,
  FileWriter,
  LocalFile,
  OpenSource,
  RelativeOptions,
  Source,
  SourceOptions,
  StoredObject,
} from "./bytes/source.ts";
export { sliceSource } from "./bytes/source.ts";
export { abortable } from "./bytes/tasks.ts";
export { type Config, checkOptions, getConfig, withConfig } from "./config/config.ts";
export { findContribution, findContributions, listContributions } from "./config/contributions.ts";
export { findPluginPackages, registerBundledPlugins } from "./config/installed.ts";
export {
  getExtensionManager,
  getResourceManager,
  type InventoryOptions,
  listPlugins,
  type PluginInfo,
} from "./config/list-extensions.ts";
export { ManifestExtension } from "./config/manifest-extension.ts";
export type { Plugin, PluginClass, PluginFunction, ServiceToken } from "./config/plugin.ts";
export { type Host, SERVICES } from "./config/plugin-host.ts";
export type { ArrayOptions, CommonOptions, PluginOptions, Settings, TreeOptions } from "./config/settings.ts";
export { openSource, writeToTarget } from "./config/stores.ts";
export { nodeOf } from "./convert/node-of.ts";
export type { TreeView } from "./convert/view.ts";
export { defineExtension, type ExtensionDeclaration } from "./define/define-extension.ts";
export { type DeclaredTag, defineTag, type TagDeclaration } from "./define/define-tag.ts";
export type { ConvertibleSchema, FieldSchema, NodeOf } from "./define/types.ts";
export type {
  Block,
  BlockContent,
  BlockHeader,
  BlockOptions,
  BlockProducer,
  BlockRange,
  CompressionOptions,
  Storage,
} from "./extension/block.ts";
export type { CompressionContext, Compressor } from "./extension/compressor.ts";
export type {
  Container,
  ContainerFormat,
  ContainerOptions,
  ContainerWriteOptions,
} from "./extension/container.ts";
export type {
  BlockMaker,
  BlockReference,
  BlockSeries,
  Converter,
  SerializationContext,
  SerializationSettings,
} from "./extension/converter.ts";
export type {
  Extension,
  Resource,
  ResourceMapping,
  Resources,
  TagDefinition,
} from "./extension/extension.ts";
export { ExtensionManager } from "./extension/extension-manager.ts";
export type { Contribution, InstalledPackage, PluginEntry } from "./extension/installed-package.ts";
export { type ContributionPoint, definePoint, type PointDefinition } from "./extension/point.ts";
export { ConverterProxy, ExtensionProxy } from "./extension/proxies.ts";
export {
  STORES,
  type Store,
  type StoreContext,
  type StoreOpenContext,
  type StoreSource,
  type StoreWriteContext,
} from "./extension/store.ts";
export type { Validator } from "./extension/validator.ts";
export { AsdfFile } from "./file/asdf-file.ts";
export { COMMANDS, type Command, type CommandContext } from "./file/command.ts";
export { decode, type StandardSchema } from "./file/decode.ts";
export {
  type AnyFile,
  type ExportOptions,
  FORMATS,
  type Format,
  type FormatContext,
  formatOfName,
  type OpenAnyOptions,
} from "./file/format.ts";
export {
  customTreeToTaggedTree,
  dump,
  dumps,
  exportTo,
  load,
  loads,
  open,
  openAny,
  readTaggedTree,
  readYaml,
  taggedTreeToCustomTree,
} from "./file/functions.ts";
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
export { findData, findModels, summarize, viewTree } from "./inspect/data.ts";
export { type Description, describe } from "./inspect/describe.ts";
export type { InfoOptions } from "./inspect/info.ts";
export {
  CONVENTIONS,
  type Convention,
  type Flags,
  type FoundData,
  type FoundModel,
  flagNames,
  MODELS,
  type Model,
  type ModelContext,
  type ModelFactory,
  type TreeValue,
} from "./inspect/model.ts";
export { isList, partsOf, placesIn, type TreePlace } from "./inspect/parts.ts";
export { type Search, type SearchQuery, type SearchResult, search } from "./inspect/search.ts";
export { gunzipInto } from "./io/gzip.ts";
export { loadIntoMemory } from "./io/open-source.ts";
export { type TargetOptions, writeToBytes } from "./io/targets.ts";
export type { ManifestOptions } from "./resources/manifest.ts";
export { ResourceManager, type ResourceMappingProxy } from "./resources/resource-manager.ts";
export { type DirectoryOptions, directoryMapping } from "./resources/schema-folder.ts";
export { ValidationError, type ValidationProblem } from "./schema/faults.ts";
export type { SchemaInfo } from "./schema/schema-info.ts";
export {
  coreExtensionUri,
  joinTagVersion,
  splitTagVersion,
  standardSchemaUri,
  standardTag,
  uriMatch,
} from "./standard/uris.ts";
export { compareVersions, STANDARD_VERSIONS, type VersionRequirement } from "./standard/versions.ts";
export { type Access, accessOf, dataOf } from "./tree/access.ts";
export { isPlainMap } from "./tree/collections.ts";
export { Complex } from "./tree/complex.ts";
export type { Reference } from "./tree/pointer.ts";
export { binary, type Float, float, isBinary, isFloat } from "./tree/scalars.ts";
export { getTag, isTaggedString, TaggedString, tagObject } from "./tree/tags.ts";
export { iterTree, type TreeEntry, type WalkOptions, walk, walkAndModify } from "./tree/walk.ts";
