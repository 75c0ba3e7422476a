// Look-ups for a plugin that is starting up. They run no plugin function or class, since that may be what is asking.
import { ExtensionError } from "../base/errors.ts";
import { packageForTag } from "../base/packages.ts";
import type { Class } from "../extension/converter.ts";
import type { Extension } from "../extension/extension.ts";
import type { ExtensionProxy } from "../extension/proxies.ts";
import { ResourceManager } from "../resources/resource-manager.ts";
import { directoryMapping } from "../resources/schema-folder.ts";
import { standardTag, uriMatch } from "../standard/uris.ts";
import { startingPlugin } from "./caller.ts";
import { type InstalledPlugin, installedPackages } from "./installed.ts";
import { byPrecedence, coreProxies, providersOf, proxyOf } from "./known-extensions.ts";
import { flattenPlugins, type Plugin } from "./plugin.ts";
import type { FullSettings } from "./settings.ts";

/** The extensions that are plain objects, among those given and those of the plugins imported so far. */
function extensionsSoFar(settings: FullSettings, plugins: readonly InstalledPlugin[]): ExtensionProxy[] {
  const installed = plugins.flatMap(({ plugin = [], entry }) =>
    objectsIn(plugin).flatMap((extension) => {
      try {
        return proxyOf(extension, entry.package);
      } catch {
        // The loading of that plugin reports what is malformed.
        return [];
      }
    }),
  );
  const given = objectsIn(settings.extensions ?? []).map((extension) => proxyOf(extension));
  return [...given, ...byPrecedence(installed), ...coreProxies()];
}

function objectsIn(plugin: Plugin): Extension[] {
  return flattenPlugins(plugin).filter((part): part is Extension => typeof part !== "function");
}

/** The schemas and manifests that can be had without waiting for a plugin's code. */
export async function resourcesSoFar(settings: FullSettings): Promise<ResourceManager> {
  const { plugins } = await installedPackages(settings);
  const folders = [settings.schemas ?? [], ...plugins.map(({ entry }) => entry.schemas)].flat();
  return new ResourceManager([
    { resources: [settings.resources ?? [], folders.map((folder) => directoryMapping(folder))] },
    ...providersOf(extensionsSoFar(settings, plugins)),
  ]);
}

/** See `Host.classFor`. */
export async function classFor(name: string, settings: FullSettings): Promise<Class> {
  const caller = { plugin: startingPlugin() };
  const [pattern, sample] = name.includes(":")
    ? [name, name.replaceAll("*", "1.0.0")]
    : [standardTag(name, "*"), standardTag(name, "1.0.0")];
  const { plugins } = await installedPackages(settings);
  const candidates = plugins.filter((plugin) => plugin.wanted || plugin.serves({ tags: [sample] }));
  await Promise.allSettled(candidates.map((plugin) => plugin.load(caller)));
  const converter = extensionsSoFar(settings, plugins)
    .flatMap(({ converters }) => converters)
    .find(({ tags, types }) => types.length > 0 && tags.some((tag) => uriMatch(pattern, tag)));
  if (converter) return converter.types[0];
  const remedy = `install ${packageForTag(sample) ?? "the plugin that has it"}`;
  throw new ExtensionError("missing-extension", `no converter has a class for ${name}; ${remedy}`);
}
