import { platform } from "#platform";
import type { PackageInfo } from "../extension/extension.ts";
import type { InstalledPlugin } from "../platform/installed-plugin.ts";
import { schemaFolderExtensions } from "../resources/schema-folder.ts";
import { isOwnPackage } from "../standard/known-packages.ts";
import { uriMatch } from "../standard/uris.ts";
import type { Plugin } from "./plugin.ts";
import type { PluginOptions } from "./settings.ts";

/** What a file turns out to need. `everything` is for when we cannot tell which plugin would serve. */
export interface Demand {
  tags?: Iterable<string>;
  label?: string;
  everything?: boolean;
}

/** An installed plugin, and what has become of it in this process. */
export class Installed {
  readonly manifest: InstalledPlugin;
  /** Whether it is to be loaded: from the start, unless its manifest says when it is needed. */
  wanted: boolean;
  /** Set once its module is imported. */
  plugin: Plugin | undefined;
  /** Why it could not be loaded. */
  failure: string | undefined;
  #loading: Promise<Plugin> | undefined;

  constructor(manifest: InstalledPlugin) {
    this.manifest = manifest;
    this.wanted = manifest.tags === undefined && manifest.labels === undefined;
  }

  serves({ tags = [], label, everything = false }: Demand): boolean {
    if (everything || (label !== undefined && this.manifest.labels?.includes(label))) return true;
    for (const tag of tags) {
      if (this.manifest.tags?.some((pattern) => uriMatch(pattern, tag))) return true;
    }
    return false;
  }

  load(): Promise<Plugin> {
    this.#loading ??= this.#import();
    return this.#loading;
  }

  async #import(): Promise<Plugin> {
    const { load, schemas } = this.manifest;
    const code = load ? await load() : [];
    if (code === undefined) throw new Error("its module has no default export");
    this.plugin = [
      code as Plugin,
      await Promise.all(schemas.map((folder) => schemaFolderExtensions(folder))),
    ];
    return this.plugin;
  }
}

const bundled: Installed[] = [];
const discovered = new Map<string | undefined, Promise<Installed[]>>();

/**
 * Makes plugins count as installed, for a package that bundles them with core, as `asdf-ts` does.
 * They apply even where discovery is off or impossible, and that package's manifest is then skipped.
 */
export function registerBundledPlugins(owner: PackageInfo, plugins: Readonly<Record<string, Plugin>>): void {
  for (const [name, plugin] of Object.entries(plugins)) {
    bundled.push(new Installed({ name, package: owner, schemas: [], load: async () => plugin }));
  }
}

/** In order of precedence: by package name, but ours last, as Python puts its own. */
export async function installedPlugins({ discover, project }: PluginOptions): Promise<Installed[]> {
  if (!discover) return bundled;
  let finding = discovered.get(project);
  if (!finding) {
    finding = platform
      .findInstalledPlugins(project)
      .then((found) => found.sort(byPrecedence).map((manifest) => new Installed(manifest)));
    discovered.set(project, finding);
    finding.catch(() => discovered.delete(project));
  }
  const names = new Set(bundled.map(({ manifest }) => manifest.package.name));
  const found = (await finding).filter(({ manifest }) => !names.has(manifest.package.name));
  const firstOwn = found.findIndex(({ manifest }) => isOwnPackage(manifest.package.name));
  // A bundle's own classes are the ones that its user imports, so it goes before other copies of them.
  return found.toSpliced(firstOwn < 0 ? found.length : firstOwn, 0, ...bundled);
}

function byPrecedence({ package: a }: InstalledPlugin, { package: b }: InstalledPlugin): number {
  return (
    Number(isOwnPackage(a.name)) - Number(isOwnPackage(b.name)) ||
    Number(a.name > b.name) - Number(a.name < b.name)
  );
}
