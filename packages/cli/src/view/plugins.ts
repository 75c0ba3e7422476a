import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as core from "@asdf-ts/core";
import * as chunked from "@asdf-ts/ext-chunked";
import * as compress from "@asdf-ts/ext-compress";
import * as fits from "@asdf-ts/ext-fits";
import * as ndarray from "@asdf-ts/ext-ndarray";
import * as table from "@asdf-ts/ext-table";
import * as units from "@asdf-ts/ext-units";
import * as wcs from "@asdf-ts/ext-wcs";
import { plugins as ownPlugins } from "@asdf-ts/plugins";
import type { Asset } from "./page.ts";

const PREFIX = "/plugins/";
/** The packages that the page's worker has, and hands to plugins so that both use the same classes. */
const LIBRARY = {
  core,
  "ext-chunked": chunked,
  "ext-compress": compress,
  "ext-fits": fits,
  "ext-ndarray": ndarray,
  "ext-table": table,
  "ext-units": units,
  "ext-wcs": wcs,
};

/** A project's own plugins, as files for the page. */
export interface ServedPlugins {
  /** The path of the list that the page's worker reads. */
  list: string;
  assets: Map<string, Asset>;
  /** A sentence for each plugin that is known not to run in a browser. */
  refusals: string[];
}

/** Gathers the installed plugins that the page does not have built in. Gives undefined if there are none. */
export async function gatherPlugins(settings: core.CommonOptions): Promise<ServedPlugins | undefined> {
  const inPage = new Set([
    "asdf-ts",
    ...Object.values(ownPlugins)
      .flat()
      .map((one) => one.package?.name),
  ]);
  const packages = (await core.findPluginPackages(settings.project)).filter(
    (one) => !inPage.has(one.package.name),
  );
  const plugins = (await core.listPlugins(settings)).filter(
    (one) => one.module && !inPage.has(one.package.name),
  );
  const entries = packages.flatMap((one) => one.plugins);
  const contributions = packages
    .flatMap((one) => one.contributions)
    .filter(({ point }) => point !== "commands");
  if (settings.discover === false || entries.length + contributions.length === 0) return undefined;
  const { ModuleGraph, NotPortable } = await import("./module-graph.ts");
  const graph = await ModuleGraph.create(PREFIX, libraryModules());
  const refusals: string[] = [];
  const serve = <Entry extends { name: string; point?: string }>(
    entry: Entry,
    module = "",
    failure?: string,
  ): (Entry & { url: string })[] => {
    try {
      if (failure !== undefined) throw new NotPortable(`it failed to load (${failure})`);
      return [{ ...entry, url: graph.add(fileURLToPath(module)) }];
    } catch (error) {
      if (!(error instanceof NotPortable) && !Object(error).syscall) throw error;
      // The server reads a file from its store, so the page can do without that store.
      if (entry.point !== core.STORES.name)
        refusals.push(`${entry.name} cannot run in a browser: ${Object(error).message}`);
      return [];
    }
  };
  const list = {
    plugins: plugins.flatMap(({ name, package: owner, module, failure, extensions }) =>
      serve(
        { name: `the plugin "${name}" of ${owner.name}` },
        module,
        extensions.length > 0 ? undefined : failure,
      ),
    ),
    // A folder that cannot be read has been reported as its plugin's failure.
    folders: entries.flatMap(({ name, package: owner, schemas }) =>
      schemas
        .filter(existsSync)
        .map((folder) => ({ name, package: owner, url: graph.addFolder(String(folder)) })),
    ),
    contributions: contributions.flatMap(({ point, key, source, module }) =>
      serve({ name: `"${key}", which ${source} contributes to ${point},`, point, key, source }, module),
    ),
    resources: await resourcesOf(new Set(plugins.map((plugin) => plugin.package.name)), settings),
    refusals,
  };
  const path = `${PREFIX}list.json`;
  graph.assets.set(path, { type: "application/json", bytes: Buffer.from(JSON.stringify(list)) });
  return { list: path, assets: graph.assets, refusals };
}

/** For each name of ours that a plugin may import, a module that passes on the worker's own exports. */
function libraryModules(): Map<string, string> {
  const passOn = (packages: [string, object][], withDefault: boolean): string => {
    const lines = packages.map(([name, exports]) => {
      const own = `globalThis[Symbol.for("asdf-ts.library")]["${name}"]`;
      const names = Object.keys(exports).filter((key) => key !== "default");
      return `export const { ${names.join(", ")} } = ${own};${withDefault ? ` export default ${own}.default;` : ""}`;
    });
    return lines.join("\n");
  };
  const packages = Object.entries(LIBRARY);
  return new Map([
    ["asdf-ts", passOn(packages, false)],
    ...packages.map((one): [string, string] => [`@asdf-ts/${one[0]}`, passOn([one], true)]),
  ]);
}

/** The schemas of some packages, which may lie in folders that a browser cannot read. */
async function resourcesOf(
  packages: Set<string>,
  settings: core.CommonOptions,
): Promise<Record<string, unknown>> {
  const resources: Record<string, unknown> = {};
  for (const mapping of (await core.getResourceManager(settings)).mappings) {
    for (const uri of packages.has(mapping.package?.name ?? "") ? await mapping.keys() : []) {
      const resource = await mapping.get(uri);
      resources[uri] ??= resource instanceof Uint8Array ? new TextDecoder().decode(resource) : resource;
    }
  }
  return resources;
}
