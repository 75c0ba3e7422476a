// The current folder's project is never loaded unasked. When a plugin is missing, its package.json files are read,
// which runs no code, to say whether asking for it would help.
import { platform } from "#platform";
import type { InstalledPackage } from "../extension/installed-package.ts";
import { uriMatch } from "../standard/uris.ts";
import { InstalledPlugin, installedPackages } from "./installed.ts";
import type { PluginOptions } from "./settings.ts";

/** What no plugin was found for. */
export interface Lack {
  tags?: readonly string[];
  label?: string;
  /** A contribution point, and a key of it. */
  contribution?: readonly [point: string, key: string];
  /** The npm package that the file says it needs, if it says. */
  package?: string;
}

/** Advice to name the current folder as the project, if it has an unused plugin for what is lacking. */
export async function projectHint(lack: Lack, settings: PluginOptions): Promise<string | undefined> {
  if (!settings.discover) return undefined;
  const { plugins, contributions } = await installedPackages(settings);
  const used = new Set([
    ...plugins.map(({ entry }) => entry.package.name),
    ...contributions.map(({ source }) => source),
  ]);
  const here = await platform.findInstalledPackages(".").catch(() => []);
  // Where one of our own packages is missing, the message already says which to install.
  const unused = here.filter(
    ({ package: { name } }) => !used.has(name) && !/^(asdf-ts$|@asdf-ts\/)/.test(name),
  );
  const sure = unused.filter((one) => declares(one, lack));
  // An entry that lists no tags or labels may serve any.
  const mayServe = ({ plugins }: InstalledPackage): boolean =>
    !lack.package && !lack.contribution && plugins.some(({ tags, labels }) => !tags && !labels);
  const names = (sure.length > 0 ? sure : unused.filter(mayServe)).map((one) => one.package.name);
  if (names.length === 0) return undefined;
  const has = `the project in the current folder has ${names.join(", ")}${sure.length > 0 ? "" : ", which may serve it"}`;
  return `${has}: pass --project . (in a program, project: ".")`;
}

function declares({ package: owner, plugins, contributions }: InstalledPackage, lack: Lack): boolean {
  const { tags = [], label, contribution = [] } = lack;
  const isWanted = (point: string, pattern: string): boolean =>
    (point === contribution[0] && uriMatch(pattern, contribution[1] ?? "")) ||
    tags.some((tag) => uriMatch(pattern, tag));
  return (
    owner.name === lack.package ||
    plugins.some((entry) => new InstalledPlugin(entry).serves({ tags, label })) ||
    contributions.some(({ point, key }) => isWanted(point, key))
  );
}
