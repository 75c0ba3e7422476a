import {
  type Extension,
  getExtensionManager,
  isPlainMap,
  type Plugin,
  type PluginOptions,
  type Resource,
} from "@asdf-ts/core";
import { extensions, lenient } from "./plugins.ts";

/** What `asdf-ts view` says of the plugins that its project has installed. */
interface PluginList {
  plugins: { name: string; url: string }[];
  transforms: { name: string; url: string; key: string }[];
  resources: Record<string, Resource>;
  /** A sentence for each that is known not to run here. */
  refusals: string[];
}

/** The options that give our plugins and, before them, those in a list. `warn` hears of each that cannot run. */
export async function loadPlugins(
  listUrl: string | undefined,
  warn: (message: string) => void,
): Promise<PluginOptions> {
  if (listUrl === undefined) return { extensions, discover: false };
  const { plugins, transforms, resources, refusals }: PluginList = await (await fetch(listUrl)).json();
  Object.assign(globalThis, { [Symbol.for("asdf-ts.library")]: (await import("./library.ts")).library });
  for (const refusal of refusals) warn(refusal);
  const loaded: Plugin[] = [];
  const load = async (name: string, url: string, adapt: (exported: never) => Plugin): Promise<void> => {
    try {
      const plugin = adapt((await import(/* @vite-ignore */ new URL(url, listUrl).href)).default as never);
      // A plugin that is a function or a class may fail only when it is run.
      await getExtensionManager({ extensions: [plugin, extensions], resources, discover: false });
      loaded.push(plugin);
    } catch (error) {
      warn(`${name} cannot run in a browser: ${Object(error).message}`);
    }
  };
  for (const { name, url } of plugins) await load(name, url, lenientPlugin);
  for (const [index, { name, url, key }] of transforms.entries()) {
    const extensionUri = `asdf://asdf-ts/viewer/extensions/transform${index}-1.0.0`;
    await load(name, url, (factory) => ({ extensionUri, contributes: { transforms: { [key]: factory } } }));
  }
  return { extensions: [loaded, extensions], resources, discover: false };
}

function lenientPlugin(plugin: Plugin): Plugin {
  if (Array.isArray(plugin)) return plugin.map(lenientPlugin);
  return isPlainMap(plugin) ? lenient(plugin as unknown as Extension) : plugin;
}
