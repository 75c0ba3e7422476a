import { platform } from "#platform";
import type { PackageInfo } from "../base/packages.ts";
import { isOwnPackage } from "../base/packages.ts";
import type { Contribution, InstalledPackage, PluginEntry } from "../extension/installed-package.ts";
import { schemaFolderExtensions } from "../resources/schema-folder.ts";
import { uriMatch } from "../standard/uris.ts";
import { Loading } from "./loading.ts";
import { defaultExport, type Plugin } from "./plugin.ts";
import type { PluginOptions } from "./settings.ts";

/** What a file turns out to need. `everything` is for when we cannot tell which plugin would serve. */
export interface Demand {
  tags?: Iterable<string>;
  label?: string;
  everything?: boolean;
}

/** An installed plugin, and what has become of it in this process. */
export class InstalledPlugin {
  readonly entry: PluginEntry;
  /** Whether it is to be loaded: from the start, unless its entry says when it is needed. */
  wanted: boolean;
  /** Set once its module is imported. */
  plugin: Plugin | undefined;
  /** Why it could not be loaded. */
  failure: string | undefined;
  #loading: Loading<Plugin> | undefined;

  constructor(entry: PluginEntry, plugin?: Plugin) {
    this.entry = entry;
    this.plugin = plugin;
    this.wanted = entry.tags === undefined && entry.labels === undefined;
  }

  serves({ tags = [], label, everything = false }: Demand): boolean {
    if (everything || (label !== undefined && this.entry.labels?.includes(label))) return true;
    if (!this.entry.tags) return false;
    for (const tag of tags) {
      if (this.entry.tags.some((pattern) => uriMatch(pattern, tag))) return true;
    }
    return false;
  }

  /** Imports it, once. See `Loading.wait` for `caller`. */
  async load(caller: Loading<unknown> | undefined): Promise<Plugin> {
    if (this.plugin) return this.plugin;
    this.#loading ??= new Loading(this.entry.package.name, () => this.#import());
    return (await this.#loading.wait(caller)) ?? [];
  }

  async #import(): Promise<Plugin> {
    const { load, schemas } = this.entry;
    const code = load ? (defaultExport(await load()) as Plugin) : [];
    this.plugin = [code, await Promise.all(schemas.map((folder) => schemaFolderExtensions(folder)))];
    return this.plugin;
  }
}

/** What packages offer, in order of precedence. */
interface Offers {
  plugins: InstalledPlugin[];
  contributions: readonly Contribution[];
}

const bundled: InstalledPlugin[] = [];
const discovered = new Map<string | undefined, Promise<Offers>>();

/**
 * Makes plugins count as installed, for a package that bundles them with core, as `asdf-ts` does.
 * They apply even where discovery is off or impossible, and that package's manifest is then skipped.
 */
export function registerBundledPlugins(owner: PackageInfo, plugins: Readonly<Record<string, Plugin>>): void {
  for (const [name, plugin] of Object.entries(plugins)) {
    bundled.push(new InstalledPlugin({ name, package: owner, schemas: [] }, plugin));
  }
}

/** In order of precedence: by package name, but ours last, as Python puts its own. */
export async function installedPackages({ discover, project }: PluginOptions): Promise<Offers> {
  if (!discover) return { plugins: bundled, contributions: [] };
  let finding = discovered.get(project);
  if (!finding) {
    finding = findOffers(project);
    discovered.set(project, finding);
    finding.catch(() => discovered.delete(project));
  }
  const { plugins, contributions } = await finding;
  const names = new Set(bundled.map(({ entry }) => entry.package.name));
  const found = plugins.filter(({ entry }) => !names.has(entry.package.name));
  const firstOwn = found.findIndex(({ entry }) => isOwnPackage(entry.package.name));
  // A bundle's own classes are the ones that its user imports, so it goes before other copies of them.
  return { plugins: found.toSpliced(firstOwn < 0 ? found.length : firstOwn, 0, ...bundled), contributions };
}

async function findOffers(project: string | undefined): Promise<Offers> {
  const packages = (await platform.findInstalledPackages(project)).sort(byPrecedence);
  return {
    plugins: packages.flatMap(({ plugins }) => plugins.map((entry) => new InstalledPlugin(entry))),
    contributions: packages.flatMap(({ contributions }) => contributions),
  };
}

function byPrecedence({ package: a }: InstalledPackage, { package: b }: InstalledPackage): number {
  return (
    Number(isOwnPackage(a.name)) - Number(isOwnPackage(b.name)) ||
    Number(a.name > b.name) - Number(a.name < b.name)
  );
}
