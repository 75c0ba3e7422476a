import type { PackageInfo } from "../base/packages.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import type { ActiveExtensions } from "./active-extensions.ts";
import { checkOptions } from "./config.ts";
import { installedPackages } from "./installed.ts";
import { loadInstalled } from "./load-plugins.ts";
import { ResolvedOptions } from "./resolved-options.ts";
import { type CommonOptions, checkVersion } from "./settings.ts";

/** Which extensions and schemas apply, outside any file. */
export interface InventoryOptions extends CommonOptions {
  /** The version of the standard. By default that of new files. */
  version?: string;
}

/** An installed plugin. */
export interface PluginInfo {
  /** Its key in the package's manifest. */
  name: string;
  package: PackageInfo;
  /** The URL of its module, if a package.json names one. */
  module?: string;
  extensions: readonly ExtensionProxy[];
  /** Why the plugin, or one of its extensions, could not be loaded. */
  failure: string | undefined;
}

/** The extensions, with every lazy plugin loaded. */
export async function allExtensions(call: ResolvedOptions<InventoryOptions>): Promise<ActiveExtensions> {
  const active = await call.activeExtensions(
    checkVersion(call.settings.version ?? call.settings.defaultVersion),
  );
  await active.require({ everything: true });
  return active;
}

/** The manager of all extensions. The same set of extensions gives the same manager. */
export async function getExtensionManager(options: InventoryOptions = {}): Promise<ExtensionManager> {
  return (await allExtensions(new ResolvedOptions(checkOptions("getExtensionManager", options)))).manager;
}

/** All schemas and manifests. */
export async function getResourceManager(options: InventoryOptions = {}): Promise<ResourceManager> {
  return (await allExtensions(new ResolvedOptions(checkOptions("getResourceManager", options)))).resources;
}

/** Loads every installed plugin and lists them in order of precedence, those that failed too. */
export async function listPlugins(options: CommonOptions = {}): Promise<PluginInfo[]> {
  options = checkOptions("listPlugins", options);
  const { settings, caller } = new ResolvedOptions(options);
  const describing = (await installedPackages(settings)).plugins.map(async (plugin) => {
    plugin.wanted = true;
    const { extensions, failures } = await loadInstalled(plugin, caller, () => {});
    return {
      name: plugin.entry.name,
      module: plugin.entry.module,
      package: plugin.entry.package,
      extensions,
      failure: failures.join("; ") || undefined,
    };
  });
  const rank = ({ extensions }: PluginInfo): number => Number(extensions.some((one) => one.isBuiltIn));
  return (await Promise.all(describing)).sort((a, b) => rank(a) - rank(b));
}
