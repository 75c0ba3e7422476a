import { platform } from "#platform";
import type { PackageInfo } from "../base/packages.ts";
import type { Contribution, InstalledPackage, PluginEntry } from "../extension/installed-package.ts";
import { uriMatch } from "../standard/uris.ts";
import type { Caller } from "./caller.ts";
import type { Loading } from "./loading.ts";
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
  /** The failures that have been warned of. */
  readonly reported = new Set<string>();
  #loading: Loading<Plugin> | undefined;

  constructor(entry: PluginEntry, plugin?: Plugin) {
    this.entry = entry;
    this.plugin = plugin;
    this.wanted = entry.tags === undefined && entry.labels === undefined;
  }

  serves({ tags = [], label, everything = false }: Demand): boolean {
    if (everything || (label !== undefined && this.entry.labels?.some((one) => one === label || one === "*")))
      return true;
    if (!this.entry.tags) return false;
    for (const tag of tags) {
      if (this.entry.tags.some((pattern) => uriMatch(pattern, tag))) return true;
    }
    return false;
  }

  /** Imports it, once. A call that the plugin itself makes while it starts up gets nothing. */
  async load(caller: Omit<Caller, "config">): Promise<Plugin> {
    if (this.plugin) return this.plugin;
    const { Loading } = await import("./loading.ts");
    this.#loading ??= new Loading(this.entry.package.name, () => this.#import());
    return (await this.#loading.waitForImport(this.entry.module, caller)) ?? [];
  }

  async #import(): Promise<Plugin> {
    const { load, schemas, fault } = this.entry;
    if (fault) throw new Error(fault);
    const code = load ? (defaultExport(await load()) as Plugin) : [];
    const folders = schemas.map(async (folder) =>
      (await import("../resources/schema-folder.ts")).schemaFolderExtensions(folder),
    );
    this.plugin = [code, await Promise.all(folders)];
    return this.plugin;
  }
}

/** What packages offer. */
interface Offers {
  plugins: InstalledPlugin[];
  contributions: readonly Contribution[];
}

/** `asdf-ts/bundler` defines this in the module that names it, and the viewer defines it as a global. */
declare const ASDF_TS_BUNDLED_PACKAGES: (() => InstalledPackage[]) | undefined;

const bundled: InstalledPlugin[] = [];
const lastFound = new Map<string | undefined, InstalledPlugin[]>();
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

/** The same for one plugin that is imported when it is needed. */
export function registerLazyPlugin(entry: PluginEntry): void {
  bundled.push(new InstalledPlugin(entry));
}

/** The bundled plugins, whose classes are the ones that their user imports, and then the others by package name. */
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
  lastFound.set(project, found);
  return { plugins: [...bundled, ...found], contributions };
}

/**
 * What the package.json files of a project's plugin packages declare. It runs none of their code, so it suits
 * build tools. In a browser it finds nothing.
 */
export async function findPluginPackages(project?: string): Promise<InstalledPackage[]> {
  return (await platform.findInstalledPackages(project)).sort(byName);
}

/** False once discovery has run for these options, and every plugin that it found has been imported. */
export function mayImport({ discover, project }: PluginOptions): boolean {
  return Boolean(discover) && (lastFound.get(project)?.some(({ plugin }) => !plugin) ?? true);
}

async function findOffers(project: string | undefined): Promise<Offers> {
  const inBundle = typeof ASDF_TS_BUNDLED_PACKAGES === "function" ? ASDF_TS_BUNDLED_PACKAGES() : [];
  const onDisk = await platform.findInstalledPackages(project);
  const isNew = (one: InstalledPackage): boolean => inBundle.every((other) => byName(one, other) !== 0);
  const packages = [...inBundle, ...onDisk.filter(isNew)].sort(byName);
  return {
    plugins: packages.flatMap(({ plugins }) => plugins.map((entry) => new InstalledPlugin(entry))),
    contributions: packages.flatMap(({ contributions }) => contributions),
  };
}

function byName({ package: a }: InstalledPackage, { package: b }: InstalledPackage): number {
  return Number(a.name > b.name) - Number(a.name < b.name);
}
