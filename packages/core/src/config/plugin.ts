import { checkExtension } from "../extension/check-extension.ts";
import type { Extension } from "../extension/extension.ts";
import type { Host } from "./host.ts";

/** What a service is registered and injected under. */
export type ServiceToken = string | symbol | (new (...args: never[]) => unknown);

/** A class whose constructor takes services: those in `inject`, or those marked with tsyringe's `@inject`. */
export interface PluginClass {
  readonly inject?: readonly ServiceToken[];
  new (...services: never[]): Extension;
}

/** A function that makes extensions from what core hands it. It runs once. */
export type PluginFunction = (host: Host) => Plugin | Promise<Plugin>;

/** The default export of a plugin's module, and what the option `extensions` takes. */
export type Plugin = Extension | PluginFunction | PluginClass | readonly Plugin[];

export type SinglePlugin = Extension | PluginFunction | PluginClass;

export function flattenPlugins(plugin: Plugin): SinglePlugin[] {
  return Array.isArray(plugin) ? plugin.flatMap(flattenPlugins) : [plugin as SinglePlugin];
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
