import {
  getConfig,
  getExtensionManager,
  type InstalledPackage,
  type PackageInfo,
  type Plugin,
  type PluginOptions,
  type Resource,
  registerBundledPlugins,
  VERSION,
} from "@asdf-ts/core";
import { extensions } from "./plugins.ts";

/** What `asdf-ts view` says of the plugins that its project has installed. Each `url` is that of a module. */
interface PluginList {
  plugins: { name: string; url: string }[];
  folders: { name: string; package: PackageInfo; url: string }[];
  contributions: { point: string; key: string; source: string; url: string }[];
  resources: Record<string, Resource>;
  /** A sentence for each that is known not to run here. */
  refusals: string[];
}

let installing: Promise<string[]> | undefined;

/** The options that give our plugins and, before them, those in a list. `warn` hears of each that cannot run. */
export async function loadPlugins(
  listUrl: string | undefined,
  warn: (message: string) => void,
): Promise<PluginOptions> {
  if (listUrl === undefined) return { extensions, discover: false };
  installing ??= install(listUrl);
  for (const refusal of await installing) warn(refusal);
  return {};
}

/** Puts all plugins in the worker's configuration, so that a plugin's own reads and writes have them too. */
async function install(listUrl: string): Promise<string[]> {
  const list: PluginList = await (await fetch(listUrl)).json();
  const load = (url: string): Promise<{ default: Plugin }> =>
    import(/* @vite-ignore */ new URL(url, listUrl).href);
  Object.assign(globalThis, {
    [Symbol.for("asdf-ts.library")]: (await import("./library.ts")).library,
    ASDF_TS_BUNDLED_PACKAGES: () => packagesOf(list, load),
  });
  registerBundledPlugins({ name: "asdf-ts", version: VERSION }, { all: extensions });
  getConfig().addResources(list.resources);
  const refusals = [...list.refusals];
  const loaded: Plugin[] = [];
  for (const { name, url } of list.plugins) {
    try {
      const plugin = (await load(url)).default;
      // A plugin that is a function or a class may fail only when it is run.
      await getExtensionManager({ extensions: plugin });
      loaded.push(plugin);
    } catch (error) {
      refusals.push(`${name} cannot run in a browser: ${Object(error).message}`);
    }
  }
  getConfig().addExtension(loaded);
  return refusals;
}

/** Contributions and schema folders, as installed packages: core then imports each when it is first needed. */
function packagesOf(
  { folders, contributions }: PluginList,
  load: (url: string) => Promise<unknown>,
): InstalledPackage[] {
  const ofFolders = folders.map(({ name, package: owner, url }) => {
    const folder = Object.assign(new URL(`bundle:${url}`), {
      [Symbol.for("asdf-ts.folder")]: () => load(url),
    });
    return { package: owner, plugins: [{ name, package: owner, schemas: [folder] }], contributions: [] };
  });
  const ofContributions = contributions.map(({ url, ...offer }) => ({
    package: { name: offer.source, version: "" },
    plugins: [],
    contributions: [{ ...offer, module: url, load: () => load(url) }],
  }));
  return [...ofFolders, ...ofContributions];
}
