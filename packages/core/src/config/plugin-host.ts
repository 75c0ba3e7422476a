import { AsdfError, ConversionError, FormatError, UsageError } from "../base/errors.ts";
import { CORE_PACKAGE } from "../base/packages.ts";
import { directoryMapping } from "../resources/schema-folder.ts";
import { Complex } from "../tree/complex.ts";
import { binary, float } from "../tree/scalars.ts";
import { getTag, TaggedString, tagObject } from "../tree/tags.ts";
import { ManifestExtension } from "./manifest-extension.ts";
import type { ServiceToken } from "./plugin.ts";

/** Core's run-time classes and services, for a plugin that does not import core. */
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
  readonly directoryMapping: typeof directoryMapping;
  readonly float: typeof float;
  readonly getTag: typeof getTag;
  readonly tagObject: typeof tagObject;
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

export function createHost(resolve: Host["resolve"]): Host {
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
    directoryMapping,
    float,
    getTag,
    tagObject,
    resolve,
  };
}
