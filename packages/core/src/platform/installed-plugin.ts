import type { PackageInfo } from "../extension/extension.ts";

/** One entry of the `asdf.plugins` field of a package.json. Finding it runs none of its code. */
export interface InstalledPlugin {
  /** The entry's key. */
  readonly name: string;
  readonly package: PackageInfo;
  /** Imports the entry's module and gives its default export. Absent for a plugin of schemas only. */
  readonly load?: () => Promise<unknown>;
  /** Folders of schemas and manifests. */
  readonly schemas: readonly string[];
  /** Tag patterns and compression labels. With either, the plugin is loaded only when a file needs it. */
  readonly tags?: readonly string[];
  readonly labels?: readonly string[];
}
