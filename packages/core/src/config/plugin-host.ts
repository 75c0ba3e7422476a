// Decorators on a plugin's class need this before the class is defined.
import "reflect-metadata/lite";
import { AsdfError, ConversionError, FormatError, UsageError } from "../base/errors.ts";
import { CORE_PACKAGE } from "../base/packages.ts";
import { defineExtension } from "../define/define-extension.ts";
import { defineTag } from "../define/define-tag.ts";
import { directoryMapping } from "../resources/schema-folder.ts";
import { Complex } from "../tree/complex.ts";
import { binary, float } from "../tree/scalars.ts";
import { getTag, TaggedString, tagObject } from "../tree/tags.ts";
import type { Config } from "./config.ts";
import { classFor } from "./early-lookups.ts";
import { ManifestExtension } from "./manifest-extension.ts";
import type { ServiceToken } from "./plugin.ts";

/**
 * What a function plugin is given in place of imports. A plugin that takes everything from its host works with
 * `asdf-ts` and with the separate packages alike, and always gets its user's own classes.
 */
export interface Host {
  /** The version of the core that is loading the plugin. */
  readonly version: string;
  readonly AsdfError: typeof AsdfError;
  readonly ConversionError: typeof ConversionError;
  readonly FormatError: typeof FormatError;
  readonly UsageError: typeof UsageError;
  readonly Complex: typeof Complex;
  readonly TaggedString: typeof TaggedString;
  readonly ManifestExtension: typeof ManifestExtension;
  readonly binary: typeof binary;
  readonly defineExtension: typeof defineExtension;
  readonly defineTag: typeof defineTag;
  readonly directoryMapping: typeof directoryMapping;
  readonly float: typeof float;
  readonly getTag: typeof getTag;
  readonly tagObject: typeof tagObject;
  /**
   * The class that another plugin reads a tag as. `tag` is a tag, a pattern, or the name of one of the standard's
   * tags. If no plugin has one, the error says what to install.
   *
   * @example
   * const NDArray = await host.classFor<typeof asdf.NDArray>("core/ndarray");
   * const Quantity = await host.classFor<typeof asdf.Quantity>("unit/quantity");
   */
  classFor<Class>(tag: string): Promise<Class>;
  /** A service of the scope whose read or write is running: one of {@link SERVICES}, or one given to `Config.provide`. */
  resolve<T = unknown>(token: ServiceToken): T;
}

/** The tokens of core's own services. They are strings, so a plugin can name them without an import. */
export const SERVICES = Object.freeze({
  /** The Config of the scope. */
  config: "asdf.config",
  /** The {@link Host}. */
  host: "asdf.host",
  /** A ResourceMapping over the scope's schemas and manifests. */
  resources: "asdf.resources",
} as const);

export function createHost(config: Config, resolve: Host["resolve"]): Host {
  return {
    version: CORE_PACKAGE.version,
    AsdfError,
    ConversionError,
    FormatError,
    UsageError,
    Complex,
    TaggedString,
    ManifestExtension,
    binary,
    defineExtension,
    defineTag,
    directoryMapping,
    float,
    getTag,
    tagObject,
    classFor: <Class>(tag: string) => classFor(tag, config.settings) as Promise<Class>,
    resolve,
  };
}
