import { UsageError } from "../base/errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../base/limits.ts";
import type { WarningHandler } from "../base/warnings.ts";
import type { SourceOptions } from "../bytes/source.ts";
import type { CompressionOptions, Storage } from "../extension/block.ts";
import type { Resources } from "../extension/extension.ts";
import { DEFAULT_VERSION, STANDARD_VERSIONS } from "../standard/versions.ts";
import type { Plugin } from "./plugin.ts";

/** Where extensions and schemas come from. */
export interface PluginOptions {
  /** Plugins that take precedence over installed ones, the first most. */
  extensions?: Plugin;
  /** Schemas and manifests by URI, which take precedence over those of extensions. */
  resources?: Resources;
  /**
   * Folders of schemas and manifests, wheels, or Python environments. Of two files with one `id`, the one
   * that is named after it wins, and otherwise the first by path.
   */
  schemas?: string | URL | readonly (string | URL)[];
  /** Whether installed plugins are looked for. By default true. */
  discover?: boolean;
  /** One more project folder whose plugins, and whose direct dependencies' plugins, are used. */
  project?: string;
}

/** What reading and writing share. */
export interface CommonOptions extends PluginOptions, Pick<SourceOptions, "stores" | "cacheSize"> {
  /** By default warnings go to `console.warn`. */
  onWarning?: WarningHandler;
  limits?: Partial<Limits>;
  /** The most bytes moved at once when blocks are copied or passed through a codec. By default 4 MiB. */
  ioBlockSize?: number;
}

/** How a tree is read. */
export interface TreeOptions {
  /** Whether schema defaults are filled in. By default they are up to standard 1.5.0, as it requires. */
  fillDefaults?: boolean;
  /** False reads every block at open, so that arrays stay readable after `close`. */
  lazyLoad?: boolean;
  /**
   * Converts each tagged node on first access. A node is still converted at open if its converter is async, if it is
   * in a cycle, or if a Map holds it.
   */
  lazyTree?: boolean;
  /** Makes a tag that no extension knows an error, not a warning. */
  strict?: boolean;
  /** Makes a converter's failure the warning `failed-conversion`, and leaves its node in the tree as the file has it. */
  warnOnFailedConversion?: boolean;
  /** Checks each block's MD5 when the block is read. */
  validateChecksums?: boolean;
}

/** How all arrays are written. Each of these overrides what an array has of its own. */
export interface ArrayOptions {
  storage?: Storage;
  /** A label such as "zlib", or null or "none" for none. A streamed block is never compressed. */
  compression?: string | null;
  compressionOptions?: CompressionOptions;
  /** New arrays with fewer elements than this are written inline. */
  inlineThreshold?: number;
  /** Whether a view writes the whole buffer behind it, not only its own bytes. */
  saveBase?: boolean;
}

/**
 * The defaults of every call. A call's options override these settings, except that its plugins and schemas are added
 * to the configured ones.
 */
export interface Settings extends CommonOptions, TreeOptions, ArrayOptions {
  /** The default of `validate` when reading. */
  validateOnRead?: boolean;
  /** The version of the standard for new files. */
  defaultVersion?: string;
}

export const DEFAULT_SETTINGS = Object.freeze({
  validateOnRead: true as boolean,
  defaultVersion: DEFAULT_VERSION,
  discover: true as boolean,
  lazyLoad: true as boolean,
  lazyTree: false as boolean,
  strict: false as boolean,
  validateChecksums: false as boolean,
  saveBase: false as boolean,
  ioBlockSize: 4 * 2 ** 20,
  limits: DEFAULT_LIMITS as Limits,
  onWarning: (({ message }) => console.warn(`asdf-ts: warning: ${message}`)) as WarningHandler,
});

/** Settings in which those that have a default are sure to be there. */
export type FullSettings = Readonly<Settings & typeof DEFAULT_SETTINGS>;

const STORAGES: readonly unknown[] = ["internal", "external", "inline", "streamed"];

function refuse(name: string, value: unknown, expected: string): never {
  throw new UsageError("bad-option", `${name} must be ${expected}, but is ${JSON.stringify(value) ?? value}`);
}

export function checkVersion(version: string): string {
  return STANDARD_VERSIONS.includes(version)
    ? version
    : refuse("version", version, STANDARD_VERSIONS.join(", "));
}

function checkSettings({
  storage,
  defaultVersion,
  ioBlockSize,
  inlineThreshold,
  cacheSize,
  limits = {},
}: Settings): void {
  if (defaultVersion !== undefined) checkVersion(defaultVersion);
  if (storage !== undefined && !STORAGES.includes(storage)) refuse("storage", storage, STORAGES.join(", "));
  if (
    ioBlockSize !== undefined &&
    !(Number.isInteger(ioBlockSize) && ioBlockSize > 0 && ioBlockSize <= 2 ** 30)
  ) {
    refuse("ioBlockSize", ioBlockSize, "a whole number of bytes, up to 1 GiB");
  }
  if (inlineThreshold !== undefined && !(inlineThreshold >= 0))
    refuse("inlineThreshold", inlineThreshold, "a count");
  if (cacheSize !== undefined && !(cacheSize >= 0)) refuse("cacheSize", cacheSize, "a number of bytes");
  for (const [name, limit] of Object.entries(withoutUndefined(limits))) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) refuse("a limit", name, Object.keys(DEFAULT_LIMITS).join(", "));
    if (!(limit >= 0)) refuse(`limits.${name}`, limit, "a count, or Infinity");
  }
}

function withoutUndefined<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}

function concatenate<T>(first: T | undefined, second: T | undefined): T | undefined {
  return first && second ? ([...new Set([first, second].flat())] as T) : (first ?? second);
}

/** Checks `options` and lays them over `base`. Plugins, resources and schemas go before those of `base`. */
export function overlay<Base extends Settings, Options extends Settings>(
  base: Base,
  options: Options,
): Base & Options {
  checkSettings(options);
  return {
    ...base,
    ...withoutUndefined(options),
    ...(options.compression === "none" && { compression: null }),
    limits: { ...base.limits, ...withoutUndefined(options.limits ?? {}) },
    extensions: concatenate(options.extensions, base.extensions),
    resources: concatenate(options.resources, base.resources),
    schemas: concatenate(options.schemas, base.schemas),
  };
}
