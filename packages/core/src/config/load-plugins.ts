import { type DependencyContainer, inject, injectable } from "tsyringe";
import { ExtensionError, messageOf } from "../base/errors.ts";
import type { PackageInfo } from "../base/packages.ts";
import { createWarning, type WarningHandler } from "../base/warnings.ts";
import { ignore } from "../bytes/tasks.ts";
import { checkExtension } from "../extension/check-extension.ts";
import type { Extension } from "../extension/extension.ts";
import { badResult } from "../extension/guards.ts";
import { ExtensionProxy } from "../extension/proxies.ts";
import { schemaFolderExtensions } from "../resources/schema-folder.ts";
import { type Config, containerOf, getConfig, runInConfig, serviceOf } from "./config.ts";
import type { InstalledPlugin } from "./installed.ts";
import { Loading } from "./loading.ts";
import {
  flattenPlugins,
  isPluginClass,
  type Plugin,
  type PluginClass,
  type PluginFunction,
  type ServiceToken,
} from "./plugin.ts";
import { createHost } from "./plugin-host.ts";

/** Who is asking for plugins. */
export interface Caller {
  /** The scope whose services they get. */
  readonly config: Config;
  /** Set if the call comes from a plugin that is itself starting up. */
  readonly plugin: Loading<unknown> | undefined;
}

const proxies = new WeakMap<Extension, ExtensionProxy>();
const firstRuns = new WeakMap<PluginFunction, FunctionRun>();
const scopeRuns = new WeakMap<Config, WeakMap<PluginFunction, FunctionRun>>();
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
  caller: Caller,
  provider?: PackageInfo,
): Promise<ExtensionProxy[]> {
  const loaded: ExtensionProxy[] = [];
  for (const part of flattenPlugins(plugin)) {
    if (typeof part !== "function") {
      loaded.push(proxyOf(part, provider));
    } else if (isPluginClass(part)) {
      loaded.push(proxyOf(instantiate(part, containerOf(caller.config)), provider));
    } else {
      loaded.push(...(await loadPlugin(await runFunction(part, caller), caller, provider)));
    }
  }
  return loaded;
}

/** Scopes share one run where they can, since a function may define the classes that it converts. */
async function runFunction(make: PluginFunction, { config, plugin }: Caller): Promise<Plugin> {
  let run = remembered(firstRuns, make, () => new FunctionRun(make, config));
  await run.loading.wait(plugin).catch(ignore);
  if (!run.suits(config)) {
    const runs = remembered(scopeRuns, config, () => new WeakMap<PluginFunction, FunctionRun>());
    const earlier = runs.get(make);
    run = earlier?.suits(config) ? earlier : new FunctionRun(make, config);
    runs.set(make, run);
  }
  run.serve(config);
  return (await run.loading.wait(plugin)) ?? [];
}

/** One run of a function plugin, and the scopes that use what it made. */
class FunctionRun {
  readonly loading: Loading<Plugin>;
  readonly #name: string;
  /** The services that it asked for while it ran, and may have kept. */
  readonly #captured = new Map<ServiceToken, unknown>();
  readonly #served = new WeakSet<Config>();
  #onlyScope: Config | undefined;

  constructor(make: PluginFunction, config: Config) {
    this.#name = make.name ? `the plugin ${make.name}` : "a function plugin";
    this.#onlyScope = config;
    let isRunning = true;
    const host = createHost((token) => {
      if (isRunning) this.#captured.set(token, providedAs(config, token));
      return serviceOf(isRunning ? config : this.#scopeOfCall(token), token);
    });
    this.loading = new Loading(this.#name, async () => {
      const made = await runInConfig(config, () => make(host));
      isRunning = false;
      if (!made) throw badResult(this.#name, made, "give an extension, or a list of them");
      return made;
    });
  }

  suits(config: Config): boolean {
    return [...this.#captured].every(([token, service]) => Object.is(providedAs(config, token), service));
  }

  serve(config: Config): void {
    this.#served.add(config);
    if (config !== this.#onlyScope) this.#onlyScope = undefined;
  }

  #scopeOfCall(token: ServiceToken): Config {
    const config = this.#onlyScope ?? getConfig();
    if (this.#served.has(config)) return config;
    const reason = `${this.#name} serves several scopes, and asked for the service ${String(token)} outside all of them`;
    throw new ExtensionError("missing-service", reason);
  }
}

function providedAs(config: Config, token: ServiceToken): unknown {
  return containerOf(config).isRegistered(token as string, true) ? serviceOf(config, token) : undefined;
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
  installed: InstalledPlugin,
  caller: Caller,
  onWarning: WarningHandler,
): Promise<ExtensionProxy[]> {
  if (!installed.wanted || installed.failure !== undefined) return [];
  const { name, package: owner } = installed.entry;
  try {
    return await loadPlugin(await installed.load(caller.plugin), caller, owner);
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
