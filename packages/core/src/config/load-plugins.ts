import { type DependencyContainer, inject, injectable } from "tsyringe";
import { ExtensionError, messageOf } from "../errors.ts";
import { checkExtension } from "../extension/check-extension.ts";
import type { Extension, PackageInfo } from "../extension/extension.ts";
import { ExtensionProxy } from "../extension/extension-proxy.ts";
import { schemaFolderExtensions } from "../resources/schema-folder.ts";
import { createWarning, type WarningHandler } from "../warnings.ts";
import { type Host, SERVICES } from "./host.ts";
import type { Installed } from "./installed.ts";
import {
  flattenPlugins,
  isPluginClass,
  type Plugin,
  type PluginClass,
  type PluginFunction,
} from "./plugin.ts";

const proxies = new WeakMap<Extension, ExtensionProxy>();
const functionResults = new WeakMap<PluginFunction, Promise<Plugin>>();
const instances = new WeakMap<DependencyContainer, WeakMap<PluginClass, Extension>>();
const folders = new Map<string, Promise<Extension[]>>();

function remembered<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

/** One proxy for each extension, so that a set of them can be recognised again. */
export function proxyOf(extension: Extension, provider?: PackageInfo): ExtensionProxy {
  return remembered(proxies, extension, () => new ExtensionProxy(extension, provider));
}

/** Runs a plugin's functions, builds its classes, and checks the extensions that result. */
export async function loadPlugin(
  plugin: Plugin,
  container: DependencyContainer,
  provider?: PackageInfo,
): Promise<ExtensionProxy[]> {
  const loaded: ExtensionProxy[] = [];
  for (const part of flattenPlugins(plugin)) {
    if (typeof part !== "function") {
      loaded.push(proxyOf(part, provider));
    } else if (isPluginClass(part)) {
      loaded.push(proxyOf(instantiate(part, container), provider));
    } else {
      // Once for the process, not for each scope: a function may define the classes that it converts.
      const made = remembered(functionResults, part, async () =>
        part(container.resolve<Host>(SERVICES.host)),
      );
      loaded.push(...(await loadPlugin(await made, container, provider)));
    }
  }
  return loaded;
}

function instantiate(type: PluginClass, container: DependencyContainer): Extension {
  const ofScope = remembered(instances, container, () => new WeakMap<PluginClass, Extension>());
  return remembered(ofScope, type, () => {
    const target = type as new () => Extension;
    const absent = type.inject?.find(
      (token) => typeof token !== "function" && !container.isRegistered(token, true),
    );
    if (absent !== undefined) {
      const reason = `${type.name} injects the service ${String(absent)}, which nothing provides; see Config.provide`;
      throw new ExtensionError("missing-service", reason);
    }
    for (const [index, token] of (type.inject ?? []).entries())
      inject(token as string)(target, undefined, index);
    // The plugin's own copy of tsyringe may have decorated it; ours learns of that here.
    injectable()(target);
    const extension = container.resolve(target);
    checkExtension(extension);
    return extension;
  });
}

/** An installed plugin's extensions. One that fails gives none, and one warning in the process. */
export async function loadInstalled(
  installed: Installed,
  container: DependencyContainer,
  onWarning: WarningHandler,
): Promise<ExtensionProxy[]> {
  if (!installed.wanted || installed.failure !== undefined) return [];
  const { name, package: owner } = installed.manifest;
  try {
    return await loadPlugin(await installed.load(), container, owner);
  } catch (error) {
    if (installed.failure !== undefined) return [];
    installed.failure = messageOf(error);
    const reason = `the plugin "${name}" of ${owner.name} ${owner.version} failed to load: ${installed.failure}`;
    onWarning(createWarning("plugin-failed", reason));
    return [];
  }
}

/** The extensions of schema folders. Each folder is indexed once in a process. */
export async function loadFolders(list: readonly (string | URL)[]): Promise<ExtensionProxy[]> {
  const loading = list.map((folder) =>
    remembered(folders, String(folder), () =>
      schemaFolderExtensions(folder).catch((error) => {
        folders.delete(String(folder));
        throw error;
      }),
    ),
  );
  return (await Promise.all(loading)).flat().map((extension) => proxyOf(extension));
}
