import { type DependencyContainer, instanceCachingFactory } from "tsyringe";
import type { Compressor } from "../extension/compressor.ts";
import type { ConverterProxy } from "../extension/converter-proxy.ts";
import type { Extension } from "../extension/extension.ts";
import { ExtensionManager } from "../extension/extension-manager.ts";
import type { ExtensionProxy } from "../extension/extension-proxy.ts";
import { directoryMapping } from "../resources/directory-mapping.ts";
import { ResourceManager } from "../resources/resource-manager.ts";
import type { Resources } from "../resources/resource-mapping.ts";
import { SchemaValidator } from "../schema/schema-validator.ts";
import { coreExtensions } from "../standard/core-extensions.ts";
import { isOwnPackage } from "../standard/known-packages.ts";
import { type Demand, type Installed, installedPlugins } from "./installed.ts";
import { loadFolders, loadInstalled, loadPlugin, proxyOf } from "./load-plugins.ts";
import { flattenPlugins } from "./plugin.ts";
import type { FullSettings } from "./settings.ts";

const CACHED_SETS = 32;
/** A container for each recent set of extensions, oldest first. */
const wired = new Map<string, DependencyContainer>();
const ids = new WeakMap<object, number>();
let lastId = 0;
let core: ExtensionProxy[] | undefined;

function idOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, ++lastId);
  return ids.get(thing) as number;
}

/** The extensions, resources and validator of one read or write. It grows as lazy plugins are needed. */
export class Toolkit {
  readonly #settings: FullSettings;
  readonly #scope: DependencyContainer;
  readonly #version: string;
  #installed: Installed[] = [];
  /** How many of them were wanted when the extensions were last gathered. */
  #loadedCount = 0;
  #given: ExtensionProxy[] = [];
  #services!: DependencyContainer;
  /** Kept at hand, since it is used for every node. */
  manager!: ExtensionManager;

  private constructor(settings: FullSettings, scope: DependencyContainer, version: string) {
    this.#settings = settings;
    this.#scope = scope;
    this.#version = version;
  }

  static async create(settings: FullSettings, scope: DependencyContainer, version: string): Promise<Toolkit> {
    const toolkit = new Toolkit(settings, scope, version);
    toolkit.#installed = await installedPlugins(settings);
    await toolkit.#gather();
    return toolkit;
  }

  /** The resources that can be had without waiting for a plugin's code, which may be what is asking. */
  static async resourcesSoFar(settings: FullSettings): Promise<ResourceManager> {
    const installed = await installedPlugins(settings);
    const ready = flattenPlugins([settings.extensions ?? [], installed.map(({ plugin }) => plugin ?? [])]);
    const extensions = ready.filter((plugin): plugin is Extension => typeof plugin !== "function");
    const folders = [settings.schemas ?? [], ...installed.map(({ manifest }) => manifest.schemas)].flat();
    return new ResourceManager([
      { resources: [settings.resources ?? [], folders.map((folder) => directoryMapping(folder))] },
      ...providersOf([...extensions.map((extension) => proxyOf(extension)), ...coreProxies()]),
    ]);
  }

  get resources(): ResourceManager {
    return this.#services.resolve(ResourceManager);
  }

  get validator(): SchemaValidator {
    return this.#services.resolve(SchemaValidator);
  }

  /** Whether any plugin is still waiting to be needed. */
  get hasLazyPlugins(): boolean {
    return this.#installed.length > this.#loadedCount;
  }

  /**
   * Whether a lazy plugin may have a better converter for a value than the one found. A manifest lists
   * tags, not classes, so only those given by the caller, and ours for their exact classes, are final.
   */
  mayImprove(converter: ConverterProxy | undefined, value: unknown): boolean {
    if (!converter) return true;
    const isExact = converter.types.includes(Object(value).constructor);
    return !this.#given.includes(converter.extension) && !(isExact && isOwnPackage(converter.package?.name));
  }

  /** Loads the lazy plugins that serve a demand. */
  async require(demand: Demand): Promise<void> {
    for (const plugin of this.#installed) plugin.wanted ||= plugin.serves(demand);
    if (this.#installed.filter(({ wanted }) => wanted).length > this.#loadedCount) await this.#gather();
  }

  async findCompressor(label: string): Promise<Compressor | undefined> {
    await this.require({ label });
    return this.manager.getCompressor(label);
  }

  /** Puts the extensions in order of precedence: given, then installed, then core, then dependencies. */
  async #gather(): Promise<void> {
    const { extensions = [], schemas = [], onWarning } = this.#settings;
    const wanted = this.#installed.filter((plugin) => plugin.wanted);
    const groups = await Promise.all([
      loadPlugin(extensions, this.#scope),
      loadFolders([schemas].flat()),
      ...wanted.map((plugin) => loadInstalled(plugin, this.#scope, onWarning)),
    ]);
    if (wanted.length < this.#loadedCount) return;
    const all = new Set([...groups.flat(), ...coreProxies()]);
    for (const { delegate } of all) {
      for (const dependency of delegate.dependencies ?? []) all.add(proxyOf(dependency));
    }
    this.#loadedCount = wanted.length;
    this.#given = groups[0];
    this.#services = this.#servicesFor([...all]);
    this.manager = this.#services.resolve(ExtensionManager);
  }

  #servicesFor(extensions: ExtensionProxy[]): DependencyContainer {
    const resources = [this.#settings.resources ?? []].flat();
    const lazy = this.hasLazyPlugins ? this.#installed : [];
    const key = `${this.#version} ${[...extensions, ...resources, ...lazy].map(idOf)}`;
    const services = wired.get(key) ?? this.#wire(extensions, resources);
    wired.delete(key);
    wired.set(key, services);
    if (wired.size > CACHED_SETS) wired.delete(wired.keys().next().value as string);
    return services;
  }

  #wire(extensions: ExtensionProxy[], resources: Resources): DependencyContainer {
    const onMissing = async (): Promise<ResourceManager> => {
      await this.require({ everything: true });
      return this.resources;
    };
    const options = this.hasLazyPlugins ? { onMissing } : {};
    const once = <T>(make: (services: DependencyContainer) => T) => ({
      useFactory: instanceCachingFactory(make),
    });
    return this.#scope
      .createChildContainer()
      .register(
        ExtensionManager,
        once(() => new ExtensionManager(extensions, this.#version)),
      )
      .register(
        ResourceManager,
        once(() => new ResourceManager([{ resources }, ...providersOf(extensions)], options)),
      )
      .register(
        SchemaValidator,
        once(
          (services) =>
            new SchemaValidator(services.resolve(ResourceManager), services.resolve(ExtensionManager)),
        ),
      );
  }
}

function coreProxies(): ExtensionProxy[] {
  core ??= coreExtensions().map((extension) => proxyOf(extension));
  return core;
}

/** Each set of resources once, although the extensions for several standards share it. */
function providersOf(
  extensions: ExtensionProxy[],
): { resources: Resources; package: ExtensionProxy["package"] }[] {
  const seen = new Set<Resources>();
  return extensions.flatMap(({ resources, package: owner }) =>
    resources && !seen.has(resources) && seen.add(resources) ? [{ resources, package: owner }] : [],
  );
}
