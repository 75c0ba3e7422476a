import { platform } from "#platform";
import type { AsdfWarning } from "../base/warnings.ts";
import type { Extension, Resources } from "../extension/extension.ts";
import { checkOptionNames } from "./check-options.ts";
import { checkPlugins, flattenPlugins, type Plugin, type ServiceToken } from "./plugin.ts";
import { DEFAULT_SETTINGS, type FullSettings, overlay, type Settings } from "./settings.ts";

/** What `provide` has registered in each scope, and the scope around it. */
const provided = new WeakMap<Config, { services: Map<ServiceToken, unknown>; parent?: Config }>();

/** The defaults, plugins and services of one scope. `getConfig` gives the one that applies. */
export class Config {
  #settings: FullSettings;
  readonly #initial: FullSettings;

  /** @internal Scopes are made by `withConfig`. */
  constructor(parent?: Config) {
    this.#initial = parent?.settings ?? DEFAULT_SETTINGS;
    this.#settings = this.#initial;
    provided.set(this, { services: new Map(), parent });
  }

  get settings(): FullSettings {
    return this.#settings;
  }

  /**
   * Changes settings. Undefined restores a default; plugins, resources and schemas are added, and take precedence
   * over earlier ones.
   */
  set(settings: Settings): this {
    checkOptionNames("the configuration", settings, [], this.#settings.onWarning);
    checkPlugins(settings.extensions);
    const kept = Object.entries(this.#settings).filter(
      ([name]) => !(name in settings) || settings[name as keyof Settings] !== undefined,
    );
    this.#settings = Object.freeze(overlay({ ...DEFAULT_SETTINGS, ...Object.fromEntries(kept) }, settings));
    return this;
  }

  /** Adds a plugin, which takes precedence over earlier ones. A malformed extension is refused. */
  addExtension(plugin: Plugin): this {
    return this.set({ extensions: [plugin] });
  }

  /** Removes a plugin that was added, or all added extensions with this URI. */
  removeExtension(plugin: Plugin | string): this {
    const unwanted: unknown[] = typeof plugin === "string" ? [plugin] : flattenPlugins(plugin);
    const extensions = flattenPlugins(this.#settings.extensions ?? []).filter(
      (one) => !unwanted.includes(one) && !unwanted.includes((one as Extension).extensionUri),
    );
    return this.set({ extensions: undefined }).set({ extensions });
  }

  /** Adds schemas or manifests, which take precedence over earlier ones. */
  addResources(resources: Resources): this {
    return this.set({ resources });
  }

  removeResources(unwanted: Resources): this {
    const removed = [unwanted].flat();
    const resources = [this.#settings.resources ?? []].flat().filter((one) => !removed.includes(one));
    return this.set({ resources: undefined }).set({ resources });
  }

  /** Registers a service, for plugin classes to inject and for `host.resolve`. */
  provide(token: ServiceToken, service: unknown): this {
    provided.get(this)?.services.set(token, service);
    return this;
  }

  /** Restores the settings that this scope started with. */
  reset(): this {
    this.#settings = this.#initial;
    return this;
  }
}

/** The service that the application has given to a scope, or to one around it. */
export function providedIn(config: Config, token: ServiceToken): { service: unknown } | undefined {
  const { services, parent } = provided.get(config) ?? {};
  if (services?.has(token)) return { service: services.get(token) };
  return parent && providedIn(parent, token);
}

const scope = platform.createScope<Config>();
let globalConfig: Config | undefined;

/** The configuration of the innermost `withConfig`, if there is one. */
export function scopedConfig(): Config | undefined {
  return scope.get();
}

export function runInConfig<Result>(config: Config, task: () => Result): Result {
  return config === getConfig() ? task() : scope.run(config, task);
}

/**
 * The configuration of the innermost `withConfig`, or else the global one.
 *
 * @example
 * getConfig().set({ compression: "lz4" }).addExtension(shapes);
 */
export function getConfig(): Config {
  globalConfig ??= new Config();
  return scope.get() ?? globalConfig;
}

/**
 * Warns of each misspelled option, and suggests the near name. `own` lists what a function takes beside the options
 * of reading and writing. Pass the result on to other functions, which then accept those names too.
 *
 * @example
 * const file = await open(source, checkOptions("openTiles", options, ["tileSize"]));
 */
export function checkOptions<T>(call: string, options: T, own: readonly string[] = []): T {
  return options === undefined ? options : checkOptionNames(call, options, own, warnInScope);
}

function warnInScope(warning: AsdfWarning): void {
  getConfig().settings.onWarning(warning);
}

/**
 * Runs `task` under a copy of the configuration with these settings changed. In Node the copy holds across `await`,
 * for this task alone. In a browser it holds only until the task's first `await`.
 *
 * @example
 * const tree = await withConfig({ extensions: shapes }, () => load("shapes.asdf"));
 */
export function withConfig<Result>(settings: Settings, task: (config: Config) => Result): Result {
  const config = new Config(getConfig()).set(settings);
  return scope.run(config, () => task(config));
}
