import { createWarning } from "../base/warnings.ts";
import type { Compressor } from "../extension/compressor.ts";
import type { Resources } from "../extension/extension.ts";
import { ExtensionManager } from "../extension/extension-manager.ts";
import { guardCompressor } from "../extension/guards.ts";
import type { ConverterProxy, ExtensionProxy } from "../extension/proxies.ts";
import { ResourceManager } from "../resources/resource-manager.ts";
import type { SchemaValidator } from "../schema/schema-validator.ts";
import type { Caller } from "./caller.ts";
import { runInConfig } from "./config.ts";
import { type Demand, type InstalledPlugin, installedPackages } from "./installed.ts";
import { byPrecedence, coreProxies, providersOf, proxyOf } from "./known-extensions.ts";
import { loadFolders, loadInstalled, loadPlugin } from "./load-plugins.ts";
import { onFirstUse } from "./on-first-use.ts";
import type { Lack } from "./project-hint.ts";
import type { FullSettings } from "./settings.ts";

/** What is built from one set of extensions. It holds loaded and compiled schemas, so it is worth keeping. */
interface Lookups {
  readonly manager: ExtensionManager;
  readonly resources: ResourceManager;
  readonly validator: SchemaValidator;
}

const CACHED_SETS = 32;
/** By the ids of a set's members, the one used longest ago first. */
const recentLookups = new Map<string, Lookups>();
const ids = new WeakMap<object, number>();
let lastId = 0;

/** The extensions, resources and validator of one read or write. They grow as lazy plugins are needed. */
export class ActiveExtensions implements Lookups {
  manager!: ExtensionManager;
  resources!: ResourceManager;
  validator!: SchemaValidator;
  /** In order of precedence, whichever standards they support. */
  all: ExtensionProxy[] = [];
  /** Those that the call or the configuration gave. */
  given: ExtensionProxy[] = [];
  readonly #settings: FullSettings;
  readonly #caller: Caller;
  readonly #version: string;
  #installed: InstalledPlugin[] = [];
  /** How many of them were wanted when the extensions were last gathered. */
  #loadedCount = 0;
  readonly #hinted = new Set<string>();

  private constructor(settings: FullSettings, caller: Caller, version: string) {
    this.#settings = settings;
    this.#caller = caller;
    this.#version = version;
  }

  static async create(settings: FullSettings, caller: Caller, version: string): Promise<ActiveExtensions> {
    const active = new ActiveExtensions(settings, caller, version);
    active.#installed = (await installedPackages(settings)).plugins;
    await active.#gather();
    return active;
  }

  /** Whether any plugin is still waiting to be needed. */
  get hasLazyPlugins(): boolean {
    return this.#installed.length > this.#loadedCount;
  }

  /** Runs a plugin's code in the scope of this read or write, which a lazy node or a browser may have left. */
  inScope<Result>(task: () => Result): Result {
    return runInConfig(this.#caller.config, task);
  }

  /**
   * Whether a lazy plugin may have a better converter for a value than the one found. A manifest lists
   * tags, not classes, so only those given by the caller, and built-ins for their exact classes, are final.
   */
  mayImprove(converter: ConverterProxy | undefined, value: unknown): boolean {
    if (!converter) return true;
    const isExact = converter.types.includes(Object(value).constructor);
    return !this.given.includes(converter.extension) && !(isExact && converter.extension.isBuiltIn);
  }

  /** Loads the lazy plugins that serve a demand. */
  async require(demand: Demand): Promise<void> {
    for (const plugin of this.#installed) plugin.wanted ||= plugin.serves(demand);
    if (this.#installed.filter(({ wanted }) => wanted).length > this.#loadedCount) await this.#gather();
  }

  /** The codec for a label, with a check on all that it gives back. */
  readonly findCompressor = Object.assign(
    async (label: string): Promise<Compressor | undefined> => {
      await this.require({ label });
      const compressor = this.manager.getCompressor(label);
      if (compressor) return guardCompressor(compressor, this.manager.extensions);
      await this.hintAt({ label }, `no codec has the label "${label}"`);
      return undefined;
    },
    { labels: () => this.#labels() },
  );

  /** Warns, once for each call, if the current folder's project has a plugin for what is lacking. */
  async hintAt(lack: Lack, what: string): Promise<void> {
    if (!this.#settings.discover || this.#hinted.size === this.#hinted.add(what).size) return;
    const hint = await (await import("./project-hint.ts")).projectHint(lack, this.#settings);
    if (hint) this.#settings.onWarning(createWarning("unused-plugin", `${what}; ${hint}`));
  }

  #labels(): string[] {
    const loaded = this.manager.extensions.flatMap(({ delegate }) => delegate.compressors ?? []);
    const waiting = this.#installed.flatMap(({ entry, wanted }) => (wanted ? [] : (entry.labels ?? [])));
    return [...new Set([...loaded.map(({ label }) => label), ...waiting])];
  }

  /** Puts the extensions in order of precedence: given, schema folders, installed, built-in, core, dependencies. */
  async #gather(): Promise<void> {
    const { extensions = [], schemas = [], onWarning } = this.#settings;
    const wanted = this.#installed.filter((plugin) => plugin.wanted);
    const [given, folders, ...installed] = await Promise.all([
      loadPlugin(extensions, this.#caller),
      loadFolders([schemas].flat()),
      ...wanted.map((plugin) => loadInstalled(plugin, this.#caller, onWarning)),
    ]);
    // A gathering that started later has finished first.
    if (wanted.length < this.#loadedCount) return;
    const all = new Set([
      ...given,
      ...folders,
      ...byPrecedence(installed.flatMap((one) => one.extensions)),
      ...coreProxies(),
    ]);
    for (const { delegate } of all) {
      for (const dependency of delegate.dependencies ?? []) all.add(proxyOf(dependency));
    }
    this.#loadedCount = wanted.length;
    this.given = given;
    this.all = [...all];
    Object.assign(this, this.#lookups());
  }

  #lookups(): Lookups {
    const resources = [this.#settings.resources ?? []].flat();
    const lazy = this.hasLazyPlugins ? this.#installed : [];
    const key = `${this.#version} ${[...this.all, ...resources, ...lazy].map(idOf)}`;
    const lookups = recentLookups.get(key) ?? this.#newLookups(resources);
    recentLookups.delete(key);
    recentLookups.set(key, lookups);
    if (recentLookups.size > CACHED_SETS) recentLookups.delete(recentLookups.keys().next().value as string);
    return lookups;
  }

  #newLookups(given: Resources): Lookups {
    const onMissing = async (): Promise<ResourceManager> => {
      await this.require({ everything: true });
      return this.resources;
    };
    const providers = [{ resources: given }, ...providersOf(this.all)];
    const manager = new ExtensionManager(this.all, this.#version);
    const resources = new ResourceManager(providers, this.hasLazyPlugins ? { onMissing } : {});
    // A page that applies no schema never fetches the validator.
    const validator = onFirstUse(async () => {
      const { SchemaValidator } = await import("../schema/schema-validator.ts");
      return new SchemaValidator(resources, manager);
    });
    return { manager, resources, validator };
  }
}

function idOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, ++lastId);
  return ids.get(thing) as number;
}
