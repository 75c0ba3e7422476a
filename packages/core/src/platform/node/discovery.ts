import { resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../base/errors.ts";
import { suggestion } from "../../base/spelling.ts";
import type { Contribution, InstalledPackage, PluginEntry } from "../../extension/installed-package.ts";
import { isPlainMap, type PlainMap } from "../../tree/collections.ts";
import {
  dependenciesOf,
  distinct,
  findDependency,
  type Package,
  realPath,
  trustedPackages,
} from "./projects.ts";

/** Reads the `asdf` field of each package that the program may use, and of those that they include. */
export async function findInstalledPackages(project?: string): Promise<InstalledPackage[]> {
  const packages = trustedPackages(project);
  // The list grows as it is walked, so that an included package can include others.
  for (const one of packages) {
    for (const included of includedBy(one))
      if (distinct([...packages, included]).length > packages.length) packages.push(included);
  }
  return packages.flatMap(readAsdfField);
}

/** The names in a package's `asdf.include` that it declares as dependencies, and the others. */
function includesOf(library: Package): { declared: string[]; undeclared: unknown[] } {
  const names: unknown[] = [Object(library.manifest.asdf).include ?? []].flat();
  const declared = names.length > 0 ? dependenciesOf(library).filter((name) => names.includes(name)) : [];
  return { declared, undeclared: names.filter((name) => !declared.includes(name as string)) };
}

/** One that is not installed may be optional, so it is passed over. */
function includedBy(library: Package): Package[] {
  // pnpm keeps a package's dependencies beside its real folder.
  return includesOf(library).declared.flatMap(
    (name) => findDependency({ ...library, folder: realPath(library.folder) }, name) ?? [],
  );
}

function readAsdfField({ folder, manifest }: Package): InstalledPackage | [] {
  if (!isPlainMap(manifest.asdf)) return [];
  const { plugins = {}, contributes = {} } = manifest.asdf;
  const owner = { name: String(manifest.name ?? "(unnamed)"), version: String(manifest.version ?? "0.0.0") };
  const entries: PluginEntry[] = [];
  let contributions: Contribution[] = [];
  // What is malformed is reported as a plugin that fails to load, so that the others go on.
  const addBroken = (name: string, error: unknown): void => {
    entries.push({ name, package: owner, schemas: [], fault: `in package.json, ${messageOf(error)}` });
  };
  const reportUnknown = (fields: unknown, where: string, known: string[]): void => {
    for (const name of isPlainMap(fields) ? Object.keys(fields) : []) {
      if (known.includes(name)) continue;
      const hint = suggestion(name, known) || `; it takes ${known.join(", ")}`;
      addBroken(name, `"${where}" has no field "${name}"${hint}`);
    }
  };
  reportUnknown(manifest.asdf, "asdf", ["plugins", "contributes", "include"]);
  for (const name of includesOf({ folder, manifest }).undeclared)
    addBroken(
      "include",
      `"asdf.include" names ${JSON.stringify(name)}, which is not one of the package's dependencies`,
    );
  if (!isPlainMap(plugins))
    addBroken("plugins", '"asdf.plugins" must map names to entries, as in { "main": "./index.js" }');
  for (const [name, entry] of Object.entries(isPlainMap(plugins) ? plugins : {})) {
    reportUnknown(entry, `asdf.plugins.${name}`, ["module", "schemas", "tags", "labels"]);
    try {
      entries.push({ name, package: owner, ...readEntry(entry, folder) });
    } catch (error) {
      addBroken(name, error);
    }
  }
  try {
    contributions = readContributions(contributes, owner.name, folder);
  } catch (error) {
    addBroken("contributes", error);
  }
  return { package: owner, plugins: entries, contributions };
}

function readEntry(entry: unknown, folder: string): Omit<PluginEntry, "name" | "package"> {
  const fields = typeof entry === "string" ? { module: entry } : entry;
  if (!isPlainMap(fields) || (typeof fields.module !== "string" && fields.schemas === undefined)) {
    throw new Error('each entry of "asdf.plugins" must be a path, or an object with "module" or "schemas"');
  }
  return {
    ...(fields.module !== undefined && moduleAt(folder, String(fields.module))),
    schemas: (stringsAt(fields, "schemas") ?? []).map((path) => resolve(folder, path)),
    tags: stringsAt(fields, "tags"),
    labels: stringsAt(fields, "labels"),
  };
}

function readContributions(points: unknown, source: string, folder: string): Contribution[] {
  const entriesOf = (map: unknown): [string, unknown][] => (isPlainMap(map) ? Object.entries(map) : refuse());
  const refuse = (): never => {
    throw new Error('"asdf.contributes" must map each point to an object of keys and paths');
  };
  return entriesOf(points).flatMap(([point, modules]) =>
    entriesOf(modules).map(([key, path]) =>
      typeof path === "string" ? { point, key, source, ...moduleAt(folder, path) } : refuse(),
    ),
  );
}

function moduleAt(folder: string, path: string): { module: string; load(): Promise<unknown> } {
  // Node knows a module by its real path.
  const file = realPath(resolve(folder, path));
  const module = pathToFileURL(file).href;
  return {
    module,
    load: () => importAsVitestWould(file) ?? import(/* @vite-ignore */ /* webpackIgnore: true */ module),
  };
}

/**
 * Vitest runs the modules outside node_modules itself, such as those of a linked plugin. Node's own import would
 * make a second copy of the classes that the test has. This is the function behind `vi.importActual`.
 */
function importAsVitestWould(file: string): Promise<unknown> | undefined {
  if (file.includes(`${sep}node_modules${sep}`)) return undefined;
  return Object(globalThis).__vitest_mocker__?.importActual?.(file, file);
}

function stringsAt(fields: PlainMap, key: string): string[] | undefined {
  if (fields[key] === undefined) return undefined;
  const values = [fields[key]].flat();
  if (values.every((value) => typeof value === "string")) return values;
  throw new Error(`"${key}" must be a list of strings`);
}
