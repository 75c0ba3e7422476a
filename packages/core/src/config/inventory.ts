import type { PackageInfo } from "../extension/extension.ts";
import type { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/extension-proxy.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { Call } from "./call.ts";
import { containerOf, getConfig } from "./config.ts";
import { installedPlugins } from "./installed.ts";
import { loadInstalled } from "./load-plugins.ts";
import { type CommonOptions, checkVersion } from "./settings.ts";
import type { Toolkit } from "./toolkit.ts";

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
  extensions: readonly ExtensionProxy[];
  /** Why it could not be loaded. */
  failure: string | undefined;
}

/** A toolkit with every lazy plugin loaded. */
export async function fullToolkit(call: Call<InventoryOptions>): Promise<Toolkit> {
  const toolkit = await call.toolkit(checkVersion(call.settings.version ?? call.settings.defaultVersion));
  await toolkit.require({ everything: true });
  return toolkit;
}

/** The manager of all extensions. The same set of extensions gives the same manager. */
export async function getExtensionManager(options: InventoryOptions = {}): Promise<ExtensionManager> {
  return (await fullToolkit(new Call(options))).manager;
}

/** All schemas and manifests. */
export async function getResourceManager(options: InventoryOptions = {}): Promise<ResourceManager> {
  return (await fullToolkit(new Call(options))).resources;
}

/** Loads every installed plugin and lists them in order of precedence, those that failed too. */
export async function listPlugins(options: CommonOptions = {}): Promise<PluginInfo[]> {
  const { settings } = new Call(options);
  const scope = containerOf(getConfig());
  const describing = (await installedPlugins(settings)).map(async (plugin) => {
    plugin.wanted = true;
    const extensions = await loadInstalled(plugin, scope, () => {});
    return {
      name: plugin.manifest.name,
      package: plugin.manifest.package,
      extensions,
      failure: plugin.failure,
    };
  });
  return Promise.all(describing);
}
