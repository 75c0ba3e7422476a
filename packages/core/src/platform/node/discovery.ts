import { readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf, UsageError } from "../../base/errors.ts";
import { suggestion } from "../../base/spelling.ts";
import type { Contribution, InstalledPackage, PluginEntry } from "../../extension/installed-package.ts";
import { isPlainMap, type PlainMap } from "../../tree/collections.ts";

interface Package {
  folder: string;
  manifest: PlainMap;
}

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

/**
 * Reads the `asdf` field of the package that we run from, and of these projects and their direct
 * dependencies: `project`, the entry script's, and the one that installed us. The current folder and a
 * data file's folder play no part, so opening a download runs no code that came with it.
 */
export async function findInstalledPackages(project?: string): Promise<InstalledPackage[]> {
  const ownFile = import.meta.url?.startsWith("file:") ? fileURLToPath(import.meta.url) : undefined;
  const projects = [namedProject(project), packageAround(entryScript()), installerOf(ownFile)];
  const packages = [
    ...distinct(projects).flatMap((one) => [one, ...dependenciesOf(one)]),
    packageAround(ownFile),
  ];
  return distinct(packages).flatMap(readAsdfField);
}

/** Drops the missing, and all but the first of each package, which pnpm and links show under several paths. */
function distinct(packages: (Package | undefined)[]): Package[] {
  const found = new Map<unknown, Package>();
  for (const one of packages) {
    const key = one?.manifest.name ?? one?.folder;
    if (one && !found.has(key)) found.set(key, one);
  }
  return [...found.values()];
}

function namedProject(folder: string | undefined): Package | undefined {
  if (folder === undefined) return undefined;
  const project = readPackage(resolve(folder));
  if (!project) throw new UsageError("no-project", `the project ${folder} has no readable package.json`);
  return project;
}

function entryScript(): string | undefined {
  // Under `node -e` and `node -`, argv[1] is the program's data, not a program.
  const evaluates = process.execArgv.some((flag) => /^(-[ep]+|--eval|--print)(=|$)/.test(flag));
  const script = process.argv[1];
  if (evaluates || !script || script === "-") return undefined;
  try {
    return realpathSync.native(script);
  } catch {
    // `node app` runs app.js.
    return script;
  }
}

function installerOf(file: string | undefined): Package | undefined {
  const end = file?.indexOf(`${sep}node_modules${sep}`) ?? -1;
  return file && end >= 0 ? readPackage(file.slice(0, end + 1)) : undefined;
}

function* foldersUpFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersUpFrom(dirname(folder));
}

function packageAround(file: string | undefined): Package | undefined {
  if (file === undefined) return undefined;
  for (const folder of foldersUpFrom(dirname(file))) {
    const found = readPackage(folder);
    // A build folder may have a package.json that holds only "type".
    if (found && ["name", "asdf", ...DEPENDENCY_FIELDS].some((key) => key in found.manifest)) return found;
  }
  return undefined;
}

function dependenciesOf({ folder, manifest }: Package): (Package | undefined)[] {
  const names = new Set(DEPENDENCY_FIELDS.flatMap((field) => Object.keys(manifest[field] ?? {})));
  const above = [...foldersUpFrom(folder)];
  return [...names].map((name) => {
    for (const parent of above) {
      const found = readPackage(join(parent, "node_modules", name));
      if (found) return found;
    }
    return undefined;
  });
}

function readPackage(folder: string): Package | undefined {
  try {
    const manifest: unknown = JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trimStart());
    return isPlainMap(manifest) ? { folder, manifest } : undefined;
  } catch {
    return undefined;
  }
}

function readAsdfField({ folder, manifest }: Package): InstalledPackage | [] {
  if (!isPlainMap(manifest.asdf)) return [];
  const { plugins = {}, contributes = {} } = manifest.asdf;
  const owner = { name: String(manifest.name ?? "(unnamed)"), version: String(manifest.version ?? "0.0.0") };
  const entries: PluginEntry[] = [];
  let contributions: Contribution[] = [];
  // What is malformed is reported as a plugin that fails to load, so that the others go on.
  const addBroken = (name: string, error: unknown): void => {
    const load = (): Promise<never> => Promise.reject(new Error(`in package.json, ${messageOf(error)}`));
    entries.push({ name, package: owner, schemas: [], load });
  };
  const reportUnknown = (fields: unknown, where: string, known: string[]): void => {
    for (const name of isPlainMap(fields) ? Object.keys(fields) : []) {
      if (known.includes(name)) continue;
      const hint = suggestion(name, known) || `; it takes ${known.join(", ")}`;
      addBroken(name, `"${where}" has no field "${name}"${hint}`);
    }
  };
  reportUnknown(manifest.asdf, "asdf", ["plugins", "contributes"]);
  for (const [name, entry] of Object.entries(isPlainMap(plugins) ? plugins : { plugins: null })) {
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
  const module = pathToFileURL(resolve(folder, path)).href;
  return { module, load: () => import(/* @vite-ignore */ /* webpackIgnore: true */ module) };
}

function stringsAt(fields: PlainMap, key: string): string[] | undefined {
  if (fields[key] === undefined) return undefined;
  const values = [fields[key]].flat();
  if (values.every((value) => typeof value === "string")) return values;
  throw new Error(`"${key}" must be a list of strings`);
}
