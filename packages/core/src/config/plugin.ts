import { checkExtension } from "../extension/check-extension.ts";
import type { Extension } from "../extension/extension.ts";
import type { Host } from "./plugin-host.ts";

/** What a service is registered and injected under. */
export type ServiceToken = string | symbol | (new (...args: never[]) => unknown);

/** A class whose constructor takes services: those in `inject`, or those marked with tsyringe's `@inject`. */
export interface PluginClass {
  readonly inject?: readonly ServiceToken[];
  new (...services: never[]): Extension;
}

/**
 * A function that makes extensions from its {@link Host}. It is called once, and again in a `withConfig` scope that
 * replaces a service it used. It may read files as it loads; those reads go without its own extensions. In a browser
 * it must start such a read before its first `await`, or the read fails after ten seconds.
 */
export type PluginFunction = (host: Host) => Plugin | Promise<Plugin>;

/** The default export of a plugin's module, and what the option `extensions` takes. */
export type Plugin = Extension | PluginFunction | PluginClass | readonly Plugin[];

export type SinglePlugin = Extension | PluginFunction | PluginClass;

export function flattenPlugins(plugin: Plugin): SinglePlugin[] {
  if (Array.isArray(plugin)) return plugin.flatMap(flattenPlugins);
  return isCompiledModule(plugin) ? flattenPlugins(plugin.default as Plugin) : [plugin as SinglePlugin];
}

/** For a module that was compiled to CommonJS, Node's default export is all of its exports. */
function isCompiledModule(value: unknown): value is { default: unknown } {
  return Object(value).__esModule === true && "default" in Object(value);
}

/** What a module's author wrote as `export default`. */
export function defaultExport(module: unknown): unknown {
  let value = Object(module).default;
  if (Object(value).__esModule === true && !("extensionUri" in value)) value = value.default;
  if (value === undefined) throw new Error("its module has no default export");
  return value;
}

/** Refuses malformed extensions now. What a function or class makes is checked when it is made. */
export function checkPlugins(plugins: Plugin = []): void {
  for (const plugin of flattenPlugins(plugins)) {
    if (typeof plugin !== "function") checkExtension(plugin);
  }
}

export function isPluginClass(plugin: PluginFunction | PluginClass): plugin is PluginClass {
  return "inject" in plugin || /^class\b/.test(Function.prototype.toString.call(plugin));
}
