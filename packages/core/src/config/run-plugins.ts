// Plugins that are functions or classes. A program that has none never loads this module.
import { ExtensionError } from "../base/errors.ts";
import { ignore } from "../bytes/tasks.ts";
import type { Extension } from "../extension/extension.ts";
import { badResult } from "../extension/guards.ts";
import type { Caller } from "./caller.ts";
import { type Config, getConfig, runInConfig } from "./config.ts";
import { remembered } from "./known-extensions.ts";
import { Loading } from "./loading.ts";
import {
  isPluginClass,
  type Plugin,
  type PluginClass,
  type PluginFunction,
  type ServiceToken,
} from "./plugin.ts";
import { createHost } from "./plugin-host.ts";
import { build, findService, serviceOf } from "./services.ts";

const firstRuns = new WeakMap<PluginFunction, FunctionRun>();
const scopeRuns = new WeakMap<Config, WeakMap<PluginFunction, FunctionRun>>();
const instances = new WeakMap<Config, WeakMap<PluginClass, Extension>>();

/** What a function or a class makes for the caller's scope. A class is built once in each scope. */
export async function runPlugin(plugin: PluginFunction | PluginClass, caller: Caller): Promise<Plugin> {
  if (!isPluginClass(plugin)) return runFunction(plugin, caller);
  const ofScope = remembered(instances, caller.config, () => new WeakMap<PluginClass, Extension>());
  return remembered(ofScope, plugin, () => build(caller.config, plugin) as Extension);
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
    const host = createHost(config, (token) => {
      if (isRunning) this.#captured.set(token, findService(config, token)?.service);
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
    return [...this.#captured].every(([token, service]) =>
      Object.is(findService(config, token)?.service, service),
    );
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
