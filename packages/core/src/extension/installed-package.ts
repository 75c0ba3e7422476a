import type { PackageInfo } from "../base/packages.ts";

/** A value that a plugin offers under one key of a contribution point. */
export interface Contribution<T = unknown> {
  /** Such as "transforms" or "commands". */
  readonly point: string;
  /** A name, or a pattern with `*` and `**`. */
  readonly key: string;
  /** The name of the package that offers it, or else the URI of the extension. */
  readonly source: string;
  /** The URL of its module, if a package.json declares it. */
  readonly module?: string;
  /**
   * Gives the contributed value. For a contribution in a package.json, it imports the module and gives its default
   * export.
   */
  load(): Promise<T>;
}

/** One entry of the `asdf.plugins` field of a package.json. */
export interface PluginEntry {
  /** The entry's key. */
  readonly name: string;
  readonly package: PackageInfo;
  /** The URL of its module. */
  readonly module?: string;
  /** Imports that module. Absent for a plugin of schemas only. */
  readonly load?: () => Promise<unknown>;
  /** Folders of schemas and manifests. */
  readonly schemas: readonly (string | URL)[];
  /** Tag patterns, and compression labels or "*" for any. With either, the plugin is loaded only when a file needs it. */
  readonly tags?: readonly string[];
  readonly labels?: readonly string[];
  /** What is wrong with the entry, if it is malformed. */
  readonly fault?: string;
}

/** The `asdf` field of a package.json. Reading it runs none of the package's code. */
export interface InstalledPackage {
  readonly package: PackageInfo;
  readonly plugins: readonly PluginEntry[];
  /** The package's contributions. Their `load` gives the whole module, not its default export. */
  readonly contributions: readonly Contribution[];
}

/** A file that may be a schema or a manifest. */
export interface SchemaFile {
  /** What errors call it. */
  readonly path: string;
  /** Its path below the folder, with forward slashes. */
  readonly name: string;
  readonly bytes: Uint8Array;
}
