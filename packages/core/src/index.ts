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
export type { Extension, PackageInfo } from "./extension/extension.ts";
export type {
  BlockReference,
  SerializationContext,
  SerializationSettings,
} from "./extension/serialization-context.ts";
export type { TagDefinition } from "./extension/tag-definition.ts";
export type { Validator } from "./extension/validator.ts";
export type { ByteSink, Progress, Target, TaskOptions } from "./io/byte-sink.ts";
export type {
  ByteReadOptions,
  ByteSource,
  LocalFile,
  OpenSource,
  Source,
  SourceOptions,
} from "./io/byte-source.ts";
export { checkLimit, DEFAULT_LIMITS, type Limits } from "./limits.ts";
export type { Resource, ResourceMapping, Resources } from "./resources/resource-mapping.ts";
export { coreExtensionUri, standardSchema, standardTag } from "./standard/names.ts";
export { joinTagVersion, splitTagVersion, uriMatch } from "./standard/uris.ts";
export { compareVersions, STANDARD_VERSIONS, type VersionRequirement } from "./standard/versions.ts";
export { isPlainMap } from "./tree/collections.ts";
export { Complex } from "./tree/complex.ts";
export { formatPath, type TreePath } from "./tree/path.ts";
export { binary, type Float, float, isBinary, isFloat } from "./tree/scalars.ts";
export { getTag, isTaggedString, TaggedString, tagObject } from "./tree/tags.ts";
export { type AsdfWarning, createWarning, type WarningHandler } from "./warnings.ts";
